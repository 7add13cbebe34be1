package frame

import (
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/ir"
)

// colorBits is the fraction bits with which neither colour transform rounds.
const colorBits = 2

// colorOps takes red, green and blue to luma and two differences.
func colorOps(transform ir.ColorTransform) []ir.Op {
	const red, green, blue = 0, 1, 2
	lift := func(to int, subtract bool, divisor int64, from ...int) ir.Op {
		op := ir.Op{Kind: ir.Lift, Lanes: []int{to}, Subtract: subtract, Rounding: ir.Floor, Source: "image.color_transform"}
		for _, lane := range from {
			op.Terms = append(op.Terms, ir.Term{Lane: lane, Coefficient: big.NewRat(1, divisor)})
		}
		return op
	}
	order := func(from ...int) ir.Op { return ir.Op{Kind: ir.Permute, Lanes: []int{0, 1, 2}, From: from} }
	switch transform {
	case ir.RCT:
		return []ir.Op{lift(blue, true, 1, green), lift(red, true, 1, green), lift(green, false, 4, blue, red), order(green, blue, red)}
	case ir.YCoCgR:
		return []ir.Op{lift(red, true, 1, blue), lift(blue, false, 2, red), lift(green, true, 1, blue), lift(blue, false, 2, green), order(blue, red, green)}
	}
	return nil
}

// colorGraph returns the transform of a pixel with some fraction bits, and a range that
// holds every component after it.
func colorGraph(p *ir.Picture, transform ir.ColorTransform, fractionBits int) (*ir.Graph, bounds.Range, error) {
	g := &ir.Graph{
		Inputs: slices.Repeat([]ir.Format{p.Pixel}, p.Components),
		Ops:    slices.Concat(movePoint(ladder.Span(0, p.Components), fractionBits), colorOps(transform)),
	}
	proven, err := bounds.Of(g)
	if err != nil {
		return nil, bounds.Range{}, err
	}
	reach := union(proven.Outputs)
	g.Outputs = slices.Repeat([]ir.Format{{Bits: reach.SignedBits(), Signed: true, FractionBits: fractionBits}}, p.Components)
	return g, reach, nil
}

// pixelGraph ends a synthesis that clips once: it undoes the colour transform, rounds
// off the fraction bits and clips.
func pixelGraph(p *ir.Picture, transform ir.ColorTransform, from ir.Format, fractionBits int, unbiased bool) *ir.Graph {
	g := (&ir.Graph{Ops: colorOps(transform)}).Inverse()
	g.Inputs, g.Outputs = slices.Repeat([]ir.Format{from}, p.Components), slices.Repeat([]ir.Format{p.Pixel}, p.Components)
	g.Ops = append(g.Ops, roundAndClip(p.Components, fractionBits, unbiased, p.Pixel)...)
	return g
}
