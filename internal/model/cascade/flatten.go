package cascade

import (
	"fmt"
	"slices"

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

// Abreast returns the operations of a kernel's firings: one for each of some groups, and
// then the next round. lanes has the lanes of each firing in turn.
func Abreast(g *ir.Graph, groups int, lanes []int) (ops []ir.Op, err error) {
	signals := make([][]int, groups)
	for firing := range len(lanes) / g.Channels() {
		signals[firing%groups] = append(signals[firing%groups], lanes[firing*g.Channels():][:g.Channels()]...)
	}
	for _, signal := range signals {
		unrolled, err := Unroll(g, signal)
		if err != nil {
			return nil, err
		}
		ops = append(ops, unrolled...)
	}
	return ops, nil
}

// flat is a cascade as one graph, with the places where its parts meet.
type flat struct {
	*ir.Graph
	// Each tier's codes lie on some lanes from one operation up to another. The
	// first entry is for the codes that enter, and the last for those that leave.
	lanes      [][]int
	begin, end []int
}

// Flatten returns the graph that a cascade stands for.
func Flatten(c *ir.Cascade) (*ir.Graph, error) {
	f, err := flatten(c)
	return f.Graph, err
}

func flatten(c *ir.Cascade) (flat, error) {
	f := flat{Graph: new(ir.Graph)}
	gather := func(wires []ir.Wire) (lanes []int) {
		for _, w := range wires {
			lane := f.lanes[w.Tier+1][w.Code]
			if lanes = append(lanes, lane); w.Age > 0 {
				f.Ops = append(f.Ops, ir.Op{Kind: ir.Delay, Lanes: []int{lane}, Blocks: w.Age})
			}
		}
		return lanes
	}
	add := func(lanes []int, ops []ir.Op) {
		f.lanes, f.begin, f.end = append(f.lanes, lanes), append(f.begin, len(f.Ops)), append(f.end, len(f.Ops)+len(ops))
		f.Ops = append(f.Ops, ops...)
	}
	each := func(graphs []*ir.Graph, lanes []int) (ops []ir.Op) {
		for code, g := range graphs {
			ops = append(ops, On(g, lanes[code])...)
		}
		return ops
	}
	var block []int
	for code, g := range c.Entry {
		block, f.Inputs, f.Outputs = append(block, code), append(f.Inputs, g.Inputs[0]), append(f.Outputs, c.Exit[code].Outputs[0])
	}
	add(block, each(c.Entry, block))
	for _, t := range c.Tiers {
		lanes := gather(t.From)
		ops, err := Abreast(t.Kernel.Graph, t.Kernel.Groups, lanes)
		if err != nil {
			return f, err
		}
		add(lanes, ops)
	}
	leaving := gather(c.Outputs)
	add(leaving, each(c.Exit, leaving))
	f.Ops = append(f.Ops, ir.Op{Kind: ir.Permute, Lanes: block, From: leaving})
	return f, nil
}

// Prove fills in every format inside a cascade. Only the inputs of its Entry and the
// outputs of its Exit need be set. Proving a level at a time would forget that the
// samples of a band are correlated, and cost up to a bit for each level.
func Prove(c *ir.Cascade) error {
	f, err := flatten(c)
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
