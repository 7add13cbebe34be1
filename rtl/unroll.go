package rtl

import (
	"slices"

	"github.com/fbhdl/fbhdl/ir"
)

// unroll returns the graph whose block is several of g's in a row.
func unroll(g *ir.Graph, blocks int) *ir.Graph {
	if blocks == 1 {
		return g
	}
	wide := &ir.Graph{Inputs: slices.Repeat(g.Inputs, blocks), Outputs: slices.Repeat(g.Outputs, blocks)}
	// locate returns where a lane of any block is, and how many wide blocks ago.
	locate := func(lane, block int) (at, age int) {
		within := (block%blocks + blocks) % blocks
		return within*g.Channels() + lane, (within - block) / blocks
	}
	for _, op := range g.Ops {
		rotation := ir.Op{Kind: ir.Permute}
		for block := range blocks {
			moved := op
			moved.Lanes, moved.From, moved.Terms = slices.Clone(op.Lanes), slices.Clone(op.From), slices.Clone(op.Terms)
			for _, lanes := range [][]int{moved.Lanes, moved.From} {
				for i, lane := range lanes {
					lanes[i], _ = locate(lane, block)
				}
			}
			for i, t := range op.Terms {
				moved.Terms[i].Lane, moved.Terms[i].Age = locate(t.Lane, block-t.Age)
			}
			if op.Kind == ir.Delay {
				rotation.Lanes = append(rotation.Lanes, moved.Lanes[0])
				moved.Lanes[0], moved.Blocks = locate(op.Lanes[0], block-op.Blocks)
				rotation.From = append(rotation.From, moved.Lanes[0])
			}
			wide.Ops = append(wide.Ops, moved)
		}
		if op.Kind == ir.Delay {
			wide.Ops = append(wide.Ops, rotation)
		}
	}
	return wide
}
