package crosscheck

import (
	"strings"
	"testing"
)

const squareSource = `bank "square" {
  channels = 9
  square { side = 3 }
  output { bits = 10 }
  steps = [butterfly(0, 1), lift(2, 0, 3/8), scale(1, 3/2)]
}`

func TestSquareBlocks(t *testing.T) {
	t.Parallel()
	for _, words := range []string{
		"hardware.samples_per_clock=1 hardware.tlast=true hardware.user_bits=2 hardware.streams=3 arithmetic.fraction_bits=3 square.fraction_bits=1",
		"hardware.samples_per_clock=1/2 hardware.tlast=true hardware.backpressure=false input.level_shift=true",
		"hardware.samples_per_clock=3 square.gain=1/2 output.fraction_bits=1 output.overflow=wrap",
	} {
		t.Run(words, func(t *testing.T) {
			t.Parallel()
			bank, b := build(t, squareSource, strings.Fields(words)...)
			lint(t, bank, b)
			verify(t, b, quickSimulators...)
		})
	}
}

// Each engine sees only signed samples, and the ports invert their top bit.
func TestLevelShiftAtEveryRate(t *testing.T) {
	t.Parallel()
	for _, words := range []string{
		"legall53 hardware.samples_per_clock=4",
		"haar input.bits=1",
		"legall53 hardware.samples_per_clock=1 tree.levels=2",
		"legall53 hardware.samples_per_clock=1/64 hardware.streams=2",
		"legall53 frame.boundary=clamp tree.levels=2 hardware.samples_per_clock=1",
		"haar input.complex=true",
		"fft var.points=8 input.bits=4",
		"haar role=transmultiplexer input.bits=3 hardware.samples_per_clock=1",
	} {
		t.Run(words, func(t *testing.T) {
			t.Parallel()
			fields := strings.Fields(words)
			bank, b := build(t, catalogued(t, fields[0]), append(fields[1:], "input.level_shift=true")...)
			lint(t, bank, b)
			verify(t, b, "icarus")
		})
	}
}
