package lowering

import (
	"math/bits"
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/spec"
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/ir"
)

// codecPasses make a pseudo-QMF bank as chains of stages, and its graphs from those.
// So a chain, a pipeline and a sequencer all give the same codes.
var codecPasses = map[string]func(*lowering) error{"tree": (*lowering).placeCodec, "inverse": (*lowering).placeCodecSynthesis}

// An FFT's roundings add up to about this many bits, besides their growth by √M.
const guardBits = 2

func (l *lowering) growthBits() int { return (bits.Len(uint(l.lanes)) - 1) / 2 }

func (s *sizer) roundTo(point int, a spec.Arithmetic) {
	s.each("rounding", a, func(p *placer) { p.movePoint(0, point, a.Rounding) })
}

func (l *lowering) placeCodec() (err error) {
	d := l.design
	point := d.Arithmetic.FractionBits + l.growthBits() + guardBits
	stages := d.PseudoQMF[ir.Analysis].AnalysisStages(d.Precision(), point).Stages
	s := newSizer(l.lanes, ir.Format{Bits: d.Input.Bits, Signed: d.Input.Signed})
	_, end := kernelSpan(stages)
	for _, stage := range stages[:end] {
		s.add(stage, point)
	}
	if s.roundTo(d.Arithmetic.FractionBits, d.Arithmetic); s.err == nil {
		// The whole graph's proof is tighter than one stage by stage.
		proven, err := l.prove(bounds.Of, ir.Chain(s.codes, s.in, s.at, s.stages).Flat())
		if err != nil {
			return err
		}
		s.each("the proven range", d.Arithmetic, func(p *placer) { p.limit(ir.Wrap, ir.Format{Bits: slices.Max(l.widths(proven)), Signed: true}) })
	}
	s.cut(d)
	l.regular = new(ir.Bank)
	l.regular.Analysis, err = l.finish(s, stages[end:])
	l.forward = l.regular.Analysis.Flat()
	return err
}

func (l *lowering) placeCodecSynthesis() (err error) {
	d := l.design
	side, has := d.PseudoQMF[ir.Synthesis]
	if !has {
		return nil
	}
	s := newSizer(l.lanes, l.forward.Outputs[0])
	fine := s.at.FractionBits + guardBits
	dct, branches := side.SynthesisStages(d.Precision(), fine-l.growthBits())
	first, _ := kernelSpan(dct.Stages)
	for i, stage := range dct.Stages {
		if i == first {
			s.roundTo(fine, d.Arithmetic)
		}
		s.add(stage, fine)
	}
	s.roundTo(fine-l.growthBits(), d.Arithmetic)
	s.add(branches.Stages[0], 0)
	s.each("the input's range", d.Arithmetic, func(p *placer) { p.limit(ir.Saturate, l.forward.Inputs[0]) })
	if l.regular.Synthesis, err = l.finish(s, branches.Stages[1:]); err != nil {
		return err
	}
	l.backward = l.regular.Synthesis.Flat()
	l.delay = measure.Lag(measure.Analysis(l.forward), measure.Synthesis(l.backward), l.lanes)
	return l.checkSize(l.backward)
}
