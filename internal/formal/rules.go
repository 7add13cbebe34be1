package formal

import "fmt"

// steadyRules each speak of two clocks in a row, and remember nothing else.
func (b *bench) steadyRules() []rule {
	wasReset, wasStalled := b.latch(func() bit { return b.reset }), b.flag(b.stalled)
	rules := []rule{
		{"m_axis_tvalid is high after reset", b.and(wasReset, b.outValid)},
		b.rule("m_axis_tvalid falls during a stall", wasStalled, b.outValid.not()),
	}
	if !b.core.Hardware.Backpressure {
		return rules[:1]
	}
	for _, name := range []string{"m_axis_tdata", "m_axis_tlast", "m_axis_tuser", "m_axis_tid"} {
		now := b.port(name)
		before := wordOf(len(now), func(i int) bit { return b.latch(func() bit { return now[i] }) })
		rules = append(rules, b.rule(name+" changes during a stall", wasStalled, b.differ(now, before)))
	}
	return rules
}

// limits are the bounds in the rules of flow.
type limits struct {
	blockBeats int // beats in a block, at either port
	inside     int // beats accepted and not yet delivered
	wait       int // clocks in a row in which a beat is owed and not offered
}

func (b *bench) limits(channels int) limits {
	rate, latency := b.core.Hardware.Rate, b.core.Latency
	beats := max(channels/rate.Samples, 1)
	return limits{beats, latency/rate.Clocks + 2*beats, latency + (beats+1)*rate.Clocks}
}

// countingRules state that nothing is lost or repeated, whatever the core's
// timing. There is a set for the counts, and one for each bit of a sideband.
func (b *bench) countingRules(l limits) [][]rule {
	inside := b.counter(l.inside+1, func(now word) word { return b.step(now, b.accepted(), b.delivered()) })
	endsBlock := func(partial word) bit { return b.and(b.accepted(), b.is(partial, l.blockBeats-1)) }
	partial := b.counter(l.blockBeats-1, func(now word) word {
		return b.choose(endsBlock(now), number(0, len(now)), b.step(now, b.accepted(), low))
	})
	owed := b.exceeds(inside, partial)
	waiting := b.and(b.outValid.not(), b.or(owed, b.inReady.not()))
	waited := b.counter(l.wait+1, func(now word) word { return b.choose(waiting, b.step(now, high, low), number(0, len(now))) })
	sets := [][]rule{{
		b.rule("a beat is repeated: more come out than went in", b.outValid, b.is(inside, 0)),
		b.rule(fmt.Sprintf("a beat is lost: over %d went in and did not come out", l.inside), b.is(inside, l.inside+1)),
		b.rule(fmt.Sprintf("a beat is lost or stuck: none is offered for over %d clocks", l.wait), b.is(waited, l.wait+1)),
	}}

	// Any one block may be followed. ahead counts the beats up to its last.
	var follow bit
	ahead := b.counter(l.inside+1, func(now word) word {
		return b.choose(follow, b.step(inside, high, b.delivered()), b.step(now, low, b.and(b.delivered(), b.or(now...))))
	})
	follow = b.and(b.free(), endsBlock(partial), b.is(ahead, 0))
	arrived := b.and(b.or(ahead...), b.exceeds(ahead, number(l.blockBeats, len(ahead))).not())
	for _, s := range b.sidebands() {
		var tag bit
		tag = b.flag(func() bit { return b.mux(follow, s.in, tag) })
		want := tag
		if s.port == "m_axis_tlast" {
			want = b.and(tag, b.is(ahead, 1))
		}
		wrong := b.or(owed.not(), b.and(arrived, b.xor(s.out, want)))
		sets = append(sets, []rule{b.rule("order is not kept: "+s.port+" comes out with another block", b.outValid, wrong)})
	}
	return sets
}

// delayLineRules state that the ports are those of a delay line of the core's
// latency, which stops during a stall and then has room for one more beat. That
// implies the counting rules, and unlike them is easy to prove at any depth.
func (b *bench) delayLineRules() [][]rule {
	var parked bit
	parked = b.flag(func() bit { return b.and(b.stalled(), b.or(parked, b.inValid)) })
	delay := func(in bit) bit {
		for range b.core.Latency {
			before := in
			var stage bit
			stage = b.flag(func() bit { return b.mux(b.stalled(), stage, before) })
			in = stage
		}
		return in
	}
	const broken = "the core is no delay line"
	sets := [][]rule{{
		b.rule(broken, b.xor(b.inReady, parked.not())),
		b.rule(broken, b.xor(b.outValid, delay(b.or(parked, b.inValid)))),
	}}
	for _, s := range b.sidebands() {
		var spare bit
		entering := func() bit { return b.mux(parked, spare, s.in) }
		spare = b.flag(entering)
		sets = append(sets, []rule{b.rule(broken, b.outValid, b.xor(s.out, delay(entering())))})
	}
	return sets
}
