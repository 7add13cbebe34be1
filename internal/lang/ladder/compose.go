package ladder

import (
	"slices"

	"github.com/fbhdl/fbhdl/internal/num/exact"
)

// On returns the steps with each lane i renamed lanes[i]. The steps must use
// only lanes 0 to len(lanes)-1.
func On(lanes []int, steps []Step) []Step {
	rename := func(old []int) []int {
		renamed := slices.Clone(old)
		for i, lane := range old {
			renamed[i] = lanes[lane]
		}
		return renamed
	}
	moved := slices.Clone(steps)
	for i := range moved {
		s := &moved[i]
		s.Lanes, s.From, s.Taps = rename(s.Lanes), rename(s.From), slices.Clone(s.Taps)
		s.Partial = s.Kind == KindOrder
		for j, t := range s.Taps {
			s.Taps[j].From = lanes[t.From]
		}
	}
	return moved
}

// Inverse returns the steps that undo these as a linear map. They round anew,
// so unlike a bank's synthesis they need not give back the same codes. A delay
// becomes a negative one, which the lowering makes causal.
func Inverse(steps []Step) []Step {
	inverse := make([]Step, 0, len(steps))
	for _, s := range slices.Backward(steps) {
		switch s.Kind {
		case KindLift:
			// A lift that says how it rounds is undone exactly.
			s.Taps, s.Subtract = Negated(s.Taps), !s.Subtract && s.Rounding != ""
		case KindHaar:
			s.Kind = KindUnhaar
		case KindUnhaar:
			s.Kind = KindHaar
		case KindDelay:
			s.Blocks = -s.Blocks
		case KindScale:
			s.Factor = exact.Int(1).Quo(s.Factor).Snap()
		case KindOrder:
			s.Lanes, s.From = s.From, s.Lanes
		}
		inverse = append(inverse, s)
		if s.Kind == KindButterfly {
			for _, lane := range s.Lanes {
				halve := Scale(lane, exact.Frac(1, 2))
				halve.Origin = s.Origin
				inverse = append(inverse, halve)
			}
		}
	}
	return inverse
}

// Swap exchanges two lanes.
func Swap(a, b int) Step { return On([]int{a, b}, []Step{Order(1, 0)})[0] }

// Touched returns the lanes that the step reads or writes, some perhaps twice.
func (s Step) Touched() []int {
	lanes := slices.Concat(s.Lanes, s.From)
	for _, t := range s.Taps {
		lanes = append(lanes, t.From)
	}
	return lanes
}
