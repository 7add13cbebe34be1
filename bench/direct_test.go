package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

var matrices = map[string][][]float64{"direct_dct8": dctMatrix(), "direct_lapped8": lotMatrix()}

func TestDirectYardsticksComputeTheirMatrices(t *testing.T) {
	for name, rows := range matrices {
		random := rand.New(rand.NewPCG(1, 2))
		var signal []float64
		for _, taps := range rows { // the inputs that drive each output furthest
			for _, sign := range []float64{1, -1} {
				for _, tap := range taps {
					signal = append(signal, math.Copysign(127.5, sign*tap)-0.5)
				}
			}
		}
		for range 8 * 300 {
			signal = append(signal, float64(random.IntN(256)-128))
		}
		var blocks [][8]float64
		for block := range slices.Chunk(signal, 8) {
			blocks = append(blocks, [8]float64(block))
		}
		lines, span := simulate(t, yardsticks[name]("dut"), blocks), len(rows[0])
		for n := span/8 - 1; n < len(blocks); n++ {
			for k, taps := range rows {
				sum := 0.0
				for i, sample := range signal[8*n+8-span:][:span] {
					sum += math.Round(256*taps[i]) * sample
				}
				if got, want := strings.Fields(lines[n])[k], fmt.Sprint(int(math.Floor(sum/256+0.5))); got != want {
					t.Fatalf("%s, block %d, channel %d: got %s, want %s", name, n, k, got, want)
				}
			}
		}
	}
}

// A sample passes at most four roundings, of half an LSB each.
func TestInverseYardsticksComputeTheTransposes(t *testing.T) {
	for name, rows := range matrices {
		random := rand.New(rand.NewPCG(1, 2))
		blocks := make([][8]float64, 600)
		for n := range blocks {
			for k := range blocks[n] {
				blocks[n][k] = float64(random.IntN(128) - 64)
				if n < 256 { // every pattern of extremes
					blocks[n][k] = float64(n>>k&1*1023 - 512)
				}
			}
		}
		lines := simulate(t, yardsticks[name+"_inverse"]("dut"), blocks)
		for n := 1; n < len(blocks); n++ {
			for i, field := range strings.Fields(lines[n]) {
				want := 0.0
				for k, taps := range rows {
					for age := range len(taps) / 8 {
						want += math.Round(256*taps[8*age+i]) / 256 * blocks[n-age][k]
					}
				}
				if got, err := strconv.ParseFloat(field, 64); err != nil || math.Abs(got-min(max(want, -128), 127)) > 2 {
					t.Fatalf("%s, block %d, sample %d: got %s, want %.1f", name, n, i, field, want)
				}
			}
		}
	}
}

// The published coding gains, for an AR(1) source of correlation 0.95, are
// 8.83 dB for the DCT and 9.20 dB for the fast LOT.
func TestMatricesAreThePublishedTransforms(t *testing.T) {
	for name, want := range map[string]float64{"direct_dct8": 8.83, "direct_lapped8": 9.20} {
		rows, gain := matrices[name], 0.0
		for k, a := range rows {
			variance := 0.0
			for i := range a {
				for j := range a {
					variance += a[i] * a[j] * math.Pow(0.95, math.Abs(float64(i-j)))
				}
			}
			gain -= 10 * math.Log10(variance) / 8
			for l, b := range rows {
				miss := floats.Dot(a, b)
				if k == l {
					miss--
				}
				if overlap := floats.Dot(a[8:], b[:len(b)-8]); math.Abs(miss)+math.Abs(overlap) > 1e-12 {
					t.Errorf("%s: rows %d and %d are not orthonormal", name, k, l)
				}
			}
		}
		if math.Abs(gain-want) > 0.01 {
			t.Errorf("%s has a coding gain of %.3f dB, want %.2f", name, gain, want)
		}
	}
}
