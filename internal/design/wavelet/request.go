package wavelet

import "fmt"

// The limits of a request.
const (
	MaxTaps   = 24
	MaxLevels = 8
	MaxBits   = 24
)

// Request is what to design.
type Request struct {
	// Taps bounds the lengths of the analysis lowpass and highpass filters.
	Taps [2]int
	// Vanishing is the least zeros at DC of the analysis and the synthesis highpass.
	Vanishing       [2]int
	Levels          int
	Autocorrelation []float64 // of the source, at Lags lags
	// Adders and Depth are 0 for no budget. With Both they hold for synthesis too.
	Adders, Depth int
	Both          bool
	Gain          float64 // if set, the decibels to reach with the fewest adders
	// Bits, if set, is the fraction bits of the free coefficients. It also lets the
	// others be rounded, where the moments have no rational solution.
	Bits   int
	Seed   uint64
	Effort float64
}

// Lags returns how much of the source's autocorrelation the tree sees.
func (r Request) Lags() int { return (max(r.Taps[0], r.Taps[1])-1)*(1<<r.Levels-1) + 1 }

// Check says why no bank meets the request, if that is plain from the start. The
// source may still be missing.
func (r Request) Check() error {
	low, high := r.Taps[0], r.Taps[1]
	switch {
	case min(low, high) < 1 || max(low, high) < 2 || max(low, high) > MaxTaps:
		return fmt.Errorf("--taps takes lengths up to %d for a wavelet, as in 9,7", MaxTaps)
	case (low-high)%2 != 0:
		return fmt.Errorf("symmetric filters of %d and %d taps never reconstruct; make both lengths odd, as in 9,7, or both even, as in 2,6", low, high)
	case r.Levels < 1 || r.Levels > MaxLevels:
		return fmt.Errorf("--levels must be from 1 to %d", MaxLevels)
	case min(r.Vanishing[0], r.Vanishing[1]) < 0 || max(r.Vanishing[0], r.Vanishing[1]) > MaxTaps/2:
		return fmt.Errorf("--vanishing takes counts from 0 to %d", MaxTaps/2)
	}
	if !r.fits() {
		least := r.splineTaps()
		return fmt.Errorf("--vanishing %d,%d is impossible with filters of %d and %d taps; ask for fewer, or for --taps %d,%d",
			r.Vanishing[0], r.Vanishing[1], low, high, least[0], least[1])
	}
	return nil
}

// zeros returns the vanishing moments that the filters will have at least: an even
// count if their lengths are odd, and the other way round.
func (r Request) zeros() (analysis, synthesis int) {
	round := func(count int) int { return count + (count+r.Taps[0]+1)%2 }
	return round(r.Vanishing[0]), round(r.Vanishing[1])
}

// fits reports whether the filters have room for their zeros. Their product is a
// half-band filter, which needs twice as many taps as it has zeros.
func (r Request) fits() bool {
	a, s := r.zeros()
	return r.Taps[1] > a && r.Taps[0] > s && r.Taps[0]+r.Taps[1] >= 2*(a+s)
}

// splineTaps returns the lengths of the shortest spline wavelet with these moments,
// whose coefficients are rational.
func (r Request) splineTaps() [2]int {
	if r.Vanishing[0]%2 == r.Vanishing[1]%2 {
		r.Taps[0] = r.Vanishing[0] + 1 // of the parity that wastes none
	}
	a, s := r.zeros()
	if a == 0 {
		return [2]int{s + 1, 2*s - 1}
	}
	return [2]int{max(a+2*s-1, 1), a + 1}
}
