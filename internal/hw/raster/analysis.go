package raster

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// analyse builds the core that turns pixels into tagged coefficients.
//
// Nothing can deadlock it. A level has a job as soon as it has the words, and before any
// finer level, so its line buffers never hold more than a stripe and the jobs in flight.
// Only the first level's can fill, and then they hold a job. The jobs stop only while the
// output has something to give.
func (p *Plan) analyse(m *netlist.Module, job engine.Job) (result engine.Result, fault netlist.Expr) {
	top := kit.New(m, "What moves", nil)
	crowded := top.Later("crowded", p.hardware.Backpressure)
	runs := kit.Noted(top.Wire("runs", kit.No), "the output has room")
	quiet, drained := top.Later("quiet", p.picture.Resizable || p.anyOverlaps()), top.Later("drained", p.picture.Resizable)

	in := kit.New(m, "Checks and pads the frame", job.Advance).StalledBy(crowded)
	framed := p.newFramer(in, job, drained)
	pixels := framed.through(in, job.Trace, p.pixel)

	s := p.newScheduler(kit.Circuit{Module: m, Tick: runs}, job.Trace, framed.size)
	buffers := s.newInputBuffers(pixels, in.Tick)
	kit.Settle(crowded, buffers.crowded)
	s.choose(buffers.hasData, func(*task) netlist.Expr { return kit.Yes }, quiet)
	if !kit.Never(quiet) {
		wait := p.depth()
		if p.pixel != nil {
			wait += p.pixel.Latency
		}
		// Pixels on their way move only with the input, and jobs only as they run.
		kit.Settle(quiet, top.Timer("idle", wait, kit.Or(s.busy(), kit.And(in.Tick, framed.step)), s.c.Tick, in.Tick))
		kit.Settle(drained, kit.And(quiet, kit.Not(s.anyTask(func(t *task) netlist.Expr { return t.down.flushing }))))
	}

	filtered := s.filter(buffers.read(), p.passes...)
	bands := s.along(filtered, ir.Rows)
	if p.pace > 1 && filtered.axis != ir.Rows { // the port needs each row for all of a tick
		for i, w := range bands.words {
			bands.words[i].Slice = s.c.Data("turned_row", w.Slice)
		}
		bands.time++
	}
	marks := s.newMarks()
	result, free := s.send(kit.New(m, "The output: a word a clock, with its tag", job.Advance), bands, marks)
	kit.Settle(runs, free)
	s.foresee(job, result.Valid)
	buffers.handOn(bands, marks)
	result.Busy = kit.Or(framed.busy, crowded)
	return result, framed.fault
}

func (p *Plan) anyOverlaps() bool {
	return slices.ContainsFunc(p.levels, func(l *level) bool { return l.overlaps })
}

// inputBuffers are the line buffers of analysis.
type inputBuffers struct {
	*scheduler
	c            kit.Circuit
	finest, rest []*store
	// The rest are by level, and then by line.
	cursors        []cursor
	needs, reading [][]netlist.Expr
	held           [][]tally
	arrives        []netlist.Expr
	// endsLine and endsFrame mark the lowpass that arrives at a coarser level.
	endsLine, endsFrame netlist.Expr
	crowded             netlist.Expr
}

func (s *scheduler) newInputBuffers(pixels flow, tick netlist.Expr) *inputBuffers {
	c, runs := s.c.Titled("Line buffers"), s.analysisBuffers()
	s.secureLowpasses(runs)
	b := &inputBuffers{scheduler: s, c: c, finest: s.lineStores(c, runs, true), rest: s.lineStores(c, runs, false)}
	b.endsFrame = c.Later("lowpass_ends_frame", slices.ContainsFunc(s.levels[1:], (*level).endsMidStripe))
	b.endsLine = c.Later("lowpass_ends_line", len(s.levels) > 1)
	for i, t := range s.tasks {
		var k cursor
		if i == 0 {
			b.arrives = append(b.arrives, kit.And(tick, pixels.valid))
			k = s.newCursor(c, t.level, runs[i], b.arrives[i], pixels.marks[0], pixels.marks[1])
		} else {
			b.arrives = append(b.arrives, c.Wire(t.name("arrives"), kit.No))
			k = s.newCursor(c, t.level, runs[i], kit.And(c.Tick, b.arrives[i]), b.endsLine, b.endsFrame)
		}
		var needs, reading []netlist.Expr
		var held []tally
		for line := range t.lines {
			name := fmt.Sprint("line", line)
			needs = append(needs, c.Named(t.name(name+"_needed"), kit.And(t.across.takes, t.down.when(t.hasLine(line)))))
			taken := s.asItStarts(t, name+"_taken", needs[line])
			reading = append(reading, c.Counter(t.name(name+"_job"), runs[i][line], taken).Value)
			held = append(held, newTally(c, t.name(name+"_held"), runs[i][line], 0, k.endsRun[line], kit.And(c.Tick, taken)))
		}
		b.cursors, b.needs, b.reading, b.held = append(b.cursors, k), append(b.needs, needs), append(b.reading, reading), append(b.held, held)
	}
	var full []netlist.Expr
	for store, picked := range b.cursors[0].picks {
		b.finest[store].write([]netlist.Expr{kit.Yes}, b.cursors[0].address[store], shifted(pixels.word, s.levels[0]), b.arrives[0], picked)
	}
	for line, held := range b.held[0] {
		full = append(full, held.over(runs[0][line]-reserve))
	}
	if s.hardware.Backpressure {
		b.crowded = kit.Circuit{Module: c.Module, Section: c.Section}.Flag("nearly_full", kit.Or(full...))
	}
	return b
}

// shifted returns a word's codes as a level's first pass takes them.
func shifted(w word, l *level) (codes []netlist.Expr) {
	for _, code := range w.codes() {
		codes = append(codes, netlist.Join(code, netlist.Number(0, l.shift)))
	}
	return codes
}

func (b *inputBuffers) hasData(t *task) netlist.Expr {
	var bits []netlist.Expr
	for line, needed := range b.needs[t.index] {
		bits = append(bits, kit.Or(kit.Not(needed), b.held[t.index][line].some()))
	}
	return kit.And(bits...)
}

// read returns each job's samples.
func (b *inputBuffers) read() tile {
	out, format := tile{time: 2, axis: b.storeAxis()}, b.passes[0].in
	widths := slices.Repeat([]int{format.Bits}, b.codes())
	options := make([][]option, b.m)
	for i, stores := range [][]*store{b.finest, b.rest} {
		for store, run := range b.byStore(func(line int) *note {
			return b.note(fmt.Sprintf("line%d_run", line), func(t *task) netlist.Expr {
				if min(t.index, 1) != i || line >= t.lines {
					return nil
				}
				return b.reading[t.index][line]
			})
		}) {
			if len(stores[store].rams) > 0 {
				options[store] = append(options[store], stores[store].read(b.active(1), b.active(2), netlist.Join(run.at(1), b.phase(1)), widths, b.c.Tick)...)
			}
		}
	}
	for store, own := range options {
		out.words = append(out.words, word{oneOf(b.c, fmt.Sprint("samples", store), total(widths), own), format})
	}
	return out
}

// handOn writes each job's lowpass to the next level's buffers.
func (b *inputBuffers) handOn(bands tile, m marks) {
	if len(b.tasks) == 1 {
		return
	}
	c, time := b.c.Titled("Each lowpass goes to the next level"), bands.time
	kit.Settle(b.endsLine, m.endsLowpass.at(time))
	if !kit.Never(b.endsFrame) {
		kit.Settle(b.endsFrame, b.note("ends_frame", func(t *task) netlist.Expr { return t.down.when(t.down.from(t.down.final)) }).at(time))
	}
	for _, t := range b.tasks[1:] {
		kit.Settle(b.arrives[t.index], c.Flag(t.name("lowpass_valid"), kit.And(b.tasks[t.index-1].active.at(time-1), m.kept.at(time-1), b.is(time-1, 0))))
	}
	for index, store := range b.rest {
		writes, addresses := make([]netlist.Expr, len(b.tasks)), []option{}
		for _, t := range b.tasks[1:] {
			if k := b.cursors[t.index]; index < len(k.picks) {
				writes[t.index] = kit.And(b.arrives[t.index], k.picks[index])
				addresses = append(addresses, option{b.arrives[t.index], k.address[index]})
			}
		}
		if len(addresses) > 0 {
			store.write(writes, oneHot(addresses), shifted(bands.words[0], b.levels[1]), c.Tick)
		}
	}
}
