package biorthogonal

import (
	"fmt"
	"math"

	"github.com/fbhdl/fbhdl/internal/model/measure"
)

// The limits of a request.
const (
	MaxBits     = 40
	maxChannels = 32
	maxTaps     = 256
	maxBlocks   = 32
	maxEffort   = 1000
)

// Request is what a bank should be.
type Request struct {
	Channels, Taps int
	Delay          int     // of analysis and synthesis together, in samples
	Transition     float64 // beyond each band's edges, in units of π/Channels
	Regularity     int     // vanishing moments of the highpass filters of both sides
	Bits           int     // of the coefficients, or 0 to have them chosen
	Seed           uint64
	Effort         float64 // scales the number of starts
}

// UsedDelay is the delay that the bank gets. One sample beyond whole blocks gives
// the lattice no more freedom, and would cost a block of latency.
func (r Request) UsedDelay() int {
	if r.Delay%r.Channels == 0 {
		return r.Delay - 1
	}
	return r.Delay
}

// Length is the number of taps in use: the lattice grows from the delay by whole blocks.
func (r Request) Length() int {
	return r.Taps - (r.Taps-1-r.UsedDelay())%r.Channels
}

// Check says why the request cannot be met and what to ask instead, or returns nil.
func (r Request) Check() error {
	m := r.Channels
	longest := min(maxTaps, maxBlocks*m)
	switch {
	case m < 2 || m > maxChannels:
		return fmt.Errorf("--channels must be from 2 to %d; \"fbhdl design cosine\" makes larger banks", maxChannels)
	case r.Taps < m:
		return fmt.Errorf("%d taps cannot cover a block of %d samples: ask for at least %d", r.Taps, m, m)
	case r.Taps > longest:
		return fmt.Errorf("%d taps on %d channels are more than the search can handle: ask for at most %d, or use \"fbhdl design cosine\"", r.Taps, m, longest)
	case r.Delay < m-1:
		return fmt.Errorf("a delay of %d is less than %d channels need to gather one block: ask for %d to %d", r.Delay, m, m-1, r.Taps-1)
	case r.Delay > r.Taps-1:
		return fmt.Errorf("a delay of %d gains nothing with %d taps: ask for %d to %d, or for more taps", r.Delay, r.Taps, m-1, r.Taps-1)
	case !(r.Transition >= 0 && r.Transition < float64(m/2)):
		return fmt.Errorf("--transition is in units of pi/%d, and must be at least 0 and less than %d to leave every filter a stopband; 0.5 is usual", m, m/2)
	case r.Regularity < 0:
		return fmt.Errorf("a regularity of %d is negative: ask for 0 or more", r.Regularity)
	case r.Regularity > r.Length()/m:
		return fmt.Errorf("each vanishing moment on both sides takes %d taps, and %d are in use: ask for a regularity of at most %d, or for more taps", m, r.Length(), r.Length()/m)
	case r.Bits < 0 || r.Bits > MaxBits:
		return fmt.Errorf("--coefficient-bits must be from 1 to %d", MaxBits)
	case !(r.Effort > 0 && r.Effort <= maxEffort):
		return fmt.Errorf("--effort must be above 0 and at most %d", maxEffort)
	}
	return nil
}

// stopKernel returns the measure.StopbandKernel of channel k, for n taps.
func (r Request) stopKernel(k, n int) []float64 {
	width := math.Pi / float64(r.Channels)
	low, high := max(0, (float64(k)-r.Transition)*width), min(math.Pi, (float64(k+1)+r.Transition)*width)
	return measure.StopbandKernel(low, high, math.Pi, n)
}
