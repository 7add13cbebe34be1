package measure

import (
	"strconv"
	"strings"

	"github.com/fbhdl/fbhdl/ir"
)

// Bands returns a bank's subbands: those of its tree, or else one a channel.
func Bands(bank *ir.Bank) []ir.Band {
	if bank.Tree != nil {
		return bank.Tree.Bands
	}
	bands := make([]ir.Band, len(bank.Analysis.Outputs))
	for k := range bands {
		bands[k] = ir.Band{Name: strconv.Itoa(k), First: k, Count: 1}
	}
	return bands
}

// Base returns the bank that a tree iterates, or else the bank itself.
func Base(bank *ir.Bank) *ir.Bank {
	if bank.Tree != nil {
		return bank.Tree.Base
	}
	return bank
}

// Lowpass reports, for each lane, whether it took a lowpass channel at every level.
func Lowpass(bank *ir.Bank) []bool {
	lanes := make([]bool, len(bank.Analysis.Outputs))
	for _, band := range Bands(bank) {
		low := true
		for level := range strings.SplitSeq(band.Name, ".") {
			channel, err := strconv.Atoi(level)
			low = low && err == nil && channel < max(1, Base(bank).Multiplicity)
		}
		for i := range band.Count {
			lanes[band.First+i] = low
		}
	}
	return lanes
}

// LaneMoments returns the vanishing moments of a side's filters. In a tree they
// add up along each band's path.
func LaneMoments(bank *ir.Bank, side ir.Side, filters Filters) []int {
	if bank.Tree == nil && bank.Unquantised != nil {
		if written := unquantised(bank, side); written.inRange() {
			return keptMoments(written, filters)
		}
	}
	if bank.Tree == nil || bank.Multiplicity > 1 {
		return filters.VanishingMoments()
	}
	base, moments := LaneMoments(bank.Tree.Base, side, Of(bank.Tree.Base, side)), make([]int, len(filters))
	for _, band := range bank.Tree.Bands {
		for level := range strings.SplitSeq(band.Name, ".") {
			channel, _ := strconv.Atoi(level)
			for i := range band.Count {
				moments[band.First+i] += base[channel]
			}
		}
	}
	return moments
}
