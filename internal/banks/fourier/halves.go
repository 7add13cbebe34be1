package fourier

import (
	"math/big"

	"github.com/fbhdl/fbhdl/ir"
)

// The DFT of N = 2L real samples with L odd, whose bins do not all come in pairs. Two
// and L have no common factor, so no twiddles are needed: the even bins are the DFT of
// x[2n] + x[2n+L], and the odd bins that of x[2n] - x[2n+L]. These two share one complex
// transform Z. For an even bin e, and o = L - e,
//
//	2·Re X[e], 2·Im X[o] = Re Z[e] ± Re Z[o]
//	2·Re X[o], 2·Im X[e] = Im Z[e] ± Im Z[o]

// halfOrders returns three lists of codes, each in the order in which butterflies take or
// give them: the samples, the parts of Z, and the places among X0, Re X1, Im X1, ….
func halfOrders(codes int) (samples, parts, bins []int) {
	half := codes / 2
	for n := 0; n < codes; n += 2 {
		samples = append(samples, n, (n+half)%codes)
	}
	parts, bins = []int{0, 1}, []int{0, codes - 1}
	for even := 2; even < half; even += 2 {
		odd := half - even
		parts, bins = append(parts, 2*even, 2*odd, 2*even+1, 2*odd+1), append(bins, 2*even-1, 2*odd, 2*odd-1, 2*even)
	}
	return samples, parts, bins
}

func (c *Chain) halfButterflies() {
	c.Add("butterflies of samples half a block apart", Kernel{Points: 1, Ops: []ir.Op{butterfly(0, 1)}})
}

// mirrorButterflies adds a butterfly on each pair of codes but the first, which is only scaled.
func (c *Chain) mirrorButterflies(firstScale *big.Rat) {
	rows := make([]int, c.Codes/2)
	rows[0] = 1
	c.Add("butterflies of each bin and its mirror image", Kernel{
		Points: 1, Rows: rows, Ops: []ir.Op{c.scale(0, one), c.Lift(0, 1, one), c.scale(1, one), c.Lift(1, 0, one)},
		Table: [][]*big.Rat{{one, one, big.NewRat(-2, 1), one}, {firstScale, zero, firstScale, zero}},
	})
}

func (c *Chain) transformByHalves() {
	samples, parts, bins := halfOrders(c.Codes)
	c.Reorder("each sample beside the one half a block on", samples)
	c.halfButterflies()
	c.Reorder("each bin beside its mirror image", CodesAt(Places(c.Transform()), parts))
	c.Doubling = len(c.Stages)
	c.mirrorButterflies(big.NewRat(2, 1))
	c.Reorder("natural order", Places(bins))
}

// sumByHalves adds the inverse DFT, which scales nothing down.
func (c *Chain) sumByHalves() {
	samples, parts, bins := halfOrders(c.Codes)
	c.Reorder("each bin beside its mirror image", bins)
	c.mirrorButterflies(one)
	c.Reorder("the bins in order", Places(parts))
	places := c.InverseTransform()
	c.halfButterflies()
	c.Reorder("the branches in order", CodesAt(places, Places(samples)))
}
