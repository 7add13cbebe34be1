package raster

import (
	"fmt"

	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// A walk counts the steps along one axis of a level: those that take data, and then some
// that flush the kernel.
type walk struct {
	c      kit.Circuit
	name   string
	length extent
	// A step takes per samples. Beyond some steps from the start, only the end matters.
	per, lag, settled int
	step              netlist.Expr
	count, round      kit.Counter
	takes, flushing   netlist.Expr
	beyond            []netlist.Expr // bit i: the count is over i
}

// walker returns a level's walk along an axis, which is yet to start.
func (p *Plan) walker(c kit.Circuit, name string, l *level, axis ir.Axis, size sizer) *walk {
	w := &walk{c: c, name: fmt.Sprintf("l%d_%s", l.index, name), length: size.levels[axis][l.index], per: l.lines, lag: l.lag[axis]}
	if axis == ir.Rows {
		w.per = p.m * p.pixels
	}
	w.settled = l.settled[axis] + w.lag + 2
	return w
}

// start builds the counters. With a bit for alone, the step that flushes a frame also
// takes the next frame's first block, unless that bit is set before it.
func (w *walk) start(step, alone netlist.Expr) {
	c := w.c
	w.step, w.takes, w.flushing = step, kit.Yes, kit.No
	var flushing, takes *netlist.Signal
	if w.lag > 0 {
		flushing = c.State(w.name+"_flushing", 1, 0, step)
		w.takes, w.flushing = kit.Not(flushing.All()), flushing.All()
	}
	if alone != nil {
		takes = c.State(w.name+"_takes", 1, 1, kit.Or(step, alone))
		takes.Value, w.takes = step, takes.All()
	}
	w.count = w.length.over(w.per).counter(c, w.name, kit.And(step, w.takes))
	w.round = c.Counter(w.name+"_round", max(w.lag, 1), kit.And(step, w.flushing))
	if w.lag > 0 {
		flushing.Value = kit.Or(kit.And(w.takes, w.count.Last), kit.And(w.flushing, kit.Not(w.round.Last)))
	}
}

// ends is set at the last step of all.
func (w *walk) ends() netlist.Expr {
	if w.lag == 0 {
		return w.count.Last
	}
	return kit.And(w.flushing, w.round.Last)
}

// over is a register that says that the count is over n.
func (w *walk) over(n int) netlist.Expr {
	if n < 0 {
		return kit.Yes
	}
	for len(w.beyond) <= n {
		r := w.c.State(fmt.Sprintf("%s_over%d", w.name, len(w.beyond)), 1, 0, w.step, w.takes)
		r.Value = kit.And(w.over(len(w.beyond)-1), kit.Not(w.count.Last))
		w.beyond = append(w.beyond, r.All())
	}
	return w.beyond[n]
}

// when returns the bit that is set at the steps of a timing. Only at the last two steps
// with data, and after them, may that depend on the length.
func (w *walk) when(t timing) netlist.Expr {
	if t == nil {
		return kit.No
	}
	steps := w.length.over(w.per)
	usual := func(step int) bool { return t(min(step, w.settled), (2*w.settled+4)*w.per) }
	where := func(test func(blocks, length int) bool) netlist.Expr {
		return w.length.where(w.c, w.name+"_size_case", w.per, (w.settled+2)*w.per, func(length int) bool { return test(ir.Blocks(length, w.per), length) })
	}
	var runs []netlist.Expr
	for from, last := 0, min(steps.most-1, w.settled); from <= last; from++ {
		if !usual(from) {
			continue
		}
		start := w.over(from - 1)
		for from <= last && usual(from) {
			from++
		}
		if from <= last {
			start = kit.And(start, kit.Not(w.over(from-1)))
		}
		runs = append(runs, start)
	}
	bit := kit.Or(runs...)
	for back := 2; back >= 1; back-- {
		unusual := false
		for length := range w.length.samples((w.settled + 3) * w.per * w.length.unit) {
			step := ir.Blocks(length, w.per) - back
			unusual = unusual || step >= 0 && t(step, length) != usual(step)
		}
		if !unusual {
			continue
		}
		there := w.count.Last
		if back == 2 {
			there = steps.isLast(kit.Plus(w.count.Value, 1))
		}
		set := where(func(blocks, length int) bool { return blocks >= back && t(blocks-back, length) })
		bit = kit.Or(kit.And(there, set), kit.And(kit.Not(there), bit))
	}
	bit = kit.And(w.takes, bit)
	for round := range w.lag {
		bit = kit.Or(bit, kit.And(w.flushing, w.round.At(round), where(func(blocks, length int) bool { return t(blocks+round, length) })))
	}
	return bit
}

// from returns a timing for what comes out of a kernel: its step counts from there.
func (w *walk) from(t timing) timing {
	return func(step, length int) bool { return step >= w.lag && t(step-w.lag, length) }
}

func first(step, _ int) bool { return step == 0 }

// final picks the last step with data.
func (w *walk) final(step, length int) bool { return (step+1)*w.per >= length }

// holds picks the steps of a walk along a row at which a channel's word has some pixel.
func (p *Plan) holds(channel, pixel int) timing {
	return func(step, length int) bool { return (step*p.pixels+pixel)*p.m+channel < length }
}

// endsHighpass picks the steps from the one with a line's last coefficient of channel 1.
func (p *Plan) endsHighpass(step, length int) bool { return !p.holds(1, p.pixels)(step, length) }

// hasRow picks the stripes that have a row of the vertical channels after the first.
func (l *level) hasRow(step, length int) bool { return l.lines > 1 && step*l.lines+1 < length }
