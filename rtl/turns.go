package rtl

import (
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/ir"
)

// inTurns gives the lanes that take turns in each of some fields one width. An
// input that is narrower than its field, as bit loading makes some, reads only
// its own bits.
func inTurns(g *ir.Graph, fields int) *ir.Graph {
	shared := &ir.Graph{Inputs: bounds.WidestInTurn(g.Inputs, fields), Outputs: bounds.WidestInTurn(g.Outputs, fields), Spare: g.Spare}
	for lane, f := range g.Inputs {
		if f != shared.Inputs[lane] {
			shared.Ops = append(shared.Ops, ir.Op{Kind: ir.Wrap, Lanes: []int{lane}, Limit: f, Source: "input.bits"})
		}
	}
	shared.Ops = append(shared.Ops, g.Ops...)
	return shared
}
