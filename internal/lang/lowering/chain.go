package lowering

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/lang/spec"
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/model/table"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

// chainPasses stand in for the passes of the same names, for a transform in stages.
// It needs none of the others.
var chainPasses = map[string]func(*lowering) error{"tree": (*lowering).placeChain, "inverse": (*lowering).invertChain}

// A sizer gives each stage of a chain the widths that its proven ranges need.
type sizer struct {
	codes  int
	proof  *bounds.Chain
	in, at ir.Format // of the chain's input, and of its end so far
	stages []ir.Stage
	err    error
}

func newSizer(codes int, in ir.Format) *sizer {
	return &sizer{codes: codes, proof: bounds.NewChain(codes, in), in: in, at: in}
}

// add appends a stage whose results have some fraction bits. It leaves the stage as it is.
func (s *sizer) add(stage ir.Stage, fractionBits int) {
	if s.err != nil {
		return
	}
	k, isKernel := stage.Action.(*ir.Kernel)
	if isKernel {
		k = new(*k)
		k.Graph, stage.Action = &ir.Graph{Inputs: slices.Repeat([]ir.Format{s.at}, k.Graph.Channels()), Ops: k.Graph.Ops}, k
	}
	if _, s.err = s.proof.Through(stage.Action); isKernel && s.err == nil {
		s.at = ir.Format{Bits: max(s.proof.Range().SignedBits(), 2), Signed: true, FractionBits: fractionBits}
		if last := k.Graph.Ops[len(k.Graph.Ops)-1]; last.Limit.Bits > 0 {
			s.at.Bits, s.at.Signed = last.Limit.Bits, last.Limit.Signed
		}
		k.Graph.Outputs = slices.Repeat([]ir.Format{s.at}, k.Graph.Channels())
		if k.Table != nil {
			if _, fits := table.Of(k); !fits {
				s.err = fmt.Errorf("%q would pass 60 bits", stage.Source)
			}
		}
	}
	s.stages = append(s.stages, stage)
}

// each appends a kernel that does to every code what a placer does to one.
func (s *sizer) each(source string, a spec.Arithmetic, place func(p *placer)) {
	one := &ir.Graph{Inputs: []ir.Format{s.at}, Outputs: []ir.Format{s.at}}
	place(&placer{graph: one, arithmetic: a})
	if point := one.Outputs[0].FractionBits; len(one.Ops) > 0 {
		s.add(ir.Stage{Action: &ir.Kernel{Graph: paired(one), Takes: 2, Gives: 2, Groups: s.proof.Codes() / 2}, Source: source}, point)
	} else {
		s.at.FractionBits = point
	}
}

// cut appends what the design's output block asks for.
func (s *sizer) cut(d *spec.Design) {
	if out := d.Output; out.Bits > 0 {
		s.each("output.bits", d.Arithmetic, func(p *placer) {
			point, kind := p.point(0)-max(s.at.Bits-out.Bits, 0), ir.Saturate
			if out.FractionBits != nil {
				point = *out.FractionBits
			}
			if out.Wrap {
				kind = ir.Wrap
			}
			p.movePoint(0, point, d.Arithmetic.Rounding)
			p.limit(kind, ir.Format{Bits: out.Bits, Signed: true})
		})
	}
}

// limit appends a saturation or a wrap to a format.
func (p *placer) limit(kind ir.Kind, to ir.Format) {
	p.emit(ir.Op{Kind: kind, Lanes: []int{0}, Limit: ir.Format{Bits: to.Bits, Signed: to.Signed}})
}

// finish adds the reorderings that end a chain, and returns it.
func (l *lowering) finish(s *sizer, tail []ir.Stage) (*ir.Graph, error) {
	for _, stage := range tail {
		s.add(stage, 0)
	}
	if s.err != nil {
		return nil, l.reject("steps", "The words grow too wide",
			fmt.Sprintf("In this transform, %v. Use fewer input.bits, arithmetic.fraction_bits or arithmetic.coefficient_bits.", s.err))
	}
	return ir.Chain(s.codes, s.in, s.at, s.stages), nil
}

// kernelSpan returns where the kernels start and end. Words are widened after the
// reorderings before them, and cut before those after them, which saves memory.
func kernelSpan(stages []ir.Stage) (first, end int) {
	isKernel := func(s ir.Stage) bool { _, ok := s.Action.(*ir.Kernel); return ok }
	for end = len(stages); !isKernel(stages[end-1]); end-- {
	}
	return slices.IndexFunc(stages, isKernel), end
}

func (l *lowering) placeChain() error {
	d := l.design
	if d.Arithmetic.Unbiased {
		return l.reject("arithmetic.rounding", "Not for a transform in stages", `Its butterflies are always undone by flooring. Choose "half_odd", and add arithmetic.fraction_bits to shrink the bias.`)
	}
	chain, err := d.Stages()
	if err != nil {
		return err
	}
	s := newSizer(chain.Codes, ir.Format{Bits: d.Input.Bits, Signed: d.Input.Signed})
	if f, ok := chain.Stages[0].Action.(*ir.Filter); ok {
		s = newSizer(f.Hop*f.Parts, s.in)
	}
	first, end := kernelSpan(chain.Stages)
	for i, stage := range chain.Stages[:end] {
		if f, ok := stage.Action.(*ir.Filter); ok {
			s.addFilter(stage, f.Out.FractionBits)
			continue
		}
		if i == first && d.Chain.Channelizer == nil {
			s.each("arithmetic.fraction_bits", d.Arithmetic, func(p *placer) { p.movePoint(0, d.Arithmetic.FractionBits, ir.HalfUp) })
		}
		point := s.at.FractionBits
		if i > 0 && i == chain.Doubling {
			point++
		}
		s.add(stage, point)
	}
	l.modulation = &chain.Modulation
	if d.Output.Normalize || d.Chain.Normalize {
		energy := chain.Energy
		if !d.Output.Normalize {
			energy = exact.Frac(d.Channels, 2) // the formula's gain, even if the bank is not orthogonal
		}
		gain := exact.Int(1).Quo(exact.Sqrt(energy)).Snap()
		s.each("the gain", d.Arithmetic, func(p *placer) { p.scale(0, ladder.QuantiseFactor(gain.Rat(), chain.Bits)) })
		for n := range l.modulation.Prototype {
			l.modulation.Prototype[n] *= gain.Float()
		}
	}
	s.cut(d)
	l.forward, err = l.finish(s, chain.Stages[end:])
	return err
}

// invertChain undoes each stage. Arbitrary codes would keep the subbands' width all the
// way, so before each product they are saturated to what analysis can give there.
func (l *lowering) invertChain() (err error) {
	if l.design.Chain.Channelizer != nil {
		return l.placeChannelSynthesis()
	}
	stages := slices.Clone(l.forward.Stages.Stages)
	slices.Reverse(stages)
	s := newSizer(l.forward.Channels(), l.forward.Outputs[0])
	_, end := kernelSpan(stages)
	for i, stage := range stages {
		k, isKernel := stage.Action.(*ir.Kernel)
		if stage.Source = "undoes " + stage.Source; !isKernel {
			stages[i] = ir.Stage{Action: stage.Action.(ir.Reordering).Inverse(), Source: stage.Source}
			if i < end {
				s.add(stages[i], 0)
			}
			continue
		}
		multiplies := slices.ContainsFunc(k.Graph.Ops, func(op ir.Op) bool { return op.Kind == ir.Lift })
		if valid := k.Outputs()[0]; multiplies && s.at.Bits > valid.Bits+1 {
			s.each("the range of analysis", spec.Arithmetic{}, func(p *placer) { p.limit(ir.Saturate, valid) })
		}
		inverse, late := k.Inverse()
		if l.late += late; len(inverse.Graph.Ops) == 0 {
			s.at.FractionBits = k.Inputs()[0].FractionBits
			continue
		}
		if k.Table == nil {
			if err := l.shortenReciprocals(inverse.Graph, k.Graph); err != nil {
				return err
			}
		}
		stage.Action = inverse
		s.add(stage, k.Inputs()[0].FractionBits)
	}
	s.each("the input's range", spec.Arithmetic{}, func(p *placer) { p.limit(ir.Saturate, l.forward.Inputs[0]) })
	s.at.FractionBits = 0
	l.backward, err = l.finish(s, stages[end:])
	return err
}

// shortenReciprocals makes each 1/k dyadic, which halves its multiplier. If y is the
// nearest code to k·x, then y/k lies within 1/(2|k|) of x, so the factor may be off by
// whatever keeps that below a half for the largest y.
func (l *lowering) shortenReciprocals(inverse, forward *ir.Graph) error {
	proven, err := l.prove(bounds.Of, forward)
	if err != nil {
		return err
	}
	scaledBits := 0
	for i, op := range forward.Ops {
		if op.Kind == ir.Scale {
			scaledBits = max(scaledBits, proven.Written[i][0].SignedBits())
		}
	}
	for i, op := range inverse.Ops {
		if op.Kind != ir.Scale || !op.Rounding.Nearest() {
			continue
		}
		room := new(big.Rat).Sub(big.NewRat(1, 1), new(big.Rat).Abs(op.Factor))
		if _, dyadic := exact.Dyadic(op.Factor); !dyadic && room.Sign() > 0 {
			_, exponent := exact.Frexp(room)
			inverse.Ops[i].Factor = exact.Quantise(op.Factor, scaledBits-exponent)
		}
	}
	return nil
}
