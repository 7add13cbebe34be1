package lowering

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/lang/spec"
	"github.com/fbhdl/fbhdl/ir"
)

// maxTreeSteps bounds a tree's steps, over all its levels and blocks.
const maxTreeSteps = 400_000

// growTree unrolls the levels into one ladder, on a block that holds one sample
// of the coarsest band. Each level has as many copies as its rate needs, so every
// adder works in every clock, and making the ladder causal realigns the levels.
func (l *lowering) growTree() error {
	d := l.design
	if d.Tree.Levels == 1 || d.Frames.Width > 0 {
		return nil
	}
	base, err := l.oneLevel(func(d *spec.Design) { d.Output, d.Transmultiplexer, d.SymbolBits = spec.Output{}, false, nil })
	if err != nil {
		return err
	}
	l.lanes = d.BlockLength()
	copies := 2
	if d.Tree.All {
		copies = d.Tree.Levels
	}
	if len(d.Steps)*copies*l.lanes/d.Channels > maxTreeSteps {
		return l.reject("tree.levels", "Tree too large", fmt.Sprintf("Unrolled, it would pass %d steps. Use fewer levels.", maxTreeSteps))
	}
	l.tree = &ir.Tree{Levels: d.Tree.Levels, Base: base}
	signal, first := ladder.Span(0, l.lanes), prefilter(d, l.tree.Base)
	l.steps = ladder.Unroll(first, d.Multiplicity, signal)
	for n := range d.Tree.Levels {
		l.levels = append(l.levels, level{steps: d.Steps, channels: d.Channels, source: fmt.Sprintf("level %d", n)})
	}
	l.bandLanes = l.split(signal, "", d.Tree.Levels)
	if l.steps = append(l.steps, ladder.Order(l.bandLanes...)); len(first) > 0 {
		l.levels = slices.Insert(l.levels, 0, level{first, d.Multiplicity, [][]int{signal}, "the prefilter"})
	}
	return nil
}

// split runs some levels on a signal. It returns the lanes of the bands, the
// lowest channel first.
func (l *lowering) split(signal []int, prefix string, levels int) (lanes []int) {
	d := l.design
	l.steps = append(l.steps, ladder.Unroll(d.Steps, d.Channels, signal)...)
	here := &l.levels[d.Tree.Levels-levels]
	here.signals = append(here.signals, signal)
	channels := func(first, count int) (band []int) {
		for block := range slices.Chunk(signal, d.Channels) {
			band = append(band, block[first:first+count]...)
		}
		return band
	}
	for k := 0; k < d.Channels; {
		name := prefix + strconv.Itoa(k)
		if levels > 1 && (k == 0 || d.Tree.All) {
			lanes = append(lanes, l.split(channels(k, d.Multiplicity), name+".", levels-1)...)
			k += d.Multiplicity
			continue
		}
		band := ir.Band{Name: name, Count: len(signal) / d.Channels}
		if before := l.tree.Bands; len(before) > 0 {
			band.First = before[len(before)-1].First + before[len(before)-1].Count
		}
		l.tree.Bands = append(l.tree.Bands, band)
		lanes = append(lanes, channels(k, 1)...)
		k++
	}
	return lanes
}
