package datapath

import (
	"math/big"

	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

// chainedFraction is the longest fraction that is rounded in the carry chain of
// the adder that takes it. That is faster than a gate in front of the chain,
// but costs a cell a bit.
const chainedFraction = 4

// rounded returns terms that add up to R(Σ coefficient·word).
func (b *builder) rounded(words []term, coefficients []*big.Rat, r ir.Rounding, l label) []term {
	parts, denominator := overOneDenominator(words, coefficients)
	fraction := int(denominator.TrailingZeroBits())
	switch {
	case denominator.BitLen() == 1:
		return b.products(parts, l)
	case denominator.BitLen() == fraction+1:
		return []term{b.shiftRound(parts, fraction, r, l)}
	}
	return []term{b.divideRound(parts, denominator, r, l)}
}

func overOneDenominator(words []term, coefficients []*big.Rat) ([]weighted, *big.Int) {
	values := make([]*big.Rat, len(words))
	for i, w := range words {
		values[i] = exact.Ldexp(coefficients[i], w.Shift)
	}
	weights, denominator := exact.CommonDenominator(values)
	parts := make([]weighted, len(words))
	for i, w := range words {
		parts[i] = weighted{w.shifted(-w.Shift), weights[i]}
	}
	return parts, denominator
}

// shiftRound returns R(Σ parts / 2^fraction).
func (b *builder) shiftRound(parts []weighted, fraction int, r ir.Rounding, l label) term {
	// Floor and HalfUp are the cheap roundings; their mirrors are cheap on the
	// negated sum.
	flip := r == ir.Ceil || r == ir.HalfDown
	t := b.sum(negated(b.looseProducts(parts, l), flip), l.with("addend")).negated(flip)
	t.narrow(spanOf(parts).NegIf(t.negative))
	if t.negative {
		r = r.Mirror()
	}
	cancelled := min(t.Shift, fraction)
	t.Shift, fraction = t.Shift-cancelled, fraction-cancelled
	if n := t.Node; b.options.Jams && r == ir.HalfOdd && fraction == 1 && t.Drop == 0 && n.Kind == Adder && !n.Jams && n.A.Shift+n.B.Shift == 0 {
		key := nodeKey{kind: Adder, a: n.A, b: n.B, carry: n.Carry, subtract: n.Subtract, jams: true}
		t.Node = b.node(key, jammed(n.Span), l.with("addend"))
	} else if fraction > 0 {
		t.carry = b.roundingCarry(t.Operand, fraction, r, l)
	}
	t.Drop += fraction
	return t
}

func jammed(r bounds.Range) bounds.Range {
	return bounds.Range{Lo: r.Lo, Hi: new(big.Int).Or(r.Hi, big.NewInt(3))}
}

func spanOf(parts []weighted) bounds.Range {
	span := bounds.Between(0, 0)
	for _, p := range parts {
		span = span.Add(p.word.Span().Mul(p.weight).NegIf(p.word.negative))
	}
	return span
}

// roundingCarry returns what a rounding adds to the floor of x/2^fraction.
func (b *builder) roundingCarry(x Operand, fraction int, r ir.Rounding, l label) Carry {
	switch {
	case r == ir.Floor || r == ir.HalfDown && fraction == 1:
		return Carry{}
	case r == ir.HalfUp:
		x.Drop += fraction - 1
		return Carry{x, 1, 1}
	case fraction == 1 || fraction <= chainedFraction && !b.options.Rounders:
		if bias, ok := roundingBias(r, fraction); ok {
			return Carry{x, fraction, int(bias)}
		}
	}
	n := b.node(nodeKey{kind: Rounder, a: x, fraction: fraction, rounding: r}, bounds.Between(0, 1), l.with("up"))
	return Carry{Operand{Node: n}, 1, 1}
}

// TieBit returns the bit of A on which a Rounder settles a tie, and whether it
// rounds up when that bit is set. ok is false if no bit matters.
func (n *Node) TieBit() (bit int, upWhenSet, ok bool) {
	switch n.Rounding {
	case ir.HalfToZero, ir.HalfFromZero:
		return n.A.SignBit(), n.Rounding == ir.HalfToZero, true
	case ir.HalfEven, ir.HalfOdd:
		return n.Fraction, n.Rounding == ir.HalfEven, true
	}
	return 0, false, false
}

func (n *Node) rounderReads() []Read {
	reads := []Read{{n.A, Bits{0, n.Fraction}}}
	if bit, _, ok := n.TieBit(); ok {
		reads = append(reads, Read{n.A, Bits{bit, bit + 1}})
	}
	return reads
}

// divideRound returns R(Σ parts / d) for a d with an odd factor, by a
// reciprocal that is exact over the sum's whole range.
//
// The quotient is a multiple of 1/d, so it is either on a point where the
// rounding changes or at least 1/(2d) from one. An estimate within 2^-(guard+1),
// rounded to guard bits, lands on such a point exactly when the quotient does,
// and otherwise stays on the quotient's side. With an odd d there are no ties,
// and the nearest integer needs no guard bits.
func (b *builder) divideRound(parts []weighted, d *big.Int, r ir.Rounding, l label) term {
	shared := new(big.Int)
	for _, p := range parts {
		shared.GCD(nil, nil, shared, p.weight)
	}
	for i, p := range parts {
		parts[i].weight = new(big.Int).Quo(p.weight, shared)
	}
	x := b.sum(b.products(parts, l), l.with("dividend"))
	x.narrow(spanOf(parts).NegIf(x.negative))
	ratio := exact.Ldexp(new(big.Rat).SetFrac(shared, d), x.Shift)
	x.Shift = 0

	if quotient, ok := b.divideBySeries(x, ratio, r, l); ok {
		return quotient
	}
	multiplier, bits, guard := Division(ratio, d, x.Span().Magnitude(), r)
	estimate := b.shiftRound([]weighted{{x, multiplier}}, bits-guard, ir.HalfUp, l.with("estimate"))
	if guard == 0 {
		return estimate
	}
	estimate = b.word([]term{estimate}, l.with("estimate"))
	return b.shiftRound([]weighted{{estimate, big.NewInt(1)}}, guard, r, l)
}

// Division returns how to round ratio·x, a multiple of 1/d, for |x| ≤ magnitude:
// round multiplier·x/2^bits half up to guard fraction bits, and then round that.
func Division(ratio *big.Rat, d, magnitude *big.Int, r ir.Rounding) (multiplier *big.Int, bits, guard int) {
	tolerance := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(d, 1))
	if d.Bit(0) == 0 || !r.Nearest() {
		guard = d.BitLen()
		tolerance = exact.Pow2(-guard - 1)
	}
	multiplier, bits = reciprocal(ratio, magnitude, tolerance, guard)
	return multiplier, bits, guard
}

// reciprocal returns the shortest multiplier/2^bits, with at least the given
// bits, whose product with any |x| ≤ magnitude is within tolerance of ratio·x.
func reciprocal(ratio *big.Rat, magnitude *big.Int, tolerance *big.Rat, bits int) (*big.Int, int) {
	for ; ; bits++ {
		estimate := exact.Quantise(ratio, bits)
		worst := new(big.Rat).Sub(estimate, ratio)
		worst.Abs(worst).Mul(worst, new(big.Rat).SetInt(magnitude))
		if estimate.Sign() != 0 && worst.Cmp(tolerance) < 0 {
			return exact.Ldexp(estimate, bits).Num(), bits
		}
	}
}
