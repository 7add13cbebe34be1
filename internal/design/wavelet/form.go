package wavelet

import (
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/exact"
)

// A form is a ladder without its coefficients; any values keep its filters symmetric.
// Filters of odd length are lifts with pairs of equal taps. Those of even length start
// as sums and differences, grow together through overlaps, and then grow in turn
// through lifts with pairs of opposite taps.
type form struct {
	even     bool
	overlaps int   // each after a scale, whose factors are the first coefficients
	scaled   int   // the lane of those scales
	first    int   // the lane of the first lift
	pairs    []int // of taps, in each lift
}

const maxLifts = 6

// forms lists every form whose filters are short enough.
func forms(taps [2]int) (all []form) {
	var grow func(f form, lengths [2]int)
	grow = func(f form, lengths [2]int) {
		if len(f.pairs) > 0 || f.even && f.first == 0 {
			all = append(all, f)
		}
		to := (f.first + len(f.pairs)) % 2
		for pairs := 1; len(f.pairs) < maxLifts; pairs++ {
			if lengths[to] = lengths[1-to] + 2*f.reach(pairs-1); lengths[to] > taps[to] {
				return
			}
			longer := f
			longer.pairs = append(slices.Clip(f.pairs), pairs)
			grow(longer, lengths)
		}
	}
	for first := range 2 {
		if taps[0]%2 == 1 {
			grow(form{first: first}, [2]int{1, 1})
			continue
		}
		for length := 2; length <= min(taps[0], taps[1]); length += 2 {
			for scaled := range min(length/2, 2) {
				grow(form{even: true, overlaps: length/2 - 1, scaled: scaled, first: first}, [2]int{length, length})
			}
		}
	}
	return all
}

// reach returns how many samples a lift's pair of taps lies from its middle.
func (f form) reach(pair int) int {
	if f.even {
		return 2*pair + 2
	}
	return 2*pair + 1
}

func (f form) coefficients() int {
	count := f.overlaps
	for _, pairs := range f.pairs {
		count += pairs
	}
	return count
}

// The search works in floats, and confirms the moments in rationals.
type number[T any] interface {
	Add(T) T
	Mul(T) T
}

type float float64

func (x float) Add(y float) float { return x + y }
func (x float) Mul(y float) float { return float(x * y) }

func toFloat(x float64) float { return float(x) }

// filtersOf returns the lowpass and highpass filters, the oldest tap first. of makes
// a number from a dyadic one.
func filtersOf[T number[T]](f form, c []T, of func(float64) T) [2][]T {
	addTo := func(to []T, at int, weight T, from []T) {
		for i, tap := range from {
			to[at+i] = to[at+i].Add(weight.Mul(tap))
		}
	}
	one, minus, half := of(1), of(-1), of(0.5)
	h := [2][]T{{one}, {one}}
	if f.overlaps > 0 {
		h = [2][]T{{one, one}, {one, minus}}
	} else if f.even {
		h = [2][]T{{half, half}, {one, minus}}
	}
	for _, factor := range c[:f.overlaps] {
		weights := [2]T{half, half}
		weights[f.scaled] = half.Mul(factor)
		var longer [2][]T
		for lane, sign := range []T{one, minus} {
			longer[lane] = make([]T, len(h[0])+2)
			addTo(longer[lane], 2, weights[0], h[0])
			addTo(longer[lane], 2, weights[1], h[1])
			addTo(longer[lane], 0, sign.Mul(weights[0]), h[0])
			addTo(longer[lane], 0, sign.Mul(weights[1]).Mul(minus), h[1])
		}
		h = longer
	}
	c, earlier := c[f.overlaps:], one
	if f.even {
		earlier = minus
	}
	for i, pairs := range f.pairs {
		to, middle := (f.first+i)%2, f.reach(pairs-1)
		longer := make([]T, len(h[1-to])+2*middle)
		addTo(longer, (len(longer)-len(h[to]))/2, one, h[to])
		for pair, weight := range c[:pairs] {
			addTo(longer, middle-f.reach(pair), earlier.Mul(weight), h[1-to])
			addTo(longer, middle+f.reach(pair), weight, h[1-to])
		}
		h[to], c = longer, c[pairs:]
	}
	return h
}

// momentsOf returns those moments that must vanish, and do not by symmetry. The
// synthesis highpass is the analysis lowpass with every other sign changed.
func momentsOf[T number[T]](h [2][]T, vanishing [2]int, of func(float64) T) (moments []T) {
	for side, count := range vanishing {
		filter := h[1-side]
		for power := 1 - len(filter)%2; power < count; power += 2 {
			var moment T
			for i, tap := range filter {
				for range power {
					tap = tap.Mul(of(float64(2*i+1-len(filter)) / 8))
				}
				moment = moment.Add(tap.Mul(of(float64(1 - 2*(side&i)))))
			}
			moments = append(moments, moment)
		}
	}
	return moments
}

func vanishes(h [2][]exact.Number, vanishing [2]int) bool {
	return !slices.ContainsFunc(momentsOf(h, vanishing, exact.FromFloat), isNotZero)
}

func isNotZero(x exact.Number) bool { return x.Sign() != 0 }

// determinant returns that of the polyphase matrix, but for its sign and delay.
func (f form) determinant(c []float) float64 {
	determinant := float(min(f.overlaps+1, 2))
	for _, factor := range c[:f.overlaps] {
		determinant *= factor
	}
	return float64(determinant)
}

func (f form) steps(c []exact.Number) (steps []ladder.Step) {
	split := []ladder.Step{ladder.Butterfly(0, 1)}
	if f.overlaps > 0 {
		steps = split
	} else if f.even {
		steps = []ladder.Step{ladder.Haar(0, 1)}
	}
	for _, factor := range c[:f.overlaps] {
		steps = slices.Concat(steps, []ladder.Step{ladder.Scale(f.scaled, factor)}, split, []ladder.Step{ladder.Delay(1, 1)}, ladder.Inverse(split))
	}
	c = c[f.overlaps:]
	for i, pairs := range f.pairs {
		to := (f.first + i) % 2
		var taps []ladder.Tap
		for pair, weight := range c[:pairs] {
			earlier := ladder.Tap{From: 1 - to, Coefficient: weight, Offset: to - 1 - pair}
			later := ladder.Tap{From: 1 - to, Coefficient: weight, Offset: to + pair}
			if f.even {
				earlier.Coefficient, earlier.Offset, later.Offset = weight.Neg(), -1-pair, 1+pair
			}
			if weight.Sign() != 0 {
				taps = slices.Concat([]ladder.Tap{earlier}, taps, []ladder.Tap{later})
			}
		}
		if c = c[pairs:]; taps != nil {
			steps = append(steps, ladder.LiftTaps(to, taps...))
		}
	}
	return steps
}
