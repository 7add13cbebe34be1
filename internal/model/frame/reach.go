package frame

import (
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/ir"
)

// marginBits gives each gain a little slack. Released widths depend on it.
const marginBits = 30

// gains returns those that size the subbands of some analysis kernels, once their
// samples have some fraction bits. They hold for the endless ladder too.
func gains(kernels []*ir.Kernel, endless *ir.Graph, fractionBits int) ([]bounds.Gain, error) {
	worst := slices.Repeat([]bounds.Gain{{Response: bounds.Between(0, 0), Rounding: new(big.Int)}}, kernels[0].Gives)
	for _, k := range kernels {
		own, err := bounds.Gains(k, endless)
		if err != nil {
			return nil, err
		}
		for channel, g := range own {
			margin := new(big.Int).Sub(g.Response.Hi, g.Response.Lo)
			margin.Rsh(margin, marginBits).Add(margin, big.NewInt(1))
			worst[channel].Response = worst[channel].Response.Union(g.Response.Widened(margin).Shift(fractionBits))
			if g.Rounding.Cmp(worst[channel].Rounding) > 0 {
				worst[channel].Rounding = g.Rounding
			}
		}
		worst[0] = worst[0].WithTail(k)
	}
	return worst, nil
}

func union(ranges []bounds.Range) bounds.Range {
	all := bounds.Between(0, 0)
	for _, r := range ranges {
		all = all.Union(r)
	}
	return all
}

// reachOfAll returns a range that holds every subband.
func (p Pair) reachOfAll(samples bounds.Range) bounds.Range {
	all := bounds.Between(0, 0)
	for _, gain := range p.gains {
		all = all.Union(gain.Reach(samples))
	}
	return all
}

// widen sizes an unclipped synthesis kernel, and returns the range of its results. That
// is for a lowpass in one range and every other channel in another, and, if it also takes
// blocks without a lowpass, for those.
func (p Pair) widen(lowpass, others bounds.Range, alsoWithout bool) (with, without bounds.Range, err error) {
	k, results := p.Synthesis, []bounds.Range{bounds.Between(0, 0), bounds.Between(0, 0)}
	for i, first := range []bounds.Range{lowpass, others} {
		if i > 0 && !alsoWithout {
			break
		}
		block := append([]bounds.Range{first}, slices.Repeat([]bounds.Range{others}, k.Takes-1)...)
		for _, c := range append([]Pair{p}, p.others...) {
			reached, err := bounds.InFrames(c.Synthesis, block)
			if err != nil {
				return with, without, err
			}
			results[i] = results[i].Union(union(reached))
		}
	}
	in, out := lowpass.Union(others).SignedBits(), union(results).SignedBits()
	if max(in, out) > maxBits {
		return with, without, tooWide(max(in, out))
	}
	for lane := range k.Takes {
		k.Graph.Inputs[lane].Bits = in
		k.Graph.Outputs[lane].Bits, k.Graph.Outputs[lane].Signed = out, true
	}
	k.Graph.Ops = append(k.Graph.Ops, provenWidth(k.Takes, out)...)
	_, err = bounds.Of(k.Graph)
	return results[0], results[1], err
}

// cascade returns the filter from a signal to a channel of its last level.
func cascade(ladder *ir.Graph, levels, channel int) []float64 {
	filters, taps, stride := measure.Analysis(ladder), []float64{1}, 1
	for level := range levels {
		filter := filters[0]
		if level == levels-1 {
			filter = filters[channel]
		}
		longer := make([]float64, len(taps)+stride*(len(filter)-1))
		for i, weight := range filter {
			for j, tap := range taps {
				longer[i*stride+j] += float64(weight * tap)
			}
		}
		taps, stride = longer, stride*len(filters)
	}
	return taps
}
