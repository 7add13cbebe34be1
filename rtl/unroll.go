package rtl

import (
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/model/cascade"
	"github.com/fbhdl/fbhdl/ir"
)

// unrolled returns the graph whose block is several of g's in a row.
func unrolled(g *ir.Graph, blocks int) (*ir.Graph, error) {
	if blocks == 1 {
		return g, nil
	}
	g = withoutOwnPast(g)
	wide := &ir.Graph{Inputs: slices.Repeat(g.Inputs, blocks), Outputs: slices.Repeat(g.Outputs, blocks), Spare: blocks * g.Spare}
	all := ladder.Span(0, wide.Lanes())
	// Each block's lanes lie wherever its inputs come in.
	signal, results := make([]int, 0, len(all)), []int(nil)
	for block := range blocks {
		lanes := slices.Concat(all[block*len(g.Inputs):][:len(g.Inputs)], all[len(wide.Inputs)+block*g.Spare:][:g.Spare])
		signal, results = append(signal, lanes...), slices.Insert(append(results, lanes[len(g.Outputs):]...), block*len(g.Outputs), lanes[:len(g.Outputs)]...)
	}
	var err error
	if wide.Ops, err = cascade.Unroll(&ir.Graph{Inputs: make([]ir.Format, g.Lanes()), Ops: g.Ops}, signal); !slices.IsSorted(results) {
		wide.Ops = append(wide.Ops, ir.Op{Kind: ir.Permute, Lanes: all, From: results})
	}
	return wide, err
}

// withoutOwnPast has each fir that reads its own lane's past add up in a spare lane, so
// that one block's copy of it leaves alone what the next must read.
func withoutOwnPast(g *ir.Graph) *ir.Graph {
	changed, spare := &ir.Graph{Inputs: g.Inputs, Outputs: g.Outputs, Spare: g.Spare}, g.Lanes()
	for _, op := range g.Ops {
		lane := op.Lanes[0]
		if op.Kind == ir.Fir && slices.ContainsFunc(op.Terms, func(t ir.Term) bool { return t.Lane == lane && t.Age > 0 }) {
			op.Lanes, changed.Spare = []int{spare}, g.Spare+1
			changed.Ops = append(changed.Ops, op)
			op = ir.Op{Kind: ir.Permute, Lanes: []int{lane, spare}, From: []int{spare, lane}, Source: op.Source}
		}
		changed.Ops = append(changed.Ops, op)
	}
	return changed
}
