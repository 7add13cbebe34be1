package testkit

import (
	"encoding/json"
	"os/exec"
	"testing"
)

const dumpWavelets = `import json, pywt
print(json.dumps({name: pywt.Wavelet(name).filter_bank[:2] for name in pywt.wavelist(kind="discrete")}))`

// PyWavelets returns the two analysis filters of each discrete wavelet of that library.
func PyWavelets(t *testing.T) (wavelets map[string][][]float64) {
	t.Helper()
	text, err := exec.CommandContext(t.Context(), Python(t, "pywt", "python3-pywt").Program, "-c", dumpWavelets).Output()
	if err == nil {
		err = json.Unmarshal(text, &wavelets)
	}
	if err != nil {
		t.Fatal(err)
	}
	return wavelets
}
