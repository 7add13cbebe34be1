package raster

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// synthesise builds the core that turns tagged coefficients into pixels. A level has a job
// once it has the coefficients, their lowpass, and room for the lines that they make.
func (p *Plan) synthesise(m *netlist.Module, job engine.Job) (result engine.Result, fault netlist.Expr) {
	queued, buffered := p.queued, p.buffered
	frames := 2
	for i, l := range p.levels {
		frames += (queued[i]+total(buffered[i]))/(l.size[ir.Rows].over(p.m*p.pixels).least*l.size[ir.Columns].over(l.lines).least) + 2
	}
	c := kit.New(m, "Sorts the coefficients by level", job.Advance)
	sorted := p.newSorter(c, job, frames)
	s := p.newScheduler(c, job.Trace, sorted.size)
	q, b := s.newQueues(sorted, queued), s.newOutputBuffers(buffered)
	s.choose(func(t *task) netlist.Expr {
		has := kit.Or(kit.Not(t.takes()), kit.And(q.holds[t.index], b.hasLowpass(t)))
		if t.index == 0 && q.done != nil {
			return kit.And(has, kit.Or(kit.Not(q.done.needed), q.done.held))
		}
		return has
	}, b.hasRoom, kit.Yes)
	half := s.filter(b.withLowpass(q.read()), p.passes[0])
	if q.done != nil {
		half = q.done.rejoin(s, half)
	}
	b.write(s.along(s.filter(half, p.passes[1:]...), p.storeAxis()))
	result, sent := b.send(c.Titled("The output: drops the padding"), sorted.size)
	if !p.FlagsFaults() {
		// Receivers of video check tlast, and the frame keeps its tuser and its count of beats.
		spoiled := delayed(c, "spoiled", sorted.spoiled(frames, sent), p.sendTicks())
		result.Sidebands[0] = kit.Xor(result.Sidebands[0], spoiled)
	}
	result.Busy = sorted.busy
	s.foresee(job, result.Valid)
	sorted.watch(q, kit.Or(s.busy(), b.reads[0]))
	return result, sorted.fault
}

// watch ends a wait that nothing else would. Either the core has drained for a new size,
// or the order is broken, and the finest level that lacks coefficients must do without.
func (s *sorter) watch(q *queues, moves netlist.Expr) {
	c, ticks := s.c.Titled("What happens when nothing moves"), s.depth()*s.pace
	if s.pixel != nil {
		ticks += s.pixel.Latency
	}
	moves = kit.Or(moves, s.any(func(in *intake) netlist.Expr { return in.step }))
	waiting := kit.Or(s.busy, s.any(func(in *intake) netlist.Expr { return in.filling }))
	// The registers keep this off the paths that decide each clock.
	lively := c.Flag("lively", kit.Or(moves, kit.Not(waiting)))
	stuck := c.Wire("stuck", kit.And(kit.Circuit{Module: c.Module, Section: c.Section}.Timer("idle", ticks, lively, c.Tick), kit.Not(lively)))
	drained := kit.And(s.intakes[0].resizing, kit.Not(s.any(func(in *intake) netlist.Expr { return kit.Or(kit.Not(in.fresh), in.filling, in.behind) })))
	kit.Settle(s.size.change, kit.And(stuck, drained))
	if s.picture.Resizable { // the only wait that ends with no move is for a new size
		stuck = c.Wire("in_vain", kit.And(stuck, waiting, kit.Not(drained)))
	}
	var finerHold netlist.Expr
	for _, in := range slices.SortedFunc(slices.Values(s.intakes), func(a, b *intake) int { return a.index - b.index }) {
		kit.Settle(in.overdue, kit.And(stuck, finerHold, kit.Not(q.holds[in.index])))
		finerHold = kit.And(finerHold, q.holds[in.index])
	}
}

// outputBuffers are the line buffers of synthesis.
type outputBuffers struct {
	*scheduler
	c            kit.Circuit
	runs         [][]int
	finest, rest []*store
	// By level: the bit that reads a word, and what its reader knows.
	reads, endsLine, endsFrame, hasWord []netlist.Expr
	cursors                             []cursor
	// By level, and then by line.
	gives, room, written [][]netlist.Expr
}

func (s *scheduler) newOutputBuffers(runs [][]int) *outputBuffers {
	c := s.c.Titled("Line buffers")
	b := &outputBuffers{scheduler: s, c: c, runs: runs, finest: s.lineStores(c, runs, true), rest: s.lineStores(c, runs, false)}
	for i, t := range s.tasks {
		var reads, endsLine, endsFrame netlist.Expr
		if i == 0 {
			reads, endsLine, endsFrame = c.Wire("sends", kit.No), c.Wire("line_sent", kit.No), c.Later("frame_sent", t.endsMidStripe())
		} else {
			finer := s.tasks[i-1]
			reads, endsLine, endsFrame = s.asItStarts(finer, "lowpass_taken", finer.takes()), finer.across.count.Last, finer.down.count.Last
		}
		k := s.newCursor(c, t.level, runs[i], kit.And(s.clocks.Tick, reads), endsLine, endsFrame)
		var gives, room, written, words []netlist.Expr
		for line := range t.lines {
			name, size := fmt.Sprint("line", line), runs[i][line]
			gives = append(gives, c.Named(t.name(name+"_made"), kit.And(t.across.when(t.across.from(always)), t.down.when(t.hasLine(line)))))
			written = append(written, c.Wire(t.name(name+"_written"), kit.No))
			reserved := kit.And(c.Tick, s.asItStarts(t, name+"_reserved", gives[line]))
			room = append(room, newTally(c, t.name(name+"_room"), size, size, k.endsRun[line], reserved).some())
			words = append(words, kit.And(k.turn[line], newTally(c, t.name(name+"_held"), size, 0, kit.And(c.Tick, written[line]), k.endsRun[line]).some()))
		}
		b.reads, b.endsLine, b.endsFrame, b.hasWord = append(b.reads, reads), append(b.endsLine, endsLine), append(b.endsFrame, endsFrame), append(b.hasWord, kit.Or(words...))
		b.cursors, b.gives, b.room, b.written = append(b.cursors, k), append(b.gives, gives), append(b.room, room), append(b.written, written)
	}
	return b
}

func (b *outputBuffers) hasLowpass(t *task) netlist.Expr {
	if !t.handsOn {
		return kit.Yes
	}
	return b.hasWord[t.index+1]
}

func (b *outputBuffers) hasRoom(t *task) netlist.Expr {
	var bits []netlist.Expr
	for line, gives := range b.gives[t.index] {
		bits = append(bits, kit.Or(kit.Not(gives), b.room[t.index][line]))
	}
	return kit.And(bits...)
}

// withLowpass puts the coarser level's word into each job. It is read at time 1, long
// before a job that starts on the room that it leaves could overwrite it.
func (b *outputBuffers) withLowpass(bands tile) tile {
	if len(b.tasks) == 1 {
		return bands
	}
	c, format := b.c.Titled("Each job takes its lowpass"), b.passes[0].in
	widths := slices.Repeat([]int{format.Bits}, b.codes())
	// A level's buffers are read for the jobs of the one before.
	readers := func(time int) []netlist.Expr { return slices.Insert(b.active(time), 0, kit.No) }
	ofCoarser := func(store int, value func(cursor) netlist.Expr) func(*task) netlist.Expr {
		return func(t *task) netlist.Expr {
			if !t.handsOn || store >= len(b.cursors[t.index+1].picks) {
				return nil
			}
			return value(b.cursors[t.index+1])
		}
	}
	var options []option
	addresses := b.byStore(func(line int) *note {
		return b.note(fmt.Sprintf("line%d_word", line), ofCoarser(line, func(k cursor) netlist.Expr { return k.address[line] }))
	})
	for index, store := range b.rest {
		turn := b.note(store.name+"_turn", ofCoarser(index, func(k cursor) netlist.Expr { return k.picks[index] }))
		if len(store.rams) == 0 {
			continue
		}
		for _, o := range store.read(readers(1), readers(2), addresses[index].at(1), widths, c.Tick, b.is(1, 0)) {
			options = append(options, option{kit.And(o.bit, turn.at(2)), o.value})
		}
	}
	lowpass := delayed(c, "lowpass", oneOf(c, "lowpass", total(widths), options), bands.time-2)
	handed := b.note("has_lowpass", func(t *task) netlist.Expr { return literal(t.handsOn) }).at(bands.time)
	bands.words[0] = word{c.Wire("first_band", netlist.Mux{If: kit.And(handed, b.is(bands.time, 0)), Then: lowpass, Else: bands.words[0].as(format)}), format}
	return bands
}

// write stores the lines that each job makes.
func (b *outputBuffers) write(lines tile) {
	c, time := b.c.Titled("Each job's lines go to their buffers"), lines.time
	for line := range b.span {
		// Its stores are this one, and every span-th after it.
		write := func(stores []*store, writes []netlist.Expr, address netlist.Expr) {
			for i := line; i < b.m; i += b.span {
				stores[i].write(writes, address, lines.words[i].exprs(), c.Tick)
			}
		}
		made := b.note(fmt.Sprintf("line%d_made", line), func(t *task) netlist.Expr {
			if line >= t.lines {
				return nil
			}
			return b.gives[t.index][line]
		}).at(time)
		writes := b.active(time, made)
		var addresses []option
		for i, t := range b.tasks {
			if line >= t.lines {
				continue
			}
			kit.Settle(b.written[i][line], kit.And(writes[i], b.is(time, b.span-1)))
			address := netlist.Join(c.Counter(t.name(fmt.Sprintf("line%d_job", line)), b.runs[i][line], b.written[i][line]).Value, b.phase(time))
			if i == 0 {
				write(b.finest, writes, address)
			} else {
				addresses = append(addresses, option{t.active.at(time), address})
			}
		}
		if addresses != nil {
			write(b.rest, writes, oneHot(addresses))
		}
	}
}

// readTicks is what a word takes from its line buffer to the pixel unit.
const readTicks = 2

// sendTicks is what it takes to the port.
func (p *Plan) sendTicks() int {
	if p.pixel == nil {
		return readTicks
	}
	return readTicks + p.pixel.Latency
}

// send gives out the first level's lines, without their padding. sent marks the read of a frame's last word.
func (b *outputBuffers) send(c kit.Circuit, size sizer) (result engine.Result, sent netlist.Expr) {
	first, k, step := b.levels[0], b.cursors[0], b.reads[0]
	at := b.newRaster(c, size, step)
	kit.Settle(step, b.hasWord[0])
	kit.Settle(b.endsLine[0], at.x.Last)
	kit.Settle(b.endsFrame[0], at.y.Last)
	widths, only := slices.Repeat([]int{first.sample.Bits}, b.codes()), []netlist.Expr{kit.Yes}
	var options []option
	for i, picked := range k.picks {
		read := b.finest[i].read(only, only, k.address[i], widths, c.Tick, step, picked)
		if options = append(options, read[0]); i+1 < len(k.picks) {
			options[i].bit = c.Data(b.finest[i].name+"_read", picked)
		}
	}
	out := flow{word: word{c.Data("sample", oneOf(c, "read", total(widths), options)), first.sample}}
	out.valid = delayed(c, "sample_valid", kit.And(step, kit.Not(at.x.past), kit.Not(at.y.past)), readTicks)
	out.marks = [2]netlist.Expr{delayed(c, "ends_line", at.x.atEnd, readTicks), delayed(c, "starts_frame", at.atStart, readTicks)}
	out = out.through(c, b.trace, b.pixel)

	var present []netlist.Expr
	for pixel := range b.pixels {
		present = append(present, kit.Or(kit.Not(out.marks[0]), b.lastWordHolds(c, size, pixel)))
	}
	for _, code := range (word{c.Named("pixels", masked(out.Slice, present)), out.format}).codes() {
		result.Codes = append(result.Codes, kit.Resize(code, b.picture.Pixel.Bits, out.format.Signed))
	}
	result.Valid, result.Sidebands = out.valid, out.marks[:]
	return result, kit.And(step, at.x.Last, at.y.Last)
}
