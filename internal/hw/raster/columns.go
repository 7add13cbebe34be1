package raster

import (
	"slices"

	"github.com/fbhdl/fbhdl/ir"
)

// planLines moves delays out of a column kernel's graph, where each would cost a line of
// memory, into the line buffers, where they cost nothing. Analysis takes its last lanes
// a step late, and synthesis gives its first a step early.
func (p *Plan) planLines(g *ir.Graph, s share) {
	prompt, lag := p.m, s.Ends.Lag
	switch {
	case lag == 0:
	case p.side == ir.Analysis:
		for prompt > 1 && shortenDelay(g.Ops, prompt-1, false) {
			prompt--
		}
	case !p.hardware.CoarseFirst: // whose order gives the lines no sooner
		early := 0
		for early < p.m-1 && shortenDelay(g.Ops, early, true) {
			early++
		}
		if early > 0 {
			prompt = early
		}
	}
	for _, l := range s.levels {
		l.prompt = prompt
		for line := range l.late {
			switch {
			case p.side == ir.Analysis && line >= prompt:
				l.late[line] = 1
			case p.side == ir.Synthesis && line < prompt && prompt < p.m:
				l.late[line] = lag - 1
			case p.side == ir.Synthesis:
				l.late[line] = lag
			}
		}
		l.overlaps = lag == 1 && (p.side == ir.Analysis || !p.hardware.CoarseFirst)
		for length := range l.size[ir.Columns].samples((s.Ends.Settled + 2) * p.m) {
			l.overlaps = l.overlaps && endsShareAStep(s.Kernel, length)
		}
	}
}

// shortenDelay takes a block off the delay that a lane starts with, or ends with, if it has one.
func shortenDelay(ops []ir.Op, lane int, atEnd bool) bool {
	walk := slices.All(ops)
	if atEnd {
		walk = slices.Backward(ops)
	}
	for i, op := range walk {
		reads := slices.ContainsFunc(op.Terms, func(t ir.Term) bool { return t.Lane == lane })
		switch {
		case !reads && !slices.Contains(slices.Concat(op.Lanes, op.When), lane):
		case op.Kind == ir.Scale || op.Kind == ir.Saturate || op.Kind == ir.Wrap:
		case op.Kind == ir.Delay && op.Blocks > 0:
			ops[i].Blocks--
			return true
		default:
			return false
		}
	}
	return false
}

// endsShareAStep reports whether one step, with the controls of both, can be the last of a
// frame and the first of the next. It can if neither frame needs a Select that the
// other's controls would turn.
func endsShareAStep(k *ir.Kernel, length int) bool {
	e, lanes := k.Ends, k.Graph.Channels()
	length -= max(ir.Blocks(length, k.Takes)-e.Settled-k.Graph.Memory()-2, 0) * k.Takes
	last := ir.Blocks(length, k.Takes) + e.Lag - 1
	isSet := func(op ir.Op, step int) bool { return e.IsSet(op.When[0]-k.Takes, e.MomentAt(step, length, k.Takes)) }
	needed := make([]bool, (last+1)*lanes) // after the operation that the walk has come to
	for i := range length {
		needed[(i/k.Takes+e.Lag)*lanes+i%k.Takes] = true
	}
	for _, op := range slices.Backward(k.Graph.Ops) {
		var reads []int
		for step := range last + 1 {
			for _, s := range op.Linear() {
				at := step*lanes + s.Lane
				if !needed[at] {
					continue
				}
				if len(op.When) > 0 && !isSet(op, step) {
					if (step == 0 || step == last) && isSet(op, last-step) {
						return false
					}
					continue
				}
				needed[at] = s.Onto
				for _, t := range s.Terms {
					if step >= t.Age {
						reads = append(reads, (step-t.Age)*lanes+t.Lane)
					}
				}
			}
		}
		for _, at := range reads {
			needed[at] = true
		}
	}
	return true
}
