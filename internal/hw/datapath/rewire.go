package datapath

import "slices"

// An engine may rewire a graph to suit its schedule. No node changes its value, but
// all get new IDs and needed bits.

// ChainRoundings moves some Rounders into the carry chains of the adders that take
// them, where a constant bias does their work.
func (g *Graph) ChainRoundings(wanted func(adder, rounder *Node) bool) {
	for _, n := range g.Nodes {
		if r := n.Carry.Of.Node; n.Kind == Adder && r != nil && r.Kind == Rounder && wanted(n, r) {
			if bias, ok := roundingBias(r.Rounding, r.Fraction); ok {
				n.Carry = Carry{r.A, r.Fraction, int(bias)}
			}
		}
	}
	g.trim()
}

// StaggerButterflies finds each sum and difference of the same two words. If later
// returns one of them, that is made from the other: a + b = (a - b) + 2b, or
// a - b = (a + b) - 2b.
func (g *Graph) StaggerButterflies(later func(sum, difference *Node) *Node) {
	plain := func(n *Node) bool {
		return n.Kind == Adder && !n.Jams && n.Carry.Bits == 0 && n.A.Node != nil && n.A.Fill == 0 && n.B.Fill == 0
	}
	sums := map[[2]Operand]*Node{}
	for _, n := range g.Nodes {
		if plain(n) && !n.Subtract {
			sums[[2]Operand{n.A, n.B}], sums[[2]Operand{n.B, n.A}] = n, n
		}
	}
	for _, difference := range slices.Clone(g.Nodes) {
		a, b := difference.A, difference.B
		sum := sums[[2]Operand{a, b}]
		if !plain(difference) || !difference.Subtract || sum == nil {
			continue
		}
		delete(sums, [2]Operand{b, a})
		first, second := sum, later(sum, difference)
		if second == nil {
			continue
		} else if second == sum {
			first = difference
		}
		b.Shift++
		second.A, second.B = Operand{Node: first}, b
		if from, to := slices.Index(g.Nodes, first), slices.Index(g.Nodes, second); from > to {
			g.Nodes = slices.Insert(slices.Delete(g.Nodes, from, from+1), to, first)
		}
	}
	g.trim()
}
