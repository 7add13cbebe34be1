package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
	"github.com/fbhdl/fbhdl/rtl"
)

// importTaps runs import, and returns the bank, its analysis core's adders and the notes.
func importTaps(t *testing.T, filters [][]float64, flags ...string) (bank *ir.Bank, adders int, notes string) {
	t.Helper()
	var csv, design, stderr strings.Builder
	for _, taps := range filters {
		fmt.Fprintln(&csv, strings.ReplaceAll(strings.Trim(fmt.Sprint(taps), "[]"), " ", ","))
	}
	path := filepath.Join(t.TempDir(), "taps.csv")
	if err := os.WriteFile(path, []byte(csv.String()), 0o644); err != nil {
		t.Fatal(err)
	}
	root := newRoot()
	root.SetOut(&design)
	root.SetErr(&stderr)
	root.SetArgs(append([]string{"import", path}, flags...))
	if execute(t.Context(), root, &stderr) != 0 {
		t.Fatal(stderr.String())
	}
	bank, err := lower.Load("taps.hcl", []byte(design.String()), nil)
	if err != nil {
		t.Fatal(err)
	}
	core, err := rtl.Build(bank, ir.Analysis)
	if err != nil {
		t.Fatal(err)
	}
	return bank, core.Adders, stderr.String()
}

func TestFreeGainsSaveAddersAndAreReported(t *testing.T) {
	wavelets := testkit.PyWavelets(t)
	for name, most := range map[string]int{"haar": 2, "bior2.2": 4, "rbio2.2": 4, "bior4.4": 20, "db4": 32} {
		source := wavelets[name]
		bank, adders, notes := importTaps(t, source, "--free-gains")
		if adders > most {
			t.Errorf("%s takes %d adders, want at most %d", name, adders, most)
		}
		gains := regexp.MustCompile(`gains: (\S+), (\S+)\.\n`).FindStringSubmatch(notes)
		if gains == nil {
			t.Fatalf("%s: no gains in\n%s", name, notes)
		}
		built := measure.Analysis(bank.Analysis)
		for k, taps := range built {
			gain, _ := strconv.ParseFloat(gains[1+k], 64)
			want := slices.Concat(source[k], make([]float64, len(taps)))
			for m, tap := range taps {
				if !(math.Abs(gain*tap-want[m]) < 1e-4) {
					t.Errorf("%s: tap %d of filter %d is %g times %g, want %g", name, m, k, tap, gain, want[m])
				}
			}
		}
		if strings.Contains(name, "bio") && !slices.Equal(built.Symmetries(), []measure.Symmetry{measure.Symmetric, measure.Symmetric}) {
			t.Errorf("%s lost its symmetry", name)
		}
		_, usual, notes := importTaps(t, source)
		if want := fmt.Sprintf("--free-gains would save %d ", usual-adders); !strings.Contains(notes, want) {
			t.Errorf("%s: want %q in\n%s", name, want, notes)
		}
	}
}
