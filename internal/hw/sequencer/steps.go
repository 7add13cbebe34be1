package sequencer

import (
	"math/big"

	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/ir"
)

// A carry is the bit that a step adds. The roundings that settle a tie by the
// sum's sign or parity are carries too, under their own names.
type carry string

const (
	noCarry   carry = "none"
	carryOne  carry = "one"
	carryHalf carry = "half" // the highest bit that the step shifts out
)

func (c carry) settlesTies() bool { return c != noCarry && c != carryOne && c != carryHalf }

// restart is the shift of a sum's first step, which forgets the accumulator.
const restart = -1

// A step is one clock of the accumulator: (acc >> shift) + operand + carry.
// Floors nest, so dropping low bits on the way changes nothing.
type step struct {
	shift int
	tap
	inverted bool     // the operand is the tap's complement
	factor   *big.Int // with a multiplier, the operand is the tap times this
	carry    carry
}

// A run is the steps of a sum, which take consecutive clocks.
type run struct {
	*sum
	steps []step
}

// A style is the arithmetic that a unit has: a multiplier, or an adder behind
// shifts of up to maxShift bits.
type style struct {
	multiplies bool
	maxShift   int
}

// coder turns sums into steps, and adds the sums that those need.
type coder struct {
	style
	fraction       int // the one shift of a unit that multiplies
	runs           []*run
	copies, double map[*value]*value
}

func (s style) runs(sums []*sum) []*run {
	c := &coder{style: s, copies: map[*value]*value{}, double: map[*value]*value{}}
	for _, s := range sums {
		c.fraction = max(c.fraction, s.fraction)
	}
	for _, s := range sums {
		c.add(s)
	}
	return c.runs
}

func (c *coder) add(s *sum) {
	code := c.shiftsAndAdds
	if c.multiplies {
		code = c.products
	}
	steps := code(s)
	if len(steps) == 0 {
		steps = []step{{carry: noCarry}}
	}
	steps[0].shift = restart
	c.runs = append(c.runs, &run{sum: s, steps: steps})
}

// multiple returns a word that holds k·v, and computes it only once.
func (c *coder) multiple(known map[*value]*value, v *value, k int64) *value {
	if known[v] == nil {
		t := once(v).times(big.NewInt(k))
		known[v] = &value{span: t.reach()}
		c.add(&sum{whole: []term{t}, span: t.reach(), to: known[v]})
	}
	return known[v]
}

// readable copies an input to a word where the input buffer will not do: that
// has no past, and no path through the inverters.
func (c *coder) readable(t tap, inverted bool) tap {
	if t.value != nil && t.home == inInput && (inverted || t.age > 0) {
		t.value = c.multiple(c.copies, t.value, 1)
	}
	return t
}

// roundingPlan returns the carry that rounds a floor, and whether the sum must
// be one less first: ⌈s/d⌉ = ⌊(s - 1)/d⌋ + 1, and half_down is half_up of s - 1.
func roundingPlan(r ir.Rounding) (c carry, lessOne bool) {
	switch r {
	case ir.Floor:
		return noCarry, false
	case ir.Ceil:
		return carryOne, true
	case ir.HalfUp, ir.HalfDown:
		return carryHalf, r == ir.HalfDown
	}
	return carry(r), false
}

// products codes a sum for a multiplier. Its accumulator restarts at -1, so the
// first carry chooses between the sum and one less.
func (c *coder) products(s *sum) []step {
	var steps []step
	add := func(terms []term, scale int) {
		for _, t := range terms {
			steps = append(steps, step{tap: c.readable(t.tap, false), factor: new(big.Int).Lsh(t.weight, uint(scale)), carry: noCarry})
		}
	}
	if s.fraction == 0 {
		if add(s.whole, 0); len(steps) == 0 {
			steps = []step{{factor: new(big.Int)}}
		}
		steps[0].carry = carryOne
		return steps
	}
	add(s.rounded, c.fraction-s.fraction)
	rounds, lessOne := roundingPlan(s.rounding)
	if !lessOne {
		steps[0].carry = carryOne
	}
	landing, rounding := len(steps), len(steps)
	idle := step{factor: new(big.Int), carry: noCarry}
	if rounds.settlesTies() {
		steps, rounding = append(steps, idle), rounding+1
	}
	if add(s.whole, 0); len(steps) == rounding {
		steps = append(steps, idle)
	}
	steps[landing].shift, steps[rounding].carry = c.fraction, rounds
	return steps
}

// accumulatorBits returns the width that a run needs. Partial sums must fit only
// where a later step looks at their sign; the rest may wrap.
func (r *run) accumulatorBits() int {
	bits, partial := r.span.SignedBits(), bounds.Between(0, 0)
	for _, s := range r.steps {
		if s.shift > 0 || s.carry.settlesTies() {
			bits = max(bits, partial.SignedBits())
		}
		partial = partial.Shift(-max(s.shift, 0)).Add(s.reach())
	}
	return bits
}

// reach returns the range of what the step adds.
func (s step) reach() bounds.Range {
	span := bounds.Between(0, 0)
	switch {
	case s.value == nil:
	case s.inverted:
		span = s.span.Neg().Add(bounds.Between(-1, -1))
	case s.factor != nil:
		span = s.span.Mul(s.factor)
	default:
		span = s.span
	}
	if s.shift == restart && s.factor != nil {
		span = span.Add(bounds.Between(-1, -1))
	}
	switch s.carry {
	case noCarry:
		return span
	case carryOne:
		return span.Add(bounds.Between(1, 1))
	}
	return span.Add(bounds.Between(0, 1))
}

// reads returns the steps that need memory. The others use the word last read.
func (r *run) reads() []int {
	var reads []int
	var held tap
	for i, s := range r.steps {
		if s.value != nil && s.tap != held {
			reads, held = append(reads, i), s.tap
		}
	}
	return reads
}
