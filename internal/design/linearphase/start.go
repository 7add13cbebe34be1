package linearphase

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/fbhdl/fbhdl/internal/num/exact"
)

// starts returns banks that are empty but for a U0 with the first vanishing
// moments: the cheapest, and last the best to anneal from.
func (m *model) starts(prefilter bool) []bank {
	ladders := [][]op{m.cheapestU0()}
	if m.Vanishing[1] == 0 || bits.OnesCount(uint(m.half)) == 1 {
		ladders = append(ladders, foldedU0(m.half))
	}
	banks := make([]bank, len(ladders))
	for i, u0 := range ladders {
		banks[i] = bank{prefilter: prefilter, stages: make([][]op, m.blocks+1)}
		banks[i].stages[0] = u0
	}
	return banks
}

// cheapestU0 takes lane 0 from the others for analysis, and gathers every lane
// in lane 0 for synthesis.
func (m *model) cheapestU0() []op {
	var ops []op
	weight := 1.0
	if m.Vanishing[0] > 0 {
		for i := 1; i < m.half; i++ {
			ops = append(ops, op{lift, uint8(i), 0, -1})
		}
		if m.Vanishing[1] > 0 {
			factor := twoDigitMultiple(m.half)
			if weight = factor / float64(m.half); factor != 1 {
				ops = append(ops, op{scale, 0, 0, factor})
			}
		}
	}
	for i := 1; i < m.half && m.Vanishing[1] > 0; i++ {
		r := new(big.Rat).SetFloat64(weight)
		for _, digit := range exact.SignedDigits(r.Num()) {
			c := math.Ldexp(1, digit.Power+1-r.Denom().BitLen())
			if digit.Negative {
				c = -c
			}
			ops = append(ops, op{lift, 0, uint8(i), c})
		}
	}
	return ops
}

// twoDigitMultiple returns 1 or a 1 ± 2^-k that leaves a dyadic quotient by n.
func twoDigitMultiple(n int) float64 {
	if n >>= bits.TrailingZeros(uint(n)); n == 1 {
		return 1
	}
	for k := 1; ; k++ {
		for _, sign := range []int{1, -1} {
			if (1<<k+sign)%n == 0 {
				return math.Ldexp(float64(int(1)<<k+sign), -k)
			}
		}
	}
}

// foldedU0 folds the lanes that hold DC in two until one is left, as a fast DCT
// does.
func foldedU0(half int) []op {
	var ops []op
	var doublings [maxHalf]int
	for n := half; n > 1; n = (n + 1) / 2 {
		for a := range n / 2 {
			if b := n - 1 - a; doublings[a] == doublings[b] {
				ops = append(ops, op{butterfly, uint8(a), uint8(b), 1})
				doublings[a]++
			} else {
				ops = append(ops, op{lift, uint8(b), uint8(a), -math.Ldexp(1, doublings[b]-doublings[a])})
			}
		}
	}
	return ops
}
