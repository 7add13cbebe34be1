package datapath

import (
	"math/big"

	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

// The cheap scales have two signed digits, so undoing one divides by d = 2^k ± 1.
// With e = ∓2^-k, 1/(1 - e) = (1 + e)(1 + e²)(1 + e⁴)…, and each factor is one adder.
// Unlike a product with the whole reciprocal, its words keep only a few guard bits.

// maxSeriesShift bounds k. Beyond it the guard bits are as long as a reciprocal.
const maxSeriesShift = 6

// spareGuard is enough guard bits, beyond the divisor's, for the widest word's factors.
const spareGuard = 5

// A series is a way to divide a word by 2^k + sign, and then by a power of two.
type series struct {
	k, sign        int
	factors, guard int
	// The quotient is the floor of the estimate over 2^fraction, plus the carry from
	// adding bias to the top biasBits bits of what that drops.
	fraction, biasBits, bias int
}

// divideBySeries returns R(ratio·x), if ratio is a power of two over 2^k ± 1.
func (b *builder) divideBySeries(x term, ratio *big.Rat, r ir.Rounding, l label) (quotient term, ok bool) {
	if x.negative {
		r = r.Mirror()
	}
	s, ok := planSeries(ratio, x.Span().Magnitude(), r)
	if !ok || b.options.Multipliers {
		return term{}, false
	}
	// y has point bits below those of x; it gains them as it needs them.
	y, point := term{Operand: x.Operand}, 0
	for i := range s.factors {
		shift := s.k << i
		gained := min(shift, s.guard-point)
		tail := y.negated(i == 0 && s.sign > 0)
		tail.Drop += shift - gained
		y, point = b.add(y.shifted(gained), tail, l.with("series")), point+gained
		if y.negative { // a shared node had the opposite sign
			y = b.add(term{}, y, l.with("negated"))
		}
		y.narrow(s.reach(x.Span(), i+1, point))
	}
	if s.bias != 0 {
		y.carry = Carry{Operand{Node: y.Node, Drop: s.fraction - s.biasBits}, s.biasBits, s.bias}
	}
	y.Drop = s.fraction
	return y.negated(x.negative), true
}

// planSeries finds the fewest factors, and then the fewest bits, that are exact for
// |x| ≤ magnitude. R(n/d) is ⌊(n + c)/d⌋ for some c, so the estimate's error and
// the bias together must stay from c/d up to (c + 1)/d.
func planSeries(ratio *big.Rat, magnitude *big.Int, r ir.Rounding) (s series, ok bool) {
	d := ratio.Denom()
	twos, up := int(d.TrailingZeroBits()), ratio.Num().BitLen()-1
	if d.BitLen() > 2*maxSeriesShift || ratio.Num().Cmp(exact.Pow2(up).Num()) != 0 {
		return s, false
	}
	for k := 2; k <= maxSeriesShift; k++ {
		if sign := int(d.Int64()>>twos) - 1<<k; sign*sign == 1 {
			s.k, s.sign = k, sign
		}
	}
	c, ok := divisionBias(r, d.Int64())
	down := s.k + twos - up // ratio is 2^-down/(1 - e)
	if !ok || s.k == 0 || down < 0 {
		return s, false
	}
	for s.factors = 1; ; s.factors++ {
		for s.guard = s.k; s.guard <= min(d.BitLen()+spareGuard, s.k<<s.factors-s.k); s.guard++ {
			s.fraction = s.guard + down
			gain, below := s.estimate(s.factors)
			miss := new(big.Rat).Sub(exact.Ldexp(gain, -down), ratio)
			miss.Abs(miss).Mul(miss, new(big.Rat).SetInt(magnitude))
			least := new(big.Rat).Add(big.NewRat(c, d.Int64()), miss)
			least.Add(least, exact.Ldexp(below, -down))
			end := new(big.Rat).Sub(big.NewRat(c+1, d.Int64()), miss)
			if s.findBias(least, end) {
				return s, true
			}
		}
	}
}

// divisionBias returns the c for which R(n/d) = ⌊(n + c)/d⌋, if there is one.
func divisionBias(r ir.Rounding, d int64) (c int64, ok bool) {
	if r.Nearest() && d%2 == 1 { // there are no ties
		r = ir.HalfUp
	}
	c, ok = map[ir.Rounding]int64{ir.Floor: 0, ir.Ceil: d - 1, ir.HalfUp: d / 2, ir.HalfDown: (d - 1) / 2}[r]
	return c, ok
}

// estimate returns the product of some factors, and the most that dropped bits take
// from its product with x. The first factor, the only one to subtract, drops none.
func (s series) estimate(factors int) (gain, below *big.Rat) {
	gain, below = big.NewRat(int64(1<<s.k-s.sign), 1<<s.k), new(big.Rat)
	for i := 1; i < factors; i++ {
		factor := new(big.Rat).Add(big.NewRat(1, 1), exact.Pow2(-s.k<<i))
		gain.Mul(gain, factor)
		below.Mul(below, factor).Add(below, exact.Pow2(-s.guard))
	}
	return gain, below
}

// reach returns the range of the estimate after some factors, with point fraction bits.
func (s series) reach(x bounds.Range, factors, point int) bounds.Range {
	gain, _ := s.estimate(factors)
	return x.Shift(point).Mul(gain.Num()).Quo(gain.Denom()).Widened(big.NewInt(int64(2 * factors)))
}

// findBias chooses the shortest bias from least up to end. Bits below it cannot
// change the floor, so they add no error.
func (s *series) findBias(least, end *big.Rat) bool {
	for s.biasBits = 1; s.biasBits <= s.fraction; s.biasBits++ {
		scaled := exact.Ldexp(least, s.biasBits)
		bias := new(big.Int).Div(new(big.Int).Neg(scaled.Num()), scaled.Denom())
		if exact.Ldexp(new(big.Rat).SetInt(bias.Neg(bias)), -s.biasBits).Cmp(end) < 0 {
			s.bias = int(bias.Int64())
			return true
		}
	}
	return false
}
