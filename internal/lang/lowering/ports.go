package lowering

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

// derivedBits is the precision of a coefficient that we derive, if the design sets
// no coefficient_bits.
const derivedBits = 16

func (l *lowering) makeCausal() error {
	l.forward, l.lag = l.forward.Causal()
	return l.checkSize(l.forward)
}

// sizeOutputs applies the output block and gives each subband its width.
func (l *lowering) sizeOutputs() error {
	if l.design.Output.Normalize && !l.design.Transmultiplexer {
		scales, err := l.unitNormScales(l.filters())
		if err != nil {
			return err
		}
		p := placer{l.forward, l.design.Arithmetic, "output.normalize"}
		for _, step := range scales {
			p.step(step)
		}
	}
	if l.design.Output.Bits > 0 && l.design.Frames.Width == 0 { // a picture is cut after its last level
		return l.cut()
	}
	proven, err := l.prove(bounds.Of, l.forward)
	if err != nil {
		return err
	}
	for k, bits := range l.widths(proven) {
		l.forward.Outputs[k].Bits = bits
	}
	if l.design.Frames.Boundary == "" {
		// Lanes that share a field of a beat get its width, so that a core is
		// proven for any code that fits its port.
		fields := min(l.design.Hardware.Rate.Subbands(l.forward.Channels(), l.lanes).Samples, l.lanes)
		l.forward.Outputs = bounds.WidestInTurn(l.forward.Outputs, fields)
	}
	return nil
}

// filters measures every lane where it can: released codes depend on how those sums round.
func (l *lowering) filters() measure.Filters {
	if l.tree != nil && l.lanes*l.lanes*(l.forward.Memory()+1) > measure.MaxTaps {
		return measure.OfTree(l.forward, ir.Analysis, l.tree.Bands)
	}
	return measure.Analysis(l.forward)
}

// widths returns the bits that each output needs. The samples of one signal all
// get the same.
func (l *lowering) widths(proven *bounds.Bounds) []int {
	var widths []int
	for _, r := range proven.Outputs {
		widths = append(widths, r.SignedBits())
	}
	if l.design.Transmultiplexer {
		return slices.Repeat([]int{slices.Max(widths)}, len(widths))
	}
	return widths
}

func (l *lowering) prove(method func(*ir.Graph) (*bounds.Bounds, error), g *ir.Graph) (*bounds.Bounds, error) {
	proven, err := method(g)
	if err != nil {
		return nil, l.reject("steps", "The words grow too wide",
			fmt.Sprintf(`In this ladder, %v. Use smaller coefficients, or a rounding other than "exact".`, err))
	}
	return proven, nil
}

// unitNormScales returns the step that gives each channel's filter a norm of one.
func (l *lowering) unitNormScales(filters measure.Filters) (scales []ladder.Step, err error) {
	bits := derivedBits
	if given := l.design.Arithmetic.CoefficientBits; given != nil {
		bits = *given
	}
	for k, norm := range filters.Norms() {
		if math.IsNaN(norm) || math.IsInf(norm, 0) || math.IsInf(1/norm, 0) {
			return nil, l.reject("output.normalize", "A gain is out of range",
				fmt.Sprintf("The norm of channel %d is %g. Scale that lane nearer to one.", k, norm))
		}
		scales = append(scales, ladder.Scale(k, exact.FromRat(ladder.QuantiseFactor(new(big.Rat).SetFloat64(1/norm), bits))))
	}
	return scales, nil
}

// cut drops the low bits that keep a subband's linear worst case from fitting.
// Rounding may still push a code past the end, so the limit comes after it.
func (l *lowering) cut() error {
	output := l.design.Output
	linear, err := l.prove(bounds.Linear, l.forward)
	if err != nil {
		return err
	}
	p := placer{l.forward, l.design.Arithmetic, "output.bits"}
	limit := ir.Op{Kind: ir.Saturate, Limit: ir.Format{Bits: output.Bits, Signed: true}}
	if output.Wrap {
		limit.Kind = ir.Wrap
	}
	for k, bits := range l.widths(linear) {
		point := p.point(k) - max(bits-output.Bits, 0)
		if output.FractionBits != nil {
			point = *output.FractionBits
		}
		p.movePoint(k, point, p.arithmetic.Rounding)
		limit.Lanes = []int{k}
		p.emit(limit)
		l.forward.Outputs[k].Bits = output.Bits
	}
	_, err = l.prove(bounds.Of, l.forward)
	return err
}

// deriveInverse undoes the graph and saturates to the input's range, since a
// codec may feed it codes that no input gives.
func (l *lowering) deriveInverse() error {
	if l.design.Invertible() {
		l.backward, l.late = l.forward.Inverse().Causal()
	} else if err := l.placeSynthesis(); l.backward == nil {
		return err
	}
	inverse := l.backward
	for lane, f := range inverse.Outputs {
		inverse.Ops = append(inverse.Ops, ir.Op{Kind: ir.Saturate, Lanes: []int{lane}, Limit: f, Source: "the input's range"})
	}
	if err := l.checkSize(inverse); err != nil {
		return err
	}
	_, err := l.prove(bounds.Of, inverse)
	if err == nil && !l.design.Invertible() {
		l.delay = measure.Lag(measure.Analysis(l.forward), measure.Synthesis(inverse), l.forward.Channels())
	}
	return err
}

// placeSynthesis makes the graph of the synthesis steps, if the design has any. It
// takes the subbands as analysis gives them, and rounds to the samples' grid.
func (l *lowering) placeSynthesis() error {
	if l.design.Synthesis == nil {
		return nil
	}
	p, err := l.placed(l.forward.Outputs, l.quantised(*l.design.Synthesis), l.forward.Channels())
	if err != nil {
		return err
	}
	p.source = "the input's binary point"
	for lane, f := range l.forward.Inputs {
		p.movePoint(lane, 0, p.arithmetic.Rounding)
		p.graph.Outputs[lane] = f
	}
	l.backward, _ = p.graph.Causal()
	return nil
}
