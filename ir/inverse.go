package ir

import (
	"math/big"
	"slices"
)

// Inverse returns the graph that undoes g code for code, unless g drops bits:
// limits and selects are left out. It looks ahead wherever g delays; Causal mends that.
func (g *Graph) Inverse() *Graph {
	inverse := &Graph{Inputs: slices.Clone(g.Outputs), Outputs: slices.Clone(g.Inputs)}
	for _, op := range slices.Backward(g.Ops) {
		if undo := kinds[op.Kind].undo; undo != nil {
			inverse.Ops = append(inverse.Ops, undo(op))
		}
	}
	return inverse
}

func undoLift(op Op) Op {
	op.Subtract = !op.Subtract
	return op
}

func undoAs(kind Kind) func(Op) Op {
	return func(op Op) Op {
		op.Kind = kind
		return op
	}
}

func undoScale(op Op) Op {
	if op.Unbiased && (op.Rounding.Nearest() || op.Factor.IsInt()) {
		op.Rounding = HalfOdd
	} else {
		op.Rounding = undoRounding(op.Rounding, op.Factor)
	}
	op.Factor = new(big.Rat).Inv(op.Factor)
	return op
}

func undoDelay(op Op) Op {
	op.Blocks = -op.Blocks
	return op
}

func undoPermute(op Op) Op {
	op.Lanes, op.From = op.From, op.Lanes
	return op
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
