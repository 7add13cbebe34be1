package datapath

import (
	"math/big"

	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/ir"
)

// Kind says what a node computes.
type Kind int

// The kinds of node.
const (
	Input      Kind = iota
	Adder           // A + (B + Carry), or A - (B + Carry)
	Rounder         // 1 if rounding away A's lowest Fraction bits goes up from the floor
	Memory          // A, one block ago
	Multiplier      // A·Factor
	Limiter         // A, saturated to Limit
	Selector        // B if the bit Carry.Of is set, and else A
	Wrapper         // the low bits of A, read as Limit
)

// Operand is (Node >> Drop) << Shift | Fill. Without a Node it is zero.
type Operand struct {
	Node        *Node
	Drop, Shift int
	// Fill is a rounding bias below 2^Shift. Only an Adder's operands have one.
	Fill int64
}

// Span returns the operand's range.
func (o Operand) Span() bounds.Range {
	if o.Node == nil {
		return bounds.Between(0, 0)
	}
	return o.Node.Span.Shift(-o.Drop).Shift(o.Shift).Add(bounds.Between(o.Fill, o.Fill))
}

// Carry is the carry out of adding Bias to the lowest Bits bits of an operand.
// The zero value is no carry.
type Carry struct {
	Of   Operand
	Bits int
	Bias int
}

// Node is one word.
type Node struct {
	ID       int // its index in Graph.Nodes
	Kind     Kind
	A, B     Operand
	Subtract bool        // Adder
	Carry    Carry       // Adder
	Jams     bool        // Adder: bit 0 also sets bit 1, and is never read
	Fraction int         // Rounder
	Rounding ir.Rounding // Rounder
	Factor   *big.Int    // Multiplier
	Limit    ir.Format   // Limiter, Wrapper
	Span     bounds.Range
	Format   ir.Format // the narrowest that holds Span
	// Needed is the bits that something reads. Higher ones are never computed:
	// sums wrap, and what is read comes out right all the same.
	Needed Bits
	Name   string
	Source string

	depth    int   // adders on the longest path from an input
	signLike *Node // nodes with the same signLike always have the same sign bit
}

// Graph is the datapath of one side of a bank.
type Graph struct {
	Nodes   []*Node // each after those that it reads
	Inputs  []*Node
	Outputs []Output
	// Overtakes says that the option of that name changed the graph.
	Overtakes bool
}

// Output is an operand that leaves the core in a format that holds it.
type Output struct {
	Operand
	Format ir.Format
}

// Adders counts the adders, subtractors and negators.
func (g *Graph) Adders() int { return g.Count(Adder) }

// Count counts the nodes of one kind.
func (g *Graph) Count(kind Kind) int {
	count := 0
	for _, n := range g.Nodes {
		if n.Kind == kind {
			count++
		}
	}
	return count
}

// Depth counts the adders on the longest path.
func (g *Graph) Depth() int {
	depth := 0
	for _, n := range g.Nodes {
		depth = max(depth, n.depth)
	}
	return depth
}

func (o Operand) depth() int {
	if o.Node == nil {
		return 0
	}
	return o.Node.depth
}

// narrow records a further fact about the operand's range.
func (o Operand) narrow(r bounds.Range) {
	if o.Node == nil || o.Node.Kind != Adder {
		return
	}
	lo := new(big.Int).Neg(r.Lo)
	r = bounds.Range{Lo: lo.Rsh(lo, uint(o.Shift)).Neg(lo), Hi: new(big.Int).Rsh(r.Hi, uint(o.Shift))}
	o.Node.Span = o.Node.Span.Meet(r.Shift(o.Drop).Add(bounds.OfFormat(ir.Format{Bits: o.Drop})))
}
