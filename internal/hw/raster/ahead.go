package raster

import (
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/datapath"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// The finest level's queue is most of a synthesis core's memory, and its second row of
// bands does not wait for any lowpass. If the pass along the rows clips, its results are
// narrower than the coefficients. So a pass of its own does that row ahead of the queue.

// planAhead returns that pass, or nil if it would not pay.
func (p *Plan) planAhead(shared *ir.Kernel) (*pass, error) {
	// A word's pass takes about 300 cells, and a cell is worth 128 bits of RAM.
	const worth = 300 * 128
	first := p.levels[0]
	rows := first.Passes[0]
	// A run takes three steps to come in, which leaves two for a flush.
	if shared == nil || rows.Axis != ir.Rows || p.m != 2 || first.lines != 2 || !first.handsOn || p.bands != nil || first.lag[ir.Rows] > 2 {
		return nil, nil
	}
	out := holding(rows.Kernel.Outputs()[0])
	if p.queued[0]*p.m*(p.picture.Bits-out.Bits) < worth {
		return nil, nil
	}
	ahead, w := &pass{axis: ir.Rows}, newWeaver(p.m*p.codes(), p.picture.Coefficient())
	lanes, err := p.weaveShare(w, ahead, share{shared, p.levels[:1]})
	if err != nil {
		return nil, err
	}
	ahead.unit, err = w.finish(w.each(p.ending(first, ir.Rows, true, true), lanes), out, p)
	return ahead, err
}

// A doneRows holds the results of the pass ahead.
type doneRows struct {
	kit.RAM
	runs int
	// needed is set if the finest level's next job takes a run, and held if there is one.
	needed, held netlist.Expr
	oldest       *note
}

// filterAhead takes the word that the finest level's intake stored a tick ago.
func (s *scheduler) filterAhead(size sizer, in *intake, stored word, runs int) *doneRows {
	c, t, pass := s.c.Titled("Level 0: its second row of bands, ahead of the queue"), s.tasks[0], s.ahead
	before := word{c.Data("ahead_before", stored.Slice, c.Flag("ahead_stepped", in.step)), stored.format}
	step := c.Wire("ahead_step", kit.No)
	at := s.walker(c, "ahead", t.level, ir.Rows, size)
	at.start(step, nil)
	kit.Settle(step, kit.Or(c.Flag("ahead_has_run", in.endsRun), at.flushing))
	var controls []netlist.Expr
	for _, steer := range pass.steers {
		controls = append(controls, at.when(steer(t.level)))
	}
	valid := []netlist.Expr{step}
	results := pass.lay(c, s.trace, "ahead", []word{before, stored}, controls, func(c kit.Circuit, stage int, delays []*datapath.Node, next []netlist.Expr) (kept []netlist.Expr) {
		for len(valid) <= stage {
			valid = append(valid, c.Flag("ahead_valid", valid[len(valid)-1]))
		}
		for i, value := range next {
			kept = append(kept, c.Data("ahead_"+delays[i].Name, value, valid[stage]))
		}
		return kept
	})
	gives := delayed(c, "ahead_gives", kit.And(step, at.when(at.from(always))), pass.Latency)

	// The queue makes room as a job starts, and this is read when that has passed the rows.
	d := &doneRows{runs: runs + t.lag[ir.Rows] + s.depth()/s.m}
	row := joined([]netlist.Slice{results[0].Slice, results[1].Slice})
	d.RAM = c.RAM("ahead_row", "level 0's second row, filtered", d.runs, row.Width())
	d.Write(c.Counter("ahead_newest", d.runs, gives).Value, row, gives)
	d.needed = c.Wire("ahead_needed", kit.And(t.down.takes, t.across.when(t.across.from(always))))
	taken := s.asItStarts(t, "ahead_taken", d.needed)
	d.held = newTally(c, "ahead_held", d.runs, 0, kit.And(c.Tick, gives), kit.And(c.Tick, taken)).some()
	d.oldest = &note{s: s, name: "ahead_oldest", value: c.Counter("ahead_oldest", d.runs, taken).Value}
	return d
}

// rejoin puts those results in place of what the shared pass made of the row.
func (d *doneRows) rejoin(s *scheduler, t tile) tile {
	c, job := s.c.Titled("Level 0 takes its second row from the pass ahead"), s.tasks[0].active
	row := kit.Split(d.Read(d.oldest.at(t.time), job.at(t.time), s.is(t.time, 0)), s.m)
	t.words = slices.Clone(t.words)
	for i, w := range t.words {
		t.words[i].Slice = c.Wire("rejoined", netlist.Mux{If: kit.And(job.at(t.time), s.is(t.time, 1)), Then: word{row[i], s.ahead.out}.as(w.format), Else: w.Slice})
	}
	return t
}
