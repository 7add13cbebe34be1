package lowering

import (
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/ir"
)

// squarePasses stand in for the passes of the same names, for a square block. It needs
// none of the others.
var squarePasses = map[string]func(*lowering) error{
	"quantise": (*lowering).quantise, "place": (*lowering).placeSquare, "inverse": (*lowering).invertSquare,
}

// A squarer makes one side of a square block's transform: a pass along the rows, and one
// along the columns, each with a transposition after it.
type squarer struct {
	*lowering
	at     ir.Format // of the end so far
	stages []ir.Stage
	err    error
}

// add appends a kernel on some lanes, which all leave in one format.
func (s *squarer) add(source string, lanes int, place func(p *placer)) {
	g := &ir.Graph{Inputs: slices.Repeat([]ir.Format{s.at}, lanes), Outputs: slices.Repeat([]ir.Format{s.at}, lanes)}
	p := &placer{g, s.design.Arithmetic, source}
	place(p)
	p.joinSamples()
	if s.at.FractionBits = p.point(0); len(g.Ops) == 0 && lanes == 1 || s.err != nil {
		return
	}
	var proven *bounds.Bounds
	if proven, s.err = s.prove(bounds.Of, g); s.err != nil {
		return
	}
	s.at.Bits, s.at.Signed = slices.Max(s.widths(proven)), true
	for _, op := range g.Ops {
		if op.Limit.Bits > 0 {
			s.at.Bits, s.at.Signed = op.Limit.Bits, op.Limit.Signed
		}
	}
	g.Outputs = slices.Repeat([]ir.Format{s.at}, lanes)
	s.stages = append(s.stages, ir.Stage{Action: &ir.Kernel{Graph: g, Takes: lanes, Gives: lanes, Groups: s.lanes / lanes}, Source: source})
}

// pass runs the steps along each line, with some more fraction bits.
func (s *squarer) pass(source string, steps []ladder.Step, fractionBits int) {
	s.add(source, s.design.Square.Side, func(p *placer) {
		for lane := range p.graph.Inputs {
			p.refine(lane, p.point(lane)+fractionBits)
		}
		for _, step := range steps {
			p.source = step.String()
			p.step(step)
		}
	})
}

// round ends a pass. Halves go away from zero, which leaves no bias, and is how the
// standards round the exact transform.
func (s *squarer) round(fractionBits int, limit func(*placer)) {
	s.add("rounding", 1, func(p *placer) {
		p.movePoint(0, fractionBits, ir.HalfFromZero)
		limit(p)
	})
	side := s.design.Square.Side
	s.stages = append(s.stages, ir.Stage{Action: ir.Reordering{Digits: []int{side, side}}, Source: "transposition"})
}

// firstPass also cuts the words to what the transposition between the passes keeps.
func (s *squarer) firstPass(steps []ladder.Step) {
	kept := s.design.Arithmetic.FractionBits
	if bits := s.design.Square.FractionBits; bits != nil {
		kept = *bits
	}
	s.pass("the rows", steps, s.design.Arithmetic.FractionBits)
	s.round(kept, func(*placer) {})
}

func (l *lowering) placeSquare() error {
	d := l.design
	in := ir.Format{Bits: d.Input.Bits, Signed: d.Input.Signed}
	s := &squarer{lowering: l, at: in}
	s.firstPass(l.steps)
	s.pass("the columns", l.steps, 0)
	s.at.FractionBits -= d.Square.GainBits
	point, limit := s.at.FractionBits-max(s.at.Bits-d.Output.Bits, 0), ir.Saturate
	if d.Output.FractionBits != nil {
		point = *d.Output.FractionBits
	}
	if d.Output.Wrap {
		limit = ir.Wrap
	}
	s.round(point, func(p *placer) { p.limit(limit, ir.Format{Bits: d.Output.Bits, Signed: true}) })
	chain := ir.Chain(l.lanes, in, s.at, s.stages)
	l.forward, l.stages = chain.Flat(), &ir.Stages{Analysis: chain.Stages, Square: true}
	return s.err
}

// invertSquare rounds the inverse steps anew. The exact inverse of the ladder would halve
// and floor at every butterfly, and on rounded coefficients that only adds a bias.
func (l *lowering) invertSquare() error {
	inverse := &lowering{design: l.design, steps: ladder.Inverse(l.design.Steps)}
	in, out := l.forward.Outputs[0], l.forward.Inputs[0]
	s := &squarer{lowering: l, at: in, err: inverse.quantise()}
	s.at.FractionBits += l.design.Square.GainBits
	s.firstPass(inverse.steps)
	s.pass("the columns", inverse.steps, 0)
	s.round(0, func(p *placer) { p.limit(ir.Saturate, out) })
	chain := ir.Chain(l.lanes, in, out, s.stages)
	l.backward, l.stages.Synthesis = chain.Flat(), chain.Stages
	return s.err
}
