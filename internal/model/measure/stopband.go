package measure

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/fbhdl/fbhdl/ir"
)

const (
	// maxAttenuation is where float64's own noise lies, in decibels.
	maxAttenuation = 300
	// With this many frequencies a tap, a lobe's top is missed by under 0.05 dB.
	oversampling   = 16
	minFrequencies = 4096
)

// UsualEdge is where a stopband starts unless a design says otherwise, in bands
// off a filter's centre.
const UsualEdge = 1

// Stopband returns the least of Stopbands.
func (f Filters) Stopband() float64 { return slices.Min(f.Stopbands()) }

// Stopbands returns each filter's stopband attenuation in decibels, from 0 to
// 300. Of the M equal bands from 0 to π, a filter's own is the one that holds
// most of its energy, and its stopband is every frequency at least half a band
// outside that one. The attenuation is its peak over its peak in the stopband.
func (f Filters) Stopbands() []float64 {
	spectrum := f.spectrum()
	return f.each(func(taps []float64) float64 { return decibels(spectrum.leak(taps, len(f), UsualEdge).Filter) })
}

// BandStopbands is Stopbands for lanes that form bands. The lanes of a band are
// shifts of one filter, which is as many times wider than 1/M as it has lanes.
func (f Filters) BandStopbands(bands []ir.Band) []float64 {
	spectrum, figures := f.spectrum(), make([]float64, len(f))
	for _, band := range bands {
		db := decibels(spectrum.leak(f[band.First], len(f)/band.Count, UsualEdge).Filter)
		for i := range band.Count {
			figures[band.First+i] = db
		}
	}
	return figures
}

// Attenuation returns the least ratio, in decibels, of a filter's peak to its
// peak at and beyond the edges of its passband, which are given in bands. A
// search chooses by it, so its grid is twice as fine as that of Stopbands.
func (f Filters) Attenuation(passband func(channel int) (low, high float64)) float64 {
	spectrum, bands, worst := newSpectrum(2*oversampling*len(f[0])), float64(len(f)), 0.0
	for k, taps := range f {
		scaled, _ := normalized(taps)
		power := spectrum.powerOf(scaled)
		low, high := passband(k)
		worst = max(worst, peakOutside(scaled, power, low/bands, high/bands)/slices.Max(power))
	}
	return decibels(worst)
}

// StopbandKernel returns the 2n−1 diagonals of the Toeplitz matrix Q for which
// hᵀQh is the energy of n taps h outside the frequencies from low to high. These
// lie between 0 and nyquist, which stands for π.
func StopbandKernel(low, high, nyquist float64, n int) []float64 {
	kernel := make([]float64, 2*n-1)
	kernel[n-1] = 1 - (high-low)/nyquist
	for lag := 1; lag < n; lag++ {
		w := math.Pi / nyquist * float64(lag)
		kernel[n-1+lag] = (math.Sin(w*low) - math.Sin(w*high)) / (math.Pi * float64(lag))
		kernel[n-1-lag] = kernel[n-1+lag]
	}
	return kernel
}

// Magnitudes returns each filter's gain in decibels below its own peak, at
// even steps from 0 to π, both included.
func (f Filters) Magnitudes() [][]float64 {
	spectrum, curves := f.spectrum(), make([][]float64, len(f))
	for k, taps := range f {
		scaled, _ := normalized(taps)
		power := spectrum.powerOf(scaled)
		peak := max(slices.Max(power), math.SmallestNonzeroFloat64)
		for _, p := range power {
			curves[k] = append(curves[k], max(10*math.Log10(p/peak), -maxAttenuation))
		}
	}
	return curves
}

// spectrum is a transform fine enough for a set of filters, and its buffers.
type spectrum struct {
	fft           *fourier.FFT
	padded, power []float64
	coefficients  []complex128
}

func (f Filters) spectrum() spectrum { return newSpectrum(oversampling * f.Span()) }

func newSpectrum(frequencies int) spectrum {
	size := 1 << bits.Len(uint(max(minFrequencies, frequencies)-1))
	return spectrum{fourier.NewFFT(size), make([]float64, size), make([]float64, size/2+1), make([]complex128, size/2+1)}
}

// powerOf returns a buffer that the next call overwrites.
func (s spectrum) powerOf(taps []float64) []float64 {
	clear(s.padded[copy(s.padded, taps):])
	for i, c := range s.fft.Coefficients(s.coefficients, s.padded) {
		s.power[i] = square(real(c)) + square(imag(c))
	}
	return s.power
}

// leak measures a filter whose stopband starts edge bands off its centre. The
// noises are for an input noise, and an output noise, as strong as the tone.
func (s spectrum) leak(taps []float64, bands int, edge float64) Leak {
	scaled, exponent := normalized(taps)
	power := s.powerOf(scaled)
	middle := float64(strongestBand(power, bands)) + 0.5
	stop, peak := peakOutside(scaled, power, (middle-edge)/float64(bands), (middle+edge)/float64(bands)), slices.Max(power)
	return Leak{Filter: stop / peak, Input: dot(scaled, scaled) / peak, Rounding: math.Ldexp(1/peak, -2*exponent)}
}

// peakOutside returns the most power that taps pass up to low·π and from high·π,
// given their power on a grid.
func peakOutside(taps, power []float64, low, high float64) float64 {
	stop := 0.0
	for i, p := range power {
		if at := float64(i) / float64(len(power)-1); at <= low || at >= high {
			stop = max(stop, p)
		}
	}
	// The response is steep at the edges, so the grid is not enough there.
	for _, at := range []float64{low, high} {
		if at > 0 && at < 1 {
			stop = max(stop, powerAt(taps, at*math.Pi))
		}
	}
	return stop
}

// decibels returns how far a share of power lies below the whole, from 0 to 300.
func decibels(share float64) float64 {
	if !(share < 1) {
		return 0
	}
	return min(-10*math.Log10(share), maxAttenuation)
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
