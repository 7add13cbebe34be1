package fourier

import (
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

// Real returns the DFT of real samples, whose number is even, as X0,
// Re X1, Im X1, …, X(N/2). It takes them in pairs through a transform of half the size.
func Real(samples int, p Precision) *Chain {
	c := &Chain{Precision: p, Codes: samples, Energy: exact.Int(samples), Modulation: ir.Modulation{Prototype: slices.Repeat([]float64{1}, samples)}}
	c.realTransform()
	return c
}

func (c *Chain) realTransform() {
	if c.Codes%4 != 0 {
		c.transformByHalves()
		return
	}
	c.MirroredTransform()
	c.Reorder("natural order", realOrder(c.Codes))
}

// MirroredTransform adds the DFT of real samples, whose number is a multiple of four. It
// leaves the bins in Mirrored order, with X(N/2) as the second part of the first.
func (c *Chain) MirroredTransform() {
	places, from := Places(c.Transform()), Mirrored(c.Codes/2)
	for i, bin := range from {
		from[i] = places[bin]
	}
	c.ReorderPoints("each bin beside its mirror image", from)
	c.Untangle(ToBins)
}

// realOrder lists where X0, Re X1, Im X1, … lie among untangled bins.
func realOrder(samples int) []int {
	codes := []int{0}
	for _, place := range Places(Mirrored(samples / 2))[1:] {
		codes = append(codes, 2*place, 2*place+1)
	}
	return append(codes, 1)
}

// A Direction says which way Untangle goes, and what it does to bin 0 and the middle bin.
type Direction int

// The directions.
const (
	ToBins    Direction = iota // bin 0 becomes X0 and X(N/2), and the middle bin its conjugate
	ToSamples                  // the reverse of that, which rounds and so has no inverse
	ToPairs                    // back too, but both pass as they are
)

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
// of E - G/2. Going back, G turns the other way.
func (c *Chain) Untangle(to Direction) {
	half, minusHalf := big.NewRat(1, 2), big.NewRat(-1, 2)
	sum := func(to, from, other int) ir.Op {
		op := c.Lift(to, from, one)
		op.Terms = append(op.Terms, ir.Term{Lane: other, Coefficient: one})
		return op
	}
	k := Kernel{Points: 2, Ops: slices.Concat(
		[]ir.Op{sum(0, 2, 1), c.scale(0, one), c.Lift(1, 3, one), c.Lift(2, 0, one), c.Lift(3, 1, one)},
		c.turnOps(), c.liftOps(),
		[]ir.Op{c.Lift(2, 0, one), c.Lift(3, 1, one), c.scale(1, one), c.Lift(0, 2, one), sum(1, 3, 0), c.scale(3, one)},
	)}
	ends := Flag(to != ToPairs)
	factors := [...][2]*big.Rat{ToBins: {one, big.NewRat(-2, 1)}, ToSamples: {half, minusOne}, ToPairs: {one, one}}[to]
	k.Table = append(k.Table, slices.Concat(
		[]*big.Rat{zero, ends, factors[0], zero, zero, zero}, Turn(0).row(), []*big.Rat{zero, zero, zero},
		[]*big.Rat{zero, zero, factors[1], zero, zero, ends, sign(to != ToPairs)}))
	quarter := c.Codes / 4
	for bin := 1; bin < quarter; bin++ {
		e := quarter + bin
		if to != ToBins {
			e = 4*quarter - e
		}
		turn, rest := split(e, quarter)
		k.Table = append(k.Table, slices.Concat(
			[]*big.Rat{minusOne, zero, one, one, half, minusHalf}, turn.row(), c.liftsOf(rest, quarter),
			[]*big.Rat{minusHalf, half, one, one, minusOne, zero, one}))
	}
	c.Add("untangles the spectra of even and odd samples", k)
}
