package testbench

import (
	"iter"
	"slices"

	"github.com/fbhdl/fbhdl/ir"
)

// asReady lists a frame's beats as an analysis core gives them, but for the few jobs in
// its pipelines, and for the ends of a frame that may wait for the start of the next.
func asReady(p *ir.Picture, lead []int, pixels int) iter.Seq[ir.Place] {
	return func(yield func(ir.Place) bool) {
		stripe, left, wanted := make([]int, len(p.Levels)), make([][]ir.Place, len(p.Levels)), true
		runs := func(level int) int { return ir.Blocks(p.Levels[level].Width, p.Channels*pixels) }
		// isDue reports whether a level's next stripe can leave, given some line and those before.
		isDue := func(level, line int) bool {
			return level < len(p.Levels) && stripe[level] < p.Stripes(level) && min(stripe[level]*p.Lines(level)+lead[level], p.Levels[level].Height-1) <= line
		}
		var give func(level, run int)
		give = func(level, run int) {
			if run == 0 {
				left[level] = slices.AppendSeq(left[level][:0], p.Stripe(level, stripe[level], pixels))
			}
			for ; len(left[level]) > 0 && left[level][0].X == run*pixels; left[level] = left[level][1:] {
				wanted = wanted && yield(left[level][0])
			}
			line, ends := stripe[level], run+1 == runs(level)
			if (ends || (run+1)%p.Channels == 0) && isDue(level+1, line) {
				give(level+1, run/p.Channels)
			}
			for ends && isDue(level+1, line) {
				for run := range runs(level + 1) {
					give(level+1, run)
				}
			}
			stripe[level] += bit(ends)
		}
		for range p.Stripes(0) {
			for run := range runs(0) {
				give(0, run)
			}
		}
	}
}

// disorder bounds how many beats a core can give sooner or later than asReady does, if
// its pipelines are of some depth in all.
func (b *imageBench) disorder(depth int) int {
	const overhead, most = 32, 1 << 28
	beats, scale := 0, 1
	for level := 1; level < len(b.Levels); level++ {
		scale = min(scale*b.Channels*b.Lines(level-1), most)
		lines := b.lead[level] + b.Lines(level)
		beats = min(beats+2*scale*(lines*ir.Blocks(b.Levels[level].Width, b.pixels)+2*depth+overhead), most)
	}
	return beats
}
