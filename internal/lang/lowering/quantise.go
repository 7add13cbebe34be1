package lowering

import "github.com/fbhdl/fbhdl/internal/lang/ladder"

// quantise rounds every coefficient to arithmetic.coefficient_bits.
func (l *lowering) quantise() error {
	l.steps = l.quantised(l.steps)
	return nil
}

func (l *lowering) quantised(steps []ladder.Step) []ladder.Step {
	if bits := l.design.Arithmetic.CoefficientBits; bits != nil {
		return ladder.Quantised(steps, *bits)
	}
	return steps
}
