package fourier

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

// Smooth reports whether a number's only factors are 2, 3 and 5.
func Smooth(n int) bool {
	for _, radix := range radices(n) {
		n /= radix
	}
	return n == 1
}

// radices puts the twos last, so that the points of a beat meet only at the end. A
// lone two comes before the fours, where the words to multiply are narrower.
func radices(points int) (all []int) {
	for _, radix := range []int{5, 3, 4, 2} {
		for ; points%radix == 0 && points > 0; points /= radix {
			all = append(all, radix)
		}
	}
	if four := slices.Index(all, 4); four >= 0 {
		slices.Sort(all[four:])
	}
	return all
}

// Complex returns the DFT of some points, with no scaling. Unless it is natural, the
// bins leave with their digits reversed.
func Complex(points int, natural bool, p Precision) *Chain {
	c := &Chain{Precision: p, Codes: 2 * points, Energy: exact.Int(points), Modulation: ir.Modulation{Prototype: slices.Repeat([]float64{1}, points)}}
	if bins := c.Transform(); natural {
		c.ReorderPoints("natural order", Places(bins))
	} else {
		c.Modulation.Bins = bins
	}
	return c
}

// Places inverts a permutation.
func Places(bins []int) []int {
	places := make([]int, len(bins))
	for place, bin := range bins {
		places[bin] = place
	}
	return places
}

// CodesAt returns where some codes lie, given the place of each point.
func CodesAt(places, codes []int) (at []int) {
	for _, code := range codes {
		at = append(at, 2*places[code/2]+code%2)
	}
	return at
}

// Transform adds the DFT of a block's points, decimated in frequency, and returns
// the bin that it leaves at each place.
func (c *Chain) Transform() (bins []int) {
	size, bins := c.Codes/2, []int{0}
	for _, radix := range radices(size) {
		stride := size / radix
		digits, negated := c.butterflies(radix, stride)
		if stride > 1 {
			c.twiddles(digits, negated, stride)
		}
		var finer []int
		for _, bin := range bins {
			for _, digit := range digits {
				finer = append(finer, bin+digit*len(bins))
			}
		}
		size, bins = stride, finer
	}
	return bins
}

// InverseTransform adds the inverse DFT, with no scaling, and returns the place of each point.
func (c *Chain) InverseTransform() (places []int) {
	exchange := Kernel{Points: 1, Ops: []ir.Op{Swap(0, 1)}}
	c.Add("with I and Q exchanged, the FFT is its inverse", exchange)
	places = Places(c.Transform())
	c.Add("I and Q back", exchange)
	return places
}

// butterflies adds DFTs of points that lie a stride apart. It returns the bin at each
// of their places, and whether it is negated: b - a is cheaper in a core than a - b,
// and the twiddles that follow can take the sign.
func (c *Chain) butterflies(radix, stride int) (digits []int, negated []bool) {
	source := func(radix, stride int) string {
		return fmt.Sprintf("butterflies of %d points, %d apart", radix, stride)
	}
	pair := func(stride int, ops ...ir.Op) { c.Add(source(2, stride), Kernel{Points: 2, Stride: stride, Ops: ops}) }
	exchange := order(2, 3, 0, 1)
	reversed := []ir.Op{butterfly(2, 0), butterfly(3, 1), exchange} // a + b, b - a
	switch last := stride == 1; radix {
	case 2:
		if last {
			reversed = []ir.Op{butterfly(0, 2), butterfly(1, 3)}
		}
		pair(stride, reversed...)
		return []int{0, 1}, []bool{false, true}
	case 4:
		quarters, second := [4]int{0, 0, 0, 1}, reversed
		if last { // no twiddles follow, so b is negated first, and a - b comes before a + b
			quarters, second = [4]int{0, 2, 2, 1}, []ir.Op{butterfly(0, 2), butterfly(1, 3), exchange}
		}
		var turns []Turn
		for _, q := range quarters {
			turns = append(turns, slices.Repeat([]Turn{quarterTurns[q]}, stride)...)
		}
		pair(2*stride, reversed...)
		c.Turn("the quarter turn inside radix 4", turns)
		pair(stride, second...)
		return []int{0, 2, 1, 3}, []bool{false, true, true, false}
	case 3:
		c.Add(source(3, stride), Kernel{Points: 3, Stride: stride, Ops: c.radix3()})
	case 5:
		c.Add(source(5, stride), Kernel{Points: 5, Stride: stride, Ops: c.radix5()})
	}
	return ladder.Span(0, radix), make([]bool, radix)
}

func (c *Chain) twiddles(digits []int, negated []bool, stride int) {
	size := len(digits) * stride
	turn := size // in units of the finest angle
	for turn%4 != 0 {
		turn *= 2
	}
	var exponents []int
	for place, digit := range digits {
		for n := range stride {
			e := n * digit * (turn / size)
			if negated[place] {
				e += turn / 2
			}
			exponents = append(exponents, e)
		}
	}
	c.Rotate(fmt.Sprintf("twiddles of %d points", size), exponents, turn/4)
}
