package polyphase

import (
	"math"
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/mcm"
)

const (
	// maxNudgingWork bounds, over all ladders, the square of their knobs times their taps.
	maxNudgingWork = 10_000_000
	longestNudge   = 24 // steps of a coefficient
)

// A knob is the coefficients of one step that are equal but for their signs, so that
// a symmetric lift stays so. Their size is code·2^exponent once they are rounded.
type knob struct {
	step     int
	taps     []int // none for a scale
	code     int64
	exponent int
}

func knobsOf(steps []ladder.Step, bits int) (knobs []knob) {
	code := func(x *big.Rat) int64 {
		size, _ := new(big.Rat).Abs(x).Float64()
		return int64(min(math.Round(math.Ldexp(size, bits)), 0x1p60))
	}
	for i, s := range steps {
		if s.Kind == ladder.KindScale {
			mantissa, exponent := exact.Frexp(s.Factor.Rat())
			knobs = append(knobs, knob{i, nil, code(mantissa), exponent - bits})
		}
		first := len(knobs)
		for t, tap := range s.Taps {
			size := code(tap.Coefficient.Rat())
			if same := slices.IndexFunc(knobs[first:], func(k knob) bool { return k.code == size }); same >= 0 {
				knobs[first+same].taps = append(knobs[first+same].taps, t)
			} else {
				knobs = append(knobs, knob{i, []int{t}, size, -bits})
			}
		}
	}
	return knobs
}

// set writes a knob's code into steps, whose taps it does not share with others.
func (k knob) set(steps []ladder.Step) {
	signed := func(like exact.Number) exact.Number {
		return exact.FromRat(exact.Ldexp(big.NewRat(k.code*int64(like.Sign()|1), 1), k.exponent))
	}
	s := &steps[k.step]
	if s.Taps = slices.Clone(s.Taps); k.taps == nil {
		s.Factor = signed(s.Factor)
	}
	for _, t := range k.taps {
		s.Taps[t].Coefficient = signed(s.Taps[t].Coefficient)
	}
}

// nudge rounds a ladder without gains, and then moves its coefficients one at a time to
// those with fewer adders, for as long as the taps stay within the tolerance.
func (s *search) nudge(c *candidate, tolerance float64, costs map[int64]int, work *int) {
	knobs, frame := knobsOf(c.Steps, s.bits), responses(c.Steps, len(c.filters))
	if *work -= len(knobs) * len(knobs) * len(c.filters) * len(c.filters[0]); *work < 0 {
		return
	}
	rounded := func(knobs []knob) []ladder.Step {
		steps := slices.Clone(c.Steps)
		for _, k := range knobs {
			k.set(steps)
		}
		return steps
	}
	miss := c.misses(rounded(knobs), frame)
	slopes := make([][]float64, len(knobs))
	for i := range knobs {
		moved := slices.Clone(knobs)
		moved[i].code++
		slopes[i] = c.misses(rounded(moved), frame)
		for t := range miss {
			slopes[i][t] -= miss[t]
		}
	}
	for {
		// A move that saves nothing must lower the error, and makes room for others.
		best, by, now := -1, int64(0), peak(miss)
		bestSaving, least := 0, now*(1-1e-6)
		for i, k := range knobs {
			for step := int64(-longestNudge); step <= longestNudge; step++ {
				saving := min(mcm.QuickCost(k.code, costs)-mcm.QuickCost(k.code+step, costs), 1)
				if saving < bestSaving || k.code+step <= 0 {
					continue
				}
				err := 0.0
				for t, x := range miss {
					err = max(err, math.Abs(x+float64(float64(step)*slopes[i][t])))
				}
				if saving > bestSaving && err <= 0.99*tolerance || saving == bestSaving && err < least {
					best, by, bestSaving, least = i, step, saving, err
				}
			}
		}
		if best < 0 {
			break
		}
		knobs[best].code += by
		for t := range miss {
			miss[t] += float64(float64(by) * slopes[best][t])
		}
	}
	// The slopes are only a guide when the steps are coarse.
	if steps := rounded(knobs); peak(c.misses(steps, frame)) <= tolerance {
		c.Steps, c.Exact, c.Rounded, c.rating.err = steps, false, true, peak(c.misses(steps, frame))
	}
}

func responses(steps []ladder.Step, channels int) []response {
	return walked(steps, channels, unrounded).lanes
}

// misses returns the error of each tap over its filter's norm, less what a gain can
// mend. frame holds filters at least as long as those of the steps.
func (c *candidate) misses(steps []ladder.Step, frame []response) (all []float64) {
	for k, built := range responses(steps, len(c.filters)) {
		wanted := frame[k].plus(-1, 0, frame[k]).plus(1, c.rating.shift*len(c.filters), response{0, c.filters[k]})
		miss := wanted.plus(-1, 0, built).taps[:len(wanted.taps)]
		energy := dot(wanted.taps, wanted.taps)
		along := dot(miss, wanted.taps) / energy
		for t, x := range miss {
			all = append(all, (x-float64(along*wanted.taps[t]))/math.Sqrt(energy))
		}
	}
	return all
}
