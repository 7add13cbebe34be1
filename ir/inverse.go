package ir

import (
	"math/big"
	"slices"
)

// Inverse returns the graph that undoes g code for code, unless g drops bits.
// It looks ahead wherever g delays; Causal mends that.
func (g *Graph) Inverse() *Graph {
	inverse := &Graph{Inputs: slices.Clone(g.Outputs), Outputs: slices.Clone(g.Inputs)}
	for _, op := range slices.Backward(g.Ops) {
		switch op.Kind {
		case Lift:
			op.Subtract = !op.Subtract
		case Butterfly:
			op.Kind = Unbutterfly
		case Unbutterfly:
			op.Kind = Butterfly
		case Scale:
			op.Rounding = undoRounding(op.Rounding, op.Factor)
			op.Factor = new(big.Rat).Inv(op.Factor)
		case Delay:
			op.Blocks = -op.Blocks
		case Permute:
			op.Lanes, op.From = op.From, op.Lanes
		case Saturate, Wrap:
			continue
		}
		inverse.Ops = append(inverse.Ops, op)
	}
	return inverse
}

// undoRounding returns the rounding of y/k that recovers x from y = r(k·x)
// when |k| ≥ 1. Dividing shrinks the error below one, on a known side, or below
// a half.
func undoRounding(r Rounding, k *big.Rat) Rounding {
	switch {
	case r.Nearest():
		return HalfUp
	case k.Sign() > 0:
		return r.Mirror()
	default:
		return r
	}
}
