package formal

import "fmt"

// A tally counts the beats that pass a place, in blocks.
type tally struct {
	passes bit
	place  word // of the next beat in its block
	last   bit  // the next beat ends a block,
	ends   bit  // and passes now
}

func (b *bench) tally(passes bit, beats int) tally {
	return b.gatedTally(beats, func(bit) bit { return passes })
}

// gatedTally is for beats that are let pass according to whether they would end a block.
func (b *bench) gatedTally(beats int, passes func(last bit) bit) (t tally) {
	t.place = b.counter(beats-1, func(now word) word { return b.choose(t.ends, number(0, len(now)), b.step(now, t.passes, low)) })
	t.last = b.is(t.place, beats-1)
	t.passes = passes(t.last)
	t.ends = b.and(t.passes, t.last)
	return t
}

// between counts the blocks that have passed one place and not another, up to one more than most.
func (b *bench) between(in, out tally, most int) word {
	return b.counter(most+1, func(now word) word { return b.step(now, in.ends, out.ends) })
}

// followAny lets the prover pick any one thing as it enters a queue that holds some inside.
// ahead counts the things up to the picked one, and is 0 while none is followed.
func (b *bench) followAny(inside word, most int, enters, leaves bit) (follow bit, ahead word) {
	ahead = b.counter(most+1, func(now word) word {
		return b.choose(follow, b.step(inside, high, leaves), b.step(now, low, b.and(leaves, b.or(now...))))
	})
	follow = b.and(b.free(), enters, b.is(ahead, 0))
	return follow, ahead
}

// wholeBlockRules state that only whole blocks come out, and none that did not go in.
func (b *bench) wholeBlockRules(offered bit, inside word, most int) []rule {
	return []rule{
		b.rule("a beat is repeated: more come out than went in", offered, b.is(inside, 0)),
		b.rule(fmt.Sprintf("a block is lost: over %d went in and did not come out", most), b.is(inside, most+1)),
	}
}

// blockRules are the countingRules of a core whose ports differ in their beats. They
// count whole blocks: those that have gone in, less those that have come out.
func (b *bench) blockRules(l limits) [][]rule {
	pace := b.core.Pace
	in, out := b.tally(b.accepted(), pace.InBeats), b.tally(b.delivered(), pace.OutBeats)
	most := b.core.Latency/pace.BlockClocks + 4 + b.core.Queued/pace.OutBeats
	inside := b.between(in, out, most)
	counts := append(b.wholeBlockRules(b.outValid, inside, most), b.neverStuck(b.or(b.or(inside...), b.inReady.not()), l.wait))
	sets := [][]rule{counts}

	follow, ahead := b.followAny(inside, most, in.ends, out.ends)
	for _, s := range b.sidebands() {
		var tag bit
		tag = b.flag(func() bit { return b.mux(follow, s.in, tag) })
		want := tag
		if s.port == "m_axis_tlast" {
			want = b.and(tag, out.last)
		}
		sets = append(sets, []rule{b.rule("order is not kept: "+s.port+" comes out with another block", b.outValid, b.is(ahead, 1), b.xor(s.out, want))})
	}
	return sets
}
