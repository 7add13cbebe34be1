package chain

import (
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/table"
	"github.com/fbhdl/fbhdl/ir"
)

// OfPair returns a graph of two lanes as a chain of one kernel, or nil if it cannot be one.
// Each fir becomes a lift of a new lane.
func OfPair(g *ir.Graph) *ir.Graph {
	alike := func(formats []ir.Format) bool { return len(formats) == 2 && formats[0].Bits == formats[1].Bits }
	if !alike(g.Inputs) || !alike(g.Outputs) || slices.ContainsFunc(g.Ops, func(op ir.Op) bool { return op.Unbiased }) {
		return nil
	}
	in, out, lanes := g.Inputs[0], g.Outputs[0], g.Lanes()
	var ops []ir.Op
	for _, op := range g.Ops {
		if op.Kind != ir.Fir {
			ops = append(ops, op)
			continue
		}
		lane := op.Lanes[0]
		op.Kind, op.Lanes = ir.Lift, []int{lanes}
		ops, lanes = append(ops, op, ir.Op{Kind: ir.Permute, Lanes: []int{lane, lanes}, From: []int{lanes, lane}}), lanes+1
	}
	for lane := range g.Outputs {
		ops = append(ops, ir.Op{Kind: ir.Wrap, Lanes: []int{lane}, Limit: ir.Format{Bits: out.Bits, Signed: out.Signed}, Source: "the proven range"})
	}
	k := &ir.Kernel{Takes: 2, Gives: 2, Groups: 1, Graph: &ir.Graph{
		Inputs: slices.Repeat([]ir.Format{in}, lanes), Ops: ops, Outputs: slices.Repeat([]ir.Format{out}, lanes),
	}}
	if _, fits := table.Of(k); !fits {
		return nil
	}
	return ir.Chain(2, in, out, []ir.Stage{{Action: k, Source: "the filters"}})
}
