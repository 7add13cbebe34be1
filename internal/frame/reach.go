package frame

import (
	"math"
	"math/big"

	"github.com/fbhdl/fbhdl/internal/bounds"
	"github.com/fbhdl/fbhdl/internal/measure"
	"github.com/fbhdl/fbhdl/ir"
)

// A gain bounds one subband. Mirroring only adds taps to one another, so the
// sums of the endless filter's taps hold at the boundary too. That is tighter
// than the graph's own ranges, which forget correlations at each Select.
type gain struct {
	positive, negative *big.Rat
	rounding           *big.Int
}

// gainsOf takes the endless ladder, and the same with its boundary woven in.
func gainsOf(ladder, woven *ir.Graph, fractionBits int) ([]gain, error) {
	errors, err := bounds.Errors(woven)
	if err != nil {
		return nil, err
	}
	var gains []gain
	for k, taps := range measure.Analysis(ladder) {
		var positive, negative float64
		for _, tap := range taps {
			positive, negative = positive+max(tap, 0), negative-min(tap, 0)
		}
		inCodes := func(sum float64) *big.Rat {
			const margin = 0x1p-30 // for the float64 taps
			sum += float64(margin * (positive + negative))
			return new(big.Rat).SetFloat64(math.Ldexp(sum, ladder.Outputs[k].FractionBits-ladder.Inputs[0].FractionBits+fractionBits))
		}
		gains = append(gains, gain{inCodes(positive), inCodes(negative), errors[k]})
	}
	return gains, nil
}

// Reach returns the range of a subband when the samples lie in a range.
func (p Pair) Reach(channel int, samples bounds.Range) bounds.Range {
	g := p.gains[channel]
	farthest := func(along, against *big.Int) *big.Int {
		sum := new(big.Rat).Mul(g.positive, new(big.Rat).SetInt(along))
		sum.Add(sum, new(big.Rat).Mul(g.negative, new(big.Rat).SetInt(against)))
		whole := new(big.Int).Quo(sum.Num(), sum.Denom())
		return whole.Add(whole, g.rounding)
	}
	below := new(big.Int).Neg(samples.Lo)
	lo := farthest(below, samples.Hi)
	return bounds.Range{Lo: lo.Neg(lo), Hi: farthest(samples.Hi, below)}
}

// ReachOfAll returns a range that holds every subband.
func (p Pair) ReachOfAll(samples bounds.Range) bounds.Range {
	all := bounds.Between(0, 0)
	for channel := range p.gains {
		all = all.Union(p.Reach(channel, samples))
	}
	return all
}
