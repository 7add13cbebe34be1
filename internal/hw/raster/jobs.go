package raster

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// A scheduler starts a job every span, and knows what each stage after that holds.
// Time counts the ticks since a job started.
type scheduler struct {
	*Plan
	// c moves on each tick, and clocks on each clock that nothing stalls.
	c, clocks kit.Circuit
	// clock counts those of a tick, one early.
	clock kit.Counter
	// goesOn is set if the next clock will not be stalled. Only a tick of several clocks has it.
	goesOn netlist.Expr
	trace  *engine.Trace
	phases map[int]netlist.Slice
	tasks  []*task
}

// A task is a level's place in its frame. That changes at the end of time 0.
type task struct {
	*level
	across, down *walk
	// starts is set at time 0, and wins a tick before, unless a job is only one tick.
	wins, starts netlist.Expr
	alone        netlist.Expr
	active       *note
}

func (p *Plan) newScheduler(c kit.Circuit, trace *engine.Trace, size sizer) *scheduler {
	c = c.Titled("Jobs: whose turn it is, and what each stage must know of it")
	s := &scheduler{Plan: p, clocks: c, clock: c.Counter("clock", p.pace, kit.Yes), trace: trace, phases: map[int]netlist.Slice{}}
	if p.pace > 1 {
		// So much waits for the tick that it must come straight from a register.
		s.goesOn = c.Wire("goes_on", kit.No)
		endsTick := c.Wire("next_ends_tick", kit.Choose(kit.And(c.Tick), s.clock.Last, c.Flag("clock_ends_tick", s.clock.Last)))
		c.Tick = kit.Noted(kit.Circuit{Module: c.Module, Section: c.Section}.Flag("ticks", kit.And(s.goesOn, endsTick)), "the jobs move on")
	}
	s.c = c
	for _, l := range p.levels {
		c := c.Titled(fmt.Sprintf("Level %d: its place in the frame", l.index))
		t := &task{level: l, wins: c.Wire(l.name("wins"), kit.No)}
		if t.starts = t.wins; p.span > 1 {
			t.starts = c.Flag(l.name("starts"), t.wins)
		}
		if l.overlaps {
			t.alone = c.Wire(l.name("flushes_alone"), kit.No)
		}
		t.across, t.down = p.walker(c, "run", l, ir.Rows, size), p.walker(c, "stripe", l, ir.Columns, size)
		t.across.start(t.starts, nil)
		t.down.start(kit.And(t.starts, t.across.ends()), t.alone)
		t.active = &note{s: s, name: l.name("job"), value: t.starts}
		s.tasks = append(s.tasks, t)
	}
	return s
}

// foresee settles goesOn. The core stalls after a beat that the sink does not take.
func (s *scheduler) foresee(job engine.Job, valid netlist.Expr) {
	if job.Advance == nil {
		kit.Settle(s.goesOn, kit.Yes)
	} else {
		kit.Settle(s.goesOn, kit.Or(job.Ready, kit.And(job.Advance, kit.Not(valid))))
	}
}

func (l *level) name(what string) string { return fmt.Sprintf("l%d_%s", l.index, what) }

func (t *task) along(axis ir.Axis) *walk { return [...]*walk{t.down, t.across}[axis] }

// choose gives each job to the coarsest level that has its data, and room for its results.
// A frame's last stripe that lacks the next frame's data goes alone if mayGoAlone is set.
func (s *scheduler) choose(hasData, hasRoom func(*task) netlist.Expr, mayGoAlone netlist.Expr) {
	free := s.is(0, s.span-1)
	for _, t := range slices.Backward(s.tasks) {
		fed := s.c.Wire(t.name("has_data"), hasData(t))
		ready := s.c.Wire(t.name("ready"), kit.And(fed, hasRoom(t)))
		kit.Settle(t.wins, kit.And(free, ready))
		free = kit.And(free, kit.Not(ready))
		if t.overlaps {
			kit.Settle(t.alone, kit.And(mayGoAlone, t.down.flushing, kit.Not(fed), kit.Not(t.starts), t.across.when(first)))
		}
	}
}

// busy is set as a job starts.
func (s *scheduler) busy() netlist.Expr {
	return s.anyTask(func(t *task) netlist.Expr { return t.starts })
}

func (s *scheduler) anyTask(bit func(*task) netlist.Expr) netlist.Expr {
	var bits []netlist.Expr
	for _, t := range s.tasks {
		bits = append(bits, bit(t))
	}
	return kit.Or(bits...)
}

// phase counts the ticks of the job that is at some time when its first tick is.
func (s *scheduler) phase(time int) netlist.Expr {
	if s.span == 1 {
		return nil
	}
	start := s.firstPhase(time)
	if _, known := s.phases[start]; !known {
		r := s.c.State(fmt.Sprintf("tick_t%d", time%s.m), engine.IndexBits(s.m), start)
		if r.Value = kit.Plus(r.All(), 1); !isPowerOfTwo(s.m) {
			r.Value = netlist.Mux{If: kit.Equals(r.All(), s.m-1), Then: netlist.Number(0, r.Bits), Else: r.Value}
		}
		s.phases[start] = r.All()
	}
	return s.phases[start]
}

// firstPhase is that after a reset.
func (s *scheduler) firstPhase(time int) int { return (s.m - time%s.m) % s.m }

// is says that the job at some time is at one of its ticks.
func (s *scheduler) is(time, tick int) netlist.Expr {
	if s.span == 1 {
		return kit.Yes
	}
	return kit.Equals(s.phase(0), (time+tick)%s.m)
}

// A note is a fact about a job, which travels beside it and moves once a job.
type note struct {
	s     *scheduler
	name  string
	value netlist.Expr // at time 0
	times map[int]netlist.Slice
}

// note takes a value from the level of each job. nil is for a level that does not care.
func (s *scheduler) note(name string, of func(*task) netlist.Expr) *note {
	var options []option
	for _, t := range s.tasks {
		if value := of(t); value != nil {
			options = append(options, option{t.starts, value})
		}
	}
	return &note{s: s, name: name, value: oneHot(options)}
}

// oneHot returns the one option that is picked, as wide as the widest. With none picked
// it is anything.
func oneHot(options []option) netlist.Expr {
	if len(options) == 0 {
		return kit.No
	} else if !slices.ContainsFunc(options[1:], func(o option) bool { return !same(o.value, options[0].value) }) {
		return options[0].value
	}
	bits, values := 0, []netlist.Expr{}
	for _, o := range options {
		bits = max(bits, o.value.Width())
	}
	for _, o := range options {
		values = append(values, gated(o.bit, netlist.Widen(o.value, bits, false)))
	}
	return merged(values, bits)
}

// same reports whether two values are the same wiring or literal.
func same(a, b netlist.Expr) bool {
	switch a := a.(type) {
	case netlist.Const:
		b, ok := b.(netlist.Const)
		return ok && a.Bits == b.Bits && a.Value.Cmp(b.Value) == 0
	case netlist.Concat:
		b, ok := b.(netlist.Concat)
		return ok && slices.EqualFunc(a, b, same)
	case netlist.Slice:
		return a == b
	}
	return false
}

// gated returns a value, or zero unless a bit is set. That is nil if it is always zero.
func gated(bit, value netlist.Expr) netlist.Expr {
	switch {
	case kit.Never(bit) || kit.Never(value):
		return nil
	case kit.Never(kit.Not(bit)):
		return value
	case value.Width() == 1:
		return kit.And(bit, value)
	}
	return netlist.AllOf(kit.Spread(bit, value.Width()), value)
}

// merged returns the OR of some gated values.
func merged(values []netlist.Expr, bits int) netlist.Expr {
	if value := netlist.AnyOf(values...); value != nil {
		return value
	}
	return netlist.Number(0, bits)
}

// at returns the note for a span from some time on, which is 1 or more.
func (n *note) at(time int) netlist.Expr {
	if _, literal := n.value.(netlist.Const); literal {
		return n.value
	} else if known, ok := n.times[time]; ok {
		return known
	}
	before := n.value
	if time > 1 {
		from := time - 1
		for from > max(time-n.s.span, 1) && n.times[from].Signal == nil {
			from--
		}
		before = n.at(from)
	}
	r := n.s.c.State(fmt.Sprintf("%s_t%d", n.name, time), before.Width(), 0, n.s.is(time-1, 0))
	if r.Value = before; r.Bits > 1 {
		r.Initial = nil
	}
	if n.times == nil {
		n.times = map[int]netlist.Slice{}
	}
	n.times[time] = r.All()
	return r.All()
}

// active returns a bit for each level: it has the job at some time, and some others are set.
func (s *scheduler) active(time int, when ...netlist.Expr) (bits []netlist.Expr) {
	for _, t := range s.tasks {
		bits = append(bits, kit.And(append(when, t.active.at(time))...))
	}
	return bits
}

// asItStarts returns a bit that is set at time 0 of a level's job, if another was as it won.
func (s *scheduler) asItStarts(t *task, name string, bit netlist.Expr) netlist.Expr {
	switch {
	case kit.Never(bit):
		return kit.No
	case kit.Never(kit.Not(bit)):
		return t.starts
	case s.span == 1:
		return s.c.Wire(t.name(name), kit.And(t.wins, bit))
	}
	return s.c.Flag(t.name(name), kit.And(t.wins, bit))
}
