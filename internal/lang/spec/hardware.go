package spec

import (
	"cmp"
	"fmt"
	"math/big"

	"github.com/fbhdl/fbhdl/ir"
)

const (
	maxSamplesPerClock = 4096
	maxClocksPerSample = 1 << 16
	maxStreams         = 4096
)

// BlockLength returns the samples in a block: the hop, the channels, or more in a tree.
func (d *Design) BlockLength() int {
	length := cmp.Or(d.Hop, d.Channels)
	for range d.Tree.Levels - 1 {
		length = min(length*(d.Channels/d.Multiplicity), 2*maxTreeLanes)
	}
	return length
}

func readRate(d *Design, a arg) {
	if d.Frames.Width > 0 {
		readPixelRate(d, a)
		return
	}
	wanted, block := a.number().Rat(), d.BlockLength()
	a.must(wanted.Sign() > 0, "more than 0")
	if block == 0 {
		return
	}
	rule := fmt.Sprintf("a multiple or a divisor of the block of %d, up to %d samples", block, maxSamplesPerClock)
	takes := func(samples int) bool { return samples%block == 0 || block%samples == 0 }
	if d.Chain != nil {
		rule = fmt.Sprintf("a power of two that divides the block of %d, up to %d codes", block, maxChainCodes)
		takes = func(samples int) bool { return d.Chain.takesBeat(samples, block) }
	}
	d.Hardware.Rate = fastestRateUpTo(wanted, takes)
	if met := big.NewRat(int64(d.Hardware.Rate.Samples), int64(d.Hardware.Rate.Clocks)); met.Cmp(wanted) > 0 {
		a.fail("Rate cannot be met", "The slowest core takes %v samples a clock, and also accepts them less often. Use that.", d.Hardware.Rate)
	} else if met.Cmp(wanted) < 0 {
		a.fail("Rate cannot be met",
			"A beat holds %s, or one sample every n clocks. "+
				"The fastest rate below this one that can be met is %v.", rule, d.Hardware.Rate)
	}
}

func fastestRateUpTo(wanted *big.Rat, takes func(samples int) bool) ir.Rate {
	for samples := maxSamplesPerClock; samples > 0; samples-- {
		if takes(samples) && wanted.Cmp(big.NewRat(int64(samples), 1)) >= 0 {
			return ir.Rate{Samples: samples, Clocks: 1}
		}
	}
	clocks := new(big.Int).Add(wanted.Denom(), wanted.Num())
	clocks.Sub(clocks, big.NewInt(1)).Quo(clocks, wanted.Num())
	if !clocks.IsInt64() {
		return ir.Rate{Samples: 1, Clocks: maxClocksPerSample}
	}
	return ir.Rate{Samples: 1, Clocks: int(min(clocks.Int64(), maxClocksPerSample))}
}
