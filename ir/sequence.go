package ir

import (
	"iter"
	"slices"
)

// Place is where a beat of coefficients starts: an index into Subbands, and a column
// and a row of that subband. The beat holds the next columns too.
type Place struct{ Subband, X, Y int }

// Stripe lists one row of a level's blocks, in beats of some pixels: a run of as many
// blocks after another, and in a run by rising ID.
func (p *Picture) Stripe(level, row, pixels int) iter.Seq[Place] {
	return func(yield func(Place) bool) {
		first := slices.IndexFunc(p.Subbands, func(s Subband) bool { return s.Level == level })
		for x := 0; x < Blocks(p.Levels[level].Width, p.Channels); x += pixels {
			for i := first; i < len(p.Subbands) && p.Subbands[i].Level == level; i++ {
				if s := p.Subbands[i]; x < s.Width && row < s.Height && !yield(Place{i, x, row}) {
					return
				}
			}
		}
	}
}

// Lines returns how many lines a level's stripe stands for.
func (p *Picture) Lines(level int) int {
	if level >= len(p.Levels)-p.RowLevels {
		return 1
	}
	return p.Channels
}

// Stripes counts a level's rows of blocks.
func (p *Picture) Stripes(level int) int { return Blocks(p.Levels[level].Height, p.Lines(level)) }

// CoarseFirst lists a frame's beats in the order of image.sequence = "coarse_first".
func (p *Picture) CoarseFirst(synthesis *Pyramid, pixels int) iter.Seq[Place] {
	return func(yield func(Place) bool) {
		for level, stripe := range p.CoarseFirstStripes(synthesis) {
			for place := range p.Stripe(level, stripe, pixels) {
				if !yield(place) {
					return
				}
			}
		}
	}
}

// CoarseFirstStripes lists that order as levels and their stripes. Each stripe comes whole,
// just before the first finer stripe that needs it.
func (p *Picture) CoarseFirstStripes(synthesis *Pyramid) iter.Seq2[int, int] {
	return func(yield func(level, stripe int) bool) {
		sent := make([]int, len(p.Levels))
		var sendUpTo func(level, last int) bool
		sendUpTo = func(level, last int) bool {
			for ; sent[level] <= min(last, p.Stripes(level)-1); sent[level]++ {
				if next := level + 1; next < len(p.Levels) && !sendUpTo(next, sent[level]/p.Lines(next)+synthesis.Levels[next].Lag(Columns)) {
					return false
				}
				if !yield(level, sent[level]) {
					return false
				}
			}
			return true
		}
		sendUpTo(0, p.Stripes(0)-1)
	}
}

// Lag returns how many blocks late a level's pass along an axis is, or 0 if it has none.
func (l Level) Lag(a Axis) int {
	for _, p := range l.Passes {
		if p.Axis == a {
			return p.Kernel.Ends.Lag
		}
	}
	return 0
}
