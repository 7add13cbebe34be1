package formal

import "strings"

const noDelayLine = "the core is no delay line"

// delayLine is a model of a core that takes a block a clock: a line of the core's
// latency, which stops during a stall and then has room for one more beat.
//
// For frames, the first lag stages move only at a step: when a block enters, and
// in the lag clocks after a frame's last block, in which none may.
type delayLine struct {
	*bench
	lag                  int
	parked, moves, steps bit
	sets                 [][]rule
}

// delayLineRules state that the ports are those of a delayLine. That implies the
// counting rules, and unlike them is easy to prove at any depth.
func (b *bench) delayLineRules(lag int) [][]rule {
	d := &delayLine{bench: b, lag: lag, moves: b.stalled().not()}
	flushing := low
	d.parked = b.flag(func() bit { return b.and(b.or(b.stalled(), flushing), b.or(d.parked, b.inValid)) })
	taken := b.or(d.parked, b.inValid)
	if lag > 0 {
		last := d.entering(b.inputs["s_axis_tlast"][0])
		flushing = b.or(b.counter(lag, func(left word) word {
			return b.choose(b.and(d.moves, taken, last), number(lag, len(left)), b.step(left, low, b.and(d.moves, flushing)))
		})...)
		taken = b.and(taken, flushing.not())
	}
	d.steps = b.or(taken, flushing)

	valid, kept := d.behind(d.steps), d.ahead(taken)
	if lag > 0 {
		valid = b.and(d.behind(d.sameAs("step", 0, d.steps, high)), d.behind(d.sameAs("kept", 0, kept, d.steps)))
	}
	d.sets = append(d.sets, []rule{b.rule(noDelayLine, b.xor(b.inReady, d.parked.not())), b.rule(noDelayLine, b.xor(b.outValid, valid))})
	for _, s := range b.sidebands() {
		in := d.ahead(d.entering(s.in))
		if lag > 0 {
			in = d.sameAs(d.waitingWire(s.port), s.index, in, b.and(d.steps, kept))
		}
		d.sets = append(d.sets, []rule{b.rule(noDelayLine, b.outValid, b.xor(s.out, d.behind(in)))})
	}
	return d.sets
}

// entering is a bit of the parked beat, or else of the one at the port.
func (d *delayLine) entering(in bit) bit {
	var spare bit
	spare = d.flag(func() bit { return d.mux(d.parked, spare, in) })
	return d.mux(d.parked, spare, in)
}

func (d *delayLine) ahead(in bit) bit  { return d.stages(in, d.and(d.moves, d.steps), d.lag) }
func (d *delayLine) behind(in bit) bit { return d.stages(in, d.moves, d.core.Latency-d.lag) }

func (b *bench) stages(in, moves bit, count int) bit {
	for range count {
		before := in
		var stage bit
		stage = b.flag(func() bit { return b.mux(moves, before, stage) })
		in = stage
	}
	return in
}

// sameAs returns a bit of one of the core's wires in place of the model's, and
// adds the rule that they are equal when it matters. Two short proofs are far
// quicker than one through the whole line, and a wrong wire only fails the rule.
func (d *delayLine) sameAs(wire string, index int, model, matters bit) bit {
	nets := d.module.Netnames[wire].Bits
	if index >= len(nets) {
		return model
	}
	d.sets = append(d.sets, []rule{d.rule(noDelayLine, matters, d.xor(d.bit(nets[index]), model))})
	return d.bit(nets[index])
}

// waitingWire names what holds a sideband after the first lag stages.
func (d *delayLine) waitingWire(port string) (name string) {
	if port == "m_axis_tlast" {
		return "ended"
	}
	for _, s := range d.core.Netlist.Signals() {
		if strings.HasPrefix(s.Name, "user_waiting") {
			name = s.Name
		}
	}
	return name
}
