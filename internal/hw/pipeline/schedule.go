package pipeline

import (
	"cmp"
	"maps"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/datapath"
	"github.com/fbhdl/fbhdl/internal/num/diffcon"
)

// A schedule gives each node the stage whose logic computes it. The input port
// is stage 0 and the output port stage latency; registers lie between stages.
//
// A Memory has no register of its own. The register that takes a word from stage
// s to s+1 can be made to load only on valid blocks; seen from stage s, it then
// holds the block before.
type schedule struct {
	stage   []int // by node ID
	latency int
	uses    [][]use // by node ID
	// streams is set when a Memory is a word of a RAM instead, written and read
	// in its own stage.
	streams bool
}

// A use is a node's bits being read in a stage.
type use struct {
	node *datapath.Node
	bits datapath.Bits
	// reader is the ID of the node that reads, or the number of nodes for the
	// output port. The bits must last until its stage plus later.
	reader, later int
}

func usesOf(g *datapath.Graph, streams bool) [][]use {
	uses := make([][]use, len(g.Nodes))
	note := func(r datapath.Read, reader, later int) {
		if bits := r.Stored(r.Bits); bits.Count() > 0 {
			uses[r.Node.ID] = append(uses[r.Node.ID], use{r.Node, bits, reader, later})
		}
	}
	for _, n := range g.Nodes {
		for _, r := range n.Reads() {
			if n.Kind == datapath.Memory && !streams {
				note(r, n.ID, 1)
			} else {
				note(r, n.ID, 0)
			}
		}
	}
	for _, out := range g.Outputs {
		note(out.Read(), len(g.Nodes), 0)
	}
	return uses
}

// A gap says that one node's stage is at least so far after another's.
type gap struct{ after, before, stages int }

// inRegisters keeps the delays in the pipeline's own registers.
const inRegisters = 0

// newSchedule finds the fewest register bits at the least latency. That is a
// linear program over difference constraints, so its optimum is exact. Delays are
// inRegisters, or in memories from the stage delaysFrom on.
func newSchedule(g *datapath.Graph, clock period, delaysFrom int) (schedule, error) {
	streams := delaysFrom != inRegisters
	port, uses := len(g.Nodes), usesOf(g, streams)
	gaps := timingGaps(g, clock)
	for id, list := range uses {
		for _, u := range list {
			stages := 0
			// A RAM takes a clock of its own, but its words may pass along a delay line.
			if u.reader == port || streams && (u.node.Kind == datapath.Memory) != (g.Nodes[u.reader].Kind == datapath.Memory) {
				stages = 1
			}
			gaps = append(gaps, gap{u.reader, id, stages})
		}
	}
	slices.SortStableFunc(gaps, func(a, b gap) int { return cmp.Compare(a.after, b.after) })

	earliest := make([]int, port+1)
	for _, n := range g.Nodes {
		switch {
		case n.Kind == datapath.Memory && streams:
			earliest[n.ID] = delaysFrom
		case n.Kind != datapath.Input && n.Kind != datapath.Memory:
			earliest[n.ID] = 1
		}
	}
	for _, e := range gaps {
		earliest[e.after] = max(earliest[e.after], earliest[e.before]+e.stages)
	}
	latency := max(earliest[port], 1)

	var problem diffcon.Problem
	origin := problem.Variable()
	variable := make([]int, port+1)
	for id := range variable {
		variable[id] = problem.Variable()
		last := latency
		if id < port && g.Nodes[id].Kind == datapath.Input {
			last = 0
		}
		problem.AtLeast(variable[id], origin, earliest[id])
		problem.AtLeast(origin, variable[id], -last)
	}
	for _, e := range gaps {
		problem.AtLeast(variable[e.after], variable[e.before], e.stages)
	}
	for id, list := range uses {
		chargeRegisters(&problem, variable, id, list, latency)
	}
	solution, err := problem.Solve()
	if err != nil {
		return schedule{}, err
	}
	s := schedule{latency: latency, uses: uses, streams: streams}
	for _, v := range variable {
		s.stage = append(s.stage, solution[v])
	}
	s.stage[port] = latency
	return s, nil
}

// chargeRegisters makes each bit of a node cost the stages until its last use.
func chargeRegisters(problem *diffcon.Problem, variable []int, id int, uses []use, latency int) {
	var cuts []int
	for _, u := range uses {
		cuts = append(cuts, u.bits.Low, u.bits.End)
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	for i := 1; i < len(cuts); i++ {
		readers := slices.DeleteFunc(slices.Clone(uses), func(u use) bool { return u.bits.Low >= cuts[i] || u.bits.End < cuts[i] })
		if len(readers) == 0 {
			continue
		}
		last := variable[readers[0].reader]
		if len(readers) > 1 {
			last = problem.Variable()
			problem.AtLeast(0, last, -latency)
			for _, u := range readers {
				problem.AtLeast(last, variable[u.reader], u.later)
			}
		}
		problem.Weigh(last, cuts[i]-cuts[i-1])
		problem.Weigh(variable[id], cuts[i-1]-cuts[i])
	}
}

// delayOf is a node's share of a clock period, in adders.
func delayOf(n *datapath.Node) int {
	switch n.Kind {
	case datapath.Adder, datapath.Multiplier, datapath.Limiter, datapath.Selector:
		return 1
	case datapath.Input, datapath.Memory, datapath.Rounder, datapath.Wrapper:
	}
	return 0
}

// A period is the logic that fits a clock: some adders, or with none any number.
type period struct {
	adders int
	// andASelector lets one more in, which then spares a stage.
	andASelector bool
}

// share and whole count half adders.
func (p period) share(n *datapath.Node) int {
	if p.andASelector && n.Kind == datapath.Selector {
		return 1
	}
	return 2 * delayOf(n)
}

func (p period) whole() int { return 2*p.adders + 1 }

// maxTimingPairs bounds the pairs of nodes that timingGaps may track.
const maxTimingPairs = 1 << 19

// timingGaps puts a register on every path with too many adders.
func timingGaps(g *datapath.Graph, clock period) []gap {
	if clock.adders == 0 {
		return nil
	}
	var gaps []gap
	pairs := 0
	// behind[n][m] is the longest delay of a path from m to n, both included.
	behind := make([]map[int]int, len(g.Nodes))
	for _, n := range g.Nodes {
		if n.Kind == datapath.Memory {
			continue
		}
		paths := map[int]int{}
		for _, r := range n.Reads() {
			for start, delay := range behind[r.Node.ID] {
				paths[start] = max(paths[start], delay+clock.share(n))
			}
		}
		for _, start := range slices.Sorted(maps.Keys(paths)) {
			if paths[start] > clock.whole() {
				gaps = append(gaps, gap{n.ID, start, 1})
				delete(paths, start)
			}
		}
		if delayOf(n) > 0 {
			paths[n.ID] = clock.share(n)
		}
		behind[n.ID] = paths
		if pairs += len(paths); pairs > maxTimingPairs {
			return bandGaps(g, clock.adders)
		}
	}
	return gaps
}

// bandGaps is the stricter rule for a graph with too many paths: nodes fall in
// bands by their depth, and every edge between bands gets a register.
func bandGaps(g *datapath.Graph, addersPerStage int) []gap {
	var gaps []gap
	depth := make([]int, len(g.Nodes))
	band := func(id int) int { return max(depth[id]-1, 0) / addersPerStage }
	for _, n := range g.Nodes {
		reads := n.Reads()
		for _, r := range reads {
			depth[n.ID] = max(depth[n.ID], depth[r.Node.ID]+delayOf(n))
		}
		for _, r := range reads {
			if band(n.ID) > band(r.Node.ID) {
				gaps = append(gaps, gap{n.ID, r.Node.ID, 1})
			}
		}
	}
	return gaps
}
