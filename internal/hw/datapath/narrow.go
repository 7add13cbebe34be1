package datapath

import "github.com/fbhdl/fbhdl/internal/model/bounds"

// A Bound is a word's range, and how many of its lowest bits are always zero.
type Bound struct {
	Span  bounds.Range
	Zeros int
}

// Narrowed returns a bound on each node, by ID, for as long as the first inputs keep to some.
func (g *Graph) Narrowed(inputs []Bound) []Bound {
	const endless = 1 << 20
	known := make([]Bound, len(g.Nodes))
	for _, n := range g.Nodes {
		known[n.ID].Span = n.Span
	}
	for i, b := range inputs {
		if n := g.Inputs[i]; n.Needed.Count() > 0 {
			known[n.ID] = b
		}
	}
	of := func(o Operand) Bound {
		switch {
		case o.Node == nil:
			return Bound{o.Span(), endless}
		case o.Node.Needed.Count() == 0:
			return Bound{Span: o.Span()}
		}
		b := known[o.Node.ID]
		b = Bound{b.Span.Shift(-o.Drop).Shift(o.Shift).Add(bounds.Between(o.Fill, o.Fill)), max(b.Zeros-o.Drop, 0) + o.Shift}
		if o.Fill != 0 {
			b.Zeros = 0
		}
		return b
	}
	for _, n := range g.Nodes {
		a, b := of(n.A), of(n.B)
		switch n.Kind {
		case Adder:
			// Bits that are all zero do not carry, whatever the bias.
			if n.Carry.Bits > 0 && of(n.Carry.Of).Zeros < n.Carry.Bits {
				b = Bound{Span: b.Span.Add(bounds.Between(0, 1))}
			}
			a = Bound{a.Span.Add(b.Span.NegIf(n.Subtract)), min(a.Zeros, b.Zeros)}
			if n.Jams {
				a.Span = jammed(a.Span)
			}
		case Selector:
			a = Bound{a.Span.Union(b.Span), min(a.Zeros, b.Zeros)}
		case Wrapper, Limiter:
			if !a.Span.Within(n.Limit) {
				continue
			}
		case Memory:
		case Input, Rounder, Multiplier: // the node's own range holds for any inputs
			continue
		}
		known[n.ID] = Bound{a.Span.Meet(n.Span), a.Zeros}
	}
	return known
}
