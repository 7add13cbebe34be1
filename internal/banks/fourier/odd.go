package fourier

import (
	"math/big"

	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

// The DFTs of 3 and 5 points. Lanes 2n and 2n+1 hold point n. No scale is below one,
// so each can be undone, and every bin has the gain of the plain DFT.

// radix3 forms s = b + c, d = b - c, and m = a - s/2. The bins are a + s and m ∓ i·√3·d/2.
func (p Precision) radix3() (ops []ir.Op) {
	root := p.Coefficient(exact.Sqrt(exact.Int(3)))
	for part := range 2 {
		a, b, c := part, 2+part, 4+part
		ops = append(ops, butterfly(b, c), p.Lift(a, b, one), p.scale(b, big.NewRat(-3, 2)), p.Lift(b, a, one), p.scale(c, root))
	}
	return append(ops,
		p.Lift(2, 5, big.NewRat(-1, 2)), p.Lift(3, 4, big.NewRat(1, 2)),
		p.Lift(5, 2, one), p.scale(4, minusOne), p.Lift(4, 3, one), order(0, 1, 5, 4, 2, 3))
}

// radix5 splits the points into sums, which meet the cosines, and differences, which
// meet the sines. Those form a rotation, but for a determinant of 5/4.
func (p Precision) radix5() (ops []ir.Op) {
	root := p.Coefficient(exact.Sqrt(exact.Frac(5, 4)))
	first, second, unit, shrink := exact.SinPi(2, 5), exact.SinPi(4, 5), exact.Int(1), exact.Frac(4, 5)
	corner := second.Mul(shrink).Neg()
	lifts := []*big.Rat{p.Coefficient(first.Sub(unit).Quo(corner)), p.Coefficient(corner), p.Coefficient(first.Mul(shrink).Sub(unit).Quo(corner))}
	for part := range 2 {
		a, b, c, d, e := part, 2+part, 4+part, 6+part, 8+part
		ops = append(ops,
			butterfly(b, e), butterfly(c, d), butterfly(b, c),
			p.Lift(a, b, one), p.scale(b, big.NewRat(-5, 4)), p.Lift(b, a, one),
			p.scale(c, root), p.Lift(b, c, big.NewRat(-1, 2)), p.Lift(c, b, one),
			p.scale(e, big.NewRat(5, 4)), p.Lift(e, d, lifts[0]), p.Lift(d, e, lifts[1]), p.Lift(e, d, lifts[2]))
	}
	// Bins 1 and 4 are c ∓ i·e, and bins 3 and 2 are b ∓ i·d.
	return append(ops, butterfly(4, 9), butterfly(5, 8), butterfly(2, 7), butterfly(3, 6), order(0, 1, 4, 8, 7, 3, 2, 6, 9, 5))
}
