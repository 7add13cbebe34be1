package raster

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/fbhdl/fbhdl/ir"
)

// This file sizes every buffer. Sizes count runs, and times the ticks of the jobs.

// ticks returns how long a level's stripe keeps the pipelines, and beats the port.
func (p *Plan) ticks(l *level) int { return (l.runs + l.lag[ir.Rows]) * p.span }
func (p *Plan) beats(l *level) int { return l.runs * (l.lines*p.m - l.skipped()) }

// spareTicks returns how much sooner the jobs can do a frame than its pixels can pass a
// port, if levels overlap their frames or if none does.
func (p *Plan) spareTicks(overlapping bool) int {
	spare := p.picture.Height * ir.Blocks(p.picture.Width, p.pixels)
	for _, l := range p.levels {
		spare -= p.ticks(l) * (l.stripes + l.lag[ir.Columns]*number(!overlapping || !l.overlaps))
	}
	return spare
}

func (p *Plan) whyItPauses() string {
	for _, l := range p.levels {
		size := l.Size
		if l.index == 0 {
			size = p.picture.Size
		}
		switch {
		case l.lag[ir.Columns] > 1:
			return "this bank needs time after each line that ends a frame"
		case size != l.Whole():
			return fmt.Sprintf("level %d pads %d by %d samples to whole blocks", l.index, size.Width, size.Height)
		case size.Width%(p.m*p.pixels) != 0:
			return fmt.Sprintf("the subbands of level %d do not fill their beats of %d", l.index, p.pixels)
		}
	}
	switch {
	case p.side == ir.Synthesis && p.hardware.CoarseFirst:
		return "in the coarse-first sequence the core needs time to finish each frame"
	case p.spareTicks(true) < 0:
		return "the levels have more work than their pipelines have time"
	}
	return ""
}

// drought bounds the ticks by which the jobs of analysis can fall behind a busy port.
// Those that start a line give nothing, nor do those of a frame's first stripe.
func (p *Plan) drought() int {
	ticks, net, worst := 0, 0, 0
	// With long lines, the levels start theirs far enough apart for the queue to refill.
	apart := p.hardware.Backpressure && p.picture.RowLevels == 0 && p.levels[len(p.levels)-1].runs >= p.depth()
	for _, l := range p.levels {
		if own := l.lag[ir.Rows] * p.span; apart {
			ticks = max(ticks, own)
		} else {
			ticks += own + number(l.lines == 1)
		}
		if p.Pauses != "" {
			continue
		}
		// A stripe comes only with one of each finer level, and of every level along rows with the last.
		if net += p.ticks(l) - p.beats(l); !l.handsOn || p.levels[l.index+1].lines > 1 {
			worst = max(worst, net)
		}
	}
	for _, l := range p.levels {
		if l.lag[ir.Columns] > 0 && !l.overlaps && p.Pauses == "" {
			worst += p.ticks(l) * (1 + number(l.index > 0))
		}
	}
	return ticks + worst
}

// rowsFor returns the length of a queue whose rows, but for one, outlast some ticks.
func (p *Plan) rowsFor(ticks int) int {
	for rows := 1; ; rows++ {
		lowpasses := ir.Blocks(rows, p.m) * p.levels[0].skipped()
		if p.picture.RowLevels > 0 {
			lowpasses = rows
		}
		if rows*p.m-lowpasses > ticks {
			return rows + 1
		}
	}
}

// inFlight bounds the runs of a level whose words are in the pipelines, to or from the
// level before. That has a job every span at most, and a line's last run may be short.
func (p *Plan) inFlight(l *level) int {
	words := p.depth()/p.span + 1
	return min(words/p.m+words/ir.Blocks(l.size[ir.Rows].least, p.pixels)+3, words+2)
}

// reserve is the runs by which a buffer that stops its writer is larger than what it
// counts: two being read, one being written, and two that come before the writer stops.
const reserve = 5

func powerOfTwoFrom(n int) int { return 1 << bits.Len(uint(n-1)) }

// analysisBuffers returns the size of each level's line buffers. A coarser level has
// its jobs as the stripe's newest line arrives, so that needs room only for those in flight.
func (p *Plan) analysisBuffers() (runs [][]int) {
	for _, l := range p.levels {
		own := make([]int, l.lines)
		for line := range own {
			if own[line] = powerOfTwoFrom(p.inFlight(l)); line != l.prompt-1 {
				own[line] = max(l.runs, p.inFlight(l)+2)
			}
		}
		runs = append(runs, own)
	}
	for line, peak := range p.backlog() {
		if runs[0][line] = peak + reserve; line != p.levels[0].prompt-1 {
			runs[0][line] = max(peak, p.levels[0].runs+1) + reserve
		}
	}
	return runs
}

// backlog returns the most runs that each of the first level's buffers holds, if frames
// come at the full rate and the port never rests. It follows some frames stripe by stripe:
// one of the first level takes the port for longer if coarser ones come with it.
func (p *Plan) backlog() (peaks []int) {
	const frames = 4
	if p.span == 1 { // no line waits for another, and the port only for the pipeline
		return []int{2*p.depth() + p.drought()}
	}
	first, period, scale := p.levels[0], 1, 1
	for _, l := range p.levels {
		period, scale = period*l.lines, scale*p.m
	}
	lineTime := first.runs * p.m * scale
	height := min(ir.Blocks(first.Height, period), frames) * period

	// A visit is a stripe's reading of a line, and next each level's coming step.
	type visit struct{ line, start, end int }
	visits, next, arrived := make([][]visit, first.lines), make([]int, len(p.levels)), make([]int, len(p.levels))
	heights, shares := []int{height}, []int{lineTime / p.m}
	for i, l := range p.levels {
		heights, shares = append(heights, heights[i]/l.lines), append(shares, shares[i]/p.m)
	}
	// step returns the lines that a level's coming step takes, by buffer, and whether it gives any.
	step := func(l *level) (lines map[int]int, newest int, gives bool) {
		stripes, lag := heights[l.index+1], l.lag[ir.Columns]
		perFrame := stripes + lag*number(!l.overlaps)
		frame, at := next[l.index]/perFrame, next[l.index]%perFrame
		lines, newest, gives = map[int]int{}, -1, at >= lag || l.overlaps && frame > 0
		for line, late := range l.late {
			block := at - late
			if y := frame*heights[l.index] + block*l.lines + line; block < stripes && (block >= 0 || l.overlaps && frame > 0) {
				lines[line], newest = y, max(newest, y)
			}
		}
		return lines, newest, gives
	}
	var run func(l *level, gives bool) int
	run = func(l *level, gives bool) (time int) {
		if next[l.index]++; !gives {
			return 0
		}
		if time = shares[l.index] * (l.lines*p.m - l.skipped()); l.handsOn {
			coarser := p.levels[l.index+1]
			for arrived[coarser.index]++; ; {
				_, newest, gives := step(coarser)
				if newest >= arrived[coarser.index] {
					break
				}
				time += run(coarser, gives)
			}
		}
		return time
	}
	for end := 0; ; {
		lines, newest, gives := step(first)
		if newest >= frames*height+period {
			break
		}
		start := max(end, newest*lineTime)
		end = max(start+run(first, gives), (newest+1)*lineTime, start+1)
		for line, y := range lines {
			visits[line] = append(visits[line], visit{y, start, end})
		}
	}

	// A job waits for its turn, and then reads for as long.
	late := (max(2*p.depth(), (p.m+2)*p.pace) + p.drought()) * scale
	if !p.hardware.Backpressure && p.anyOverlaps() {
		// A source may resume just as every level has begun to end its frame alone.
		for _, l := range p.levels {
			late += (p.ticks(l) + max(p.ticks(l), p.beats(l))*(1+number(l.index > 0))) * scale
		}
	}
	for _, own := range visits {
		peak, oldest := 0, 0
		for i, v := range own {
			// A buffer is fullest as a line ends, since it fills faster than it drains.
			now := (v.line+1)*lineTime - late
			for own[oldest].end <= now {
				oldest++
			}
			reading := own[oldest]
			peak = max(peak, (i+1-oldest)*first.runs-max(now-reading.start, 0)*first.runs/(reading.end-reading.start))
		}
		peaks = append(peaks, peak)
	}
	return peaks
}

// synthesisBuffers returns the size of each level's line buffers. A coarser level works as
// the finer one reads its stripe's oldest line, so that needs room only for those in flight.
func (p *Plan) synthesisBuffers() (runs [][]int) {
	for _, l := range p.levels {
		own := make([]int, l.lines)
		for line := range own {
			switch own[line] = l.runs + p.inFlight(l); {
			case l.index == 0 && p.m == 2 && p.hardware.Backpressure && !p.isCramped():
				own[line] += l.runs / 2 // for the output, while coarser levels have the pipelines
			case p.pace > 1:
				own[line] += ir.Blocks(l.runs*line, p.m) // the next stripe comes evenly, while the lines before this one leave
			case l.index == 0:
				own[line] += l.runs
			case line == l.prompt%l.lines && !p.hardware.CoarseFirst:
				own[line] = powerOfTwoFrom(p.inFlight(l) + 1)
			}
		}
		runs = append(runs, own)
	}
	return runs
}

// isCramped reports whether the jobs keep up only if frames overlap, which takes a backlog.
func (p *Plan) isCramped() bool { return p.Pauses == "" && p.spareTicks(false) < p.depth() }

// queues returns how many runs of coefficients each level of synthesis must hold.
//
// A level's stripe waits for its lowpass, that for a stripe of the next level, and so on.
// The analysis core gives a coarser stripe along with the finer one that makes its newest
// line, no later than the jobs in flight. So lead counts the stripes of a level from one
// that waits to the last that it waits for. A queue that holds them all is never full unless
// its oldest run has all that it needs: the core cannot deadlock. In the coarse-first
// sequence nothing waits, and a queue only covers the pipelines.
func (p *Plan) queues() []int {
	runs, a := make([]int, len(p.levels)), p.analysis
	lead, behind := 0, 0
	for i := len(p.levels) - 1; i >= 0; i-- {
		l := p.levels[i]
		if runs[i] = p.depth()/p.span + 2; a == nil {
			continue
		}
		if l.handsOn {
			up, down := p.levels[i+1], a.levels[i+1]
			lead = up.lines*lead + up.needs() + down.lead()
			// Along the line too, each level lags a few runs.
			behind = p.m * (behind + up.lag[ir.Rows] + down.lag[ir.Rows] + 2)
			runs[i] += min(behind, l.runs) + (len(p.levels)-1-i)*(p.depth()+a.depth())/p.span
		}
		stripes := lead + 1
		if !p.picture.Resizable {
			// Each coarser level ends a frame, at the latest, as it starts the next.
			stripes = min(stripes, (len(p.levels)-i+1)*l.stripes)
		}
		// The rest keeps the input from stopping.
		switch lag := l.lag[ir.Columns]; {
		case p.isCramped():
			stripes += 3*l.stripes + 2
		case len(p.levels) == 1 && lag == 0:
			stripes = 0
		case p.Pauses == "" && (!p.hardware.Backpressure || lag > 0 && !(l.overlaps && a.levels[i].overlaps)):
			stripes += 2
		}
		runs[i] += stripes * l.runs
	}
	return runs
}

// needs returns the most lines by which a line of synthesis lies before the last stripe that it needs.
func (l *level) needs() (lines int) {
	for line, late := range l.late {
		lines = max(lines, l.lines*late-line)
	}
	return lines
}

// planQueues also makes room for the order of the first release, if that costs little. Its
// analysis core gave a stripe only after the last line of a whole block, and spread it over
// the time of the next. Each level moved once for each block of the one before.
func (p *Plan) planQueues() {
	const spare, mostExtraBits = 1, 256 << 10
	if p.queued = p.queues(); !p.released {
		return
	}
	runs, lead, slow, extra := slices.Clone(p.queued), 1, 0, 0
	for i := len(p.levels) - 2; i >= 0 && extra <= mostExtraBits; i-- {
		l, up := p.levels[i], p.levels[i+1]
		lead = p.m*lead + up.needs() + p.m*(p.analysis.levels[i+1].lag[ir.Columns]+1) - 1
		slow = p.m*p.m*slow + p.analysis.depth()
		runs[i] = max(runs[i], (lead+spare)*l.runs+slow+p.depth())
		extra += (runs[i] - p.queued[i]) * (p.m*p.m - 1) * p.picture.Bits
	}
	if p.NeedsItsOwnAnalysis = extra > mostExtraBits; !p.NeedsItsOwnAnalysis {
		p.queued = runs
	}
}
