package raster

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// queues hold each level's coefficients until their jobs start. There is a store for each
// word of a tick, and a run takes the same place in all of them.
type queues struct {
	*scheduler
	c      kit.Circuit
	stores []*store
	// By level; an empty one always holds its run.
	holds, oldest []netlist.Expr
	done          *doneRows // nil without a pass ahead
}

// ticksWith counts the ticks of a level's job at which one of the words comes from the queue.
func (p *Plan) ticksWith(l *level, index int) int {
	axis := p.passes[0].axis
	if l.empty() || index >= l.Block().Along(axis) {
		return 0
	}
	lowpass := l.skipped() * number(index == 0)
	if l.index == 0 && p.ahead != nil {
		return 1 - lowpass
	}
	return l.Block().Along(1-axis) - lowpass
}

// address returns where a run's word of some tick lies, among the words of one index.
func (p *Plan) address(l *level, index int, run, tick netlist.Expr) netlist.Expr {
	switch p.ticksWith(l, index) {
	case 0:
		return nil
	case 1:
		return run
	}
	return netlist.Join(run, tick)
}

func (s *scheduler) newQueues(from *sorter, runs []int) *queues {
	c, axis := s.clocks.Titled("Queues of coefficients"), s.passes[0].axis
	q := &queues{scheduler: s, c: c, holds: slices.Repeat([]netlist.Expr{kit.Yes}, len(runs)), oldest: make([]netlist.Expr, len(runs))}
	// A job frees its run as it starts, and reads it while the next starts.
	const beingRead = 2
	newest, writes := make([]netlist.Expr, len(runs)), make([]netlist.Expr, len(runs))
	for _, in := range from.intakes {
		t, size := s.tasks[in.index], runs[in.index]
		taken := s.asItStarts(t, "run_taken", t.takes())
		q.oldest[in.index], newest[in.index] = s.c.Counter(t.name("oldest"), size+beingRead, taken).Value, c.Counter(t.name("newest"), size+beingRead, in.endsRun).Value
		kit.Settle(in.room, newTally(c, t.name("queue_room"), size, size, kit.And(s.c.Tick, taken), kit.And(c.Tick, in.endsRun)).some())
		q.holds[in.index] = newTally(c, t.name("queued"), size, 0, kit.And(c.Tick, c.Flag(t.name("run_stored"), in.endsRun)), kit.And(s.c.Tick, taken)).some()
		writes[in.index] = in.stores
	}
	takes := from.any(func(in *intake) netlist.Expr { return in.takes })
	stored := word{c.Data("to_queue", netlist.Mux{If: takes, Then: from.coefficient.Slice, Else: netlist.Number(0, from.coefficient.Bits)}), from.coefficient.format}
	if s.ahead != nil {
		q.done = s.filterAhead(from.size, from.intakes[0], stored, runs[0])
		writes[0] = kit.And(writes[0], kit.Equals(from.intakes[0].channel[ir.Columns], 0))
	}
	for index := range s.m {
		shelves, enables := make([]shelf, len(runs)), make([]netlist.Expr, len(runs))
		var addresses []option
		for _, in := range from.intakes {
			count := s.ticksWith(in.level, index)
			if count == 0 {
				continue
			}
			if shelves[in.index] = (shelf{runs[in.index] + beingRead, slices.Repeat(cuts{cutOf(stored.format, 0)}, s.codes())}); count > 1 {
				shelves[in.index].words = s.wordsOf(shelves[in.index].words)
			}
			enables[in.index] = c.Flag(in.name(fmt.Sprint("stores", index)), kit.And(writes[in.index], kit.Equals(in.channel[axis], index)))
			addresses = append(addresses, option{writes[in.index], s.address(in.level, index, newest[in.index], in.channel[1-axis])})
		}
		store := s.newStore(c, fmt.Sprint("queue", index), fmt.Sprintf("channel %d of the %s", index, axis), shelves)
		if q.stores = append(q.stores, store); addresses != nil {
			store.write(enables, c.Data(fmt.Sprintf("queue%d_write_at", index), oneHot(addresses)), stored.exprs())
		}
	}
	return q
}

// takes is set if the level's next job has data, and does not only flush.
func (t *task) takes() netlist.Expr { return kit.And(t.across.takes, t.down.takes) }

// read returns each job's coefficients, with anything in place of a lowpass.
func (q *queues) read() tile {
	out, format := tile{time: 2, axis: q.passes[0].axis}, q.picture.Coefficient()
	widths, c := slices.Repeat([]int{format.Bits}, q.codes()), q.c
	var ticks netlist.Expr // beside the clocks on which the stores move
	if q.pace > 1 {
		ticks, c.Tick = q.scheduler.c.Tick, q.scheduler.c.Tick
	}
	run := q.note("run", func(t *task) netlist.Expr { return q.oldest[t.index] })
	for index, store := range q.stores {
		// Levels differ in whether a run has one word here, or several.
		var addresses []option
		for _, r := range store.rams {
			for _, level := range r.levels {
				addresses = append(addresses, option{q.tasks[level].active.at(1), q.address(q.levels[level], index, run.at(1), q.phase(1))})
			}
		}
		var options []option
		if addresses != nil {
			options = store.read(q.active(1), q.active(2), oneHot(addresses), widths, ticks)
		}
		out.words = append(out.words, word{oneOf(q.c, fmt.Sprint("coefficients", index), total(widths), options), format})
	}
	if q.bands == nil {
		return out
	}
	var controls []netlist.Expr
	for index := range q.m {
		for _, ids := range q.bands.others {
			var bits []netlist.Expr
			for _, id := range ids {
				if channel := [2]int{id / q.m % q.m, id % q.m}; channel[out.axis] == index {
					bits = append(bits, kit.And(q.tasks[id/q.m/q.m].active.at(out.time), q.is(out.time, channel[1-out.axis])))
				}
			}
			controls = append(controls, kit.Or(bits...))
		}
	}
	out.words, out.time = q.bands.lay(c, q.trace, "bands", out.words, controls, nil), out.time+q.bands.Latency
	return out
}
