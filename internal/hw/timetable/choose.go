package timetable

import (
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/datapath"
	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/model/cascade"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

func sameOp(a, b ir.Op) bool { return a.String() == b.String() }

// choose takes a lane through one of some graphs. Its number lies on the lanes from
// control on, a bit each. What they all end with is done once.
func choose(g *ir.Graph, lane int, kinds []*ir.Graph, control int) {
	var lists [][]ir.Op
	for _, kind := range kinds {
		lists = append(lists, slices.Clone(kind.Ops))
	}
	var ending []ir.Op
	for !slices.ContainsFunc(lists, func(ops []ir.Op) bool { return len(ops) == 0 || !sameOp(ops[len(ops)-1], lists[0][len(lists[0])-1]) }) {
		ending = slices.Insert(ending, 0, lists[0][len(lists[0])-1])
		for i := range lists {
			lists[i] = lists[i][:len(lists[i])-1]
		}
	}
	ending = append(shareRounding(lists), ending...)
	on := func(ops []ir.Op, lane int) { g.Ops = append(g.Ops, cascade.On(&ir.Graph{Ops: ops}, lane)...) }
	copyOf := func(from int) []ir.Term { return []ir.Term{{Lane: from, Coefficient: big.NewRat(1, 1)}} }
	var chosen func(lists [][]ir.Op) int
	chosen = func(lists [][]ir.Op) int {
		if len(lists) == 1 {
			spare := cascade.AddLane(g)
			g.Ops = append(g.Ops, ir.Op{Kind: ir.Select, Lanes: []int{spare}, Terms: copyOf(lane)})
			on(lists[0], spare)
			return spare
		}
		top := engine.IndexBits(len(lists)) - 1
		low, high := chosen(lists[:1<<top]), chosen(lists[1<<top:])
		g.Ops = append(g.Ops, ir.Op{Kind: ir.Select, Lanes: []int{low}, When: []int{control + top}, Terms: copyOf(high), Source: "this lane's own steps"})
		return low
	}
	if len(lists) > 1 {
		result := chosen(lists)
		g.Ops = append(g.Ops, ir.Op{Kind: ir.Select, Lanes: []int{lane}, Terms: copyOf(result)})
	}
	on(ending, lane)
}

// shareRounding returns one shift to the right that does for those at the ends of some
// lists. Each list then shifts left by the difference, which needs no adder.
func shareRounding(lists [][]ir.Op) []ir.Op {
	drops := func(ops []ir.Op) int {
		if n := len(ops); n > 0 && ops[n-1].Kind == ir.Scale && ops[n-1].Factor.Num().Cmp(big.NewInt(1)) == 0 {
			if bits, dyadic := exact.Dyadic(ops[n-1].Factor); dyadic {
				return bits
			}
		}
		return 0
	}
	longest := slices.MaxFunc(lists, func(a, b []ir.Op) int { return drops(a) - drops(b) })
	if drops(longest) == 0 {
		return nil
	}
	shared, most := longest[len(longest)-1], drops(longest)
	for i, ops := range lists {
		left := shared
		left.Factor = exact.Pow2(most)
		if bits := drops(ops); bits > 0 && ops[len(ops)-1].Rounding == shared.Rounding {
			ops, left.Factor = ops[:len(ops)-1], exact.Pow2(most-bits)
		}
		lists[i] = append(ops, left)
	}
	return []ir.Op{shared}
}

// addersOf counts the adders of some graphs, each of which has already been built.
func addersOf(graphs []*ir.Graph) (adders int) {
	known := map[*ir.Graph]int{}
	for _, g := range graphs {
		if _, ok := known[g]; !ok {
			whole := &ir.Graph{Inputs: g.Inputs, Ops: append(slices.Clone(g.Ops), cascade.Proven(0, g.Outputs[0])), Outputs: g.Outputs}
			if built, err := datapath.Build(whole, datapath.Options{}); err == nil {
				known[g] = built.Adders()
			}
		}
		adders += known[g]
	}
	return adders
}
