package fourier

import (
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

// Real returns the DFT of real samples, whose number is a multiple of four, as X0,
// Re X1, Im X1, …, X(N/2). It takes them in pairs through a transform of half the size.
func Real(samples int, p Precision) *Chain {
	c := &Chain{Precision: p, Codes: samples, Energy: exact.Int(samples), Modulation: ir.Modulation{Prototype: slices.Repeat([]float64{1}, samples)}}
	places, mirrored := Places(c.Transform()), Mirrored(samples/2)
	from := make([]int, len(mirrored))
	for i, bin := range mirrored {
		from[i] = places[bin]
	}
	c.ReorderPoints("each bin beside its mirror image", from)
	c.Untangle(true)
	codes := []int{0}
	for _, place := range Places(mirrored)[1:] {
		codes = append(codes, 2*place, 2*place+1)
	}
	c.Reorder("natural order", append(codes, 1))
	return c
}

// Mirrored lists some bins as 0, points/2, 1, points-1, 2, points-2, ….
func Mirrored(points int) []int {
	bins := []int{0, points / 2}
	for k := 1; k < points/2; k++ {
		bins = append(bins, k, points-k)
	}
	return bins
}

// Untangle adds the stage between the spectrum of N real samples and that of their
// pairs, on bins in Mirrored order. With E the mean of bin k and its image's conjugate,
// and G their difference turned by -i·exp(-2πik/N), it gives E + G/2 and the conjugate
// of E - G/2. Forward, bin 0 becomes X0 and X(N/2), and the middle bin its conjugate.
// Backward, G turns the other way, and those two bins pass as they are.
func (c *Chain) Untangle(forward bool) {
	half, minusHalf := big.NewRat(1, 2), big.NewRat(-1, 2)
	sum := func(to, from, other int) ir.Op {
		op := c.Lift(to, from, one)
		op.Terms = append(op.Terms, ir.Term{Lane: other, Coefficient: one})
		return op
	}
	k := Kernel{Points: 2, Ops: slices.Concat(
		[]ir.Op{sum(0, 2, 1), c.Lift(1, 3, one), c.Lift(2, 0, one), c.Lift(3, 1, one)},
		c.turnOps(), c.liftOps(),
		[]ir.Op{c.Lift(2, 0, one), c.Lift(3, 1, one), c.scale(1, one), c.Lift(0, 2, one), sum(1, 3, 0), c.scale(3, one)},
	)}
	ends, factor := Flag(forward), one
	if forward {
		factor = big.NewRat(-2, 1)
	}
	k.Table = append(k.Table, slices.Concat(
		[]*big.Rat{zero, ends, zero, zero, zero}, Turn(0).row(), []*big.Rat{zero, zero, zero},
		[]*big.Rat{zero, zero, factor, zero, zero, ends, sign(forward)}))
	quarter := c.Codes / 4
	for bin := 1; bin < quarter; bin++ {
		e := quarter + bin
		if !forward {
			e = 4*quarter - e
		}
		turn, rest := split(e, quarter)
		k.Table = append(k.Table, slices.Concat(
			[]*big.Rat{minusOne, zero, one, half, minusHalf}, turn.row(), c.liftsOf(rest, quarter),
			[]*big.Rat{minusHalf, half, one, one, minusOne, zero, one}))
	}
	c.Add("untangles the spectra of even and odd samples", k)
}
