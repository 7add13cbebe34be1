package lower

import (
	"fmt"
	"math"
	"math/big"

	"github.com/fbhdl/fbhdl/internal/bounds"
	"github.com/fbhdl/fbhdl/internal/measure"
	"github.com/fbhdl/fbhdl/ir"
)

const (
	// derivedBits is the precision of a coefficient that we derive, if the design
	// sets no coefficient_bits.
	derivedBits = 16
	// maxStoredCodes bounds the delays of one side, summed over its lanes.
	maxStoredCodes = 1 << 17
)

func (l *lowering) makeCausal() error {
	l.forward, _ = l.forward.Causal()
	return l.checkStorage(l.forward)
}

func (l *lowering) checkStorage(g *ir.Graph) error {
	stored := 0
	for _, op := range g.Ops {
		oldest := op.Blocks
		for _, t := range op.Terms {
			oldest = max(oldest, t.Age)
		}
		stored += oldest
	}
	if stored > maxStoredCodes {
		return l.reject("steps", "Too much delay",
			fmt.Sprintf("A core would store %d codes, and the limit is %d. Shorten the delays and the taps' offsets.", stored, maxStoredCodes))
	}
	return nil
}

// sizeOutputs applies the output block and gives each subband its width.
func (l *lowering) sizeOutputs() error {
	if l.design.Output.Normalize {
		if err := l.normalize(); err != nil {
			return err
		}
	}
	if l.design.Output.Bits > 0 {
		return l.cut()
	}
	proven, err := l.prove(bounds.Of, l.forward)
	if err != nil {
		return err
	}
	for k, r := range proven.Outputs {
		l.forward.Outputs[k].Bits = r.SignedBits()
	}
	return nil
}

func (l *lowering) prove(method func(*ir.Graph) (*bounds.Bounds, error), g *ir.Graph) (*bounds.Bounds, error) {
	proven, err := method(g)
	if err != nil {
		return nil, l.reject("steps", "The words grow too wide",
			fmt.Sprintf(`In this ladder, %v. Use smaller coefficients, or a rounding other than "exact".`, err))
	}
	return proven, nil
}

func (l *lowering) normalize() error {
	p := placer{l.forward, l.design.Arithmetic, "output.normalize"}
	bits := derivedBits
	if p.arithmetic.CoefficientBits != nil {
		bits = *p.arithmetic.CoefficientBits
	}
	for k, norm := range measure.Analysis(l.forward).Norms() {
		if math.IsNaN(norm) || math.IsInf(norm, 0) || math.IsInf(1/norm, 0) {
			return l.reject("output.normalize", "A gain is out of range",
				fmt.Sprintf("The norm of channel %d is %g. Scale that lane nearer to one.", k, norm))
		}
		p.scale(k, quantiseFactor(new(big.Rat).SetFloat64(1/norm), bits))
	}
	return nil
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
	for k, r := range linear.Outputs {
		point := p.point(k) - max(r.SignedBits()-output.Bits, 0)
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
	inverse, late := l.forward.Inverse().Causal()
	for lane, f := range inverse.Outputs {
		inverse.Ops = append(inverse.Ops, ir.Op{Kind: ir.Saturate, Lanes: []int{lane}, Limit: f, Source: "the input's range"})
	}
	l.backward, l.late = inverse, late
	if err := l.checkStorage(inverse); err != nil {
		return err
	}
	_, err := l.prove(bounds.Of, inverse)
	return err
}
