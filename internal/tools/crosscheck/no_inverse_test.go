package crosscheck

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/output/datasheet"
	"github.com/fbhdl/fbhdl/internal/output/report"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/rtl"
)

// randomFirDesign returns the nth bank without an inverse, and its settings.
func randomFirDesign(n int) (source string, settings []string) {
	random := rand.New(rand.NewPCG(14, uint64(n)))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	channels, spare := 2+random.IntN(5), random.IntN(3)
	hop := channels - n%3*random.IntN(channels)/2
	rounding := pick("floor", "half_up", "half_even", "half_to_zero", "shift", "exact")
	steps := func() string {
		var all []string
		for range 2 + random.IntN(5) {
			lanes := random.Perm(channels + spare)
			var taps []string
			for range random.IntN(4) {
				taps = append(taps, fmt.Sprintf("tap(%d, %d/%s, %d)", random.IntN(len(lanes)), random.IntN(41)-20, pick("1", "4", "16"), 1-random.IntN(4)))
			}
			fir := fmt.Sprintf("fir(%d, [%s])", lanes[0], strings.Join(taps, ", "))
			all = append(all, pick(fir, fir, fir, fmt.Sprintf("butterfly(%d, %d)", lanes[0], lanes[1]),
				fmt.Sprintf("lift(%d, %d, 3/8)", lanes[0], lanes[1]), fmt.Sprintf("delay(%d, 1)", lanes[0]), fmt.Sprintf("scale(%d, -3/2)", lanes[0])))
		}
		return "[" + strings.Join(all, ", ") + "]"
	}
	source = fmt.Sprintf("bank \"fir%d\" {\n  channels = %d\n  hop = %d\n  spare_lanes = %d\n  steps = [%s, fir(0, [tap(0, 1), tap(1, 1/2, -1)])]\n", n, channels, hop, spare, steps())
	if n%4 != 3 {
		source += "  synthesis = " + steps() + "\n"
	}
	settings = []string{
		"arithmetic.rounding=" + rounding, "arithmetic.fraction_bits=" + pick("0", "2"), "input.bits=" + pick("3", "9", "16", "16", "62"),
		"hardware.samples_per_clock=" + []string{"1", fmt.Sprint(hop), "1/32", fmt.Sprint(2 * hop), "1/2"}[n%5],
		"hardware.backpressure=" + pick("true", "false"), "hardware.streams=" + pick("1", "1", "3"), "hardware.reset=" + pick("sync", "async_low"),
		"hardware.multipliers=" + pick("shift_add", "dsp"), "hardware.target=" + pick("generic", "ice40"),
		pick("hardware.tlast=true", "hardware.user_bits=2"), pick("input.signed=true", "input.signed=false", "input.complex=true", "input.level_shift=true", "output.bits=8"),
	}
	return source + "}\n", settings
}

// The model, the C model, the Verilog and the VHDL agree on random banks of fir steps, with
// and without a hop and a synthesis side.
func TestRandomBanksWithoutAnInverse(t *testing.T) {
	t.Parallel()
	for n := range sweepLength(t)/2 + 2 {
		t.Run(fmt.Sprint(n), func(t *testing.T) {
			t.Parallel()
			source, settings := randomFirDesign(n)
			t.Cleanup(func() {
				if t.Failed() {
					t.Log(source, settings)
				}
			})
			bank, b := build(t, source, settings...)
			lint(t, bank, b)
			verify(t, b, quickSimulators...)
			checkModel(t, bank)
		})
	}
}

// Some of these banks have filters that are all zero.
func TestReportsOfRandomBanksWithoutAnInverse(t *testing.T) {
	t.Parallel()
	for n := range sweepLength(t) {
		source, settings := randomFirDesign(n)
		bank := loadModel(t, source, settings...)
		r, err := report.Build(bank)
		if err != nil {
			t.Fatal(err, source, settings)
		}
		text, err := report.JSON(r)
		if err != nil || !strings.Contains(string(text), `"lossless": false`) || strings.Contains(r.Text(), "NaN") {
			t.Errorf("%v in the report of %s %v\n%s", err, source, settings, r.Text())
		}
		sheet, err := datasheet.New(bank, r)
		if err == nil {
			text, err = sheet.HTML()
		}
		if err != nil || strings.Contains(string(text), "NaN") {
			t.Errorf("%v, or a NaN, in the datasheet of %s %v", err, source, settings)
		}
	}
}

// A pseudo-QMF bank's chain must give the codes of its flat graph, round either kind of DCT.
func TestChainsOfCodecBanks(t *testing.T) {
	t.Parallel()
	cases := []string{"channels=4 var.delay=16"}
	if testkit.Long() {
		cases = append(cases, "channels=6 var.delay=17 hardware.samples_per_clock=2 input.level_shift=true output.bits=6",
			"channels=8 var.delay=17 hardware.streams=3 hardware.samples_per_clock=1/3", "channels=12 var.delay=22 hardware.samples_per_clock=4 hardware.backpressure=false",
			"channels=4 var.delay=13 input.complex=true arithmetic.rounding=half_even", "channels=16 var.delay=32 input.signed=false hardware.tlast=true")
	}
	const source = `bank "codec" {
	  variable "delay" { default = 16 }
	  channels = 4
	  input { bits = 5 }
	  arithmetic { coefficient_bits = 7 }
	  hardware {
	    samples_per_clock = 1
	    multipliers       = "dsp"
	  }
	  steps = pseudo_qmf([for n in range(17) : (mod(n * n * 37 + 11, 101) - 40) / 261], {delay = var.delay, synthesis_gain = 2})
	}`
	for i, c := range cases {
		t.Run(c, func(t *testing.T) {
			t.Parallel()
			bank, b := build(t, source, strings.Fields(c)...)
			if core, err := rtl.Build(bank, ir.Analysis); err != nil || !strings.Contains(core.Structure, "stages") {
				t.Errorf("got no chain: %v", err)
			}
			lint(t, bank, b)
			verify(t, b, quickSimulators[i%2])
		})
	}
}

// The long TestCatalogue has each at a sample a clock.
func TestCodecBanksAtOtherRates(t *testing.T) {
	t.Parallel()
	if !testkit.Long() {
		t.Skip("set FBHDL_LONG=1")
	}
	for _, words := range []string{
		"sbc8 hardware.samples_per_clock=1/256", "mpeg1 hardware.samples_per_clock=1/64 hardware.multipliers=dsp",
		"sbc4 hardware.samples_per_clock=4 hardware.streams=2", "g722 hardware.samples_per_clock=4", "g722 hardware.samples_per_clock=1/128",
	} {
		t.Run(words, func(t *testing.T) {
			t.Parallel()
			fields := strings.Fields(words)
			bank, b := build(t, catalogued(t, fields[0]), fields[1:]...)
			lint(t, bank, b)
			if verify(t, b, "verilator"); fields[0] != "mpeg1" { // whose million clocks GHDL does not finish in ten minutes
				verify(t, b, "ghdl")
			}
		})
	}
}

const hopDesign = `bank "hop" {
  channels = 4
  hop      = 3
  input { bits = 3 }
  hardware {
    samples_per_clock = 1
    tlast             = true
  }
  steps     = [fir(3, [tap(0, 1), tap(2, 1/2, -1)])]
  synthesis = [fir(0, [tap(0, 1), tap(3, -1/2)])]
}`

func TestProofsAndScoreboardsFollowAHop(t *testing.T) {
	t.Parallel()
	settings := []string{"hardware.backpressure=false"}
	if testkit.Long() {
		settings = append(settings, "hardware.backpressure=true", "hardware.samples_per_clock=1/2", "synthesis=null")
	}
	for _, setting := range settings {
		t.Run(setting, func(t *testing.T) {
			t.Parallel()
			bank := loadModel(t, hopDesign, setting)
			prove(t, bank)
			if output, err := runScoreboard(t, bank, bank); err != nil || !strings.Contains(output, "PASS hop") {
				t.Errorf("%v\n%s", err, output)
			}
		})
	}
}
