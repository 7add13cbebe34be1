package lowering

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/lang/spec"
	"github.com/fbhdl/fbhdl/internal/model/cascade"
	"github.com/fbhdl/fbhdl/internal/model/frame"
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
// clock shares its kernels. A tree has none unless they provably do what its graphs do.
func (l *lowering) keepLevels() error {
	if l.tree == nil || l.backward == nil || l.design.Frames.Boundary != "" || l.design.Hardware.Rate.For(l.lanes).Samples >= l.lanes {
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
	if !cascade.Computes(forward, l.forward) || !cascade.Computes(backward, l.backward) {
		return nil
	}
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
	for _, whole := range levels {
		for _, lv := range whole.byPoints(points) {
			g, ok := l.placeLevel(lv, points)
			if !ok {
				return tree, nil, nil, false
			}
			tree.Levels = append(tree.Levels, cascade.Level{Kernel: ir.Pointwise(g), Signals: lv.signals, Source: lv.source})
		}
	}
	if d.Transmultiplexer {
		for lane, point := range points {
			ends.graph.Outputs[lane].FractionBits = point
		}
		ends.joinSamples()
	}
	return tree, entry, ends.graph.Ops, true
}

// byPoints parts a level's signals by the differences between the binary points of a
// block, on which its operations depend. A multiwavelet's packets may have several.
func (lv level) byPoints(points []int) (parts []level) {
	for _, signal := range lv.signals {
		i := slices.IndexFunc(parts, func(part level) bool {
			other := part.signals[0]
			return slices.EqualFunc(signal[:lv.channels], other[:lv.channels], func(a, b int) bool { return points[a]-points[signal[0]] == points[b]-points[other[0]] })
		})
		if i < 0 {
			i, parts = len(parts), append(parts, level{lv.steps, lv.channels, nil, lv.source})
		}
		parts[i].signals = append(parts[i].signals, signal)
	}
	return parts
}

// placeLevel moves the binary points past a level, unless its blocks differ in them.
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
	t = t.Reversed()
	for i, lv := range t.Levels {
		k := *lv.Kernel
		k.Graph, t.Levels[i].Kernel = k.Graph.Inverse(), &k
	}
	return t
}

// planFramesOfTree is frame.Plan for a tree on frames of one dimension.
func (l *lowering) planFramesOfTree() (*ir.Bank, error) {
	if l.frames.Boundary == ir.Periodic {
		// Every level of a periodic signal is periodic, so the whole tree wraps round as one ladder.
		whole, err := l.oneLevel(func(d *spec.Design) { d.Tree, d.Arithmetic.FractionBits = l.design.Tree, 0 })
		if err != nil {
			return nil, err
		}
		l.frames.Ladder = whole.Analysis
		return frame.Plan(l.bank())
	}
	tree := cascade.Tree{Inputs: ladder.Span(0, l.lanes), Outputs: l.bandLanes}
	for _, lv := range l.levels {
		tree.Levels = append(tree.Levels, cascade.Level{Signals: lv.signals, Source: lv.source})
	}
	var err error
	l.stages, l.tree.Analysis, l.tree.Synthesis, err = frame.Tree(*l.frames, tree, l.forward)
	return l.bank(), err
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
