// Package table states a kernel's coefficients as small integers, for the models and
// the hardware that look them up group by group.
package table

import (
	"math"

	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

// Op is an operation, and its columns of the table over 2^Shift.
type Op struct {
	ir.Op
	Shift   int
	Columns [][]int64 // by column, and then by row
}

// roomBits leaves an int64 room for one more sum and a rounding.
const roomBits = 61

// Of returns a kernel's operations; one without a table has a single row. It fails
// unless they can be computed in an int64: a sum of products as that of the
// operands' high parts, plus that of their low Shift bits.
func Of(k *ir.Kernel) (ops []Op, ok bool) {
	rows, first := k.Table, 0
	if len(rows) == 0 {
		rows = append(rows, k.Graph.Coefficients())
	}
	for _, op := range k.Graph.Ops {
		o, count := Op{Op: op}, len(op.Columns())
		for _, row := range rows {
			for _, c := range row[first:][:count] {
				bits, dyadic := exact.Dyadic(c)
				if o.Shift = max(o.Shift, bits); !dyadic || c.Num().BitLen()+o.Shift > roomBits {
					return nil, false
				}
			}
		}
		for column := first; column < first+count; column++ {
			numerators := make([]int64, len(rows))
			for i, row := range rows {
				bits, _ := exact.Dyadic(row[column])
				if row[column].Num().BitLen()+o.Shift-bits > roomBits {
					return nil, false
				}
				numerators[i] = row[column].Num().Int64() << (o.Shift - bits)
			}
			o.Columns = append(o.Columns, numerators)
		}
		ops, first = append(ops, o), first+count
	}
	return ops, k.Ends == nil && k.Graph.Stages == nil && fitInt64(k.Graph, ops)
}

func fitInt64(g *ir.Graph, ops []Op) bool {
	sizes, largest := make([]float64, g.Channels()), 0.0
	for lane, f := range g.Inputs {
		sizes[lane] = math.Ldexp(1, f.Bits)
		largest = max(largest, sizes[lane], math.Ldexp(1, g.Outputs[lane].Bits))
	}
	for _, op := range ops {
		size := 0.0
		for _, lane := range op.Lanes {
			size = max(size, sizes[lane])
		}
		switch op.Kind {
		case ir.Select, ir.Recentre, ir.Fir:
			return false
		case ir.Butterfly, ir.Unbutterfly:
			size *= 2
		case ir.Saturate, ir.Wrap:
			size = math.Ldexp(1, op.Limit.Bits)
		case ir.Lift, ir.Scale:
			if op.Kind == ir.Scale {
				size = 0
			}
			weights := 1.0
			for i, t := range op.Sums()[0].Terms {
				weight := float64(op.Largest(i))
				size, weights = size+math.Ldexp(weight*sizes[t.Lane], -op.Shift)+weight, weights+weight
			}
			largest = max(largest, math.Ldexp(weights, op.Shift))
		case ir.Delay, ir.Permute:
		}
		for _, lane := range op.Lanes {
			sizes[lane] = size
		}
		largest = max(largest, size)
	}
	return largest <= 1<<roomBits
}

// Largest returns the greatest magnitude in a column.
func (op Op) Largest(column int) (largest int64) {
	for _, c := range op.Columns[column] {
		largest = max(largest, c, -c)
	}
	return largest
}
