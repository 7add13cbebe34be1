package ladder

import (
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/num/exact"
)

// Quantised returns the steps with every coefficient rounded to some fraction bits.
func Quantised(steps []Step, bits int) []Step {
	steps = slices.Clone(steps)
	for i := range steps {
		switch step := &steps[i]; {
		case step.Rounded:
		case step.Kind == KindScale:
			step.Factor = exact.FromRat(QuantiseFactor(step.Factor.Rat(), bits))
		default:
			step.Taps = slices.Clone(step.Taps)
			for j, tap := range step.Taps {
				step.Taps[j].Coefficient = exact.FromRat(exact.Quantise(tap.Coefficient.Rat(), bits))
			}
		}
	}
	return steps
}

// QuantiseFactor rounds only the part of a scale that is multiplied, which
// lies between 1 and 2, so no factor becomes zero.
func QuantiseFactor(k *big.Rat, bits int) *big.Rat {
	mantissa, exponent := exact.Frexp(k)
	return exact.Ldexp(exact.Quantise(mantissa, bits), exponent)
}
