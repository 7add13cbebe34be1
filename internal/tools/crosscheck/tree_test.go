package crosscheck

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/tools/testkit"
)

// The random ladders again, with all their options, as trees deep enough for the levels to share kernels.
func TestRandomTrees(t *testing.T) {
	t.Parallel()
	count := 2
	if testkit.Long() {
		count = 12
	}
	for n := 0; count > 0; n++ {
		channels := newGenerator(n).channels
		if channels > maxTreeChannels {
			continue
		}
		count--
		rate := []string{"1", "1/2", fmt.Sprint(channels), "1/9", "1"}[count%5]
		overrides := []string{fmt.Sprintf("tree.levels=%d", 9-2*channels), "hardware.samples_per_clock=" + rate}
		t.Run(fmt.Sprint(n), func(t *testing.T) {
			t.Parallel()
			source := randomDesign(n)
			t.Log(source, overrides)
			bank, b := build(t, source, overrides...)
			if shares := strings.Contains(b.Analysis.Structure+b.Synthesis.Structure, "levels share"); !shares && n < 2 {
				t.Fatalf("the cores are %s and %s", b.Analysis.Structure, b.Synthesis.Structure)
			} else if !shares {
				t.Skip("both cores are flat")
			}
			lint(t, bank, b)
			// A deep tree has too many clocks for the interpreters.
			if verify(t, b, "verilator"); n == 0 && testkit.Long() {
				verify(t, b, "ghdl")
			}
		})
	}
}

func TestFramesAtOtherRates(t *testing.T) {
	t.Parallel()
	cases := []struct{ design, rate, structure, settings string }{
		{"legall53", "1", "the levels share", "tree.levels=3 hardware.streams=3 hardware.user_bits=2"},
		{"legall53", "1/3", "a pipeline", "hardware.user_bits=2"},
		{"legall53", "4", "a pipeline", "hardware.streams=2"},
		// The rest run only in the long sweep.
		{"legall53", "2", "a pipeline", "hardware.streams=5 hardware.user_bits=1 hardware.reset=async_low"},
		{"legall53", "4", "the levels share", "tree.levels=5 input.level_shift=true"},
		{"legall53", "1/3", "the levels share", "tree.levels=3 tree.split=all frame.boundary=clamp"},
		{"legall53", "8", "a pipeline", "tree.levels=2"},
		{"cdf97", "1", "the levels share", "tree.levels=4 hardware.target=ice40"},
		{"haar", "1", "the levels share", "tree.levels=5 hardware.backpressure=false hardware.streams=2"},
		{"tran4x8", "2", "a pipeline", "hardware.streams=2"},
	}
	if !testkit.Long() {
		cases = cases[:3]
	}
	for n, c := range cases {
		t.Run(fmt.Sprint(n), func(t *testing.T) {
			t.Parallel()
			settings := append(strings.Fields(c.settings), "hardware.samples_per_clock="+c.rate)
			if !strings.Contains(c.settings, "boundary") {
				settings = append(settings, "frame.boundary=symmetric")
			}
			bank, b := build(t, catalogued(t, c.design), settings...)
			if !strings.HasPrefix(b.Analysis.Structure, c.structure) {
				t.Errorf("the analysis core is %s", b.Analysis.Structure)
			}
			lint(t, bank, b)
			if c.structure == "a pipeline" {
				verify(t, b, quickSimulators[n%2])
			} else {
				verify(t, b, "verilator")
			}
		})
	}
}
