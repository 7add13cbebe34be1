package polyphase

import (
	"fmt"
	"math"
	"slices"

	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/lists"
)

const maxShiftTaps = 2 * MaxBlocks

// missOf is infinite for filters that Factor would refuse outright.
func missOf(filters [][]exact.Number) float64 {
	h, _, err := normalise(filters)
	if err != nil {
		return math.Inf(1)
	}
	return surveyOf(h.values()).miss
}

// HasBothSides reports whether four filters are a two-channel bank's analysis
// pair and then its synthesis pair, as PyWavelets and MATLAB list them. Each of
// those is the other analysis filter with every second sign changed. Many banks
// of four channels are mirrored so too, but their first two filters are no bank.
func HasBothSides(filters [][]exact.Number) bool {
	return len(filters) == 4 && mirrors(filters[1], filters[2]) && mirrors(filters[0], filters[3]) && missOf(filters[:2]) <= maxMiss
}

// mirrors reports whether b is a multiple of a with every second sign changed, to the digits of print.
func mirrors(a, b []exact.Number) bool {
	x, y := make([]float64, max(len(a), len(b))), make([]float64, max(len(a), len(b)))
	copy(y, lists.Map(b, exact.Number.Float))
	for t, tap := range a {
		x[t] = float64(1-t%2*2) * tap.Float()
	}
	return math.Abs(dot(x, y)) > float64(norm(x)*norm(y))*(1-1e-6)
}

// Shift moves one filter against the other.
type Shift struct {
	Filter int
	// Taps is how much later the filter comes; earlier if negative.
	Taps int
}

// Apply returns the filters with one shifted.
func (s Shift) Apply(filters [][]exact.Number) [][]exact.Number {
	shifted := slices.Clone(filters)
	shifted[s.Filter] = slices.Concat(make([]exact.Number, max(s.Taps, 0)), filters[s.Filter][max(-s.Taps, 0):])
	return shifted
}

// Summary says what was done, in a sentence.
func (s Shift) Summary() string {
	amount, way := "one tap", "later"
	if s.Taps < 0 {
		way = "earlier"
	}
	if n := max(s.Taps, -s.Taps); n != 1 {
		amount = fmt.Sprintf("%d taps", n)
	}
	return fmt.Sprintf("The source's filters do not reconstruct as they are aligned, so filter %d was shifted %s %s.", s.Filter, amount, way)
}

// FindShift looks for the shift that makes a bank of two filters that are none,
// as when a book prints each about its own centre. Every odd shift does if one does.
func FindShift(filters [][]exact.Number) (best Shift, found bool) {
	if len(filters) != 2 || !(missOf(Shift{0, 1}.Apply(filters)) <= maxMiss) {
		return best, false
	}
	least, longest := math.MaxInt, min(max(len(filters[0]), len(filters[1])), maxShiftTaps)
	for k, filter := range filters {
		for taps := -min(supportOf(filter).first, longest); taps <= longest; taps++ {
			if shift := (Shift{k, taps}); taps%2 != 0 {
				if cost := misalignment(shift.Apply(filters)); cost < least {
					best, least = shift, cost
				}
			}
		}
	}
	return best, true
}

// support is the first and the last tap that is not zero, or -1 and -1.
type support struct{ first, last int }

func supportOf(filter []exact.Number) support {
	s := support{-1, -1}
	for t, tap := range filter {
		if tap.Sign() != 0 {
			if s.last = t; s.first < 0 {
				s.first = t
			}
		}
	}
	return s
}

// misalignment is least for filters with one centre, and then for short ones.
// Filters of odd length instead belong on the even and the odd samples, as in JPEG 2000.
func misalignment(filters [][]exact.Number) int {
	const perHalfTap = 4 * maxShiftTaps
	low, high := supportOf(filters[0]), supportOf(filters[1])
	centre, other, cost := low.first+low.last, high.first+high.last, max(low.last, high.last) // the centres are doubled
	if centre%2 == 0 && other%2 == 0 {
		if other += 2; centre%4 == 0 {
			cost += perHalfTap
		}
	}
	return cost + perHalfTap*max(centre-other, other-centre)
}
