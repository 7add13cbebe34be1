package pipeline

import (
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/datapath"
)

// The passes here rewire a scheduled graph for iCE40, and keep its latency.

// stages is a schedule that outlasts the nodes' IDs.
type stages map[*datapath.Node]int

// rewire runs a pass that may move nodes, and change the graph.
func (s *schedule) rewire(g *datapath.Graph, pass func(*datapath.Graph, stages)) {
	at := stages{}
	for _, n := range g.Nodes {
		at[n] = s.stage[n.ID]
	}
	pass(g, at)
	s.stage, s.uses = nil, usesOf(g, s.streams)
	for _, n := range g.Nodes {
		s.stage = append(s.stage, at[n])
	}
	s.stage = append(s.stage, s.latency)
}

// A rounding that reads several bits is a gate or two. On iCE40, gates in front of a
// carry chain cost a fifth of the clock rate, so they move to the stage before. Where
// their word is not ready there, the chain grows downwards to do their work.

// longestChainedFraction is where more links in a chain become as slow as the gates.
const longestChainedFraction = 8

func hastenRoundings(g *datapath.Graph, at stages) {
	for _, n := range g.Nodes {
		if r := n.Carry.Of.Node; r != nil && r.Kind == datapath.Rounder && at[r] == at[n] && at[r.A.Node] < at[n]-1 {
			at[r]--
		}
	}
	g.ChainRoundings(func(adder, rounder *datapath.Node) bool {
		return at[adder] == at[rounder] && rounder.Fraction <= longestChainedFraction
	})
}

// staggerButterflies saves the twin that a butterfly needs, if it has a clock to spare:
// one half then waits for the other, and is made from it. The delays must be inRegisters.
// Where the pipeline stalls, a delay is fast only in a register with no adder before it.
func (s schedule) staggerButterflies(g *datapath.Graph, at stages, stalls bool) {
	nodes := slices.Clone(g.Nodes)
	// canWait reports whether a node could be a stage later, with its delays and its limiter.
	var canWait func(n *datapath.Node, move bool) bool
	canWait = func(n *datapath.Node, move bool) bool {
		stage := at[n] + 1
		for _, u := range s.uses[n.ID] {
			switch {
			case u.reader == len(nodes):
				if stage >= s.latency {
					return false
				}
			case nodes[u.reader].Kind == datapath.Memory && !stalls:
				if at[nodes[u.reader]] < stage && !canWait(nodes[u.reader], move) {
					return false
				}
			case nodes[u.reader].Kind == datapath.Limiter && n.Kind == datapath.Adder && at[nodes[u.reader]] == stage:
				if !canWait(nodes[u.reader], move) {
					return false
				}
			case at[nodes[u.reader]] < stage, at[nodes[u.reader]] == stage && n.Kind != datapath.Memory:
				return false
			}
		}
		if move {
			at[n] = stage
		}
		return true
	}
	g.StaggerButterflies(func(sum, difference *datapath.Node) *datapath.Node {
		if at[sum] != at[difference] {
			return nil
		}
		for _, n := range []*datapath.Node{sum, difference} {
			if canWait(n, false) {
				canWait(n, true)
				return n
			}
		}
		if max(at[sum.A.Node], at[sum.B.Node]) < at[sum]-1 {
			at[difference]--
			return sum
		}
		return nil
	})
}
