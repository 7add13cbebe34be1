package lowering

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/lang/spec"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

// placer appends operations on codes to a graph. The graph's Outputs track
// each lane's binary point as it goes.
type placer struct {
	graph      *ir.Graph
	arithmetic spec.Arithmetic
	source     string
}

// place gives every lane a binary point and turns steps on values into
// operations on codes.
func (l *lowering) place() error {
	inputs := slices.Repeat([]ir.Format{{Bits: l.design.Input.Bits, Signed: l.design.Input.Signed}}, cmp.Or(l.design.Hop, l.lanes))
	for lane, bits := range l.design.SymbolBits {
		inputs[lane].Bits = bits
	}
	p, err := l.placed(inputs, l.steps, l.lanes)
	if l.forward = p.graph; err == nil && l.design.Transmultiplexer {
		p.joinSamples()
	}
	return err
}

// placed returns the placer of a graph that runs some steps, and gives their first lanes.
func (l *lowering) placed(inputs []ir.Format, steps []ladder.Step, gives int) (placer, error) {
	p := placer{&ir.Graph{Inputs: inputs}, l.design.Arithmetic, "arithmetic.fraction_bits"}
	for lane, f := range inputs {
		p.graph.Outputs = append(p.graph.Outputs, ir.Format{Signed: true, FractionBits: f.FractionBits})
		p.movePoint(lane, max(f.FractionBits, p.arithmetic.FractionBits), ir.HalfUp)
	}
	for p.graph.Lanes() < l.lanes+l.design.Spare {
		p.addLane(p.arithmetic.FractionBits)
	}
	for _, step := range steps {
		p.source = step.String()
		if p.step(step); len(p.graph.Ops) > maxOperations {
			return p, l.tooManyOperations()
		}
	}
	p.graph.Outputs = p.graph.Outputs[:gives]
	return p, nil
}

// addLane returns a new spare lane.
func (p *placer) addLane(fractionBits int) int {
	p.graph.Spare, p.graph.Outputs = p.graph.Spare+1, append(p.graph.Outputs, ir.Format{Signed: true, FractionBits: fractionBits})
	return p.graph.Lanes() - 1
}

func (p *placer) emit(op ir.Op) {
	op.Source, op.Unbiased = p.source, p.arithmetic.Unbiased && (op.Kind == ir.Butterfly || op.Kind == ir.Scale)
	p.graph.Ops = append(p.graph.Ops, op)
}

func (p *placer) point(lane int) int { return p.graph.Outputs[lane].FractionBits }

// movePoint gives a lane another grid and keeps its value.
func (p *placer) movePoint(lane, fractionBits int, rounding ir.Rounding) {
	if shift := fractionBits - p.point(lane); shift != 0 {
		p.emit(ir.Op{Kind: ir.Scale, Lanes: []int{lane}, Factor: exact.Pow2(shift), Rounding: rounding})
		p.graph.Outputs[lane].FractionBits = fractionBits
	}
}

// refine makes a lane's grid at least this fine. Nothing rounds; Ceil makes the
// inverse a Floor, which costs no adder.
func (p *placer) refine(lane, fractionBits int) {
	p.movePoint(lane, max(fractionBits, p.point(lane)), ir.Ceil)
}

// joinSamples puts every lane on one grid, as the samples of one signal need.
func (p *placer) joinSamples() {
	p.source = "the samples' common binary point"
	finest := p.point(0)
	for lane := range p.graph.Outputs {
		finest = max(finest, p.point(lane))
	}
	for lane := range p.graph.Outputs {
		p.refine(lane, finest)
	}
}

func (p *placer) step(s ladder.Step) {
	switch s.Kind {
	case ladder.KindLift:
		own := placer{p.graph, p.arithmetic.With(s.Rounding), p.source}
		own.lift(s.Lanes[0], s.Written(), s.Subtract)
	case ladder.KindFir:
		own := placer{p.graph, p.arithmetic.With(s.Rounding), p.source}
		own.fir(s.Lanes[0], s.Taps)
	case ladder.KindButterfly:
		a, b := s.Lanes[0], s.Lanes[1]
		p.refine(a, p.point(b))
		p.refine(b, p.point(a))
		p.emit(ir.Op{Kind: ir.Butterfly, Lanes: s.Lanes})
	case ladder.KindHaar:
		a, b := s.Lanes[0], s.Lanes[1]
		p.lift(a, []ladder.Tap{{From: b, Coefficient: exact.Int(1)}}, true)
		p.lift(b, []ladder.Tap{{From: a, Coefficient: exact.Frac(1, 2)}}, false)
		p.permute(s.Lanes, []int{b, a})
	case ladder.KindUnhaar:
		a, b := s.Lanes[0], s.Lanes[1]
		p.permute(s.Lanes, []int{b, a})
		p.lift(b, []ladder.Tap{{From: a, Coefficient: exact.Frac(1, 2)}}, true)
		p.lift(a, []ladder.Tap{{From: b, Coefficient: exact.Int(1)}}, false)
	case ladder.KindDelay:
		for _, lane := range s.Lanes {
			p.emit(ir.Op{Kind: ir.Delay, Lanes: []int{lane}, Blocks: s.Blocks})
		}
	case ladder.KindScale:
		p.scale(s.Lanes[0], s.Factor.Rat())
	case ladder.KindOrder:
		p.permute(s.Lanes, s.From)
	}
}

func (p *placer) permute(lanes, from []int) {
	if !slices.Equal(lanes, from) {
		op := ir.Op{Kind: ir.Permute, Lanes: lanes, From: from}
		p.emit(op)
		ir.Reorder(op, p.graph.Outputs)
	}
}

func (p *placer) lift(to int, taps []ladder.Tap, subtract bool) {
	if p.arithmetic.Style == spec.RoundNone {
		p.refine(to, p.point(to)+finestBits(p.terms(to, taps)))
	}
	op := ir.Op{Kind: ir.Lift, Lanes: []int{to}, Terms: p.terms(to, taps), Subtract: subtract, Rounding: p.arithmetic.Rounding}
	switch {
	case len(op.Terms) == 0:
	case p.arithmetic.Style == spec.RoundEach:
		p.liftByShifts(op)
	default:
		p.emit(op)
	}
}

func finestBits(terms []ir.Term) (finest int) {
	for _, t := range terms {
		bits, _ := exact.Dyadic(t.Coefficient)
		finest = max(finest, bits)
	}
	return finest
}

func (p *placer) fir(lane int, taps []ladder.Tap) {
	op := ir.Op{Kind: ir.Fir, Lanes: []int{lane}, Terms: p.terms(lane, taps), Rounding: p.arithmetic.Rounding}
	switch p.arithmetic.Style {
	case spec.RoundNone:
		finest := finestBits(op.Terms)
		for i, t := range op.Terms {
			op.Terms[i].Coefficient = exact.Ldexp(t.Coefficient, finest)
		}
		p.graph.Outputs[lane].FractionBits += finest
	case spec.RoundEach: // the shifts add up elsewhere, since they may read the lane
		sum := p.addLane(p.point(lane))
		p.lift(sum, taps, false)
		op.Terms = []ir.Term{{Lane: sum, Coefficient: big.NewRat(1, 1)}}
	}
	p.emit(op)
}

// terms returns the taps' coefficients between codes. Under one rounding, taps
// on the same sample add up.
func (p *placer) terms(to int, taps []ladder.Tap) []ir.Term {
	var terms []ir.Term
	index := map[[2]int]int{}
	for _, tap := range taps {
		c := exact.Ldexp(tap.Coefficient.Rat(), p.point(to)-p.point(tap.From))
		sample := [2]int{tap.From, tap.Offset}
		if i, seen := index[sample]; seen && p.arithmetic.Style != spec.RoundEach {
			terms[i].Coefficient.Add(terms[i].Coefficient, c)
			continue
		}
		index[sample] = len(terms)
		terms = append(terms, ir.Term{Lane: tap.From, Age: -tap.Offset, Coefficient: c})
	}
	return slices.DeleteFunc(terms, func(t ir.Term) bool { return t.Coefficient.Sign() == 0 })
}

// liftByShifts adds or subtracts one plain shift for each signed digit.
func (p *placer) liftByShifts(op ir.Op) {
	for _, t := range op.Terms {
		fractionBits, _ := exact.Dyadic(t.Coefficient)
		for _, digit := range slices.Backward(exact.SignedDigits(t.Coefficient.Num())) {
			t.Coefficient = exact.Pow2(digit.Power - fractionBits)
			p.emit(ir.Op{Kind: ir.Lift, Lanes: op.Lanes, Terms: []ir.Term{t}, Subtract: op.Subtract != digit.Negative, Rounding: ir.Floor})
		}
	}
}

func (p *placer) scale(lane int, k *big.Rat) {
	factor, exponent := exact.Frexp(k)
	if p.arithmetic.Style == spec.RoundNone {
		bits, _ := exact.Dyadic(factor)
		factor, exponent = exact.Ldexp(factor, bits), exponent-bits
	}
	p.graph.Outputs[lane].FractionBits -= exponent
	if factor.Sign() < 0 || !exact.IsUnit(factor) {
		p.emit(ir.Op{Kind: ir.Scale, Lanes: []int{lane}, Factor: factor, Rounding: p.arithmetic.Rounding})
	}
}
