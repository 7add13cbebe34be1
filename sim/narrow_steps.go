package sim

import (
	"cmp"
	"math/bits"

	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

// step binds an operation to the buffers that its lanes have at this point.
func (e *narrowEngine) step(op ir.Op) func(blocks int) {
	a := e.lanes[op.Lanes[0]]
	switch op.Kind {
	case ir.Lift, ir.Scale, ir.Fir:
		return e.product(op, a)
	case ir.Butterfly, ir.Unbutterfly:
		b, drop := e.lanes[op.Lanes[1]], butterflyDrop(op)
		if drop > 0 && op.Unbiased {
			return func(blocks int) {
				for n, code := range a[:blocks] {
					a[n], b[n] = halfToOdd(code+b[n]), halfToOdd(code-b[n])
				}
			}
		} else if drop > 0 {
			return func(blocks int) { unbutterflies(a[:blocks], b) }
		}
		return func(blocks int) { butterflies(a[:blocks], b) }
	case ir.Delay:
		delay := e.delay(op.Blocks)
		return func(blocks int) { copy(a, delay(a[:blocks])) }
	case ir.Select:
		return e.selection(op)
	case ir.Saturate:
		lo, hi := op.Limit.Min().Int64(), op.Limit.Max().Int64()
		return func(blocks int) {
			for n, code := range a[:blocks] {
				a[n] = min(max(code, lo), hi)
			}
		}
	case ir.Recentre:
		offset := op.Offset().Int64()
		return func(blocks int) {
			for n := range a[:blocks] {
				a[n] += offset
			}
		}
	case ir.Wrap:
		lo, mask := op.Limit.Min().Int64(), int64(1)<<op.Limit.Bits-1
		return func(blocks int) {
			for n, code := range a[:blocks] {
				a[n] = (code-lo)&mask + lo
			}
		}
	default:
		panic("sim: no step for " + op.Kind.String())
	}
}

func (e *narrowEngine) selection(op ir.Op) func(blocks int) {
	to, chosen := e.lanes[op.Lanes[0]], make([]int64, batchBlocks)
	add := func(int) {}
	if len(op.Terms) > 0 {
		add = e.product(ir.Op{Kind: ir.Lift, Terms: op.Terms, Rounding: ir.Floor}, chosen)
	}
	var when []int64
	if len(op.When) > 0 {
		when = e.lanes[op.When[0]]
	}
	return func(blocks int) {
		clear(chosen[:blocks])
		add(blocks)
		for n, code := range chosen[:blocks] {
			if when == nil || when[n] != 0 {
				to[n] = code
			}
		}
	}
}

// delay returns a function whose result lasts until the next delay runs.
func (e *narrowEngine) delay(blocks int) func(codes []int64) []int64 {
	if blocks == 0 {
		return func(codes []int64) []int64 { return codes }
	}
	memory := make([]int64, blocks)
	e.memories = append(e.memories, memory)
	return func(codes []int64) []int64 {
		out := e.delayed[:len(codes)]
		used := copy(out, memory)
		passed := copy(out[used:], codes)
		copy(memory[copy(memory, memory[used:]):], codes[passed:])
		return out
	}
}

func (e *narrowEngine) product(op ir.Op, to []int64) func(blocks int) {
	type tap struct {
		weight int64
		from   []int64
		delay  func([]int64) []int64
	}
	terms := productTerms(op)
	numerators, denominator := exact.CommonDenominator(ir.Op{Terms: terms}.Coefficients())
	var taps []tap
	for i, t := range terms {
		taps = append(taps, tap{numerators[i].Int64(), e.lanes[t.Lane], e.delay(t.Age)})
	}
	den := denominator.Int64()
	bias, biased := roundingBias(op.Rounding, den)
	shift := uint(bits.TrailingZeros64(uint64(den)))
	if biased && len(taps) == 1 && op.Kind == ir.Lift {
		first := taps[0]
		if op.Subtract { // -⌊s/d⌋ = ⌊(d - 1 - s)/d⌋
			first.weight, bias = -first.weight, den-1-bias
		}
		return func(blocks int) { lifts(to, first.delay(first.from[:blocks]), first.weight, bias, shift) }
	}
	sign := int64(1)
	if op.Subtract {
		sign = -1
	}
	return func(blocks int) {
		sum := e.sum[:blocks]
		clear(sum)
		for _, t := range taps {
			lifts(sum, t.delay(t.from[:blocks]), t.weight, 0, 0)
		}
		if op.Kind != ir.Lift {
			clear(to)
		}
		for n, s := range sum {
			if biased {
				to[n] += sign * ((s + bias) >> (shift & 63))
			} else {
				to[n] += sign * narrowRound(s, den, op.Rounding)
			}
		}
	}
}

// roundingBias returns what to add before a right shift, if that is all that
// the rounding takes.
func roundingBias(r ir.Rounding, den int64) (bias int64, ok bool) {
	switch {
	case den&(den-1) != 0:
		return 0, false
	case den == 1 || r == ir.Floor:
		return 0, true
	case r == ir.Ceil:
		return den - 1, true
	case r == ir.HalfUp:
		return den / 2, true
	case r == ir.HalfDown:
		return den/2 - 1, true
	}
	return 0, false
}

func narrowRound(numerator, denominator int64, r ir.Rounding) int64 {
	floor, rest := numerator/denominator, numerator%denominator
	if rest < 0 {
		floor, rest = floor-1, rest+denominator
	}
	if (fraction{rest == 0, cmp.Compare(2*rest, denominator), numerator < 0, floor&1 == 1}).roundsUp(r) {
		floor++
	}
	return floor
}
