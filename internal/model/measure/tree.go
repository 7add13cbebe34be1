package measure

import (
	"math"
	"slices"

	"github.com/fbhdl/fbhdl/ir"
)

// The lanes of a tree's band have one filter, moved by the band's step. So only each
// band's first lane is measured, and the cost grows with the bands, not with the block.

// MaxTaps bounds the taps in all the filters of one side that are measured, or listed.
const MaxTaps = 1 << 25

// OfTree returns the filters of one side of a tree. Those of a band share their taps, so change none.
func OfTree(g *ir.Graph, side ir.Side, bands []ir.Band) Filters {
	m, lanes, firsts := g.Channels(), firstsOf(g, bands), make([][]float64, len(bands))
	if side == ir.Synthesis {
		for _, op := range g.Ops {
			apply(op, lanes, len(bands))
		}
	} else {
		for _, op := range slices.Backward(g.Ops) {
			applyTransposed(op, lanes, len(bands))
		}
	}
	length := 1
	for lane, weights := range lanes {
		for i, weight := range weights {
			if weight == 0 {
				continue
			}
			b, age := i%len(bands), i/len(bands)
			input, output, tap, later := lane, bands[b].First, age*m+m-1-lane, 0
			if side == ir.Synthesis {
				input, output, tap, later = output, input, age*m+lane, m-m/bands[b].Count
			}
			firsts[b] = append(firsts[b], make([]float64, max(tap+1-len(firsts[b]), 0))...)
			firsts[b][tap], length = math.Ldexp(weight, g.Inputs[input].FractionBits-g.Outputs[output].FractionBits), max(length, tap+later+1)
		}
	}
	length = ir.Blocks(length, m) * m
	filters := make(Filters, m)
	for b, band := range bands {
		step, origin := m/band.Count, 0
		taps := make([]float64, length+m-step)
		if side == ir.Synthesis {
			step, origin = -step, m-step
		}
		copy(taps[origin:], firsts[b])
		for i := range band.Count {
			filters[band.First+i] = slices.Clip(taps[origin+i*step:][:length])
		}
	}
	return filters
}

// firstsOf gives the first lane of each band a weight of one, in that band's place.
func firstsOf(g *ir.Graph, bands []ir.Band) []response {
	lanes := make([]response, g.Channels())
	for b, band := range bands {
		lanes[band.First] = make(response, len(bands))
		lanes[band.First][b] = 1
	}
	return lanes
}

// NoiseOf is RoundingNoise for the side that takes a bank's input.
func NoiseOf(bank *ir.Bank) []float64 {
	forward, _ := bank.Sides()
	if bank.Tree == nil || bank.Transmultiplexer {
		return RoundingNoise(bank.Graph(forward))
	}
	var lanes []float64
	for b, noise := range noiseAt(bank.Analysis, firstsOf(bank.Analysis, bank.Tree.Bands), len(bank.Tree.Bands)) {
		lanes = append(lanes, slices.Repeat([]float64{noise}, bank.Tree.Bands[b].Count)...)
	}
	return lanes
}
