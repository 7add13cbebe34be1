package formal

import "fmt"

// blockRules are the countingRules of a core whose ports differ in their beats. They
// count whole blocks: those that have gone in, less those that have come out.
func (b *bench) blockRules(l limits) [][]rule {
	pace := b.core.Pace
	lastBeat := func(beats int, passes bit) bit {
		return b.is(b.counter(beats, func(now word) word {
			return b.choose(b.and(passes, b.is(now, beats-1)), number(0, len(now)), b.step(now, passes, low))
		}), beats-1)
	}
	lastOut := lastBeat(pace.OutBeats, b.delivered())
	entered, left := b.and(b.accepted(), lastBeat(pace.InBeats, b.accepted())), b.and(b.delivered(), lastOut)
	most := b.core.Latency/pace.BlockClocks + 4 + b.core.Queued/pace.OutBeats
	inside := b.counter(most+1, func(now word) word { return b.step(now, entered, left) })
	owed := b.or(inside...)
	sets := [][]rule{{
		b.rule("a beat is repeated: more come out than went in", b.outValid, owed.not()),
		b.rule(fmt.Sprintf("a block is lost: over %d went in and did not come out", most), b.is(inside, most+1)),
		b.neverStuck(b.or(owed, b.inReady.not()), l.wait),
	}}

	// Any one block may be followed. ahead counts the blocks up to it.
	var follow bit
	ahead := b.counter(most+1, func(now word) word {
		return b.choose(follow, b.step(inside, high, left), b.step(now, low, b.and(left, b.or(now...))))
	})
	follow = b.and(b.free(), entered, b.is(ahead, 0))
	for _, s := range b.sidebands() {
		var tag bit
		tag = b.flag(func() bit { return b.mux(follow, s.in, tag) })
		want := tag
		if s.port == "m_axis_tlast" {
			want = b.and(tag, lastOut)
		}
		sets = append(sets, []rule{b.rule("order is not kept: "+s.port+" comes out with another block", b.outValid, b.is(ahead, 1), b.xor(s.out, want))})
	}
	return sets
}
