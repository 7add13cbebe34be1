package cascade

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/num/unroll"
	"github.com/fbhdl/fbhdl/ir"
)

var operations = unroll.Steps[ir.Op]{
	Moved: func(op ir.Op, locate unroll.Locate) ir.Op { return op.Moved(locate) },
	Delayed: func(op ir.Op) ([]int, int) {
		if op.Kind != ir.Delay {
			return nil, 0
		}
		return op.Lanes, op.Blocks
	},
	Delay: func(op ir.Op, lane, blocks int) ir.Op {
		return ir.Op{Kind: ir.Delay, Lanes: []int{lane}, Blocks: blocks, Source: op.Source}
	},
	Permute: func(op ir.Op, lanes, from []int) ir.Op {
		return ir.Op{Kind: ir.Permute, Lanes: lanes, From: from, Source: op.Source}
	},
}

// Unroll returns a graph's operations for several blocks in a row. signal lists
// their lanes, in time order.
func Unroll(g *ir.Graph, signal []int) ([]ir.Op, error) {
	for _, op := range g.Ops {
		// One block's copy of the operation would overwrite what the next must read.
		if len(signal) > g.Channels() && slices.ContainsFunc(op.Terms, func(t ir.Term) bool { return t.Lane == op.Lanes[0] && t.Age > 0 }) {
			return nil, fmt.Errorf("%q reads its own lane's past, so it takes at most a block a clock; copy the lane first, or lower the rate", op)
		}
	}
	return operations.Blocks(g.Ops, g.Channels(), signal), nil
}

// On returns the operations of a graph with one lane, on another lane.
func On(g *ir.Graph, lane int) []ir.Op { return operations.Blocks(g.Ops, 1, []int{lane}) }

// AddLane gives a graph a lane of one bit, for a control or for scratch.
func AddLane(g *ir.Graph) int {
	g.Inputs, g.Outputs = append(g.Inputs, ir.Format{Bits: 1}), append(g.Outputs, ir.Format{Bits: 1})
	return g.Channels() - 1
}

// Clear returns the operation that makes a lane zero.
func Clear(lane int) ir.Op { return ir.Op{Kind: ir.Select, Lanes: []int{lane}} }

// Proven returns the operation that drops the bits that a wider proof shows to be idle.
func Proven(lane int, f ir.Format) ir.Op {
	f.FractionBits = 0
	return ir.Op{Kind: ir.Wrap, Lanes: []int{lane}, Limit: f, Source: "the proven width"}
}

// Fire adds some firings of a kernel to a graph: one for each of some groups, and then the
// next round. lanes has the block of each firing in turn, and controls likewise its
// controls' lanes, or ir.Never.
func Fire(g *ir.Graph, k *ir.Kernel, groups int, lanes, controls []int) error {
	firings, signals := len(lanes)/k.Takes, make([][]int, groups)
	each := len(controls) / firings
	for firing := range firings {
		block := slices.Clone(lanes[firing*k.Takes:][:k.Takes])
		for control := range each {
			block = append(block, ^(firing*each + control)) // until the lanes are known apart
		}
		for len(block) < k.Graph.Channels() {
			block = append(block, AddLane(g))
		}
		signals[firing%groups] = append(signals[firing%groups], block...)
	}
	for _, signal := range signals {
		ops, err := Unroll(k.Graph, signal)
		if err != nil {
			return err
		}
		for _, op := range ops {
			if len(op.When) > 0 && op.When[0] < 0 {
				if op.When[0] = controls[^op.When[0]]; op.When[0] == ir.Never {
					continue
				}
			}
			if op.Lanes[0] >= 0 { // other firings still need a control that this one clears
				g.Ops = append(g.Ops, op)
			}
		}
	}
	return nil
}

// flat is a cascade as one graph, with the places where its parts meet.
type flat struct {
	*ir.Graph
	// Each tier's codes lie on some lanes from one operation up to another. The
	// first entry is for the codes that enter, and the last for those that leave.
	lanes      [][]int
	begin, end []int
}

// Flatten returns the graph that a cascade without ends stands for.
func Flatten(c *ir.Cascade) (*ir.Graph, error) {
	f, err := flatten(c, 0)
	return f.Graph, err
}

// flatten puts the lanes of some controls after the block's.
func flatten(c *ir.Cascade, controls int) (flat, error) {
	f, block := flat{Graph: new(ir.Graph)}, ladder.Span(0, len(c.Entry))
	for code, g := range c.Entry {
		f.Inputs, f.Outputs = append(f.Inputs, g.Inputs[0]), append(f.Outputs, c.Exit[code].Outputs[0])
	}
	for range controls {
		AddLane(f.Graph)
	}
	begin := func(wires []ir.Wire) (lanes []int) {
		for _, w := range wires {
			lane := f.lanes[w.Tier+1][w.Code]
			if lanes = append(lanes, lane); w.Age > 0 {
				f.Ops = append(f.Ops, ir.Op{Kind: ir.Delay, Lanes: []int{lane}, Blocks: w.Age})
			}
		}
		f.lanes, f.begin = append(f.lanes, lanes), append(f.begin, len(f.Ops))
		return lanes
	}
	each := func(graphs []*ir.Graph, lanes []int) {
		for code, g := range graphs {
			f.Ops = append(f.Ops, On(g, lanes[code])...)
		}
	}
	each(c.Entry, block)
	f.lanes, f.begin, f.end = [][]int{block}, []int{0}, []int{len(f.Ops)}
	for _, t := range c.Tiers {
		k, lanes, controlLanes := t.Kernel, begin(t.From), slices.Clone(t.Controls)
		for i, control := range controlLanes {
			if control != ir.Never {
				controlLanes[i] += len(block)
			}
		}
		if err := Fire(f.Graph, k, k.Groups, lanes, controlLanes); err != nil {
			return f, err
		}
		for code, lane := range lanes {
			if k.Ends != nil { // no proof of the graph sees that the ends add no range
				f.Ops = append(f.Ops, Proven(lane, k.Graph.Outputs[code%k.Gives]))
			}
		}
		f.end = append(f.end, len(f.Ops))
	}
	leaving := begin(c.Outputs)
	each(c.Exit, leaving)
	f.Ops = append(f.Ops, ir.Op{Kind: ir.Permute, Lanes: block, From: leaving})
	for control := range controls {
		f.Ops = append(f.Ops, Clear(len(block)+control))
	}
	return f, nil
}

// Prove fills in every format inside a cascade. Only the inputs of its Entry and the
// outputs of its Exit need be set. Proving a level at a time would forget that the
// samples of a band are correlated, and cost up to a bit for each level.
func Prove(c *ir.Cascade) error {
	f, err := flatten(c, 0)
	if err != nil {
		return err
	}
	proven, err := bounds.Of(f.Graph)
	if err != nil {
		return err
	}
	var now []bounds.Range
	for _, format := range f.Inputs {
		now = append(now, bounds.OfFormat(format))
	}
	done := 0
	// widest gives each slot the format that holds all its codes, once some operations are done.
	widest := func(ops int, lanes []int, slot func(code int) *ir.Format) {
		for ; done < ops; done++ {
			for i, lane := range f.Ops[done].Lanes {
				now[lane] = proven.Written[done][i]
			}
		}
		reached := map[*ir.Format]bounds.Range{}
		for code, lane := range lanes {
			r, seen := reached[slot(code)]
			if !seen {
				r = bounds.Between(0, 0)
			}
			reached[slot(code)] = r.Union(now[lane])
		}
		for format, r := range reached {
			*format = r.Format()
		}
	}
	widest(f.end[0], f.lanes[0], func(code int) *ir.Format { return &c.Entry[code].Outputs[0] })
	for i, t := range c.Tiers {
		k := t.Kernel
		widest(f.begin[i+1], f.lanes[i+1], func(code int) *ir.Format { return &k.Graph.Inputs[code%k.Takes] })
		widest(f.end[i+1], f.lanes[i+1], func(code int) *ir.Format { return &k.Graph.Outputs[code%k.Gives] })
	}
	last := len(c.Tiers) + 1
	widest(f.begin[last], f.lanes[last], func(code int) *ir.Format { return &c.Exit[code].Inputs[0] })
	return nil
}
