package serial

import (
	"fmt"
	"strings"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/ir"
)

// A style is one way of building the engine.
type style struct {
	digit int // bits a clock
	// aligned starts every word at the bottom of a digit, which keeps long
	// carry chains whole.
	aligned bool
	// columns gathers the output bit by bit; otherwise it waits in a queue of words.
	columns bool
	// saturatesLast has limiters at the port in place of one for each lane.
	saturatesLast bool
}

// A plan is the ops of a job, and when each happens. Clock 0 is that of a
// block's last input beat.
type plan struct {
	style
	ops           []*op
	fields, beats int // codes in a beat, and beats in a block
	spacing       int // clocks from beat to beat
	period, frame int // clocks, and bit-times, from block to block
	perStage      int
	streams       bool
	firstOut      int // the clock of the first output beat
}

func newPlan(ops []*op, job engine.Job, s style) (*plan, error) {
	h := job.Hardware
	p := &plan{
		style: s, ops: ops, fields: h.Rate.Samples, beats: job.Graph.Channels() / h.Rate.Samples,
		spacing: h.Rate.Clocks, perStage: h.AddersPerStage, streams: h.Streams > 1,
	}
	p.period = p.beats * p.spacing
	p.frame = p.period * p.digit
	if !p.columns {
		p.padOutlets()
	}
	p.separateLongReads()
	if err := p.schedule(); err != nil {
		return nil, err
	}
	p.insertHolds()
	p.chooseExtensions()
	if !p.inGates() && h.Target == ir.ICE40 {
		p.choosePolarity()
	}
	return p, nil
}

// clocks returns how many clocks some bits take to pass.
func (p *plan) clocks(bits int) int { return ceilDiv(bits, p.digit) }

func (p *plan) alignUp(time int) int { return p.clocks(time) * p.digit }

func (p *plan) alignDown(time int) int { return floorDiv(time, p.digit) * p.digit }

// beat returns the beat that carries an inlet or an outlet.
func (p *plan) beat(o *op) int { return o.lane / p.fields }

// inGates reports whether adders are so short that a carry chain would not pay.
func (p *plan) inGates() bool { return p.digit <= 4 }

// text lists when each word's first bit passes.
func (p *plan) text() string {
	var text strings.Builder
	fmt.Fprintf(&text, "; %d bits a clock, %d clocks a block\n", p.digit, p.period)
	for _, o := range p.ops {
		fmt.Fprintf(&text, "clock %2d, bit %d: %2d bits of %s\n", floorDiv(o.time, p.digit), o.time-p.alignDown(o.time), o.width, o.name)
	}
	return text.String()
}
