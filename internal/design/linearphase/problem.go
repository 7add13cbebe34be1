package linearphase

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
)

const (
	maxHalf      = 32 // lanes in a stage
	maxTaps      = 256
	maxVanishing = 8 // a quad holds the moments of one parity
	maxEffort    = 1e6
)

// Problem is what to search for.
type Problem struct {
	Channels, Taps  int
	Type            int       // of the lattice, 1 or 2; 0 tries both
	Autocorrelation []float64 // of the source, at lags 0 to Taps-1
	// StopbandWeight is the decibels of coding gain that one unit of stopband
	// energy is worth: the share of a filter's energy that lies half a band or
	// more outside its own band, averaged over the filters of both sides.
	StopbandWeight float64
	// Vanishing is the zeros at DC of the analysis and the synthesis highpass
	// filters. {1, 0} is no DC leakage.
	Vanishing [2]int
	Adders    int
	Depth     int  // adders on the longest path; 0 for any
	Both      bool // the budget holds for synthesis too
	Frontier  bool // spread the effort over every adder count up to the budget
	// Area minimises the cores' estimated cells times clock period, and not their adders.
	Area bool
	// NoiseWeight is the decibels that a search for area gives for a squared LSB less of
	// rounding noise a sample.
	NoiseWeight float64
	// SynthesisOnly leaves the analysis core's area out.
	SynthesisOnly bool
	// Gain, if set, is the coding gain to reach at the least cost, in decibels. Adders may then be 0.
	Gain   float64
	Seed   uint64
	Effort float64 // scales the work; 0 means 1
}

// UsualNoiseWeight suits subbands that are quantised coarsely.
const UsualNoiseWeight = 0.1

// UsualStopbandWeight is the weight for a source that is only a model. AR(1) is
// nearly flat at high frequencies, so its gain hardly changes when a lapped
// bank's upper channels mix, and a tight budget mixes them to save adders. Real
// textures then lose up to 2 dB. A frontier is one of gain alone.
func (p Problem) UsualStopbandWeight() float64 {
	if !p.Budgeted() || p.Taps == p.Channels || p.Frontier {
		return 0
	}
	return 0.5
}

func (p Problem) pricesSynthesis() bool { return p.Both || p.SynthesisOnly }

// Budgeted reports whether the problem is one for Run, and not for real coefficients.
func (p Problem) Budgeted() bool { return p.Adders > 0 || p.Gain != 0 }

// withBudget gives a problem that has only a gain to reach more adders than good banks use.
func (p Problem) withBudget() Problem {
	if p.Adders == 0 && p.Gain != 0 {
		least, _ := p.least(false)
		p.Adders = least + (p.Channels/2+4)*p.Taps/2
	}
	return p
}

// Check says why the problem cannot be solved, if that is plain from the start.
func (p Problem) Check() error {
	switch {
	case p.Channels < 2 || p.Channels%2 != 0 || p.Channels > 2*maxHalf:
		return fmt.Errorf("the search takes an even number of channels from 2 to %d, not %d", 2*maxHalf, p.Channels)
	case p.Taps < p.Channels || p.Taps%p.Channels != 0 || p.Taps > maxTaps:
		return fmt.Errorf("the taps must be a multiple of the %d channels, and at most %d, not %d", p.Channels, maxTaps, p.Taps)
	case p.Type < 0 || p.Type > 2:
		return fmt.Errorf("the lattice's type is 1 or 2, not %d", p.Type)
	case !(p.StopbandWeight >= 0) || math.IsInf(p.StopbandWeight, 0):
		return fmt.Errorf("the stopband weight must be a number from 0 up, not %g", p.StopbandWeight)
	case !(p.Effort >= 0 && p.Effort <= maxEffort):
		return fmt.Errorf("the effort must be above 0 and at most %.0f, not %g", maxEffort, p.Effort)
	case p.Depth < 0:
		return fmt.Errorf("the depth must be positive, not %d", p.Depth)
	case len(p.Autocorrelation) < p.Taps:
		return fmt.Errorf("%d taps need as many lags of the source's autocorrelation, not %d", p.Taps, len(p.Autocorrelation))
	}
	if err := p.checkVanishing(); err != nil {
		return err
	}
	if _, ok := whiteners(p.Autocorrelation[:p.Taps]); !ok {
		return errors.New("the source's autocorrelation is not that of any signal that varies; train on a longer or livelier one")
	}
	return p.withBudget().checkBudget(slices.Contains(p.types(), true))
}

func (p Problem) checkVanishing() error {
	for _, zeros := range p.Vanishing {
		if zeros < 0 || zeros > maxVanishing {
			return fmt.Errorf("the search takes 0 to %d vanishing moments, not %d", maxVanishing, zeros)
		}
		// The other side's lowpass has that many zeros at each aliasing frequency.
		if least := zeros*(p.Channels-1) + 1; least > p.Taps {
			return fmt.Errorf("%d vanishing moments in %d channels need at least %d taps, not %d",
				zeros, p.Channels, (least+p.Channels-1)/p.Channels*p.Channels, p.Taps)
		}
	}
	if p.pricesSynthesis() && min(p.Vanishing[0], p.Vanishing[1]) > 0 && bits.OnesCount(uint(p.Channels)) > 1 {
		return fmt.Errorf("with vanishing moments on both sides, one side must divide by %d, which no dyadic ladder does; budget analysis alone", p.Channels)
	}
	return nil
}

func (p Problem) checkBudget(prefilter bool) error {
	adders, depth := p.least(prefilter)
	kind := fmt.Sprintf("%d×%d bank", p.Channels, p.Taps)
	if p.Type != 0 {
		kind = fmt.Sprintf("type %d %s", p.Type, kind)
	}
	if p.Vanishing != [2]int{} {
		kind += " with vanishing moments"
	}
	if p.Adders < adders {
		return fmt.Errorf("any %s needs at least %d adders, not %d", kind, adders, p.Adders)
	}
	if p.Depth > 0 && p.Depth < depth {
		return fmt.Errorf("any %s needs a depth of at least %d adders, not %d", kind, depth, p.Depth)
	}
	return nil
}

// types lists the lattices asked for, as whether each has prefilters. Without
// an overlap the two are the same.
func (p Problem) types() []bool {
	switch {
	case p.Taps == p.Channels || p.Type == 1:
		return []bool{false}
	case p.Type == 2:
		return []bool{true}
	}
	return []bool{true, false}
}

// least returns lower bounds on the adders and depth of a lattice.
func (p Problem) least(prefilter bool) (adders, depth int) {
	half, overlaps := p.Channels/2, p.Taps/p.Channels-1
	adders, depth = p.Channels, 1
	if p.Vanishing != [2]int{} && half > 1 {
		adders, depth = adders+half-1, 2
	}
	if p.Vanishing[1] > 0 { // the lowpass then sums a whole block
		depth = bits.Len(uint(p.Channels - 1))
	}
	if !prefilter {
		adders, depth = adders+2*p.Channels*overlaps, depth+2*overlaps
	}
	return adders, depth
}
