package lower_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
	"github.com/fbhdl/fbhdl/sim"
)

// lopsided returns a lowpass filter with no symmetry, and its text.
func lopsided(channels, taps int) (h []float64, text string) {
	random := rand.New(rand.NewPCG(14, uint64(taps)))
	for n := range taps {
		t := (float64(n) - 0.4*float64(taps) + 0.3) / float64(channels)
		h = append(h, math.Round(1e6*(math.Sin(math.Pi*t)/(math.Pi*t)/float64(channels)+0.02*random.NormFloat64()/float64(channels)))/1e6)
	}
	return h, strings.ReplaceAll(fmt.Sprint(h), " ", ", ")
}

func runBlocks(t *testing.T, g *ir.Graph, x []int64) []int64 {
	t.Helper()
	y, err := sim.NewStages(g.Stages).RunInt64(slices.Clone(x))
	if err != nil {
		t.Fatal(err)
	}
	return y[0]
}

func values(codes []int64, f ir.Format, isComplex bool) (z []complex128) {
	for i := 0; i < len(codes); i++ {
		if z = append(z, complex(math.Ldexp(float64(codes[i]), -f.FractionBits), 0)); isComplex {
			i++
			z[len(z)-1] += complex(0, math.Ldexp(float64(codes[i]), -f.FractionBits))
		}
	}
	return z
}

// unpacked returns all M channels of each block, from those that real samples give.
func unpacked(y []complex128, m int) (all []complex128) {
	for block := range slices.Chunk(y, m) {
		channels := make([]complex128, m)
		channels[0], channels[m/2] = block[0], block[m-1]
		for k := 1; k < m/2; k++ {
			channels[k] = block[2*k-1] + 1i*block[2*k]
			channels[m-k] = cmplx.Conj(channels[k])
		}
		all = append(all, channels...)
	}
	return all
}

func decibelsApart(got, want []complex128) float64 {
	var signal, noise float64
	for i := range want {
		signal, noise = signal+math.Pow(cmplx.Abs(want[i]), 2), noise+math.Pow(cmplx.Abs(got[i]-want[i]), 2)
	}
	return 10 * math.Log10(signal/noise)
}

func TestChannelizerFollowsItsFormula(t *testing.T) {
	for _, c := range []struct {
		m, hop, taps int
		isComplex    bool
		options      string
		phases       [2]int
		gains        [2]float64
	}{
		{16, 16, 128, true, "", [2]int{}, [2]float64{1, 1}},
		{16, 12, 101, true, "", [2]int{}, [2]float64{1, 1}},
		{16, 8, 96, true, `convention = "firpfbch2"`, [2]int{7, 0}, [2]float64{1. / 16, 0.5}},
		{12, 9, 50, true, `convention = "gnuradio"`, [2]int{-10, 0}, [2]float64{1, 1}},
		{12, 6, 60, true, `convention = "gnuradio_twox", centered = true`, [2]int{-7, 6}, [2]float64{1, 1}},
		{5, 3, 4, true, "phase = 2, gain = -3, centered = true", [2]int{2, 2}, [2]float64{-3, -3}},
		{4, 1, 23, true, `convention = "firpfbchr", reload = 1/2`, [2]int{-1, 0}, [2]float64{0.25, 1}},
		{4, 4, 20, false, "", [2]int{}, [2]float64{1, 1}},
		{24, 18, 120, false, "phase = -5", [2]int{-5, -5}, [2]float64{1, 1}},
		{6, 6, 25, false, "", [2]int{}, [2]float64{1, 1}},
		{30, 15, 100, false, "phase = 1", [2]int{1, 1}, [2]float64{1, 1}},
		{60, 7, 200, false, "", [2]int{}, [2]float64{1, 1}},
	} {
		h, text := lopsided(c.m, c.taps)
		bank := chainBank(t, c.m, fmt.Sprintf("channelizer(%s, {%s})", text, c.options), fmt.Sprint("hop=", c.hop), fmt.Sprint("input.complex=", c.isComplex))
		turn := func(power int) complex128 { return cmplx.Rect(1, 2*math.Pi*float64(power%c.m)/float64(c.m)) }
		channelAt := func(place int) int {
			if strings.Contains(c.options, "centered") {
				return (place - c.m/2 + c.m) % c.m
			}
			return place
		}
		blocks := 40 + c.taps/c.hop
		codes := fullScaleNoise(bank.Analysis.Inputs[0], blocks*len(bank.Analysis.Inputs))
		subbands := runBlocks(t, bank.Analysis, codes)
		x, y := values(codes, bank.Analysis.Inputs[0], c.isComplex), values(subbands, bank.Analysis.Outputs[0], c.isComplex)
		if !c.isComplex {
			y = unpacked(y, c.m)
		}
		analysed, synthesised := make([]complex128, len(y)), make([]complex128, len(x))
		for i := range y {
			block, k := i/c.m, channelAt(i%c.m)
			for n, tap := range h {
				if at := (block+1)*c.hop - 1 - n; at >= 0 {
					analysed[i] += complex(c.gains[0]*tap, 0) * x[at] * turn(-k*(at-c.phases[0]))
				}
				if at := block*c.hop + n; at < len(x) {
					synthesised[at] += complex(c.gains[1]*tap, 0) * y[i] * turn(k*(at+c.phases[1]))
				}
			}
		}
		back := values(runBlocks(t, bank.Synthesis, subbands), bank.Synthesis.Outputs[0], c.isComplex)
		if there, back := decibelsApart(y, analysed), decibelsApart(back, synthesised); there < 85 || back < 85 || bank.Lossless {
			t.Errorf("%+v: analysis keeps %.1f dB, and synthesis %.1f", c, there, back)
		}
		// Each stage checks that what reaches it fits its format.
		for _, g := range []*ir.Graph{bank.Analysis, bank.Synthesis} {
			var worst []int64
			for _, code := range slices.Concat(bounds.Patterns(g, 0)...) {
				worst = append(worst, code.Int64())
			}
			out := g.Outputs[0]
			if y := runBlocks(t, g, worst); slices.Min(y) < out.Min().Int64() || slices.Max(y) > out.Max().Int64() {
				t.Errorf("%+v: a result overflows %v", c, out)
			}
			if back, err := ir.ParseProgram(g.String()); err != nil || back.String() != g.String() {
				t.Errorf("%+v: the text does not read back: %v", c, err)
			}
		}
	}
}

// A sine window's squares add up to one at a hop of half its length, so this pair reconstructs.
func TestClippedSynthesisGivesTheSamplesBack(t *testing.T) {
	bank := chainBank(t, 16, "channelizer(sine_window(8))", "hop=8", "input.complex=true", "arithmetic.fraction_bits=4", "arithmetic.coefficient_bits=22",
		"synthesis=channelizer(sine_window(8), {phase = 8, gain = 1/16, clip = true})")
	x := fullScaleNoise(bank.Analysis.Inputs[0], 1600)
	if back := runBlocks(t, bank.Synthesis, runBlocks(t, bank.Analysis, x)); bank.Delay != 16 || !slices.Equal(back[16:], x[:len(x)-16]) {
		t.Errorf("with a delay of %d, %v came back as %v", bank.Delay, x[:4], back[16:20])
	}
}

func TestChannelizersAreRefusedWithACure(t *testing.T) {
	for _, c := range []struct {
		channels                int
		options, override, want string
	}{
		{14, "", "input.complex=true", "Use 12 or 15"},
		{15, "", "", "an even number"},
		{8192, "", "", "4 to 4096"},
		{8, "centered = true", "", "set input.complex"},
		{8, `convention = "firpfbch2"`, "", "a hop of 4, not 8"},
		{8, "reload = 1/2", "", "a bound on the magnitude"},
		{8, "", "output.normalize=true", "its gain option"},
		{8, "", "synthesis=[]", "can only be another"},
		{8, "", "hop=6 hardware.samples_per_clock=4", "that can be met is 2"},
		{8, "", "input.bits=64", "Use fewer input.bits"},
	} {
		source := chainSource(c.channels, "channelizer([1, 2, 3], {"+c.options+"})")
		if _, err := lower.Load("t.hcl", source, strings.Fields(c.override)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}
