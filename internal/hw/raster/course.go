package raster

import (
	"math"

	"github.com/fbhdl/fbhdl/ir"
)

const plenty = math.MaxInt / 4

// A course counts a level's jobs through frame after frame, with no regard to time.
type course struct {
	*level
	m, words int // in a run, and in a line
	// merged is set if a frame's last stripe always waits to be the next frame's first too.
	merged    bool
	step, job int
	// fed counts the runs of the steps with data, and given those of the steps with results.
	fed, given int
	// moved counts the runs that have left or entered each line's buffer.
	moved []int
}

func (p *Plan) newCourse(l *level, merged bool) *course {
	return &course{level: l, m: p.m, words: ir.Blocks(l.Width, p.pixels), merged: merged && l.overlaps, moved: make([]int, l.lines)}
}

// place returns the step's frame, and its number there.
func (c *course) place() (frame, step int) {
	steps := c.stripes + c.lag[ir.Columns]*number(!c.merged)
	return c.step / steps, c.step % steps
}

func (c *course) takes() bool { _, step := c.place(); return step < c.stripes }

func (c *course) gives() bool {
	frame, step := c.place()
	return step >= c.lag[ir.Columns] || c.merged && frame > 0
}

// lineAt returns the line that the step has in a buffer, counted over all frames, or -1.
func (c *course) lineAt(buffer int) int {
	frame, step := c.place()
	if c.merged && frame > 0 && step < c.late[buffer] {
		frame, step = frame-1, step+c.stripes
	}
	if !c.hasLine(buffer)(step, c.Height) {
		return -1
	}
	return frame*c.Height + (step-c.late[buffer])*c.lines + buffer
}

// goTo does the step's jobs up to some one, and reports whether that ends it. The line
// buffers are on the side of the results in synthesis, and of the data in analysis.
func (c *course) goTo(job int, side ir.Side) bool {
	lag := c.lag[ir.Rows]
	job = min(max(job, c.job), c.runs+lag)
	in, out := min(job, c.runs)-min(c.job, c.runs), max(job, lag)-max(c.job, lag)
	c.fed, c.given = c.fed+in*number(c.takes()), c.given+out*number(c.gives())
	if side == ir.Synthesis {
		in = out
	}
	for buffer := range c.moved {
		c.moved[buffer] += in * number(c.lineAt(buffer) >= 0)
	}
	if c.job = job; job < c.runs+lag {
		return false
	}
	c.step, c.job = c.step+1, 0
	return true
}

// runsIn returns how many whole runs of a buffer lie among the level's first words.
func (c *course) runsIn(buffer, words int) int {
	line := words / c.words
	frame, y := line/c.Height, line%c.Height
	runs := c.runs * (frame*ir.Blocks(max(c.Height-buffer, 0), c.lines) + ir.Blocks(max(y-buffer, 0), c.lines))
	return runs + number(y%c.lines == buffer)*(words%c.words/c.m)
}

func (c *course) newestLine() int {
	newest := -1
	for buffer := range c.lines {
		newest = max(newest, c.lineAt(buffer))
	}
	return newest
}

// analyse does every job that some words allow, and returns the runs given.
func (c *course) analyse(words int) int {
	for {
		job := plenty
		if have := max(words, 0) - c.newestLine()*c.words; have < c.words {
			job = have / c.m
		}
		if !c.goTo(job, ir.Analysis) {
			return c.given
		}
	}
}

// wordsFor returns the fewest words from which analysis can give some runs, which never fall.
func (c *course) wordsFor(runs int) int {
	for !c.gives() || c.given+c.runs < runs {
		c.goTo(plenty, ir.Analysis)
	}
	if line := c.newestLine(); line >= 0 {
		return line*c.words + min((runs-c.given+c.lag[ir.Rows])*c.m, c.words)
	}
	frame, _ := c.place()
	return (frame + 1) * c.Height * c.words
}

// synthesise does every job that some runs allow, if the buffers have given up some words.
func (c *course) synthesise(runs int, sizes []int, read int) {
	for {
		job := plenty
		if left := runs - c.fed; c.takes() && min(c.job, c.runs)+left < c.runs {
			job = c.job + left
		}
		for buffer, size := range sizes {
			if c.lineAt(buffer) >= 0 {
				job = min(job, max(c.job, c.lag[ir.Rows])+size+c.runsIn(buffer, read)-c.moved[buffer])
			}
		}
		if !c.goTo(job, ir.Synthesis) {
			return
		}
	}
}

// readable returns how far synthesis's words can be read, from some word on.
func (c *course) readable(from int) int {
	for line := from / c.words; ; line++ {
		buffer := line % c.Height % c.lines
		if held := c.moved[buffer] - c.runsIn(buffer, line*c.words); held < c.runs {
			return line*c.words + held*c.m
		}
	}
}
