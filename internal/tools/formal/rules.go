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
	rules = append(rules, rule{"s_axis_tready is high in reset", b.and(b.reset, b.inReady)})
	names := []string{"m_axis_tdata", "m_axis_tlast", "m_axis_tuser", "m_axis_tid"}
	if b.core.Chain != nil {
		names = names[:1] // the others come from a queue, and hold if they keep their order
	}
	for _, name := range names {
		now := b.port(name)
		before := wordOf(len(now), func(i int) bit { return b.latch(func() bit { return now[i] }) })
		rules = append(rules, b.rule(name+" changes during a stall", wasStalled, b.differ(now, before)))
	}
	return rules
}

// limits are the bounds in the rules of flow.
type limits struct {
	blockBeats int // beats in a block, at the input
	inside     int // beats accepted and not yet delivered
	wait       int // clocks in a row in which a beat is owed and not offered
	lag        int // blocks that a frame holds back until more come, or it ends
}

func (s *subject) limits() limits {
	rate, latency, beats := s.core.Hardware.Rate, s.core.Latency, max(s.core.Pace.InBeats, 1)
	return limits{beats, latency/rate.Clocks + 2*beats + s.core.Queued, latency + max(beats*rate.Clocks, s.core.Pace.BlockClocks) + rate.Clocks, s.lag}
}

// outlasts returns the bit that says that a wait has lasted over some ticks.
func (b *bench) outlasts(waiting, tick bit, ticks int) bit {
	waited := b.counter(ticks+1, func(now word) word { return b.choose(waiting, b.step(now, tick, low), number(0, len(now))) })
	return b.is(waited, ticks+1)
}

// neverStuck bounds the clocks in a row in which a beat is owed and none is offered.
func (b *bench) neverStuck(owed bit, wait int) rule {
	return b.rule(fmt.Sprintf("a beat is lost or stuck: none is offered for over %d clocks", wait), b.outlasts(b.and(b.outValid.not(), owed), high, wait))
}

// heldBack counts the beats of a frame's latest blocks, whose results wait for more input.
func (b *bench) heldBack(l limits, endsBlock bit) word {
	most := (l.lag+1)*l.blockBeats - 1
	return b.counter(most, func(now word) word {
		later := b.choose(b.and(b.accepted(), b.is(now, most)), number(l.lag*l.blockBeats, len(now)), b.step(now, b.accepted(), low))
		return b.choose(b.and(endsBlock, b.inputs["s_axis_tlast"][0]), number(0, len(now)), later)
	})
}

// countingRules state that nothing is lost or repeated, whatever the core's
// timing. There is a set for the counts, and one for each bit of a sideband.
func (b *bench) countingRules(l limits) [][]rule {
	inside := b.counter(l.inside+1, func(now word) word { return b.step(now, b.accepted(), b.delivered()) })
	in := b.tally(b.accepted(), l.blockBeats)
	owed := b.exceeds(inside, in.place)
	if l.lag > 0 {
		owed = b.exceeds(inside, b.heldBack(l, in.ends))
	}
	sets := [][]rule{{
		b.rule("a beat is repeated: more come out than went in", b.outValid, b.is(inside, 0)),
		b.rule(fmt.Sprintf("a beat is lost: over %d went in and did not come out", l.inside), b.is(inside, l.inside+1)),
		b.neverStuck(b.or(owed, b.inReady.not()), l.wait),
	}}

	follow, ahead := b.followAny(inside, l.inside, in.ends, b.delivered()) // a block, by its last beat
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
