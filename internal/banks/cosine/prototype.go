package cosine

import (
	"fmt"
	"math"

	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/linalg"
)

// Tolerance is the largest miss of a reconstruction condition that is corrected
// silently. The conditions are scaled so that their sums are 1 or 0.
const Tolerance = 1e-5

// MissError says that a prototype does not reconstruct.
type MissError struct {
	// Miss is the worst error of a condition, on the scale of Tolerance.
	Miss float64
	// Delay is the delay tried, and Fitting one that would reconstruct, or 0.
	Delay, Fitting int
	Taps           int
}

func (e *MissError) Error() string {
	return fmt.Sprintf("the prototype misses perfect reconstruction at delay %d by %.2g, and at most %.0e is corrected", e.Delay, e.Miss, Tolerance)
}

// prototype has taps scaled so that the sum of each condition is 1 or 0.
type prototype struct {
	taps            poly
	channels, delay int
	mirror          bool
}

func newPrototype(numbers []exact.Number, channels, delay int) (prototype, error) {
	// Each division of the Euclidean algorithm magnifies the errors before it.
	precision := uint(exact.Precision + 16*(len(numbers)/channels))
	taps := make(poly, len(numbers))
	for n, x := range numbers {
		taps[n] = linalg.FromRat(x.Rat()).Inexact(precision)
	}
	taps = taps.over(taps[taps.largest()].Abs())
	rough := linalg.Floats(taps)
	if worst := miss(rough, channels, delay); worst > Tolerance {
		return prototype{}, &MissError{worst, delay, fittingDelay(rough, channels), len(taps)}
	}
	sum := taps.productAt(taps, delay).Quo(linalg.FromFloat(float64(channels), precision))
	return prototype{taps: taps.over(sum.Sqrt()), channels: channels, delay: delay}, nil
}

// phaseSum returns the sum of p[n]·p[total - n] over one phase of n.
func phaseSum(p []float64, channels, phase, total int) (sum float64) {
	for n := phase; n < len(p) && n <= total; n += channels {
		if total-n < len(p) {
			sum += float64(p[n] * p[total-n])
		}
	}
	return sum
}

// miss returns the worst error of the conditions, at the scale that suits them.
func miss(p []float64, channels, delay int) (worst float64) {
	unit := phaseSum(p, 1, 0, delay) / float64(channels)
	if unit <= 0 {
		return 1
	}
	for total := delay % (2 * channels); total < 2*len(p); total += 2 * channels {
		for phase := range channels {
			sum := phaseSum(p, channels, phase, total) / unit
			if total == delay {
				sum--
			}
			worst = max(worst, math.Abs(sum))
		}
	}
	return worst
}

// fittingDelay returns a delay at which p reconstructs, or 0. Two phases rule
// out most delays at little cost.
func fittingDelay(p []float64, channels int) int {
	for delay := channels - 1; delay < 2*len(p)-channels; delay++ {
		first, second := phaseSum(p, channels, 0, delay), phaseSum(p, channels, 1, delay)
		alone := math.Abs(phaseSum(p, channels, 0, delay+2*channels)) + math.Abs(first-second)
		if alone < 4*Tolerance*first && miss(p, channels, delay) <= Tolerance {
			return delay
		}
	}
	return 0
}
