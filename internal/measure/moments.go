package measure

import "math"

// Tolerance is the share of a filter's norm below which a moment or an
// asymmetry is put down to the quantisation of its coefficients.
const Tolerance = 1e-3

// maxMoments is past every published wavelet, and short of where the
// polynomials' recurrence loses its accuracy.
const maxMoments = 48

// VanishingMoments returns, for each filter, how many of the polynomials of
// degree 0, 1, … it cancels.
func (f Filters) VanishingMoments() []int {
	counts := make([]int, len(f))
	for k, taps := range f {
		counts[k] = vanishingMoments(taps)
	}
	return counts
}

// vanishingMoments projects on the polynomials that are orthonormal over the
// taps. Plain powers are so alike that any high moment would look small.
func vanishingMoments(taps []float64) int {
	scaled, _ := normalized(taps)
	size, limit := float64(len(scaled)), Tolerance*norm(scaled)
	previous, current := make([]float64, len(scaled)), make([]float64, len(scaled))
	for n := range current {
		current[n] = 1 / math.Sqrt(size)
	}
	coupling := func(p int) float64 {
		d := square(float64(p))
		return math.Sqrt(math.Abs(d * (square(size) - d) / (float64(16*d) - 4)))
	}
	for p := 0; ; p++ {
		if p >= min(len(scaled)-1, maxMoments) || math.Abs(dot(scaled, current)) > limit {
			return p
		}
		below, above := coupling(p), coupling(p+1)
		for n := range current {
			centred := float64(2*n+1-len(scaled)) / 2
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
		if lowpass[k] {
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

// Symmetry is how a filter mirrors about its centre.
type Symmetry string

// The symmetries. The first two have linear phase.
const (
	Symmetric     Symmetry = "symmetric"
	Antisymmetric Symmetry = "antisymmetric"
	Asymmetric    Symmetry = "none"
)

// Symmetries returns each filter's symmetry, to within Tolerance.
func (f Filters) Symmetries() []Symmetry {
	kinds := make([]Symmetry, len(f))
	for k, taps := range f {
		kinds[k] = symmetry(taps)
	}
	return kinds
}

func symmetry(taps []float64) Symmetry {
	scaled, _ := normalized(taps)
	energy, moment := dot(scaled, scaled), 0.0
	for n, tap := range scaled {
		moment += float64(float64(n) * square(tap))
	}
	// The centre is that of the energy, since quantisation can leave a tiny tail.
	twiceCentre := int(math.Round(2 * moment / energy))
	likeness := 0.0
	for n, tap := range scaled {
		if mirror := twiceCentre - n; 0 <= mirror && mirror < len(scaled) {
			likeness += float64(tap * scaled[mirror])
		}
	}
	// The part of the other symmetry has energy (energy - |likeness|)/2.
	switch {
	case energy-math.Abs(likeness) > 2*Tolerance*Tolerance*energy:
		return Asymmetric
	case likeness > 0:
		return Symmetric
	}
	return Antisymmetric
}
