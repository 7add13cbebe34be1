package polyphase_test

import (
	"encoding/json"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/eda/edatest"
)

const dumpWavelets = `import json, pywt
print(json.dumps({name: pywt.Wavelet(name).filter_bank[:2] for name in pywt.wavelist(kind="discrete")}))`

func pyWavelets(t *testing.T) (wavelets map[string][][]float64) {
	t.Helper()
	// Debian's package serves only Debian's Python, which may not be first on the PATH.
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if text, err := exec.CommandContext(t.Context(), python, "-c", dumpWavelets).Output(); err == nil {
			if err := json.Unmarshal(text, &wavelets); err != nil {
				t.Fatal(err)
			}
			return wavelets
		}
	}
	const missing = "no Python has PyWavelets; on Debian or Ubuntu, run: sudo apt-get install python3-pywt"
	if os.Getenv("CI") != "" || os.Getenv("FBHDL_REQUIRE_TOOLS") != "" {
		t.Fatal(missing)
	}
	t.Skip(missing)
	return nil
}

func TestPyWavelets(t *testing.T) {
	wavelets := pyWavelets(t)
	names := []string{"haar", "db4", "db20", "sym8", "coif3", "bior3.5", "bior4.4", "rbio6.8"}
	if edatest.Long() {
		names = slices.Sorted(maps.Keys(wavelets))
	}
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			_, built := check(t, printed(wavelets[name], allDigits), 20, 1e-3)
			if strings.Contains(name, "bio") {
				checkSymmetry(t, built)
			}
		})
	}
}

func TestPrintedWavelets(t *testing.T) {
	wavelets := pyWavelets(t)
	names := []string{"db4", "sym6", "bior4.4"}
	if edatest.Long() {
		names = append(names, "db10", "db20", "db38", "sym20", "coif2", "coif5", "bior3.9", "bior5.5", "bior6.8")
	}
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			check(t, printed(wavelets[name], 4), 20, 1e-3)
			check(t, printed(wavelets[name], 8), 30, 1e-6)
		})
	}
}
