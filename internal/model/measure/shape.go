package measure

import (
	"math"
	"slices"
)

// A Shape is the response of a lowpass prototype. Its frequencies are in channel
// spacings off a channel's centre.
type Shape struct {
	Taps     []float64
	Spacings int // in the sample rate
}

// power returns the taps near unit size, and their power at even steps from 0 to π.
func (s Shape) power() (taps, power []float64) {
	taps, _ = normalized(s.Taps)
	return taps, newSpectrum(oversampling * max(len(taps), s.Spacings)).powerOf(taps)
}

// share returns a frequency as a share of π.
func (s Shape) share(frequency float64) float64 { return 2 * frequency / float64(s.Spacings) }

// Stopband returns the attenuation in decibels from an edge on.
func (s Shape) Stopband(edge float64) float64 {
	taps, power := s.power()
	return decibels(peakOutside(taps, power, -1, s.share(edge)) / slices.Max(power))
}

// HighestLobe returns where the gain is highest from an edge on.
func (s Shape) HighestLobe(edge float64) float64 {
	_, power := s.power()
	steps := float64(len(power) - 1)
	first := min(int(math.Ceil(s.share(edge)*steps)), len(power)-1)
	return float64(first+slices.Index(power[first:], slices.Max(power[first:]))) / steps * float64(s.Spacings) / 2
}

// Ripple returns the highest gain over the lowest up to an edge, in decibels.
func (s Shape) Ripple(edge float64) float64 {
	taps, power := s.power()
	inside := append(power[:int(s.share(edge)*float64(len(power)-1))+1], powerAt(taps, math.Pi*s.share(edge)))
	return decibels(slices.Min(inside) / slices.Max(inside))
}

// Crossover returns how far the gain halfway to the next channel lies below that at the centre, in decibels.
func (s Shape) Crossover() float64 {
	taps, _ := normalized(s.Taps)
	return decibels(powerAt(taps, math.Pi*s.share(0.5)) / powerAt(taps, 0))
}
