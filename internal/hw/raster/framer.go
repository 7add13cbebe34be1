package raster

import (
	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// A scan counts a picture's words or its lines, padding included.
type scan struct {
	kit.Counter
	// atEnd marks the last that is not padding, and past those that are.
	atEnd, past netlist.Expr
}

func newScan(c kit.Circuit, name string, whole, inner extent, step netlist.Expr) scan {
	s := scan{Counter: whole.counter(c, name, step), past: kit.No}
	if s.atEnd = s.Last; inner.most == whole.most && inner.least == whole.least && (inner.fixed() || whole.unit == 1) {
		return s
	}
	s.atEnd = c.Wire(name+"_at_end", inner.isLast(s.Value))
	past := c.State(name+"_padding", 1, 0, step)
	past.Value, s.past = kit.And(kit.Not(s.Last), kit.Or(past.All(), s.atEnd)), past.All()
	return s
}

// A raster is the place of a word in a picture.
type raster struct {
	x, y    scan
	atStart netlist.Expr
}

func (p *Plan) newRaster(c kit.Circuit, size sizer, step netlist.Expr) (r raster) {
	r.x = newScan(c, "x", size.levels[ir.Rows][0].over(p.pixels), size.frame[ir.Rows].over(p.pixels), step)
	r.y = newScan(c, "y", size.levels[ir.Columns][0], size.frame[ir.Columns], kit.And(step, r.x.Last))
	start := c.State("at_start", 1, 1, step)
	start.Value, r.atStart = kit.And(r.x.Last, r.y.Last), start.All()
	return r
}

// lastWordHolds is the bit that says that a line's last word has some pixel.
func (p *Plan) lastWordHolds(c kit.Circuit, size sizer, pixel int) netlist.Expr {
	return size.frame[ir.Rows].where(c, "last_word_holds", p.pixels, 0, func(length int) bool { return (length-1)%p.pixels >= pixel })
}

// A flow is words of pixels, in the order of a picture.
type flow struct {
	word
	valid netlist.Expr
	// marks are of the line's end, and then of the frame's end or start.
	marks [2]netlist.Expr
}

// through returns the flow once a unit, if there is one, has worked on it.
func (f flow) through(c kit.Circuit, trace *engine.Trace, u *unit) flow {
	if u != nil {
		f.word = u.lay(c, trace, "pixels", []word{f.word}, nil, nil)[0]
		f.valid = delayed(c, "pixel_valid", f.valid, u.Latency)
		for i, mark := range f.marks {
			f.marks[i] = delayed(c, "pixel_mark", mark, u.Latency)
		}
	}
	return f
}

// A framer makes whole, padded frames of pixels whose lines and frames may be the wrong
// length. It fills what is missing and drops what is extra.
type framer struct {
	flow
	size              sizer
	busy, step, fault netlist.Expr
}

// newFramer changes the size once the core is drained.
func (p *Plan) newFramer(c kit.Circuit, job engine.Job, drained netlist.Expr) (f framer) {
	f.busy, f.step = kit.Noted(c.Wire("busy", kit.No), "the input waits"), kit.Noted(c.Wire("step", kit.No), "a place of the frame is filled")
	offered, enters := c.State("offered", 1, 0), kit.Not(f.busy)
	if !p.hardware.Backpressure {
		// A source that cannot be stopped may resume in the last clock of a repeat.
		enters = kit.Not(kit.And(f.busy, offered.All()))
	}
	offered.Value, offered.Enable, offered.Comment = job.Valid, c.Enable(enters), "pixel holds a beat"
	pixel := c.Data("pixel", joined(job.Codes), enters)
	first, last := c.Data("first", job.Sideband(engine.User), enters), c.Data("last", job.Sideband(engine.Last), enters)
	f.size = p.newSizer(c, enters, job)

	at := p.newRaster(c, f.size, f.step)
	short, long := c.State("line_short", 1, 0), c.State("line_long", 1, 0)
	short.Comment, long.Comment = "tlast came early: the line is filled up", "tlast is late: pixels are dropped"
	early := kit.Noted(c.Wire("frame_short", kit.And(offered.All(), first, kit.Not(at.atStart))), "tuser came early: the frame is filled up")
	padding := kit.Or(at.x.past, at.y.past, short.All())
	resizing := kit.And(offered.All(), first, at.atStart, f.size.differs)
	kit.Settle(f.size.change, kit.And(resizing, drained))
	kit.Settle(f.busy, kit.Or(padding, early, resizing))

	seen := kit.Noted(c.Wire("seen", kit.And(offered.All(), kit.Not(f.busy))), "a pixel is used or dropped")
	opens := kit.And(first, kit.Not(f.size.bad))
	used := c.Wire("used", kit.And(seen, kit.Or(opens, kit.Not(kit.Or(at.atStart, long.All())))))
	kit.Settle(f.step, kit.Or(used, padding, early))
	endsEarly, runsOn := c.Wire("ends_early", kit.And(used, last, kit.Not(at.x.atEnd))), c.Wire("runs_on", kit.And(used, at.x.atEnd, kit.Not(last)))
	short.Value = kit.Or(endsEarly, kit.And(short.All(), kit.Not(at.x.Last)))
	long.Value = kit.Or(runsOn, kit.And(long.All(), kit.Not(kit.And(seen, kit.Or(last, first)))))
	// A wrong tuser lasts for many pixels, and counts as one fault.
	astray := c.Wire("astray", kit.Or(kit.And(seen, at.atStart, kit.Not(first), kit.Not(long.All())), kit.And(early, kit.Not(padding))))
	kit.Noted(astray, "tuser is missing or early")
	refused := kit.And(seen, first, f.size.bad)
	lost := c.State("lost", 1, 0)
	lost.Comment = "a wrong tuser has been reported"
	lost.Value = kit.Or(astray, refused, kit.And(lost.All(), kit.Not(used)))
	f.fault = kit.New(c.Module, "Framing faults", nil).Flag("fault", kit.And(c.Tick, kit.Or(endsEarly, runsOn, refused, kit.And(astray, kit.Not(lost.All())))))

	f.word = word{p.padded(c, at, f, pixel, used), p.picture.Pixel}
	f.valid, f.marks = c.Flag("sample_valid", f.step), [2]netlist.Expr{c.Data("ends_line", at.x.Last), c.Data("ends_frame", at.y.Last)}
	return f
}

// padded returns each step's word a tick later: the one used, or else the last pixel
// again, or below the picture the last line.
func (p *Plan) padded(c kit.Circuit, at raster, f framer, given netlist.Slice, used netlist.Expr) netlist.Slice {
	// A line of one word is its own last line, and could not be read as it is written.
	oneWord := kit.No
	if !kit.Never(at.y.past) {
		oneWord = f.size.levels[ir.Rows][0].where(c, "one_word", 1, p.pixels, func(length int) bool { return length <= p.pixels })
	}
	sample := c.Register("sample", given.Bits, used)
	if sample.Value = given; p.pixels > 1 {
		pixels, repeated := kit.Split(given, p.pixels), []netlist.Slice{}
		for i := range pixels {
			if beyond := kit.And(at.x.atEnd, kit.Not(p.lastWordHolds(c, f.size, i))); !kit.Never(beyond) {
				pixels[i] = c.Wire("pixel_or_last", netlist.Mux{If: beyond, Then: pixels[i-1], Else: pixels[i]})
			}
			repeated = append(repeated, kit.Split(sample.All(), p.pixels)[p.pixels-1])
		}
		sample.Value, sample.Enable = netlist.Mux{If: used, Then: joined(pixels), Else: joined(repeated)}, c.Enable(f.step, kit.Not(at.y.past))
	}
	fromAbove := kit.And(at.y.past, kit.Not(oneWord))
	if kit.Never(fromAbove) {
		return sample.All()
	}
	line := c.RAM("above", "the latest line, for the padding below", ir.Blocks(p.levels[0].Width, p.pixels), given.Bits)
	line.Write(c.Data("x_d1", at.x.Value), sample.All(), c.Flag("keeps_line", kit.And(f.step, kit.Not(at.y.past))))
	return c.Wire("padded", netlist.Mux{If: c.Data("below", fromAbove), Then: line.Read(at.x.Value, at.y.past), Else: sample.All()})
}
