package measure

import (
	"math"
	"slices"
)

// Tolerance is the share of a filter's norm below which a moment or an
// asymmetry can be put down to the quantisation of its coefficients.
const Tolerance = 1e-3

// maxMoments is past every published wavelet, and short of where the
// polynomials' recurrence loses its accuracy.
const maxMoments = 48

// Every low moment is small in a deep stopband, and they grow by degrees. Zeros
// at DC show as a step from the moments that vanish to the first that does not.
const (
	// clearStep is more than a transition band gives, or chance in a whole side.
	clearStep = 30
	// sureStep is more than chance gives in one filter of hundreds.
	sureStep = 1e3
	// exactStep is more than the moments of any smooth filter grow by.
	exactStep = 1e6
	// roundoff is what float64 leaves of a moment that is zero.
	roundoff = 1e-14
)

// VanishingMoments returns, for each filter of a side, its zeros at DC: how many
// of the polynomials of degree 0, 1, … it cancels.
func (f Filters) VanishingMoments() []int {
	moments := make([][]float64, len(f))
	for k, taps := range f {
		moments[k] = momentsOf(trimmed(taps))
	}
	highpass, envelope := highpassEnvelope(moments)
	shared, counts := zerosBefore(envelope, clearStep), make([]int, len(f))
	for k, own := range moments {
		if counts[k] = zerosBefore(own, sureStep); highpass[k] {
			counts[k] = max(counts[k], shared)
		}
		// Symmetry can add an exact zero to approximate ones.
		if counts[k] < len(own)-1 && own[counts[k]] <= roundoff {
			counts[k]++
		}
	}
	return counts
}

// keptMoments returns the vanishing moments of the filters as written, as far as
// those built keep them within the Tolerance. The high moments of a long wavelet
// are smaller than its quantisation errors, so the built filters show no step.
func keptMoments(written, built Filters) []int {
	counts := written.VanishingMoments()
	for k, taps := range built {
		moments := momentsOf(paddedLike(taps, written[k]))
		if lost := slices.IndexFunc(moments, func(m float64) bool { return m > Tolerance }); lost >= 0 {
			counts[k] = min(counts[k], lost)
		}
		counts[k] = max(counts[k], zerosBefore(moments, exactStep)) // rounding can land on a zero
	}
	return counts
}

// paddedLike gives taps a zero for each tap at the ends of model that they lack.
func paddedLike(taps, model []float64) []float64 {
	taps, model = trimmed(taps), trimmed(model)
	lead := max(0, int(math.Round(Centre(model)-Centre(taps))))
	padded := make([]float64, max(len(model), lead+len(taps)))
	copy(padded[lead:], taps)
	return padded
}

// highpassEnvelope returns which filters stop DC, and their largest moment of
// each degree.
func highpassEnvelope(moments [][]float64) (highpass []bool, envelope []float64) {
	passed := 0.0
	for _, own := range moments {
		passed = max(passed, own[0])
	}
	for _, own := range moments {
		stops := own[0] < passed/10
		if highpass = append(highpass, stops); stops && envelope == nil {
			envelope = slices.Clone(own)
		} else if stops {
			envelope = envelope[:min(len(envelope), len(own))]
			for p := range envelope {
				envelope[p] = max(envelope[p], own[p])
			}
		}
	}
	return highpass, envelope
}

// zerosBefore returns the last degree whose moment is step times all before it,
// while those are within the Tolerance.
func zerosBefore(moments []float64, step float64) (zeros int) {
	floor := roundoff
	for p, moment := range moments {
		if moment >= step*floor || p == maxMoments && floor < sureStep*roundoff {
			zeros = p
		}
		if p > 0 && moment >= sureStep*floor {
			step = max(step, sureStep) // a lesser step after this one is growth
		}
		if floor = max(floor, moment); floor > Tolerance {
			break
		}
	}
	return zeros
}

// momentsOf returns the sizes of a filter's projections, at unit norm, on the
// polynomials that are orthonormal over its taps. Plain powers are so alike that
// any high moment would look small.
func momentsOf(taps []float64) []float64 {
	if len(taps) == 0 {
		return []float64{0}
	}
	first, _ := support(taps)
	scaled, _ := normalized(taps)
	size, length := float64(len(taps)), norm(scaled)
	previous, current := make([]float64, len(taps)), slices.Repeat([]float64{1 / math.Sqrt(size)}, len(taps))
	coupling := func(p int) float64 {
		d := square(float64(p))
		return math.Sqrt(math.Abs(d * (square(size) - d) / (float64(16*d) - 4)))
	}
	var moments []float64
	for p := 0; ; p++ {
		moments = append(moments, math.Abs(dot(scaled, current[first:]))/length)
		if p == min(len(taps)-1, maxMoments) {
			return moments
		}
		below, above := coupling(p), coupling(p+1)
		for n := range current {
			centred := float64(2*n+1-len(taps)) / 2
			previous[n] = (float64(centred*current[n]) - float64(below*previous[n])) / above
		}
		previous, current = current, previous
	}
}

func dot(a, b []float64) float64 {
	sum := 0.0
	for i := range a {
		sum += float64(a[i] * b[i])
	}
	return sum
}

// DCLeakage returns, in decibels from -300 to 300, the power that a constant
// puts in the other channels over that in the lowpass ones, each at unit norm.
func (f Filters) DCLeakage(lowpass []bool) float64 {
	var kept, leaked float64
	norms := f.Norms()
	for k, gain := range f.DCGains() {
		if gain == 0 {
			continue // and the norm may be zero too
		} else if lowpass[k] {
			kept += square(gain / norms[k])
		} else {
			leaked += square(gain / norms[k])
		}
	}
	if leaked == 0 {
		return -maxAttenuation
	}
	return max(-maxAttenuation, min(10*math.Log10(leaked/kept), maxAttenuation))
}
