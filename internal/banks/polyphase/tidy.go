package polyphase

import (
	"cmp"
	"math"
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/lists"
)

// simplest returns the short dyadic that an irrational equals as far as
// float64 taps can tell, or else the number itself.
func simplest(x exact.Number) exact.Number {
	if !x.Irrational() {
		return x
	}
	code := math.Ldexp(x.Float(), 16)
	if whole := math.Round(code); math.Abs(code-whole) < 0x1p-24 && math.Abs(whole) < 0x1p30 {
		return exact.Frac(int(whole), 1<<16)
	}
	return x
}

// owed is what a lane of the original steps is, in terms of the tidy ones:
// a lane of theirs, scaled and delayed.
type owed struct {
	lane   int
	factor exact.Number
	blocks int
}

// tidier moves orders, delays, signs and perhaps scales to the end of a ladder,
// so that lifts meet and merge.
type tidier struct {
	steps []ladder.Step
	lanes []owed
}

func tidy(steps []ladder.Step, channels int, deferScales bool) []ladder.Step {
	t := tidier{lanes: lists.Map(ladder.Span(0, channels), func(i int) owed { return owed{i, exact.Int(1), 0} })}
	for _, s := range steps {
		t.add(s, deferScales)
	}
	if from := lists.Map(t.lanes, func(o owed) int { return o.lane }); !slices.IsSorted(from) {
		t.steps = append(t.steps, ladder.Order(from...))
	}
	for k := range t.lanes {
		t.lanes[k].lane = k
		t.payScale(k)
	}
	delays := lists.Map(t.lanes, func(o owed) int { return o.blocks })
	t.delayAll(delays, min(0, slices.Min(delays)))
	return t.finished()
}

func (t *tidier) add(s ladder.Step, deferScales bool) {
	switch s.Kind {
	case ladder.KindLift:
		to := t.lanes[s.Lanes[0]]
		t.lift(to.lane, lists.Map(s.Taps, func(tap ladder.Tap) ladder.Tap {
			from := t.lanes[tap.From]
			return ladder.Tap{From: from.lane, Coefficient: tap.Coefficient.Mul(from.factor).Quo(to.factor), Offset: tap.Offset - from.blocks + to.blocks}
		}))
	case ladder.KindScale:
		o := &t.lanes[s.Lanes[0]]
		if o.factor = simplest(o.factor.Mul(s.Factor)); o.factor.Sign() == 0 {
			o.factor = s.Factor // far too small to be right, as the rating will find
		}
		if !deferScales && !exact.IsUnit(o.factor.Rat()) {
			t.payScale(s.Lanes[0])
		}
	case ladder.KindDelay:
		for _, lane := range s.Lanes {
			t.lanes[lane].blocks += s.Blocks
		}
	case ladder.KindOrder:
		old := slices.Clone(t.lanes)
		for i, lane := range s.Lanes {
			t.lanes[lane] = old[s.From[i]]
		}
	default:
		t.pair(s)
	}
}

// pair emits a step on two lanes, which may go on owing only what both owe.
func (t *tidier) pair(s ladder.Step) {
	a, b := &t.lanes[s.Lanes[0]], &t.lanes[s.Lanes[1]]
	if ratio := simplest(b.factor.Quo(a.factor)); ratio.Cmp(exact.Int(1)) != 0 && ratio.Sign() != 0 {
		t.steps = append(t.steps, ladder.Scale(b.lane, ratio))
	}
	b.factor = a.factor
	for _, o := range []*owed{a, b} {
		if extra := o.blocks - min(a.blocks, b.blocks); extra > 0 {
			t.steps, o.blocks = append(t.steps, ladder.Delay(extra, o.lane)), o.blocks-extra
		}
	}
	s.Lanes = []int{a.lane, b.lane}
	t.steps = append(t.steps, s)
}

func (t *tidier) payScale(k int) {
	if o := &t.lanes[k]; o.factor.Cmp(exact.Int(1)) != 0 {
		t.steps, o.factor = append(t.steps, ladder.Scale(o.lane, o.factor)), exact.Int(1)
	}
}

// delayAll delays each lane by its blocks beyond least, a step for each amount.
func (t *tidier) delayAll(delays []int, least int) {
	for _, blocks := range slices.Compact(slices.Sorted(slices.Values(delays))) {
		if blocks > least {
			lanes := slices.DeleteFunc(ladder.Span(0, len(delays)), func(k int) bool { return delays[k] != blocks })
			t.steps = append(t.steps, ladder.Delay(blocks-least, lanes...))
		}
	}
}

// lift joins the latest lift to the same lane, if no step since then reads that
// lane or writes one that the taps read.
func (t *tidier) lift(to int, taps []ladder.Tap) {
	reads := func(taps []ladder.Tap, lane int) bool {
		return slices.ContainsFunc(taps, func(tap ladder.Tap) bool { return tap.From == lane })
	}
	for i, s := range slices.Backward(t.steps) {
		if s.Kind == ladder.KindLift && s.Lanes[0] == to {
			t.steps[i].Taps = append(s.Taps, taps...)
			return
		}
		if reads(s.Taps, to) || slices.ContainsFunc(s.Lanes, func(lane int) bool { return lane == to || reads(taps, lane) }) {
			break
		}
	}
	t.steps = append(t.steps, ladder.LiftTaps(to, taps...))
}

// finished sorts each lift's taps, adds up those on one sample, and drops zeros.
func (t *tidier) finished() []ladder.Step {
	order := func(a, b ladder.Tap) int { return cmp.Or(a.From-b.From, a.Offset-b.Offset) }
	for i, s := range t.steps {
		var merged []ladder.Tap
		for _, tap := range slices.SortedStableFunc(slices.Values(s.Taps), order) {
			if last := len(merged) - 1; last >= 0 && order(merged[last], tap) == 0 {
				merged[last].Coefficient = merged[last].Coefficient.Add(tap.Coefficient)
			} else {
				merged = append(merged, tap)
			}
		}
		for j := range merged {
			merged[j].Coefficient = simplest(merged[j].Coefficient)
		}
		t.steps[i].Taps = slices.DeleteFunc(merged, func(tap ladder.Tap) bool { return tap.Coefficient.Sign() == 0 })
	}
	return slices.DeleteFunc(t.steps, func(s ladder.Step) bool { return s.Kind == ladder.KindLift && len(s.Taps) == 0 })
}
