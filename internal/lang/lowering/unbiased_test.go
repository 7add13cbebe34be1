package lowering_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
	"github.com/fbhdl/fbhdl/sim"
)

// worstBias returns the largest mean error at any place in the block, after the subbands
// of a signal with an offset are rounded to multiples of a step.
func worstBias(t *testing.T, name string, step float64, overrides ...string) (worst float64) {
	t.Helper()
	source, _ := designs.Source(name)
	bank, err := lower.Load(name, source, overrides)
	if err != nil {
		t.Fatal(err)
	}
	const blocks = 8000
	random, channels, level := rand.New(rand.NewPCG(1, 2)), bank.Analysis.Channels(), 0.0
	samples := make([]*big.Int, blocks*channels)
	for i := range samples {
		level = 0.8*level + 12*random.NormFloat64()
		samples[i] = big.NewInt(int64(math.Round(min(max(20+level, -110), 110))))
	}
	run := func(g *ir.Graph, codes []*big.Int) []*big.Int {
		out, err := sim.New(g).Run(codes)
		if err != nil {
			t.Fatal(err)
		}
		return out
	}
	codes := run(bank.Analysis, samples)
	for i, code := range codes {
		codes[i] = big.NewInt(int64(step * math.RoundToEven(float64(code.Int64())/step)))
	}
	biases := make([]float64, channels)
	for i, sample := range run(bank.Synthesis, codes)[bank.Delay:] {
		biases[i%channels] += float64(sample.Int64()-samples[i].Int64()) / blocks
		if step == 1 && sample.Cmp(samples[i]) != 0 {
			t.Fatalf("%s %v: sample %d comes back as %v, not %v", name, overrides, i, sample, samples[i])
		}
	}
	return max(slices.Max(biases), -slices.Min(biases))
}

// The mean of 8000 errors of about an LSB is uncertain by about 0.01.
func TestUnbiasedSynthesisHasNoBias(t *testing.T) {
	const unbiased = "arithmetic.rounding=unbiased"
	for _, name := range []string{"dct8_fine", "lapped8_fine", "bindct8", "legall53"} {
		for _, bits := range []string{"arithmetic.fraction_bits=0", "arithmetic.fraction_bits=1"} {
			for _, step := range []float64{1, 4} {
				if bias := worstBias(t, name, step, unbiased, bits); bias > 0.04 {
					t.Errorf("%s, %s, step %g: a bias of %.3f", name, bits, step, bias)
				}
			}
		}
	}
	if bias := worstBias(t, "dct8_fine", 3); bias < 0.3 {
		t.Errorf("floors give a bias of only %.3f", bias)
	}
}

func TestUnbiasedFramesRoundNothingOneWay(t *testing.T) {
	source, _ := designs.Source("lapped4_fine")
	for _, shape := range [][]string{{"frame.boundary=symmetric"}, {"image.width=8", "image.height=8"}} {
		text, err := lower.Dump("lapped4_fine", source, append(shape, "arithmetic.rounding=unbiased", "arithmetic.fraction_bits=1"), "stages")
		if err != nil {
			t.Fatal(err)
		}
		if oneWay := regexp.MustCompile(`(?m)^ *(unbutterfly x\d+ x\d+ *(;|$)|scale x\d+ (floor|ceil|half_up) -?\d+/).*`).FindString(text); oneWay != "" {
			t.Errorf("%v has %s", shape, oneWay)
		}
	}
}
