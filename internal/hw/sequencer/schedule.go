package sequencer

import (
	"fmt"
	"slices"
	"strings"
)

const (
	// accessLead is the clocks from the step table's address to the memory's:
	// one in each table, and one to add the rotation.
	accessLead = 3
	// window is how far ahead the scheduler looks for a run that need not wait.
	window = 96
)

// An access is one use of the address, to read a tap or to write a run's result.
type access struct {
	clock int
	tap
	writer *run // nil for a read
}

// A program is all that a unit does for a block. Clock 0 is the one in which
// its counter is 0.
type program struct {
	style
	runs     []*run
	starts   []int    // the clock of each run's first step
	accesses []access // in order, one a clock at most
	clocks   int
	gives    int // the lanes that it passes on
	slots    int // the words of a stream
	oldest   int // the greatest age that is read
}

// readLead returns the clocks from a read's address to the step that adds it.
func (s style) readLead() int {
	if s.multiplies {
		return 3
	}
	return 2
}

func compile(s section, st style) *program {
	runs := st.byUrgency(st.runs(s.sums()))
	p, paced := st.schedule(runs, false), st.schedule(runs, true)
	if paced.clocks < p.clocks {
		p = paced
	}
	p.gives = s.gives
	p.allocate()
	return p
}

// byUrgency sorts runs by the clocks that must follow their start, which keeps
// each before its readers. Otherwise the last ladder would have nothing to
// alternate with.
func (s style) byUrgency(runs []*run) []*run {
	after := map[*value]int{}
	remaining := func(r *run) int { return len(r.steps) + s.readLead() + 1 + after[r.to] }
	for _, r := range slices.Backward(runs) {
		for _, step := range r.steps {
			if step.value != nil && step.age == 0 {
				after[step.value] = max(after[step.value], remaining(r))
			}
		}
	}
	slices.SortStableFunc(runs, func(a, b *run) int { return remaining(b) - remaining(a) })
	return runs
}

// schedule always takes the run that can start soonest, so that independent
// lifts hide the time that a result needs to pass through memory.
//
// A paced schedule also leaves each run a clock for each of its accesses, so
// that short runs do not bunch up and then block each other's reads.
func (s style) schedule(runs []*run, paced bool) *program {
	p, waiting := &program{style: s}, slices.Clone(runs)
	written, busy := map[*value]int{}, map[int]bool{}
	reads := map[*run][]int{}
	for _, r := range waiting {
		reads[r] = r.reads()
	}
	lead := p.readLead()
	now := accessLead + lead
	earliest := func(r *run) (start int, ready bool) {
		start = now
		for _, i := range reads[r] {
			if t := r.steps[i].tap; t.home == inWords && t.age == 0 {
				clock, ok := written[t.value]
				if !ok {
					return 0, false
				}
				start = max(start, clock+1+lead-i)
			}
		}
		for slices.ContainsFunc(reads[r], func(i int) bool { return busy[start+i-lead] }) {
			start++
		}
		return start, true
	}
	for len(waiting) > 0 {
		best := 0
		soonest, _ := earliest(waiting[0])
		for i := 1; i < min(len(waiting), window) && soonest > now; i++ {
			if start, ready := earliest(waiting[i]); ready && start < soonest {
				best, soonest = i, start
			}
		}
		r := waiting[best]
		copy(waiting[1:], waiting[:best])
		waiting, p.runs, p.starts = waiting[1:], append(p.runs, r), append(p.starts, soonest)
		for _, i := range reads[r] {
			p.accesses = append(p.accesses, access{clock: soonest + i - lead, tap: r.steps[i].tap})
			busy[soonest+i-lead] = true
		}
		now = soonest + len(r.steps)
		p.accesses = append(p.accesses, access{now, tap{value: r.to}, r})
		written[r.to], busy[now], p.clocks = now, true, now+1
		if paced {
			now = max(now, soonest+len(reads[r])+1)
		}
	}
	slices.SortFunc(p.accesses, func(a, b access) int { return a.clock - b.clock })
	return p
}

// allocate gives each word a slot. The memory turns by one slot a block, so a
// value's past lies in the slots after its own, and delays move no data. Values
// with no past share the remaining slots.
func (p *program) allocate() {
	oldest, lastUse := map[*value]int{}, map[*value]int{}
	for _, a := range p.accesses {
		oldest[a.value], lastUse[a.value] = max(oldest[a.value], a.age), a.clock
		p.oldest = max(p.oldest, a.age)
	}
	var free []int
	for _, a := range p.accesses {
		passing := oldest[a.value] == 0
		switch {
		case a.home != inWords:
		case a.writer == nil:
			if passing && a.clock == lastUse[a.value] {
				free = append(free, a.place)
			}
		case passing && len(free) > 0:
			a.place, free = free[0], free[1:]
		default:
			a.place = p.slots
			p.slots += oldest[a.value] + 1
		}
	}
}

// widths returns the signed widths of the stored words, the operands and the
// accumulator.
func (p *program) widths() (word, operand, accumulator int) {
	word, operand, accumulator = 2, 2, 2
	for _, a := range p.accesses {
		if a.home == inWords {
			word = max(word, a.span.SignedBits())
		}
		if a.writer == nil {
			operand = max(operand, a.span.SignedBits())
		}
	}
	for _, r := range p.runs {
		accumulator = max(accumulator, r.accumulatorBits())
	}
	return word, operand, accumulator
}

// text lists when each sum is added up.
func (p *program) text() string {
	var text strings.Builder
	fmt.Fprintf(&text, "; a unit of %d clocks a block, with %d words\n", p.clocks, p.slots)
	for i, r := range p.runs {
		fmt.Fprintf(&text, "clock %3d: %d steps for a sum of %d terms, to place %d\n", p.starts[i], len(r.steps), len(r.whole)+len(r.rounded), r.to.place)
	}
	return text.String()
}
