// Package fourier builds fast transforms as chains of stages. Every kernel works on
// pairs of codes, which are complex points, and has an exact inverse.
package fourier

import (
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

// Precision says how a chain's coefficients and products are rounded.
type Precision struct {
	Bits     int // after a coefficient's binary point
	Rounding ir.Rounding
}

// A Chain is the stages of a bank's analysis. Its kernels have no widths yet.
type Chain struct {
	Precision
	Codes      int // in a block
	Stages     []ir.Stage
	Modulation ir.Modulation
	// Energy is the gain in power for white noise.
	Energy exact.Number
	// Doubling, unless it is 0, is the stage whose results have one more fraction bit.
	Doubling int
}

// Coefficient rounds a number to the chain's precision.
func (p Precision) Coefficient(x exact.Number) *big.Rat { return exact.Quantise(x.Rat(), p.Bits) }

// Lift returns to += R(c·from).
func (p Precision) Lift(to, from int, c *big.Rat) ir.Op {
	return ir.Op{Kind: ir.Lift, Lanes: []int{to}, Terms: []ir.Term{{Lane: from, Coefficient: c}}, Rounding: p.Rounding}
}

func (p Precision) scale(lane int, factor *big.Rat) ir.Op {
	return ir.Op{Kind: ir.Scale, Lanes: []int{lane}, Factor: factor, Rounding: p.Rounding}
}

// Swap exchanges two lanes.
func Swap(a, b int) ir.Op { return ir.Op{Kind: ir.Permute, Lanes: []int{a, b}, From: []int{b, a}} }

func order(from ...int) ir.Op {
	return ir.Op{Kind: ir.Permute, Lanes: ladder.Span(0, len(from)), From: from}
}

func butterfly(a, b int) ir.Op { return ir.Op{Kind: ir.Butterfly, Lanes: []int{a, b}} }

var zero, one, minusOne = new(big.Rat), big.NewRat(1, 1), big.NewRat(-1, 1)

// Flag is a table's entry for a permutation.
func Flag(set bool) *big.Rat {
	if set {
		return one
	}
	return zero
}

// Reorder adds the stage whose code i is code from[i] of its input.
func (c *Chain) Reorder(source string, from []int) {
	if !slices.IsSorted(from) {
		c.Stages = append(c.Stages, ir.Stage{Action: ir.Reordering{From: from}, Source: source})
	}
}

// ReorderPoints is Reorder for pairs.
func (c *Chain) ReorderPoints(source string, from []int) {
	codes := make([]int, 0, 2*len(from))
	for _, point := range from {
		codes = append(codes, 2*point, 2*point+1)
	}
	c.Reorder(source, codes)
}

// A Kernel is some operations on each block of some points. With a Table, their own
// coefficients are only places for its columns.
type Kernel struct {
	Points int
	Stride int // between a block's points, if they are not neighbours
	Spare  int // lanes beyond the points'
	Ops    []ir.Op
	Table  [][]*big.Rat
	Rows   []int
}

// Add appends a kernel, without whatever does nothing in every group.
func (c *Chain) Add(source string, k Kernel) {
	lanes := 2*k.Points + k.Spare
	kernel := &ir.Kernel{
		Graph: &ir.Graph{Inputs: make([]ir.Format, lanes), Ops: k.Ops, Outputs: make([]ir.Format, lanes)},
		Takes: 2 * k.Points, Gives: 2 * k.Points, Groups: c.Codes / (2 * k.Points), Table: k.Table, Rows: k.Rows,
	}
	if k.Stride > 1 {
		kernel.Spread = ir.Spread{Run: 2, Stride: 2 * k.Stride}
	}
	if k.Table != nil {
		prune(kernel)
	}
	if len(kernel.Graph.Ops) > 0 {
		c.Stages = append(c.Stages, ir.Stage{Action: kernel, Source: source})
	}
}

// prune drops idle columns and operations, and the table itself if one row would do.
func prune(k *ir.Kernel) {
	used := make([]int, k.Period())
	for group := range used {
		used[group] = k.RowOf(group)
	}
	var ops []ir.Op
	var kept []int
	first, varies := 0, false
	for _, op := range k.Graph.Ops {
		idle, example := zero, make([]*big.Rat, len(op.Columns()))
		if op.Kind == ir.Scale {
			idle = one
		}
		before := len(kept)
		for i := range example {
			differsFrom := func(x *big.Rat) func(int) bool {
				return func(row int) bool { return k.Table[row][first+i].Cmp(x) != 0 }
			}
			example[i] = idle
			if at := slices.IndexFunc(used, differsFrom(idle)); at >= 0 {
				example[i], kept = k.Table[used[at]][first+i], append(kept, first+i)
				varies = varies || slices.ContainsFunc(used, differsFrom(example[i]))
			}
		}
		if first += len(example); len(example) == 0 || len(kept) > before {
			op, _ = op.With(example)
			ops = append(ops, op)
		}
	}
	table := k.Table
	if k.Graph.Ops, k.Table = ops, nil; !varies {
		k.Rows = nil
		return
	}
	for _, row := range table {
		shorter := make([]*big.Rat, len(kept))
		for i, column := range kept {
			shorter[i] = row[column]
		}
		k.Table = append(k.Table, shorter)
	}
}
