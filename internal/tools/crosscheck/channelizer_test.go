package crosscheck

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/tools/testkit"
)

func channelizerSource(channels, taps int, options string) string {
	return fmt.Sprintf("bank \"radio\" {\n channels = %d\n steps = channelizer([for n in range(%d) : (mod(n * n * 37 + 11, 101) - 40) / 61], {%s})\n}\n", channels, taps, options)
}

// channelizerDesign returns design n of a sweep: a shape, with options drawn by its number.
func channelizerDesign(n int) (source string, overrides []string) {
	shapes := []struct {
		channels, hop, taps int
		complex, rates      string
	}{
		{8, 6, 19, "true", "1 1/3 2"}, {8, 8, 24, "false", "1 1/2 4"}, {4, 2, 9, "true", "2 1 1/4"}, {12, 7, 20, "false", "1 1/5"},
		{6, 6, 5, "true", "1 2 1/3"}, {8, 3, 12, "true", "1 1/2"}, {5, 5, 11, "true", "1 1/4"}, {16, 12, 30, "false", "2 4 1"},
		{4, 1, 6, "true", "1 1/2"}, {16, 8, 32, "true", "1 2 4"}, {4, 4, 8, "true", "4 1"},
		{5, 3, 12, "true", "1/2 1/6"}, {10, 5, 22, "false", "1 1/4"}, {6, 1, 8, "false", "1/3 1/8"},
	}
	shape, random := shapes[n%len(shapes)], rand.New(rand.NewPCG(14, uint64(n)))
	pick := func(values ...string) string { return values[random.IntN(len(values))] }
	options, multipliers := pick("", "", "phase = 3", `convention = "gnuradio"`, "clip = true, gain = 1/16", `sides = "analysis"`, "reload = 1"), pick("dsp", "dsp", "shift_add")
	if strings.Contains(options, "reload") {
		multipliers = "dsp"
	} else if options == "" && shape.complex == "true" {
		options = pick("", "centered = true")
	}
	return channelizerSource(shape.channels, shape.taps, options), strings.Fields(strings.Join([]string{
		fmt.Sprint("hop=", shape.hop), "input.complex=" + shape.complex, "hardware.samples_per_clock=" + pick(strings.Fields(shape.rates)...),
		"input.bits=" + pick("8", "16", "4"), pick("", "", "input.signed=false", "input.level_shift=true"),
		"arithmetic.rounding=" + pick("half_up", "half_up", "floor", "half_even"), "arithmetic.coefficient_bits=" + pick("17", "7", "9"),
		pick("", "arithmetic.fraction_bits=2"), pick("", "output.bits=9"), "hardware.multipliers=" + multipliers,
		"hardware.backpressure=" + pick("true", "false"), "hardware.reset=" + pick("sync", "async_low"), "hardware.target=" + pick("generic", "xilinx", "ice40"),
		pick("", "hardware.streams=3", "hardware.tlast=true hardware.user_bits=2"),
	}, " "))
}

func TestRandomChannelizers(t *testing.T) {
	t.Parallel()
	count := 4
	if testkit.Long() {
		count = 70
	}
	for n := range count {
		t.Run(fmt.Sprint(n), func(t *testing.T) {
			t.Parallel()
			source, overrides := channelizerDesign(n)
			t.Log(strings.Fields(source[strings.LastIndex(source, "{"):]), overrides)
			bank, b := build(t, source, overrides...)
			lint(t, bank, b)
			verify(t, b, quickSimulators[n%2])
			checkModel(t, bank)
			if testkit.Long() && n%5 == 0 {
				prove(t, bank)
			}
		})
	}
}

// A symmetric prototype is stored by halves only where its table is long.
func TestLargeChannelizers(t *testing.T) {
	t.Parallel()
	cases := []string{"var.channels=75 var.taps=3 input.bits=5 arithmetic.coefficient_bits=7"}
	if testkit.Long() {
		cases = append(cases, "var.channels=256 var.hop=192 hardware.backpressure=false", "var.channels=480 var.hop=240 var.taps=4 hardware.samples_per_clock=4 output.bits=18",
			"var.channels=4096 var.taps=4 input.complex=false")
	}
	for _, c := range cases {
		t.Run(c, func(t *testing.T) {
			t.Parallel()
			_, b := build(t, catalogued(t, "pfb"), strings.Fields(c)...)
			verify(t, b, "verilator")
		})
	}
}
