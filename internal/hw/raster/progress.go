package raster

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/ir"
)

// This file checks the sizes of the buffers against every job of a frame, by counting. More
// data or more room never holds a job back, so the least of each stands for every timing. A
// size that could fall short is raised.

// inPipeline bounds the jobs whose results cannot yet be used.
func (p *Plan) inPipeline() int { return ir.Blocks(p.depth(), p.span) }

// secureLowpasses makes sure that no coarser level's line buffers overflow in analysis, for
// nothing stops their writer. A job starts only if the next level has done all that it can.
func (p *Plan) secureLowpasses(sizes [][]int) {
	for _, l := range p.levels[1:] {
		c, flying := p.newCourse(l, true), p.inPipeline()
		for word := 0; word < flying+2*l.Height*c.words; {
			c.analyse(word - flying)
			line, buffer := word/c.words, word/c.words%l.Height%l.lines
			size := &sizes[l.index][buffer]
			*size = max(*size, c.runsIn(buffer, word)+1-c.moved[buffer])
			word = line*c.words + min((c.moved[buffer]+*size-c.runsIn(buffer, line*c.words))*p.m, c.words)
		}
	}
}

// A drain is a synthesis core whose sink takes all that it is given.
type drain struct {
	courses  []*course
	buffered [][]int
	// given counts the runs that each level's queue has taken, and sent the words of the output.
	given []int
	sent  int
}

func (p *Plan) newDrain(merged bool) *drain {
	d := &drain{buffered: p.buffered, given: make([]int, len(p.levels))}
	for _, l := range p.levels {
		d.courses = append(d.courses, p.newCourse(l, merged))
	}
	return d
}

// settle does every job that can be done.
func (d *drain) settle() {
	for moves := true; moves; {
		sent := d.courses[0].readable(d.sent)
		moves, d.sent = sent > d.sent, sent
		for i, c := range slices.Backward(d.courses) {
			runs, read, before := d.given[i], d.sent, [2]int{c.step, c.job}
			if c.empty() {
				runs = plenty
			}
			if c.handsOn {
				runs = min(runs, d.courses[i+1].readable(c.fed))
			}
			if i > 0 {
				read = d.courses[i-1].fed
			}
			c.synthesise(runs, d.buffered[i], read)
			moves = moves || before != [2]int{c.step, c.job}
		}
	}
}

var errStalls = errors.New("the synthesis core could stall for good, which is a fault in fbhdl; try another image.sequence or size")

// secureQueues makes sure that synthesis cannot deadlock: whenever a beat waits for room in
// its level's queue, the beats that must have come before it let that queue move.
func (p *Plan) secureQueues() error {
	if p.hardware.CoarseFirst {
		return p.drainsCoarseFirst()
	}
	for _, l := range p.levels {
		for _, merged := range []bool{true, false} {
			if !l.empty() && (merged || p.anyOverlaps()) && !p.secureQueue(l, p.newDrain(merged)) {
				return fmt.Errorf("at level %d, %w", l.index, errStalls)
			}
		}
	}
	return nil
}

// secureQueue follows a level's runs until its queue has been through two frames.
func (p *Plan) secureQueue(l *level, d *drain) bool {
	a, size, frame := p.analysis, &p.queued[l.index], l.runs*l.stripes
	// The finer levels have given what the run is made of. A level k coarser has given all that
	// follows from the runs before, but for those that are k pipelines away.
	var causes []*course
	for _, own := range a.levels[:l.index+1] {
		causes = append(causes, a.newCourse(own, false))
	}
	effects := make([][]*course, len(p.levels)-l.index)
	for k := range effects {
		for _, coarser := range a.levels[l.index+1:][:k] {
			effects[k] = append(effects[k], a.newCourse(coarser, true))
		}
	}
	own, most := d.courses[l.index], *size+(2*len(p.levels)+2)*(frame+a.inPipeline())
	for run := *size; own.fed < 2*frame; run = own.fed + *size {
		for i, runs := l.index, run+1; i > 0; i-- {
			runs = causes[i].wordsFor(runs)
			d.given[i-1] = runs
		}
		for k, chain := range effects {
			runs := run - k*a.inPipeline()
			for _, c := range chain {
				runs = c.analyse(runs)
			}
			d.given[l.index+k] = runs
		}
		d.settle()
		if *size = max(*size, run+1-own.fed); *size > most {
			return false
		}
	}
	return true
}

// drainsCoarseFirst follows one frame, which leaves nothing behind for the next.
func (p *Plan) drainsCoarseFirst() error {
	d := p.newDrain(false)
	for level, stripe := range p.picture.CoarseFirstStripes(p.pyramid) {
		for c := d.courses[level]; d.given[level] < (stripe+1)*c.runs && !c.empty(); d.settle() {
			if d.given[level] == c.fed+p.queued[level] {
				return fmt.Errorf("at level %d, %w", level, errStalls)
			}
			d.given[level] = min((stripe+1)*c.runs, c.fed+p.queued[level])
		}
	}
	if d.settle(); d.sent < d.courses[0].words*p.levels[0].Height {
		return fmt.Errorf("at the end of a frame, %w", errStalls)
	}
	return nil
}
