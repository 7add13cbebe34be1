package lowering

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/model/cascade"
	"github.com/fbhdl/fbhdl/ir"
)

// A level is some steps, and the signals of a tree that they run on.
type level struct {
	steps    []ladder.Step
	channels int
	signals  [][]int
	source   string
}

// keepLevels gives a tree the cascades of both sides, from which a core below a block a
// clock shares its kernels. A tree has none if its binary points make the blocks of a
// level differ.
func (l *lowering) keepLevels() error {
	if l.tree == nil || l.backward == nil || l.design.Hardware.Rate.For(l.lanes).Samples >= l.lanes {
		return nil
	}
	tree, entry, exit, ok := l.placeLevels()
	if !ok {
		return nil
	}
	forward, backward := cascade.Retime(tree, l.lag), cascade.Retime(undone(tree), l.late-l.lag)
	if forward == nil || backward == nil {
		return nil
	}
	for _, op := range l.forward.Ops {
		if strings.HasPrefix(op.Source, "output.") {
			exit = append(exit, op)
		}
	}
	undo := func(ops []ir.Op) []ir.Op { return (&ir.Graph{Ops: ops}).Inverse().Ops }
	limits := l.backward.Ops[len(l.backward.Ops)-l.lanes:]
	forward.Entry, forward.Exit = byLane(entry, l.forward.Inputs), byLane(exit, l.forward.Outputs)
	backward.Entry, backward.Exit = byLane(undo(exit), l.backward.Inputs), byLane(append(undo(entry), limits...), l.backward.Outputs)
	for _, c := range []*ir.Cascade{forward, backward} {
		if err := cascade.Prove(c); err != nil {
			return fmt.Errorf("internal error in the tree's levels: %w", err)
		}
	}
	if l.tree.Analysis, l.tree.Synthesis = forward, backward; l.design.Transmultiplexer {
		l.tree.Analysis, l.tree.Synthesis = backward, forward
	}
	return nil
}

// placeLevels does for each level what takeRole, quantise and place do for the whole
// tree. It also returns the operations on single lanes that come before and after.
func (l *lowering) placeLevels() (tree cascade.Tree, entry, exit []ir.Op, ok bool) {
	d, levels := l.design, slices.Clone(l.levels)
	tree = cascade.Tree{Inputs: ladder.Span(0, l.lanes), Outputs: l.bandLanes}
	ends := placer{&ir.Graph{Outputs: make([]ir.Format, l.lanes)}, d.Arithmetic, "arithmetic.fraction_bits"}
	for lane := range l.lanes {
		ends.movePoint(lane, d.Arithmetic.FractionBits, ir.HalfUp)
	}
	if d.Transmultiplexer {
		slices.Reverse(levels)
		tree.Inputs, tree.Outputs, tree.Joins = tree.Outputs, tree.Inputs, true
		if ends.source = "output.normalize"; d.Output.Normalize {
			for _, scale := range l.steps[:l.lanes] {
				ends.step(scale)
			}
		}
	}
	entry, ends.graph.Ops = ends.graph.Ops, nil
	points := make([]int, l.lanes)
	for code, lane := range tree.Inputs {
		points[lane] = ends.point(code)
	}
	for _, lv := range levels {
		g, ok := l.placeLevel(lv, points)
		if !ok {
			return tree, nil, nil, false
		}
		tree.Levels = append(tree.Levels, cascade.Level{Kernel: &ir.Kernel{Graph: g, Takes: lv.channels, Gives: lv.channels}, Signals: lv.signals, Source: lv.source})
	}
	if d.Transmultiplexer {
		for lane, point := range points {
			ends.graph.Outputs[lane].FractionBits = point
		}
		ends.joinSamples()
	}
	return tree, entry, ends.graph.Ops, true
}

// placeLevel moves the binary points past a level. Its operations depend only on the
// differences between a block's points, which must be the same in every block.
func (l *lowering) placeLevel(lv level, points []int) (g *ir.Graph, ok bool) {
	single := &lowering{design: l.design, steps: lv.steps}
	if l.design.Transmultiplexer {
		single.steps = ladder.Inverse(lv.steps)
	}
	single.quantise()
	first := lv.signals[0][:lv.channels]
	g = &ir.Graph{Inputs: make([]ir.Format, lv.channels)}
	for k, lane := range first {
		g.Inputs[k] = ir.Format{Bits: 1, FractionBits: points[lane] - points[first[0]]}
	}
	g.Outputs = slices.Clone(g.Inputs)
	p := placer{graph: g, arithmetic: l.design.Arithmetic}
	for _, step := range single.steps {
		p.source = step.String()
		p.step(step)
	}
	for _, signal := range lv.signals {
		base := points[signal[0]]
		for i, lane := range signal {
			if points[lane] != base+g.Inputs[i%lv.channels].FractionBits {
				return nil, false
			}
			points[lane] = base + p.point(i%lv.channels)
		}
	}
	return g, true
}

func undone(t cascade.Tree) cascade.Tree {
	inverse := cascade.Tree{Inputs: t.Outputs, Outputs: t.Inputs, Joins: !t.Joins}
	for _, lv := range slices.Backward(t.Levels) {
		k := *lv.Kernel
		k.Graph, lv.Kernel = k.Graph.Inverse(), &k
		inverse.Levels = append(inverse.Levels, lv)
	}
	return inverse
}

// byLane sorts operations that each touch one lane into a graph for each lane. Both
// its formats are the lane's at a port, until the cascade is proven.
func byLane(ops []ir.Op, formats []ir.Format) []*ir.Graph {
	graphs, known := make([]*ir.Graph, len(formats)), map[string]*ir.Graph{}
	for lane, f := range formats {
		f.FractionBits = 0
		graphs[lane] = &ir.Graph{Inputs: []ir.Format{f}, Outputs: []ir.Format{f}}
	}
	for _, op := range ops {
		g := graphs[op.Lanes[0]]
		g.Ops = append(g.Ops, op.Moved(func(_, age int) (int, int) { return 0, age }))
	}
	for lane, g := range graphs {
		if text := g.String(); known[text] == nil {
			known[text] = g
		} else {
			graphs[lane] = known[text]
		}
	}
	return graphs
}
