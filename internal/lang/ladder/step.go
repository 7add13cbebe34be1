// Package ladder holds the steps that every bank is made of, as a design
// file states them: on values, before quantising and with no binary points.
package ladder

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/num/exact"
)

// Kind names a step. docs/steps.md gives the meaning of each.
type Kind int

// The kinds of step.
const (
	KindLift Kind = iota
	KindButterfly
	KindHaar
	KindUnhaar
	KindDelay
	KindScale
	KindOrder
	KindFir
)

// Tap is one term of a lift: Coefficient times lane From, Offset blocks ahead.
type Tap struct {
	From        int
	Coefficient exact.Number
	Offset      int
}

// Step is one step of a ladder. Only the fields of its Kind are set.
type Step struct {
	Kind Kind
	// Lanes are the lanes written: one for a lift, a fir or a scale, two for a
	// butterfly, a haar or an unhaar, and any number for a delay or an order.
	Lanes   []int
	Taps    []Tap        // lift, fir
	Blocks  int          // delay; negative looks ahead
	Factor  exact.Number // scale
	From    []int        // order: new lane Lanes[i] is old lane From[i]
	Partial bool         // order: the bank may have lanes beyond those listed
	Origin  fmt.Stringer // the call in a design file that made the step, or nil
	// Rounding is a lift's or a fir's own, or "" for the design's.
	Rounding string
	// Subtract has a lift round the negated sum of its Taps, and subtract that. Only
	// the rounding differs: Taps are always what the lift adds.
	Subtract bool
	// Rounded coefficients are left alone by arithmetic.coefficient_bits.
	Rounded bool
}

// Lift returns to += R(c·from).
func Lift(to, from int, c exact.Number) Step { return LiftTaps(to, Tap{From: from, Coefficient: c}) }

// LiftTaps returns to += R(the sum of the taps).
func LiftTaps(to int, taps ...Tap) Step { return Step{Kind: KindLift, Lanes: []int{to}, Taps: taps} }

// Fir returns lane = R(the sum of the taps), which has no inverse.
func Fir(lane int, taps ...Tap) Step { return Step{Kind: KindFir, Lanes: []int{lane}, Taps: taps} }

// Written returns a lift's taps as a design file has them.
func (s Step) Written() []Tap {
	if s.Subtract {
		return Negated(s.Taps)
	}
	return s.Taps
}

// Negated returns taps with the other sign.
func Negated(taps []Tap) []Tap {
	taps = slices.Clone(taps)
	for i, t := range taps {
		taps[i].Coefficient = t.Coefficient.Neg()
	}
	return taps
}

// Butterfly returns (a + b, a - b).
func Butterfly(a, b int) Step { return Step{Kind: KindButterfly, Lanes: []int{a, b}} }

// Haar returns ((a + b)/2, a - b), without growth in the mean.
func Haar(a, b int) Step { return Step{Kind: KindHaar, Lanes: []int{a, b}} }

// Unhaar returns the inverse of Haar.
func Unhaar(a, b int) Step { return Step{Kind: KindUnhaar, Lanes: []int{a, b}} }

// Delay holds the lanes back by a number of blocks.
func Delay(blocks int, lanes ...int) Step { return Step{Kind: KindDelay, Lanes: lanes, Blocks: blocks} }

// Scale multiplies a lane by k.
func Scale(lane int, k exact.Number) Step {
	return Step{Kind: KindScale, Lanes: []int{lane}, Factor: k}
}

// Order makes old lane from[i] the new lane i.
func Order(from ...int) Step { return Step{Kind: KindOrder, Lanes: Span(0, len(from)), From: from} }

// Span returns the lanes first, first+1, …, end-1.
func Span(first, end int) []int {
	lanes := make([]int, 0, max(end-first, 0))
	for lane := first; lane < end; lane++ {
		lanes = append(lanes, lane)
	}
	return lanes
}
