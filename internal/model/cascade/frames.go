package cascade

import (
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/ir"
)

// Frames returns the cascade of levels whose kernels have ends, and the one kernel
// that it stands for. Each level's frame is its share of the tree's, which is whole
// blocks. The levels' formats must be set; entry and exit are the same for every lane.
func Frames(t Tree, entry, exit *ir.Graph) (*ir.Cascade, *ir.Kernel, error) {
	r := connect(t)
	r.late = r.earliest()
	r.share(t.Joins)
	c, ends := r.cascade(), &ir.Ends{Lag: r.late, Settled: 1}
	c.Entry, c.Exit = slices.Repeat([]*ir.Graph{entry}, len(t.Inputs)), slices.Repeat([]*ir.Graph{exit}, len(t.Inputs))
	for _, level := range r.tiers {
		ends.Settled = max(ends.Settled, ir.Blocks(level.Kernel.Ends.Settled+level.in[0]-1, level.rounds)+1)
	}
	for i, level := range r.tiers {
		for round := range level.rounds {
			controls := level.controlsOf(round, ends)
			c.Tiers[i].Controls = append(c.Tiers[i].Controls, slices.Repeat(controls, len(level.Signals))...)
		}
	}
	f, err := flatten(c, len(ends.Controls))
	return c, &ir.Kernel{Graph: f.Graph, Takes: len(t.Inputs), Gives: len(t.Inputs), Groups: 1, Ends: ends}, err
}

// controlsOf returns the whole tree's control for each of a level's in some round, and adds those that it lacks.
func (t *tier) controlsOf(round int, whole *ir.Ends) (controls []int) {
	own := t.Kernel.Ends
	for control := range own.Controls {
		var moments []ir.Moment
		for blocks := 1; blocks <= whole.Settled+1; blocks++ {
			for n := range blocks + whole.Lag {
				step, length, at := n*t.rounds+round-t.in[0], blocks*t.rounds, whole.MomentAt(n, blocks, 1)
				if step >= 0 && step < length+own.Lag && own.IsSet(control, own.MomentAt(step, length, 1)) && !slices.Contains(moments, at) {
					moments = append(moments, at)
				}
			}
		}
		known := slices.IndexFunc(whole.Controls, func(other []ir.Moment) bool { return slices.Equal(other, moments) })
		switch {
		case moments == nil:
			known = ir.Never
		case known < 0:
			known, whole.Controls = len(whole.Controls), append(whole.Controls, moments)
		}
		controls = append(controls, known)
	}
	return controls
}

// Widen returns a kernel with ends whose block is several of k's. Its frames are whole such blocks.
func Widen(k *ir.Kernel, blocks int) (*ir.Kernel, error) {
	if blocks == 1 {
		return k, nil
	}
	lanes := ladder.Span(0, blocks*k.Takes)
	plain := func(formats []ir.Format) *ir.Graph { return &ir.Graph{Inputs: formats[:1], Outputs: formats[:1]} }
	_, wide, err := Frames(Tree{Levels: []Level{{Kernel: k, Signals: [][]int{lanes}}}, Inputs: lanes, Outputs: lanes}, plain(k.Inputs()), plain(k.Outputs()))
	copy(wide.Graph.Outputs, slices.Repeat(k.Outputs(), blocks))
	copy(wide.Graph.Inputs, slices.Repeat(k.Inputs(), blocks))
	return wide, err
}
