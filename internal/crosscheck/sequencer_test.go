package crosscheck

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/eda/edatest"
	"github.com/fbhdl/fbhdl/lower"
	"github.com/fbhdl/fbhdl/rtl"
)

func sequenced(core *rtl.Core) bool { return strings.Contains(core.Structure, "steps a block") }

func every(clocks int) string { return fmt.Sprintf("hardware.samples_per_clock=1/%d", clocks) }

// fastestSequenced returns about the fewest clocks a sample at which both cores
// are sequencers, or 0.
func fastestSequenced(t *testing.T, source string, overrides ...string) int {
	t.Helper()
	for clocks := 2; clocks < 1000; clocks += 1 + clocks/8 {
		bank, err := lower.Load("design.hcl", []byte(source), append(overrides, every(clocks)))
		if err != nil {
			t.Fatal(err)
		}
		forward, backward := bank.Sides()
		a, errA := rtl.Build(bank, forward)
		b, errB := rtl.Build(bank, backward)
		if errA == nil && errB == nil && sequenced(a) && sequenced(b) {
			return clocks
		}
	}
	return 0
}

func TestSequencerOnRandomLadders(t *testing.T) {
	count := 9 // every rounding
	if edatest.Long() {
		count = 300
	}
	for n := range count {
		t.Run(fmt.Sprint(n), func(t *testing.T) {
			t.Parallel()
			source := randomDesign(n)
			clocks := fastestSequenced(t, source) * (1 + n%4)
			defer func() {
				if t.Failed() {
					t.Logf("at 1/%d, the design:\n%s", clocks, source)
				}
			}()
			bank, b := build(t, source, every(clocks))
			lint(t, bank, b)
			verify(t, b, quickSimulators...)
		})
	}
}
