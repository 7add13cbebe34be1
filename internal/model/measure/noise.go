package measure

import (
	"math"
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/ir"
)

// RoundingNoise returns the RMS distance, bias included, of each output of an
// analysis graph from its linear filter, in that output's LSBs. It takes the
// roundings as independent, as they nearly are on a busy signal.
func RoundingNoise(g *ir.Graph) []float64 {
	return noiseAt(g, identity(len(g.Outputs), g), len(g.Outputs))
}

// noiseAt measures m outputs. Walking backwards, reach[lane] holds at age·m + k the
// lane's weight in output k, age blocks later.
func noiseAt(g *ir.Graph, reach []response, m int) []float64 {
	variance, bias := make([]float64, m), make([]float64, m)
	levels := fractionLevels(g)
	for i, op := range slices.Backward(g.Ops) {
		for _, s := range op.Linear() {
			if levels[i] <= 1 {
				break
			}
			mean, spread := roundingError(s.Rounding, levels[i])
			for at, weight := range reach[s.Lane] {
				if weight != 0 {
					bias[at%m] += float64(signOf(s) * mean * weight)
					variance[at%m] += float64(spread * square(weight))
				}
			}
		}
		applyTransposed(op, reach, m)
	}
	for k := range variance {
		variance[k] = math.Sqrt(variance[k] + square(bias[k]))
	}
	return variance
}

// roundingError returns the mean and variance of the error in rounding a value
// whose fraction is any multiple of 1/levels.
func roundingError(r ir.Rounding, levels int64) (mean, variance float64) {
	step := 1 / float64(levels)
	variance = (1 - square(step)) / 12
	switch {
	case r == ir.Floor:
		return (step - 1) / 2, variance
	case r == ir.Ceil:
		return (1 - step) / 2, variance
	case levels%2 == 1: // no ties
		return 0, variance
	case r == ir.HalfUp:
		return step / 2, variance
	case r == ir.HalfDown:
		return -step / 2, variance
	}
	return 0, variance + float64(square(step)/4)
}

// fractionLevels returns, for each operation, how many fractions the value
// that it rounds can have: at most 1 if it is exact. A lane that was shifted
// left holds only multiples of some grain, which spares later roundings.
func fractionLevels(g *ir.Graph) []int64 {
	const continuous = 1 << 30
	one := big.NewInt(1)
	grains := slices.Repeat([]*big.Int{one}, g.Lanes())
	gcd := func(a, b *big.Int) *big.Int { return new(big.Int).GCD(nil, nil, a, b) }
	levels := make([]int64, len(g.Ops))
	for i, op := range g.Ops {
		ir.Assign(op.Linear(), grains, func(s ir.Sum) *big.Int {
			grain, denominator := new(big.Int), big.NewInt(1)
			if s.Onto {
				grain = grains[s.Lane]
			}
			for _, term := range s.Terms {
				step := term.Coefficient
				if grains[term.Lane].Cmp(one) != 0 {
					step = new(big.Rat).Mul(step, new(big.Rat).SetInt(grains[term.Lane]))
				}
				grain = gcd(grain, step.Num())
				denominator.Mul(denominator, new(big.Int).Quo(step.Denom(), gcd(denominator, step.Denom())))
				if denominator.BitLen() > 30 {
					denominator.SetInt64(continuous)
					break
				}
			}
			if levels[i] = denominator.Int64(); levels[i] > 1 || op.Limit.Bits > 0 {
				return one
			}
			return grain
		})
	}
	return levels
}
