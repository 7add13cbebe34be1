package spec

import "github.com/fbhdl/fbhdl/internal/lang/ladder"

// maxTreeLanes bounds a tree's block, which holds one sample of its coarsest band.
const maxTreeLanes = 4096

const maxLevels = 12

// Tree says how a bank is iterated.
type Tree struct {
	Levels int
	All    bool // split every band, not only the lowpass
	// Prefilter acts on each group of Multiplicity samples before the first
	// level. It is nil if the design gives none.
	Prefilter *[]ladder.Step
}

func readMultiplicity(d *Design, a arg) {
	d.Multiplicity = a.between(1, maxChannels/2)
	if d.Channels%d.Multiplicity != 0 || d.Channels == d.Multiplicity {
		a.fail("Invalid multiplicity", "The %d channels must be two or more groups of %d. Give a smaller divisor of the channels.", d.Channels, d.Multiplicity)
	}
}

func readLevels(d *Design, a arg) {
	d.Tree.Levels = a.between(1-min(d.Frames.RowLevels, 1), maxLevels)
	lanes := d.Channels
	for level := 1; level < d.Tree.Levels; level++ {
		if lanes *= d.Channels / d.Multiplicity; lanes > maxTreeLanes {
			a.fail("Too many levels", "With %d levels a block would hold more than %d samples. Use at most %d.", d.Tree.Levels, maxTreeLanes, level)
		}
	}
}
