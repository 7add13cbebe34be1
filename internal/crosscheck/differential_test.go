package crosscheck

import (
	"fmt"
	"testing"

	"github.com/fbhdl/fbhdl/internal/eda/edatest"
)

// The model, the Verilog and the VHDL agree on random ladders, and the lossless
// ones give their input back.
func TestRandomLadders(t *testing.T) {
	count := 13 // every value of every cycled option
	if edatest.Long() {
		count = 1000
	}
	for n := range count {
		t.Run(fmt.Sprint(n), func(t *testing.T) {
			t.Parallel()
			source := randomDesign(n)
			defer func() {
				if t.Failed() {
					t.Log("the design:\n" + source)
				}
			}()
			bank, b := build(t, source)
			lint(t, bank, b)
			verify(t, b, quickSimulators...)
			if n%5 == 2 {
				verify(t, b, "verilator")
			}
		})
	}
}

// Simulators limit the width of what they scan and print to 8192 bits or so.
func TestWidestBus(t *testing.T) {
	t.Parallel()
	channels := "channels=130"
	if edatest.Long() {
		channels = "channels=256"
	}
	_, b := build(t, `bank "wide" {
  channels = 130
  input { bits = 64 }
  steps = [butterfly(0, 129), lift(1, 128, 3/8), delay(64, 1)]
}`, channels, "hardware.tlast=true")
	verify(t, b, "icarus", "ghdl", "verilator")
}
