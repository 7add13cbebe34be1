package serial

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// circuit lays a plan out as logic and registers.
//
// Between words a line holds junk. From its first word on, that junk is never X
// where carry chains are used: one X would spoil a whole sum in a simulator.
type circuit struct {
	kit.Circuit
	timing
	job engine.Job
	// lines has each op's last bits, the oldest first, and then this clock's.
	lines  map[*op]digit
	relays map[string]*relay
}

func lay(m *netlist.Module, job engine.Job, p *plan) engine.Result {
	control := kit.New(m, "Timing", job.Advance)
	turn := control.Turn("turn", p.beats, job.Valid)
	kit.Noted(turn.Slice, "bit i: beat i of a block is next")
	whole := kit.Noted(control.Wire("block_whole", kit.And(job.Valid, turn.Last())), "clock 0 of a block")
	c := &circuit{Circuit: control, timing: newTiming(p, control, whole), job: job, lines: map[*op]digit{}, relays: map[string]*relay{}}
	for _, s := range job.Sidebands {
		c.relays[s.Name] = &relay{name: s.Name, stages: []netlist.Slice{s.Bits}}
	}

	c.Circuit = c.Titled("Input: each lane waits for its block, and then leaves a digit a clock")
	for _, o := range p.opsOf(inlet) {
		c.publish(o, c.serialise(o, turn))
	}
	stores := c.declareStores()
	c.Circuit = c.Titled("Arithmetic")
	step := ""
	for _, o := range p.ops {
		if o.kind == inlet || o.kind == outlet {
			continue
		}
		if o.source != "" && o.source != step {
			c.Circuit, step = c.Titled(o.source), o.source
		}
		c.publish(o, c.compute(o, stores))
	}
	c.connectStores(stores)
	result := c.scatter()
	c.closeLine()
	return result
}

func (p *plan) opsOf(k kind) []*op {
	return slices.DeleteFunc(slices.Clone(p.ops), func(o *op) bool { return o.kind != k })
}

// named returns an op's digit from a wire of its own.
func (c *circuit) named(o *op, value netlist.Expr) digit {
	return bitsOf(c.Wire(o.label(), value))
}

func (c *circuit) compute(o *op, stores []*store) digit {
	switch {
	case o.kind == adder:
		return c.add(o)
	case o.kind == scan:
		return c.scan(o)
	case o.kind == gate:
		var operands []netlist.Expr
		for _, r := range o.reads {
			operands = append(operands, c.operand(o, r, "_operand").vector())
		}
		return c.named(o, o.logic(operands))
	case o.kind == rewired:
		return c.operand(o, o.reads[0], "_operand")
	case o.kind == recall && c.streams:
		return c.recallStream(o, stores)
	}
	return c.wait(o)
}

// wait builds a hold or a recall: a register that shifts while a word enters or leaves.
func (c *circuit) wait(o *op) digit {
	in := c.operand(o, o.reads[0], "_operand")
	entering, first, last := c.passing(o.readTime, o.width), min(o.time, o.readTime), max(o.time, o.readTime)
	var moving netlist.Expr
	if span := last - first + o.width; last-first <= c.alignUp(o.width) && span <= c.frame {
		moving = c.passing(first, span)
	} else {
		moving = or(entering, c.passing(o.time, o.width))
	}
	var r *netlist.Signal
	if o.kind == hold {
		r = c.Register(o.name, c.alignUp(o.width), moving)
		r.Comment = "shifts only while a word enters or leaves"
	} else {
		if o.time < o.readTime && !c.inGates() {
			in = bitsOf(c.Wire(o.name+"_new", and(in.vector(), kit.Spread(entering, c.digit))))
		}
		r = c.State(o.name, c.alignUp(o.width), 0, moving)
		r.Comment = "a block's delay"
	}
	r.Value = shiftIn(r, in)
	return bitsOf(r.All())[:c.digit]
}

// publish extends an op's word, and starts the delay line that its readers tap.
func (c *circuit) publish(o *op, now digit) {
	length := 0
	if o.extended && o.signed {
		length = 1
	}
	for _, r := range o.readers {
		length = max(length, r.delay())
	}
	if length == 0 {
		c.lines[o] = c.extend(o, now, zero).invertIf(o.complemented)
		return
	}
	line := c.Register(o.label()+"_line", length)
	now = c.extend(o, now, line.All().Bit(length-1))
	line.Value = shiftIn(line, now)
	c.lines[o] = append(bitsOf(line.All()), now...).invertIf(o.complemented)
}

// extend repeats the sign, or zero, past an op's cut. previous is the top bit of
// the digit before.
func (c *circuit) extend(o *op, now digit, previous netlist.Expr) digit {
	if !o.extended || o.wanted <= o.cut {
		return now
	}
	from, to := o.time+o.cut, c.alignUp(o.time+o.wanted)
	if to > o.time+o.firstRead()+c.frame {
		to = o.time + o.wanted
	}
	past, split := c.between(from, to), from%c.digit
	var out digit
	for low, end := 0, 1; low < c.digit; low, end = end, end+1 {
		for end < c.digit && end != split && same(past[end], past[low]) {
			end++
		}
		if !o.signed {
			previous = netlist.InvertIf(o.complemented, zero)
		} else if low == split && low > 0 {
			previous = out[low-1]
		}
		if kit.Never(past[low]) {
			out = append(out, now[low:end]...)
			continue
		}
		sign, name := kit.Spread(previous, end-low), o.label()+"_ext"
		if end-low < c.digit {
			name += fmt.Sprint("_bit", low)
		}
		out = append(out, bitsOf(c.Wire(name, netlist.Mux{If: past[low], Then: sign, Else: now[low:end].vector()}))...)
	}
	return out
}

// tap returns a read's digit as it comes from the line.
func (c *circuit) tap(r *read) digit {
	if r == nil || r.from == nil {
		return slices.Repeat(digit{zero}, c.digit)
	}
	line := c.lines[r.from]
	end := len(line) - r.delay()
	return line[end-c.digit : end]
}

// operand returns a read's digit, with its low slots filled in.
func (c *circuit) operand(o *op, r *read, suffix string) digit {
	tap := c.tap(r)
	if r.low == 0 {
		return tap
	}
	value := tap.vector()
	if r.from != nil {
		value = and(value, netlist.Invert(c.between(o.readTime, o.readTime+r.low).vector()))
	}
	for low := 0; r.fill != nil && low < r.low; low++ {
		end := low
		for end < r.low && r.fill.Bit(end) == 1 {
			end++
		}
		value, low = or(value, c.between(o.readTime+low, o.readTime+end).vector()), end
	}
	if kit.Never(value) {
		return tap
	}
	return bitsOf(c.Wire(o.name+suffix, value))
}
