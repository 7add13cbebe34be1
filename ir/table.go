package ir

import (
	"fmt"
	"math/big"
	"slices"
)

// Coefficients returns, in order, the coefficient of every term, the factor of every
// scale, and a one for every permutation.
func (g *Graph) Coefficients() (all []*big.Rat) {
	for _, op := range g.Ops {
		all = append(all, op.Columns()...)
	}
	return all
}

// Columns returns an operation's share of its graph's Coefficients.
func (op Op) Columns() []*big.Rat {
	switch {
	case op.Factor != nil:
		return []*big.Rat{op.Factor}
	case op.Kind == Permute:
		return []*big.Rat{unity}
	}
	return op.Coefficients()
}

// Period returns after how many groups their rows repeat.
func (k *Kernel) Period() int {
	if k.Rows != nil {
		return len(k.Rows)
	}
	return max(len(k.Table), 1)
}

// RowOf returns a group's row of the table, or 0 if there is none.
func (k *Kernel) RowOf(group int) int {
	if k.Rows != nil {
		return k.Rows[group%len(k.Rows)]
	}
	return group % k.Period()
}

// GraphOf returns the graph that a group runs.
func (k *Kernel) GraphOf(group int) *Graph { return k.GraphOfRow(k.RowOf(group)) }

// GraphOfRow returns the graph with one row of the table as its coefficients.
func (k *Kernel) GraphOfRow(index int) *Graph {
	if len(k.Table) == 0 {
		return k.Graph
	}
	g, row := &Graph{Inputs: k.Graph.Inputs, Outputs: k.Graph.Outputs, Spare: k.Graph.Spare}, k.Table[index]
	for _, op := range k.Graph.Ops {
		if op, acts := op.With(row); acts {
			g.Ops = append(g.Ops, op)
		}
		row = row[len(op.Columns()):]
	}
	return g
}

// With returns the operation with its Columns from the start of a row, and whether
// anything is left of it.
func (op Op) With(row []*big.Rat) (changed Op, acts bool) {
	terms := op.Terms
	op.Terms = nil
	for i, t := range terms {
		if t.Coefficient = row[i]; !isZero(t.Coefficient) {
			op.Terms = append(op.Terms, t)
		}
	}
	if op.Factor != nil {
		op.Factor = row[0]
	}
	return op, !(op.Kind == Lift && len(op.Terms) == 0 || op.Kind == Permute && isZero(row[0]))
}

func (k *Kernel) verifyTable() error {
	if k.Rows != nil && (len(k.Rows) == 0 || slices.Min(k.Rows) < 0 || slices.Max(k.Rows) >= len(k.Table)) {
		return fmt.Errorf("the groups must name rows among the %d of the table", len(k.Table))
	}
	if k.Groups%k.Period() != 0 {
		return fmt.Errorf("%d rows do not repeat over %d groups", k.Period(), k.Groups)
	}
	columns := len(k.Graph.Coefficients())
	for i, row := range k.Table {
		if len(row) != columns || slices.Contains(row, nil) {
			return fmt.Errorf("row %d must have %d coefficients", i, columns)
		}
		for j, op := range k.Graph.Ops {
			if op.Factor != nil && isZero(row[0]) {
				return fmt.Errorf("row %d: operation %d: a scale needs a factor other than zero", i, j)
			}
			row = row[len(op.Columns()):]
		}
	}
	return nil
}
