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
	ops, err := cascade.Unroll(g, ladder.Span(0, blocks*g.Channels()))
	return &ir.Graph{Inputs: slices.Repeat(g.Inputs, blocks), Ops: ops, Outputs: slices.Repeat(g.Outputs, blocks)}, err
}
