package measure

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
)

const (
	// maxAttenuation is where float64's own noise lies, in decibels.
	maxAttenuation = 300
	// With this many frequencies a tap, a lobe's top is missed by under 0.05 dB.
	oversampling   = 16
	minFrequencies = 4096
)

// Stopband returns the least of Stopbands.
func (f Filters) Stopband() float64 { return slices.Min(f.Stopbands()) }

// Stopbands returns each filter's stopband attenuation in decibels, from 0 to
// 300. Of the M equal bands from 0 to π, a filter's own is the one that holds
// most of its energy, and its stopband is every frequency at least half a band
// outside that one. The attenuation is its peak over its peak in the stopband.
func (f Filters) Stopbands() []float64 {
	size := 1 << bits.Len(uint(max(minFrequencies, oversampling*f.Span())-1))
	fft := fourier.NewFFT(size)
	padded := make([]float64, size)
	spectrum := make([]complex128, size/2+1)
	power := make([]float64, len(spectrum))
	return f.each(func(taps []float64) float64 {
		scaled, _ := normalized(taps)
		clear(padded[copy(padded, scaled):])
		for i, c := range fft.Coefficients(spectrum, padded) {
			power[i] = square(real(c)) + square(imag(c))
		}
		return attenuation(scaled, power, len(f))
	})
}

// attenuation takes the power at even steps from 0 to π, both included.
func attenuation(taps, power []float64, bands int) float64 {
	own := float64(strongestBand(power, bands))
	low, high := (own-0.5)/float64(bands), (own+1.5)/float64(bands)
	leak := 0.0
	for i, p := range power {
		if at := float64(i) / float64(len(power)-1); at <= low || at >= high {
			leak = max(leak, p)
		}
	}
	// The response is steep at the edges, so the grid is not enough there.
	for _, edge := range []float64{low, high} {
		if edge > 0 && edge < 1 {
			leak = max(leak, powerAt(taps, edge*math.Pi))
		}
	}
	peak := slices.Max(power)
	if !(peak > leak) {
		return 0
	}
	return min(10*math.Log10(peak/leak), maxAttenuation)
}

func strongestBand(power []float64, bands int) int {
	steps := len(power) - 1
	energy := make([]float64, bands)
	for i := range steps {
		energy[(2*i+1)*bands/(2*steps)] += power[i] + power[i+1]
	}
	// The margin gives a tie to the lower band, whatever the rounding.
	enough := slices.Max(energy) * (1 - 1e-9)
	return slices.IndexFunc(energy, func(e float64) bool { return e >= enough })
}

func powerAt(taps []float64, frequency float64) float64 {
	var re, im float64
	for n, tap := range taps {
		sin, cos := math.Sincos(frequency * float64(n))
		re += float64(tap * cos)
		im += float64(tap * sin)
	}
	return square(re) + square(im)
}
