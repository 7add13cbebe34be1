package prototype

import (
	"fmt"
	"math"
)

// maxExtraDB keeps a weighted stopband within reach of float64.
const maxExtraDB = 80

// A Weight asks for ExtraDB more attenuation from some distance off the centre on, in
// units of π/Channels, up to where the next one starts.
type Weight struct{ From, ExtraDB float64 }

// Weights shape a stopband, as Chan et al. do by summing it with weights.
type Weights []Weight

// At returns the factor on the gain at some distance off the centre.
func (w Weights) At(distance float64) float64 {
	const slack = 1e-9 // so that a step starts on its own frequency
	decibels := 0.0
	for _, step := range w {
		if distance >= step.From-slack {
			decibels = step.ExtraDB
		}
	}
	return math.Pow(10, decibels/20)
}

func (s Spec) checkWeights() error {
	for i, w := range s.Weights {
		switch end := float64(s.Channels) - 0.5; {
		case !(w.From >= s.Edge && w.From < end):
			return fmt.Errorf("a weight from %g is outside the stopband: ask for %g or more and less than %g, in units of pi/%d", w.From, s.Edge, end, s.Channels)
		case i > 0 && w.From <= s.Weights[i-1].From:
			return fmt.Errorf("the weight from %g follows that from %g: list them outwards", w.From, s.Weights[i-1].From)
		case !(w.ExtraDB >= 0 && w.ExtraDB <= maxExtraDB):
			return fmt.Errorf("a weight of %g dB is out of range: ask for 0 to %d", w.ExtraDB, maxExtraDB)
		}
	}
	return nil
}
