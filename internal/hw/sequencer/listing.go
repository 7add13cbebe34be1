package sequencer

import (
	"fmt"
	"slices"
)

// The listing is the comments in a unit's two tables.

const namesLegend = "in3 is lane 3 of the input, out3 that of the output, and t7 the seventh sum; _z2 is two blocks earlier."

var accessLegend = []string{"A row is one read or write, in the order in which the steps need them.", namesLegend}

func (s style) stepLegend() []string {
	earlier := "source is in the row before"
	if s.multiplies {
		earlier = "factor is in the row before, and its source in the one before that"
	}
	return []string{
		"A row's comment is the step whose shift and carry it holds.", "That step's " + earlier + ".",
		namesLegend, "half is the highest bit shifted out, and ~x + 1 is -x.",
	}
}

// names numbers the sums in the order in which they are done.
type names map[*value]int

func (p *program) names() names {
	n := names{}
	for i, r := range p.runs {
		n[r.to] = i + 1
	}
	return n
}

func (n names) of(t tap) string {
	name := fmt.Sprint("t", n[t.value])
	switch t.home {
	case inInput:
		name = fmt.Sprint("in", t.place)
	case inOutput:
		name = fmt.Sprint("out", t.place)
	}
	if t.age > 0 {
		name += fmt.Sprint("_z", t.age)
	}
	return name
}

func (p *program) stepNotes() []string {
	notes, n := slices.Repeat([]string{"no step"}, p.clocks), p.names()
	for i, r := range p.runs {
		first := p.starts[i] - controlLead
		for j, s := range r.steps {
			notes[first+j] = "acc = " + s.text(n, p.multiplies)
		}
		if notes[first] += ", which starts " + n.of(tap{value: r.to}); r.to.step != "" {
			notes[first] += ": " + r.to.step
		}
	}
	return notes
}

// text returns what a step leaves in the accumulator.
func (s step) text(n names, multiplies bool) string {
	text := "acc"
	switch {
	case s.shift == restart && multiplies:
		text = "-1"
	case s.shift == restart:
		text = "0"
	case s.shift > 0:
		text = fmt.Sprintf("(acc >> %d)", s.shift)
	}
	switch {
	case s.value == nil:
	case s.inverted:
		text += " + ~" + n.of(s.tap)
	case s.factor != nil:
		text += fmt.Sprintf(" + %s * %d", n.of(s.tap), s.factor)
	default:
		text += " + " + n.of(s.tap)
	}
	switch s.carry {
	case noCarry:
		return text
	case carryOne:
		return text + " + 1"
	case carryHalf:
		return text + " + half"
	}
	return fmt.Sprintf("%s + the bit that rounds %s", text, s.carry)
}

func (p *program) accessNotes() (notes []string) {
	n := p.names()
	for _, a := range p.accesses {
		verb := "write"
		if a.writer == nil {
			verb = "read"
		}
		notes = append(notes, verb+" "+n.of(a.tap))
	}
	return notes
}
