// Package prototype designs the low-pass prototypes of cosine-modulated banks.
//
// With M channels and system delay D, a prototype p gives the filters
//
//	h_k[n], f_k[n] = 2 p[n] cos((2k+1) π/(2M) (n − D/2) ± (−1)^k π/4)
//
// and they reconstruct when, for every phase l and every r,
//
//	Σ over n ≡ l (mod M) of p[n] p[D + 2Mr − n] = δ(r)/(2M).
//
// The package serves searches. Its results repeat from run to run, but their
// last bits may differ between kinds of processor.
package prototype

import "fmt"

// Norm is the measure of the stopband that a design minimises.
type Norm int

const (
	// Minimax minimises the highest stopband peak.
	Minimax Norm = iota
	// LeastSquares minimises the stopband energy.
	LeastSquares
)

func (n Norm) String() string {
	switch n {
	case Minimax:
		return "minimax"
	case LeastSquares:
		return "least-squares"
	}
	return fmt.Sprintf("Norm(%d)", int(n))
}

// Spec is a request for a prototype.
type Spec struct {
	Channels int
	Taps     int
	// Delay is the system delay: Taps−1 for an orthogonal bank with a symmetric
	// prototype, less for a biorthogonal one.
	Delay int
	// Regularity is the number of zeros at DC in every filter but the first.
	Regularity int
	// Edge is where the stopband starts, in units of π/Channels.
	Edge    float64
	Norm    Norm
	Weights Weights
}

// The search factors dense matrices, so its time grows as the cube of the taps.
// A low delay doubles the unknowns, and regularity couples all the phases.
const (
	maxChannels    = 1024
	maxTaps        = 4096
	maxRegularTaps = 1024
)

func (s Spec) symmetric() bool { return s.Delay == s.Taps-1 }

// Check says why the request cannot be met and what to ask instead, or returns nil.
func (s Spec) Check() error {
	m := s.Channels
	switch {
	case m < 2:
		return fmt.Errorf("a bank needs at least 2 channels, not %d", m)
	case m > maxChannels:
		return fmt.Errorf("%d channels are more than the search can handle: ask for at most %d", m, maxChannels)
	case s.Taps < 2*m:
		return fmt.Errorf("%d taps are too few for %d channels, whose blocks must overlap: ask for at least %d", s.Taps, m, 2*m)
	case s.Taps > maxTaps:
		return fmt.Errorf("%d taps would take hours to design: ask for at most %d", s.Taps, maxTaps)
	case s.Delay < m-1:
		return fmt.Errorf("a delay of %d is less than %d channels need to gather one block: ask for %d to %d", s.Delay, m, m-1, s.Taps-1)
	case s.Delay > s.Taps-1:
		return fmt.Errorf("a delay of %d is more than the orthogonal bank of %d taps has: ask for %d to %d, or for more taps", s.Delay, s.Taps, m-1, s.Taps-1)
	case !s.symmetric() && s.Taps > maxTaps/2:
		return fmt.Errorf("%d taps would take hours to design with a low delay: ask for at most %d, or for a delay of %d", s.Taps, maxTaps/2, s.Taps-1)
	case !(s.Edge > 0.5):
		return fmt.Errorf("a stopband edge of %g is inside the transition: neighbouring channels cross 3 dB down at 0.5 (in units of pi/%d), so ask for more than that; 1 is usual", s.Edge, m)
	case s.Edge >= float64(m):
		return fmt.Errorf("a stopband edge of %g leaves no stopband: it is in units of pi/%d, so ask for less than %d; 1 is usual", s.Edge, m, m)
	case s.Norm != Minimax && s.Norm != LeastSquares:
		return fmt.Errorf("unknown norm %d: ask for minimax or least-squares", int(s.Norm))
	}
	if err := s.checkWeights(); err != nil {
		return err
	}
	return s.checkRegularity()
}

func (s Spec) checkRegularity() error {
	limit := maxRegularTaps
	if !s.symmetric() {
		limit /= 2
	}
	switch {
	case s.Regularity < 0:
		return fmt.Errorf("a regularity of %d is negative: ask for 0 or more", s.Regularity)
	case s.Regularity == 0:
		return nil
	case s.Taps > limit:
		return fmt.Errorf("%d taps would take hours to design with regularity: ask for at most %d, or for regularity 0", s.Taps, limit)
	}
	for k := 1; k <= s.Regularity; k++ {
		trial := s
		trial.Regularity = k
		if !newLayout(trial, s.symmetric(), zeroOuter, nil).solvable() {
			return fmt.Errorf("%d taps on %d channels with a delay of %d leave too little freedom for regularity %d: ask for at most %d, or for about %d more taps for each further order",
				s.Taps, s.Channels, s.Delay, s.Regularity, k-1, 4*s.Channels)
		}
	}
	return nil
}
