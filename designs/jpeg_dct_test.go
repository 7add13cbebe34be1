package designs

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/fbhdl/fbhdl/internal/tools/testkit"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/sim"
)

const ieeeBlocks = 10_000

// ieeeSamples draws from the generator of IEEE 1180, from -low to high.
func ieeeSamples(low, high, sign int64) []int64 {
	samples, state := make([]int64, 64*ieeeBlocks), uint32(1)
	for i := range samples {
		state = state*1103515245 + 12345
		samples[i] = sign * (int64(float64(state&0x7ffffffe)/0x7fffffff*float64(low+high+1)) - low)
	}
	return samples
}

// exactDCT is the orthonormal transform of each block, or its inverse, rounded and clipped.
func exactDCT(codes []int64, side ir.Side, f ir.Format) []int64 {
	var basis [8][8]float64
	for i := range 64 {
		k, n := i/8, i%8
		weight := math.Cos(float64((2*n+1)*k)*math.Pi/16) / math.Sqrt(float64(8-4*min(k, 1)))
		if side == ir.Synthesis {
			k, n = n, k
		}
		basis[k][n] = weight
	}
	results, lo, hi := make([]int64, 0, len(codes)), f.Min().Int64(), f.Max().Int64()
	for block := range slices.Chunk(codes, 64) {
		var rows [64]float64
		for i := range 64 * 8 {
			rows[i/8] += basis[i/8%8][i%8] * float64(block[i/64*8+i%8])
		}
		for i := range 64 {
			sum := 0.0
			for y := range 8 {
				sum += basis[i/8][y] * rows[8*y+i%8]
			}
			// An eighth of some coefficients are halves, which float64 must not push to either side.
			results = append(results, min(max(int64(math.Round(math.Round(sum*0x1p30)*0x1p-30)), lo), hi))
		}
	}
	return results
}

func checkIEEE1180(t *testing.T, g *ir.Graph, in, want []int64) {
	t.Helper()
	got := make([]int64, len(in))
	if err := sim.New(g).RunInt64(got, in); err != nil {
		t.Fatal(err)
	}
	var means, squares [64]float64
	var peak, mean, square, worstMean float64
	for i := range got {
		miss := float64(got[i] - want[i])
		means[i%64], squares[i%64], peak = means[i%64]+miss/ieeeBlocks, squares[i%64]+miss*miss/ieeeBlocks, max(peak, math.Abs(miss))
	}
	for i := range 64 {
		mean, square, worstMean = mean+means[i]/64, square+squares[i]/64, max(worstMean, math.Abs(means[i]))
	}
	for _, figure := range []struct {
		name         string
		value, limit float64
	}{
		{"peak error", peak, 1}, {"worst mean square", slices.Max(squares[:]), 0.06}, {"mean square", square, 0.02},
		{"worst mean", worstMean, 0.015}, {"mean", math.Abs(mean), 0.0015},
	} {
		if t.Logf("%s %.4f", figure.name, figure.value); figure.value > figure.limit {
			t.Errorf("the %s is %.4f, over %g", figure.name, figure.value, figure.limit)
		}
	}
}

func TestJPEGDCTMeetsIEEE1180(t *testing.T) {
	bank, wide, signs := load(t, "jpeg_dct"), load(t, "jpeg_dct", "input.bits=10"), []int64{1}
	if testkit.Long() {
		signs = append(signs, -1)
	}
	for _, sign := range signs {
		for _, span := range [][2]int64{{256, 255}, {5, 5}, {300, 300}} {
			samples := ieeeSamples(span[0], span[1], sign)
			t.Run(fmt.Sprint("synthesis", span, sign), func(t *testing.T) {
				coefficients := exactDCT(samples, ir.Analysis, ir.Format{Bits: 12, Signed: true})
				checkIEEE1180(t, bank.Synthesis, coefficients, exactDCT(coefficients, ir.Synthesis, ir.Format{Bits: 9, Signed: true}))
			})
			t.Run(fmt.Sprint("analysis", span, sign), func(t *testing.T) {
				g := bank.Analysis
				if slices.Max(samples) > 255 { // as only the standard's test has
					g = wide.Analysis
				}
				checkIEEE1180(t, g, samples, exactDCT(samples, ir.Analysis, g.Outputs[0]))
			})
		}
	}
	for _, g := range []*ir.Graph{bank.Analysis, bank.Synthesis} {
		zeros := make([]int64, 64)
		if err := sim.New(g).RunInt64(zeros, zeros); err != nil || slices.Min(zeros) != 0 || slices.Max(zeros) != 0 {
			t.Errorf("zeros give %v, %v", zeros, err)
		}
	}
}
