package linearphase

import "slices"

// outline schedules the words, which are at their earliest stages, and counts.
func (s *sketch) outline() (o outline) {
	latency := 0
	for _, l := range s.lanes {
		latency = max(latency, s.words[l.sum[0].word].stage+1)
	}
	for i := range s.words {
		s.words[i].due = latency
	}
	for _, l := range s.lanes {
		s.words[l.sum[0].word].until = latency
	}
	for i := range s.words {
		s.extend(&s.words[i])
	}
	for i := range slices.Backward(s.words) {
		s.postpone(i)
	}
	o.registers = latency
	for _, w := range s.words {
		o.registers += w.bits * (w.until - w.stage)
		if w.operands[1] >= 0 {
			o.adders, o.spare, o.chain = o.adders+1, o.spare+w.dropped, max(o.chain, w.bits+w.dropped)
		}
	}
	s.stagger()
	o.registers += s.twinBits(latency)
	return o
}

// readsAt returns the stage in which a word reads its operands.
func (w *word) readsAt() int {
	if w.delay {
		return w.stage + 1
	}
	return w.stage
}

// extend makes a word's operands last until it reads them.
func (s *sketch) extend(w *word) {
	for _, i := range w.operands {
		if i >= 0 {
			s.words[i].until = max(s.words[i].until, w.readsAt())
		}
	}
}

// postpone moves a word later, and with it the second half of its butterfly, for as
// long as that costs no register bits. Their readers have their stages.
func (s *sketch) postpone(i int) {
	w := &s.words[i]
	if w.operands[0] < 0 {
		return
	}
	for w.stage+1 < w.due {
		cost := 0
		for k, operand := range w.operands {
			if operand >= 0 && s.words[operand].until == w.readsAt() && (k == 0 || operand != w.operands[0]) {
				cost += s.words[operand].bits
			}
		}
		if other := &s.words[w.sibling]; cost > w.bits {
			if w.sibling < i || other.stage != w.stage || other.stage+1 >= other.due || cost > w.bits+other.bits {
				break
			}
			other.stage++
		}
		w.stage++
		s.extend(w)
	}
	due := w.readsAt()
	switch {
	case w.delay:
		due++
	case w.operands[1] < 0:
		s.words[w.operands[0]].waits = w.stage+1 < w.due
	case w.sibling > i:
		due = min(due, s.words[w.sibling].stage)
	case w.sibling > 0:
		return
	}
	for _, operand := range w.operands {
		if operand >= 0 {
			s.words[operand].due = min(s.words[operand].due, due)
		}
	}
}

// stagger makes one half of a butterfly from the other, where that has a clock to spare.
func (s *sketch) stagger() {
	for i := range s.words {
		first, second := &s.words[i], &s.words[s.words[i].sibling]
		if first.sibling <= i || first.stage != second.stage {
			continue
		}
		switch a, b := &s.words[first.operands[0]], &s.words[first.operands[1]]; {
		case first.waits || first.due > first.stage+1:
			first.stage, first.operands[0] = first.stage+1, first.sibling
		case second.waits || second.due > second.stage+1:
			second.stage, second.operands[0] = second.stage+1, i
		case max(a.stage, b.stage) < first.stage-1:
			first.stage, second.operands[0] = first.stage-1, i
		}
	}
}

// A colour says whether a word is stored as the complement of its parent.
type colour struct {
	parent   int // plus one; 0 for a root
	opposite bool
}

// twinBits counts the registers that must be doubled. An adder needs its operands
// in like polarity and a subtractor in unlike, which a stage's cycles may contradict.
func (s *sketch) twinBits(latency int) (bits int) {
	s.colours = slices.Grow(s.colours[:0], latency*len(s.words))[:latency*len(s.words)]
	clear(s.colours)
	for _, w := range s.words {
		if w.operands[1] < 0 {
			continue
		}
		colours := s.colours[w.stage*len(s.words):]
		roots, opposite := w.operands, w.subtracts
		for k := range roots {
			for c := colours[roots[k]]; c.parent > 0; c = colours[roots[k]] {
				roots[k], opposite = c.parent-1, opposite != c.opposite
			}
		}
		if roots[0] != roots[1] {
			colours[roots[0]] = colour{roots[1] + 1, opposite}
		} else if opposite {
			bits += s.words[w.operands[1]].bits
		}
	}
	return bits
}
