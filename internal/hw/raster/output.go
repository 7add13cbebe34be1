package raster

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// marks are what both the port and the next level must know of a job's results.
type marks struct {
	// kept is set if there is a job, and it gives coefficients.
	kept, endsLowpass *note
}

func (s *scheduler) newMarks() marks {
	gives := func(t *task) netlist.Expr {
		return kit.And(t.starts, t.across.when(t.across.from(always)), t.down.when(t.down.from(always)))
	}
	return marks{&note{s: s, name: "kept", value: s.anyTask(gives)}, s.across("ends_line", func(t *task) timing { return t.across.final })}
}

// across returns a note of the run whose coefficients a job gives. It is a literal if that
// is the same for all that give any.
func (s *scheduler) across(name string, of func(*task) timing) *note {
	return s.note(name, func(t *task) netlist.Expr { return t.across.ofResult(of(t)) })
}

// ofResult is when for a fact about the steps that give something, which the others may have too.
func (w *walk) ofResult(t timing) netlist.Expr {
	usual := t(w.settled, (2*w.settled+4)*w.per)
	return netlist.InvertIf(usual, w.when(w.from(func(step, length int) bool { return t(step, length) != usual })))
}

// An entry packs some fields into a word for a queue, and leaves out the literals.
type entry struct{ fields []*netlist.Expr }

func (e *entry) add(fields ...*netlist.Expr) {
	for _, f := range fields {
		if _, literal := (*f).(netlist.Const); !literal {
			e.fields = append(e.fields, f)
		}
	}
}

// through moves every field to the far side of a queue.
func (e *entry) through(c kit.Circuit, queue func(netlist.Slice) netlist.Slice) {
	var values []netlist.Expr
	var widths []int
	for _, f := range e.fields {
		values, widths = append(values, *f), append(widths, (*f).Width())
	}
	for i, value := range parts(queue(c.Wire("row_in", joined(values))), widths) {
		*e.fields[i] = value
	}
}

// plus adds two parts of a tag, which have no bit in common if the channels are a power of two.
func (p *Plan) plus(a, b netlist.Expr) netlist.Expr {
	bits, op := p.picture.TagBits(), netlist.Add
	if isPowerOfTwo(p.m) {
		op = netlist.Or
	}
	return netlist.Binary{Op: op, A: netlist.Widen(a, bits, false), B: netlist.Widen(b, bits, false)}
}

// send queues each row of bands that a job gives, and sends its words one by one. It also
// returns the register that says that the queue has room.
func (s *scheduler) send(c kit.Circuit, bands tile, m marks) (result engine.Result, free netlist.Expr) {
	time, tagBits := bands.time, s.picture.TagBits()
	anyClock := kit.Circuit{Module: c.Module, Section: c.Section}
	holds := func(channel, pixel int) netlist.Expr {
		return s.across(fmt.Sprintf("holds%d_%d", channel, pixel), func(*task) timing { return s.holds(channel, pixel) }).at(time)
	}
	topRow, hasHighpass := s.is(time, 0), holds(1, 0)
	hasRows := s.note("has_rows", func(t *task) netlist.Expr { return t.down.ofResult(t.hasRow) }).at(time)
	skips := kit.And(topRow, s.note("hands_on", func(t *task) netlist.Expr { return literal(t.handsOn) }).at(time))
	valid := c.Wire("row_made", kit.And(m.kept.at(time), kit.Or(topRow, hasRows), kit.Or(kit.Not(skips), hasHighpass)))
	opens := s.note("opens", func(t *task) netlist.Expr { return kit.And(t.across.ofResult(first), t.down.ofResult(first)) }).at(time)
	endsLow, endsHigh := m.endsLowpass.at(time), m.endsLowpass.at(time)
	var rows []option
	for row := range s.span {
		rows = append(rows, option{s.is(time, row), netlist.Number(row*s.m, tagBits)})
	}
	tag := s.plus(s.note("level_tag", func(t *task) netlist.Expr { return netlist.Number(t.index*s.m*s.m, tagBits) }).at(time), oneOf(c, "row_tag", tagBits, rows))

	var e entry
	if e.add(&skips, &hasHighpass, &opens, &endsLow, &tag); !kit.Never(kit.Not(hasHighpass)) {
		endsHigh = s.across("ends_highpass", func(*task) timing { return s.endsHighpass }).at(time)
		e.add(&endsHigh)
	}
	words := make([]netlist.Expr, s.m)
	var present []netlist.Expr
	for channel, w := range bands.words {
		if channel < 2 { // more channels are padded to one width
			present = []netlist.Expr{kit.Yes}
			for pixel := 1; pixel < s.pixels; pixel++ {
				present = append(present, holds(channel, pixel))
			}
		}
		words[channel] = masked(w.Slice, present)
		e.add(&words[channel])
	}
	done := c.Wire("row_done", kit.No)
	var head kit.Beat
	e.through(c, func(in netlist.Slice) netlist.Slice {
		if s.pace > 1 { // a row holds for as long as its words take
			head, free = kit.Beat{Valid: valid, Word: in}, kit.And(c.Tick)
			return in
		}
		head, free = s.outputQueue(anyClock, kit.Beat{Valid: kit.And(s.c.Tick, valid), Word: in}, kit.And(c.Tick, done))
		return head.Word
	})
	if kit.Never(kit.Not(hasHighpass)) {
		endsHigh = endsLow
	}

	sent := c.State("words_sent", engine.IndexBits(s.m), 0, head.Valid)
	channel := c.Wire("channel", netlist.AnyOf(sent.All(), netlist.Widen(kit.And(skips, kit.Equals(sent.All(), 0)), sent.Bits, false)))
	kit.Settle(done, kit.And(head.Valid, kit.Or(kit.Equals(channel, s.m-1), kit.Not(hasHighpass))))
	sent.Value = netlist.Mux{If: done, Then: netlist.Number(0, sent.Bits), Else: kit.Plus(channel, 1)}
	var choices []netlist.Slice
	for _, w := range words {
		choices = append(choices, w.(netlist.Slice))
	}
	out := word{c.Data("coefficient", c.Pick("chosen", channel, choices)), bands.words[0].format}
	result.Valid = c.Flag("coefficient_valid", head.Valid)
	result.Sidebands = []netlist.Expr{
		c.Data("coefficient_last", kit.Choose(kit.Equals(channel, 0), endsLow, endsHigh)), c.Data("coefficient_first", opens), c.Data("tag", s.plus(tag, channel)),
	}
	if cutter := s.bands; cutter != nil {
		var controls []netlist.Expr
		for _, ids := range cutter.others {
			controls = append(controls, isAnyOf(result.Sidebands[2], ids))
		}
		out, result.Valid = cutter.lay(c, s.trace, "bands", []word{out}, controls, nil)[0], delayed(c, "coefficient_valid", result.Valid, cutter.Latency)
		for i, bits := range result.Sidebands {
			result.Sidebands[i] = delayed(c, []string{"last", "first", "tag"}[i], bits, cutter.Latency)
		}
	}
	for _, code := range out.codes() {
		result.Codes = append(result.Codes, kit.Resize(code, s.picture.Bits, true))
	}
	return result, free
}

func isAnyOf(value netlist.Expr, numbers []int) netlist.Expr {
	var bits []netlist.Expr
	for _, n := range numbers {
		bits = append(bits, kit.Equals(value, n))
	}
	return kit.Or(bits...)
}

// masked returns a word with zeros for each of its pixels that is not present.
func masked(w netlist.Slice, present []netlist.Expr) netlist.Expr {
	if !slices.ContainsFunc(present, func(bit netlist.Expr) bool { return !kit.Never(kit.Not(bit)) }) {
		return w
	}
	var pixels []netlist.Expr
	for i, pixel := range kit.Split(w, len(present)) {
		pixels = append(pixels, merged([]netlist.Expr{gated(present[i], pixel)}, pixel.Bits))
	}
	return joined(pixels)
}

const mostRowsInRegisters = 12

// OutputRows returns how many rows of analysis keep its port busy while jobs give nothing.
func (p *Plan) OutputRows() int {
	const ramTicks = 3
	rows := p.rowsFor(p.drought())
	return rows + ramTicks*number(rows > mostRowsInRegisters)
}

func (p *Plan) outputQueue(c kit.Circuit, in kit.Beat, taken netlist.Expr) (head kit.Beat, free netlist.Expr) {
	rows := p.OutputRows()
	if rows <= mostRowsInRegisters {
		return c.ShiftQueue("row", rows, in, taken)
	}
	return c.FIFO("row", rows+1, in, taken), newTally(c, "row_room", rows, rows, taken, in.Valid).some()
}
