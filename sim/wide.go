package sim

import (
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

// wideEngine is the plain statement of what each operation means. It runs a
// block at a time on integers of any size, and never changes one in place.
type wideEngine struct {
	graph *ir.Graph
	steps []func(lanes []*big.Int)
}

func newWideEngine(g *ir.Graph) *wideEngine {
	e := &wideEngine{graph: g}
	for _, op := range g.Ops {
		e.steps = append(e.steps, wideStep(op))
	}
	return e
}

func (e *wideEngine) run(codes []*big.Int) []*big.Int {
	out, lanes := make([]*big.Int, 0, len(codes)), make([]*big.Int, e.graph.Lanes())
	for block := range slices.Chunk(codes, e.graph.Channels()) {
		for i := range lanes {
			if lanes[i] = new(big.Int); i < len(block) {
				lanes[i].Set(block[i])
			}
		}
		for _, step := range e.steps {
			step(lanes)
		}
		for _, code := range lanes[:len(e.graph.Outputs)] {
			out = append(out, new(big.Int).Set(code)) // a delay may still hold the original
		}
	}
	return out
}

func wideStep(op ir.Op) func(lanes []*big.Int) {
	a := op.Lanes[0]
	switch op.Kind {
	case ir.Lift:
		return wideLift(op)
	case ir.Fir:
		sum := wideSum(op.Terms, op.Rounding)
		return func(lanes []*big.Int) { lanes[a] = sum(lanes) }
	case ir.Butterfly, ir.Unbutterfly:
		b, drop := op.Lanes[1], butterflyDrop(op)
		return func(lanes []*big.Int) {
			sum, difference := new(big.Int).Add(lanes[a], lanes[b]), new(big.Int).Sub(lanes[a], lanes[b])
			if drop > 0 && op.Unbiased && sum.Bit(0) == 1 {
				sum.SetBit(sum, 1, 1)
				difference.SetBit(difference, 1, 1)
			}
			lanes[a], lanes[b] = sum.Rsh(sum, drop), difference.Rsh(difference, drop)
		}
	case ir.Scale:
		return func(lanes []*big.Int) {
			lanes[a] = wideRound(new(big.Int).Mul(lanes[a], op.Factor.Num()), op.Factor.Denom(), op.Rounding)
		}
	case ir.Delay:
		delay := wideDelay(op.Blocks)
		return func(lanes []*big.Int) { lanes[a] = delay(lanes[a]) }
	case ir.Select:
		sum := wideSum(op.Terms, ir.Floor)
		return func(lanes []*big.Int) {
			if chosen := sum(lanes); len(op.When) == 0 || lanes[op.When[0]].Sign() != 0 {
				lanes[a] = chosen
			}
		}
	case ir.Permute:
		return func(lanes []*big.Int) { ir.Reorder(op, lanes) }
	case ir.Saturate, ir.Wrap:
		return wideLimit(op)
	case ir.Recentre:
		offset := op.Offset()
		return func(lanes []*big.Int) { lanes[a] = new(big.Int).Add(lanes[a], offset) }
	default:
		panic("sim: no meaning for " + op.Kind.String())
	}
}

func butterflyDrop(op ir.Op) uint {
	if op.Kind == ir.Unbutterfly {
		return 1
	}
	return 0
}

func wideLift(op ir.Op) func(lanes []*big.Int) {
	sum := wideSum(op.Terms, op.Rounding)
	return func(lanes []*big.Int) {
		rounded := sum(lanes)
		if op.Subtract {
			rounded.Neg(rounded)
		}
		lanes[op.Lanes[0]] = rounded.Add(rounded, lanes[op.Lanes[0]])
	}
}

func wideSum(terms []ir.Term, r ir.Rounding) func(lanes []*big.Int) *big.Int {
	numerators, denominator := exact.CommonDenominator(ir.Op{Terms: terms}.Coefficients())
	delays := make([]func(*big.Int) *big.Int, len(terms))
	for i, t := range terms {
		delays[i] = wideDelay(t.Age)
	}
	return func(lanes []*big.Int) *big.Int {
		var sum, product big.Int
		for i, t := range terms {
			sum.Add(&sum, product.Mul(numerators[i], delays[i](lanes[t.Lane])))
		}
		return wideRound(&sum, denominator, r)
	}
}

func wideLimit(op ir.Op) func(lanes []*big.Int) {
	a, lo, hi := op.Lanes[0], op.Limit.Min(), op.Limit.Max()
	modulus := new(big.Int).Lsh(big.NewInt(1), uint(op.Limit.Bits))
	return func(lanes []*big.Int) {
		switch {
		case op.Kind == ir.Wrap:
			wrapped := new(big.Int).Sub(lanes[a], lo)
			lanes[a] = wrapped.Mod(wrapped, modulus).Add(wrapped, lo)
		case lanes[a].Cmp(lo) < 0:
			lanes[a] = lo
		case lanes[a].Cmp(hi) > 0:
			lanes[a] = hi
		}
	}
}

func wideDelay(blocks int) func(*big.Int) *big.Int {
	queue := slices.Repeat([]*big.Int{new(big.Int)}, blocks)
	return func(code *big.Int) *big.Int {
		queue = append(queue, code)
		code, queue = queue[0], queue[1:]
		return code
	}
}

func wideRound(numerator, denominator *big.Int, r ir.Rounding) *big.Int {
	floor, rest := new(big.Int).DivMod(numerator, denominator, new(big.Int))
	f := fraction{
		whole:       rest.Sign() == 0,
		againstHalf: new(big.Int).Lsh(rest, 1).Cmp(denominator),
		negative:    numerator.Sign() < 0,
		oddFloor:    floor.Bit(0) == 1,
	}
	if f.roundsUp(r) {
		floor.Add(floor, big.NewInt(1))
	}
	return floor
}
