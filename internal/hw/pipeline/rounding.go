package pipeline

import "github.com/fbhdl/fbhdl/internal/hw/datapath"

// A rounding that reads several bits is a gate or two. On iCE40, gates in front of a
// carry chain cost a fifth of the clock rate, so they move to the stage before. Where
// their word is not ready there, the chain grows downwards to do their work.

// longestChainedFraction is where more links in a chain become as slow as the gates.
const longestChainedFraction = 8

// hastenRoundings changes the graph and its schedule, and keeps the latency.
func (s *schedule) hastenRoundings(g *datapath.Graph) {
	stages := map[*datapath.Node]int{}
	for _, n := range g.Nodes {
		stages[n] = s.stage[n.ID]
	}
	for _, n := range g.Nodes {
		if r := n.Carry.Of.Node; r != nil && r.Kind == datapath.Rounder && stages[r] == stages[n] && stages[r.A.Node] < stages[n]-1 {
			stages[r]--
		}
	}
	g.ChainRoundings(func(adder, rounder *datapath.Node) bool {
		return stages[adder] == stages[rounder] && rounder.Fraction <= longestChainedFraction
	})
	s.stage, s.uses = nil, usesOf(g, s.streams)
	for _, n := range g.Nodes {
		s.stage = append(s.stage, stages[n])
	}
	s.stage = append(s.stage, s.latency)
}
