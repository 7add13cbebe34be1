package crosscheck

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/tools/testkit"
)

// chainDesign returns design n of a sweep. Each list is walked with a stride of its own,
// so the first few designs hold most values, and later ones pair them anew.
func chainDesign(t *testing.T, n int) (source string, overrides []string) {
	lowDelay := regexp.MustCompile(`(?s)prototype = (\[.*?\])`).FindStringSubmatch(catalogued(t, "cosine4x40_low_delay"))[1]
	kinds := []struct {
		channels       int
		steps, complex string
	}{
		{16, "fft(16)", "true"},
		{8, "mdct(sine_window(8))", "false"},
		{24, "fft(24)", "false"},
		{32, `fft(32, {order = "bit_reversed"})`, "true"},
		{8, `cosine_modulated(concat([0], sine_window(8)), {transform = "fft", delay = 17})`, "false"},
		{10, "fft(10)", "true"},
		{4, `cosine_modulated(` + lowDelay + `, {transform = "fft", delay = 23})`, "false"},
		{12, "mdct(elt_window(12))", "true"},
		{8, `cosine_modulated(concat([0, 0], sine_window(8), [0]), {transform = "fft", delay = 19, normalize = true})`, "false"},
		{8, "fft(8)", "true"},
		{16, `cosine_modulated([for n in range(1, 32) : sin(pi * n / 32)], {transform = "fft"})`, "false"},
		{15, "fft(15)", "true"},
		{64, "fft(64)", "true"},
		{18, "fft(18)", "false"},
	}
	kind, random := kinds[n%len(kinds)], rand.New(rand.NewPCG(13, uint64(n)))
	turn := 0
	cycle := func(values ...string) string {
		if turn++; n >= len(kinds) {
			return values[random.IntN(len(values))]
		}
		return values[(n+turn*(n/len(values)+1))%len(values)]
	}
	rates := []string{"1", "1/2", "1/3", "1/5", "1/11"}
	for samples := 2; kind.channels%samples == 0 && samples <= 8; samples *= 2 {
		rates = append(rates, fmt.Sprint(samples))
	}
	overrides = strings.Fields(strings.Join([]string{
		"input.complex=" + kind.complex, "hardware.samples_per_clock=" + cycle(rates...),
		"input.bits=" + cycle("8", "16", "3", "24", "12"),
		cycle("", "input.signed=false", "", "input.level_shift=true"),
		"arithmetic.rounding=" + cycle("half_up", "floor", "half_even", "half_up", "half_down", "half_to_zero", "half_odd", "half_from_zero"),
		cycle("", "arithmetic.fraction_bits=2", "", "arithmetic.coefficient_bits=7", "arithmetic.coefficient_bits=21"),
		cycle("", "output.bits=10", "", "output.normalize=true", "output.bits=9 output.fraction_bits=0", "output.bits=7 output.fraction_bits=-1 output.overflow=wrap", ""),
		"hardware.backpressure=" + cycle("true", "false", "true"),
		"hardware.multipliers=" + cycle("dsp", "shift_add"),
		"hardware.reset=" + cycle("sync", "async", "sync_low", "async_low"),
		"hardware.target=" + cycle("generic", "xilinx", "ice40", "ecp5", "osu018"),
		cycle("", "hardware.streams=3", "hardware.tlast=true hardware.user_bits=5", "hardware.streams=2 hardware.tlast=true"),
	}, " "))
	return fmt.Sprintf("bank \"chain\" {\n channels = %d\n steps = %s\n}\n", kind.channels, kind.steps), overrides
}

// The model, the Verilog and the VHDL agree on transforms in stages, under gaps
// and stalls, and the last block of each run comes out with nothing after it.
func TestRandomChains(t *testing.T) {
	t.Parallel()
	count := 7
	if testkit.Long() {
		count = 70
	}
	for n := range count {
		t.Run(fmt.Sprint(n), func(t *testing.T) {
			t.Parallel()
			source, overrides := chainDesign(t, n)
			t.Log(overrides)
			bank, b := build(t, source, overrides...)
			lint(t, bank, b)
			verify(t, b, quickSimulators[n%2])
			if testkit.Long() && n%4 == 0 {
				verify(t, b, quickSimulators[1])
			}
			if testkit.Long() && n%5 == 0 {
				prove(t, bank)
			}
		})
	}
}

// A wide beat fills a segment at once. Its end must still lie between two stages with registers.
func TestWideBeatsSkipNoSegment(t *testing.T) {
	t.Parallel()
	for _, c := range []string{
		"fft var.points=8 hardware.samples_per_clock=8 output.bits=7 output.fraction_bits=-1 output.overflow=wrap",
		"pfb var.channels=8 var.hop=3 var.taps=1 input.bits=24 hardware.samples_per_clock=1/5 arithmetic.coefficient_bits=5",
	} {
		t.Run(c, func(t *testing.T) {
			t.Parallel()
			words := strings.Fields(c)
			_, b := build(t, catalogued(t, words[0]), words[1:]...)
			verify(t, b, "icarus")
		})
	}
}

func TestCModelOfRandomChains(t *testing.T) {
	t.Parallel()
	count := 8
	if testkit.Long() {
		count = 52
	}
	for n := range count {
		source, overrides := chainDesign(t, n)
		checkModel(t, loadModel(t, source, overrides...))
	}
}

// Only long blocks have RAMs with output registers, and addresses that are computed.
func TestLargeChains(t *testing.T) {
	t.Parallel()
	cases := [][]string{{"fft", "var.points=360", "input.bits=6", "arithmetic.coefficient_bits=6"}}
	if testkit.Long() {
		cases = append(cases,
			[]string{"fft", "var.points=4096", "hardware.samples_per_clock=8", "hardware.backpressure=false"},
			[]string{"fft", "var.points=1200", "hardware.samples_per_clock=4", "hardware.tlast=true"},
			[]string{"fft", "var.points=2048", "input.complex=false", "hardware.samples_per_clock=2", "output.bits=18"},
			[]string{"fft", "var.points=65536"},
			[]string{"mdct", "var.channels=480", "var.window=kbd", "hardware.streams=2"},
			[]string{"mdct", "var.channels=4096", "hardware.samples_per_clock=4"},
		)
	}
	for _, c := range cases {
		t.Run(strings.Join(c, " "), func(t *testing.T) {
			t.Parallel()
			_, b := build(t, catalogued(t, c[0]), c[1:]...)
			verify(t, b, "verilator")
		})
	}
}

func TestComplexSamplesOnLadders(t *testing.T) {
	t.Parallel()
	for i, c := range [][]string{
		{"legall53", "hardware.streams=2"},
		{"legall53", "tree.levels=3", "hardware.samples_per_clock=1", "input.level_shift=true"},
		{"tran4x8", "hardware.samples_per_clock=1/16", "hardware.tlast=true"},
	} {
		if i == 2 && !testkit.Long() {
			break
		}
		bank, b := build(t, catalogued(t, c[0]), append(c[1:], "input.complex=true")...)
		lint(t, bank, b)
		verify(t, b, quickSimulators[i%2])
	}
}
