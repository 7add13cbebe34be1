package raster

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// A sorter checks the order of the coefficients, and tells each level's queue what to
// take. Every level gets whole frames, whatever comes: one that meets a wrong beat fills
// its frame with zeros, and then drops beats until tuser starts its next.
type sorter struct {
	*Plan
	c    kit.Circuit
	size sizer
	// The beat at the entry. Its marks say nothing if the source ties them high.
	coefficient               word
	tag                       netlist.Slice
	user, saysFirst, saysLast netlist.Expr
	// intakes start with the level that leads each frame, and leave out the empty ones.
	intakes     []*intake
	busy, fault netlist.Expr
	// booked is set while a zero has the queues, and the beat must wait.
	booked netlist.Expr
	// strict is set if no level may start a frame before the leading one.
	strict netlist.Expr
	// cut says that the leading level has moved on, so a frame will not come for those that have yet to begin it.
	cut netlist.Expr
	// doubt is set for good once the levels may be a frame out of step.
	doubt netlist.Expr
}

// An intake is one level's place in the order.
type intake struct {
	*level
	// channel has the next band's, along each axis.
	channel [2]netlist.Expr
	// The level's queue settles room, and overdue, which says that the others wait for it in vain.
	room, overdue netlist.Expr
	// stores queues the beat if takes is set, and else a zero: for a wrong beat, or one that fills
	// the frame. A band that the run lacks takes a step too.
	mayTake, takes, mayFill, fills, stores, step, endsRun netlist.Expr
	// stepsOn is step, once a frame has begun.
	stepsOn netlist.Expr
	// fresh is set between frames, and behind if the leading level has begun one more.
	fresh, behind, filling, opens, closes netlist.Expr
	waits, cuts, resizing, fault, unsure  netlist.Expr
}

// newSorter takes the most frames that can be inside the core.
func (p *Plan) newSorter(c kit.Circuit, job engine.Job, frames int) *sorter {
	s := &sorter{Plan: p, c: c, busy: c.Later("busy", p.hardware.Backpressure), booked: c.Later("booked", p.hardware.Backpressure), strict: kit.Yes}
	entry, tag := c.StalledBy(s.busy), job.Sideband(engine.ID)
	offered := entry.Flag("offered", job.Valid)
	s.tag, s.user = entry.Data("tag", tag), entry.Data("first", job.Sideband(engine.User))
	s.coefficient = word{entry.Data("coefficient", joined(job.Codes)), p.picture.Coefficient()}
	trusted := func(name string, mark netlist.Expr) netlist.Expr {
		seenLow := c.State(name+"_seen_low", 1, 0, offered, kit.Not(mark))
		seenLow.Value = kit.Yes
		return kit.And(mark, seenLow.All())
	}
	s.saysFirst, s.saysLast = trusted("first", s.user), trusted("last", entry.Data("last", job.Sideband(engine.Last)))
	s.size = p.newSizer(c, kit.Not(s.busy), job)

	order := slices.DeleteFunc(slices.Clone(p.levels), (*level).empty)
	if p.hardware.CoarseFirst {
		slices.Reverse(order)
	}
	fault := c.Wire("wrong", kit.No)
	if !p.picture.Resizable && len(order) > 1 {
		strayed := c.State("strayed", 1, 0, fault)
		strayed.Value, s.strict = kit.Yes, kit.Noted(strayed.All(), "there has been a fault")
	}
	bands := p.m * p.m
	faults := []netlist.Expr{kit.And(offered, kit.AtLeast(s.tag, len(p.levels)*bands))}
	for _, l := range order {
		opening := slices.IndexFunc(p.picture.Subbands, func(b ir.Subband) bool { return b.Level == l.index && b.Width*b.Height > 0 })
		mine := entry.Flag(l.name("offered"), kit.And(job.Valid, kit.AtLeast(tag, l.index*bands), kit.Not(kit.AtLeast(tag, (l.index+1)*bands))))
		in := s.newIntake(l, mine, entry.Data(l.name("opening_tag"), kit.Equals(tag, p.picture.Subbands[opening].ID)), frames)
		s.intakes, faults = append(s.intakes, in), append(faults, in.fault)
		if s.cut = s.intakes[0].cuts; p.hardware.CoarseFirst {
			s.cut = s.intakes[0].opens
		}
	}
	s.shareQueues()
	if s.doubt = s.any(func(in *intake) netlist.Expr { return in.unsure }); !kit.Never(s.doubt) {
		doubt := c.State("doubt", 1, 0, s.doubt)
		doubt.Value, s.doubt = kit.Yes, kit.Noted(doubt.All(), "the levels may be a frame out of step")
		faults = append(faults, kit.And(s.doubt, s.intakes[0].closes))
	}
	kit.Settle(s.busy, s.any(func(in *intake) netlist.Expr { return in.waits }))
	kit.Settle(fault, kit.Or(faults...))
	s.fault = kit.New(c.Module, "Faults of order", nil).Flag("fault", kit.And(c.Tick, fault))
	return s
}

// shareQueues gives them a word a clock: the beat, or else one level's zero. If the beat can
// wait, a zero books its clock ahead, which keeps the levels out of each other's paths.
func (s *sorter) shareQueues() {
	taken, books := s.booked, s.hardware.Backpressure
	if !books {
		taken = s.any(func(in *intake) netlist.Expr { return in.mayTake })
	}
	for _, in := range s.intakes {
		fills := kit.And(in.mayFill, kit.Not(taken))
		if books {
			fills = s.c.Flag(in.name("booked"), fills)
		}
		kit.Settle(in.fills, fills)
		taken = kit.Or(taken, in.mayFill)
	}
	if books {
		kit.Settle(s.booked, s.c.Flag("any_booked", kit.And(taken, kit.Not(s.booked))))
	}
}

func (s *sorter) any(bit func(*intake) netlist.Expr) netlist.Expr {
	var bits []netlist.Expr
	for _, in := range s.intakes {
		bits = append(bits, bit(in))
	}
	return kit.Or(bits...)
}

// newIntake takes the bits that say that the beat is the level's, and that it has the tag
// with which the level starts a frame.
func (s *sorter) newIntake(l *level, mine, openingTag netlist.Expr, frames int) *intake {
	c := s.c.Titled(fmt.Sprintf("Level %d: the order of its coefficients", l.index))
	later := func(name string) netlist.Expr { return c.Wire(l.name(name), kit.No) }
	in := &intake{level: l, room: later("has_room"), overdue: later("overdue"), fills: later("fills"), step: later("steps"), stepsOn: later("steps_on"), behind: kit.No, resizing: kit.No}
	place := s.newPlace(c, in)
	fresh, filling, lost := c.State(l.name("fresh"), 1, 1, in.step), c.State(l.name("filling"), 1, 0), c.State(l.name("lost"), 1, 0)
	if s.picture.Resizable { // whose frames never start with an absent band, though it may seem so as the size changes
		place.absent = kit.And(place.absent, kit.Not(fresh.All()))
	}
	fresh.Value = kit.Or(place.endsFrame, kit.And(fresh.All(), place.absent))
	in.fresh, in.filling = fresh.All(), filling.All()
	in.opens = c.Wire(l.name("opens"), kit.And(in.step, in.fresh, kit.Not(place.absent)))
	in.closes = kit.And(in.step, place.endsFrame)

	var mayOpen netlist.Expr
	starved := in.overdue
	opening, refused := kit.And(s.user, openingTag), kit.No
	if len(s.intakes) == 0 {
		in.resizing, refused = kit.And(mine, opening, in.fresh, kit.Not(in.filling), s.size.differs), kit.And(opening, s.size.bad)
		mayOpen = kit.Not(refused)
	} else {
		behind := func(name string, other *intake) netlist.Expr {
			return newTally(c, l.name(name), frames, 0, kit.And(c.Tick, other.opens), kit.And(c.Tick, in.opens)).some()
		}
		in.behind = behind("frames_behind", s.intakes[0])
		starved = c.Wire(l.name("starved"), kit.Or(in.overdue, kit.And(s.cut, in.fresh, in.behind)))
		// A level that is late may start a frame after the finest has started the next, but seldom after its neighbour has.
		if mayOpen = in.behind; len(s.intakes) > 1 && !s.hardware.CoarseFirst {
			mayOpen = kit.And(mayOpen, behind("frames_behind_finer", s.intakes[len(s.intakes)-1]))
		}
		mayOpen = kit.Or(mayOpen, kit.Not(s.strict))
	}
	// The next frame's first beat waits while this one is filled.
	early := c.Wire(l.name("early"), kit.And(s.saysFirst, openingTag, kit.Or(kit.Not(in.fresh), in.filling)))
	due := c.Wire(l.name("due"), kit.And(in.room, kit.Not(place.absent), kit.Not(in.resizing), kit.Not(s.booked)))
	in.cuts = kit.And(mine, early, kit.Or(due, in.filling))
	in.waits = kit.And(mine, kit.Or(early, kit.And(kit.Not(in.filling), kit.Not(due))))
	// A frame's first beat has its own test, so that no counter waits for the test of the others.
	opensRight := kit.And(openingTag, mayOpen, kit.Or(s.user, kit.Not(lost.All())), kit.Or(place.endsFirstLine, kit.Not(s.saysLast)))
	right := c.Wire(l.name("right"), kit.And(
		netlist.Equal{A: s.tag, B: place.tag}, kit.Not(early), kit.Or(place.starts, kit.Not(s.saysFirst)), kit.Or(place.endsLine, kit.Not(s.saysLast)),
	))
	in.mayTake = kit.And(mine, kit.Not(in.filling), due)
	counts := c.Wire(l.name("counts"), kit.And(in.mayTake, kit.Or(kit.Not(in.fresh), opensRight)))
	in.takes, in.stores = c.Wire(l.name("takes"), kit.And(counts, right)), kit.Or(counts, in.fills)
	wrong := kit.And(in.mayTake, kit.Not(in.takes))
	if !s.hardware.Backpressure { // a beat that cannot wait is lost
		wrong = kit.And(mine, kit.Not(in.filling), kit.Not(in.takes))
	}
	wrong = c.Wire(l.name("wrong"), wrong)
	// Every frame that is filled or dropped is a fault, even at a level that is still lost.
	dropsOpening := kit.And(s.saysFirst, openingTag, kit.Or(wrong, kit.And(mine, in.filling, literal(!s.hardware.Backpressure))))
	in.fault = kit.Or(kit.And(wrong, kit.Or(kit.Not(lost.All()), refused)), kit.And(starved, kit.Not(in.filling)), dropsOpening)
	if in.unsure = kit.No; s.mayLagAFrame(l) {
		// Until the start of a frame that was given up has come and gone, the next start may be that one.
		owed, givenUp := c.State(l.name("owed"), 1, 0), kit.And(in.overdue, in.fresh, kit.Not(in.filling))
		owed.Value = kit.Or(givenUp, kit.And(owed.All(), kit.Not(dropsOpening)))
		in.unsure = kit.And(owed.All(), kit.Or(givenUp, in.takes))
	}
	in.mayFill = kit.And(in.filling, in.room, kit.Not(place.absent))
	kit.Settle(in.step, kit.Or(in.stores, kit.And(in.room, place.absent)))
	kit.Settle(in.stepsOn, kit.Or(in.mayTake, in.fills, kit.And(in.room, place.absent)))

	// Between frames, a wrong beat is only dropped, unless the level owes a frame.
	owes := kit.Or(kit.Not(in.fresh), counts, kit.And(in.behind, kit.Not(lost.All())))
	filling.Value = kit.And(kit.Or(in.filling, starved, kit.And(wrong, owes)), kit.Not(in.closes))
	lost.Value = kit.Or(wrong, starved, kit.And(lost.All(), kit.Not(in.takes)))
	return in
}

// mayLagAFrame reports whether frames are so short that a level which is a stripe late starts
// one after the finer level has started the next. Nothing then tells late from lost.
func (p *Plan) mayLagAFrame(l *level) bool {
	return l.index > 0 && !p.hardware.CoarseFirst && !p.picture.Resizable && p.levels[l.index-1].stripes <= l.lines*(l.lag[ir.Columns]+2)
}

// spoiled is set while the output is in a frame that has taken zeros. sent ends such a frame.
func (s *sorter) spoiled(frames int, sent netlist.Expr) netlist.Expr {
	c := s.c.Titled("Which frames in the core have taken zeros")
	frames = powerOfTwoFrom(frames)
	var places []option
	for _, in := range s.intakes {
		places = append(places, option{in.stores, c.Counter(in.name("frame"), frames, in.closes).Value})
	}
	fills := c.Flag("took_zero", s.any(func(in *intake) netlist.Expr { return kit.And(in.stores, kit.Not(in.takes)) }))
	filled, leaving := c.Data("frame_filled", oneHot(places)), c.Named("leaving", c.Counter("frame_out", frames, sent).Value)
	var flags []netlist.Slice
	for frame := range frames {
		set := kit.And(fills, kit.Equals(filled, frame))
		flag := c.State(fmt.Sprintf("frame%d_spoiled", frame), 1, 0, kit.Or(set, kit.And(sent, kit.Equals(leaving, frame))))
		flag.Value, flags = set, append(flags, flag.All())
	}
	return kit.Or(c.Pick("spoiled_out", leaving, flags), s.doubt)
}

// A place describes the beat that a level expects.
type place struct {
	tag                                 netlist.Expr
	absent, starts, endsLine, endsFrame netlist.Expr
	// endsFirstLine is endsLine for a frame's first beat.
	endsFirstLine netlist.Expr
}

func (s *sorter) newPlace(c kit.Circuit, in *intake) (at place) {
	l := in.level
	band := c.Counter(l.name("band"), l.lines*s.m-l.skipped(), in.step)
	if in.endsRun = in.step; band.Count > 1 { // whose last beat cannot be a frame's first
		in.endsRun = c.Wire(l.name("ends_run"), kit.And(in.stepsOn, band.Last))
	}
	column := c.State(l.name("channel_across"), engine.IndexBits(s.m), l.skipped(), in.step)
	endsRow := kit.Equals(column.All(), s.m-1)
	column.Value = kit.Choose(band.Last, netlist.Number(l.skipped(), column.Bits), netlist.Mux{If: endsRow, Then: netlist.Number(0, column.Bits), Else: kit.Plus(column.All(), 1)})
	row := c.Counter(l.name("channel_down"), l.lines, kit.And(in.step, endsRow)).Value
	in.channel[ir.Rows], in.channel[ir.Columns] = column.All(), row

	across, down := s.walker(c, "run_in", l, ir.Rows, s.size), s.walker(c, "stripe_in", l, ir.Columns, s.size)
	across.lag, down.lag = 0, 0
	across.start(in.endsRun, nil)
	down.start(kit.And(in.endsRun, across.ends()), nil)
	highpass := netlist.NonZero(column.All())
	firstTag := l.index*s.m*s.m + l.skipped()
	tag := c.State(l.name("tag_due"), s.tag.Bits, firstTag, in.step)
	tag.Value, at.tag = kit.Choose(band.Last, netlist.Number(firstTag, tag.Bits), kit.Plus(tag.All(), 1)), tag.All()
	at.absent = kit.And(highpass, kit.Not(across.when(s.holds(1, 0))))
	if l.lines > 1 {
		at.absent = kit.Or(at.absent, kit.And(netlist.NonZero(row), kit.Not(down.when(l.hasRow))))
	}
	at.starts = kit.And(across.when(first), down.when(first))
	at.endsLine = kit.Or(across.ends(), kit.And(highpass, across.when(s.endsHighpass)))
	at.endsFirstLine = kit.And(at.endsLine, literal(l.size[ir.Rows].over(across.per).least <= 2))
	at.endsFrame = c.Wire(l.name("ends_frame"), kit.And(band.Last, across.ends(), down.ends()))
	return at
}
