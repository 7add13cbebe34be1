package channelizer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fbhdl/fbhdl/internal/banks/fourier"
	"github.com/fbhdl/fbhdl/internal/lang/designfile"
	"github.com/fbhdl/fbhdl/internal/lang/spec"
	"github.com/fbhdl/fbhdl/ir"
)

// The limits and the defaults of a request.
const (
	MaxTaps                        = 1 << 16
	MinAttenuation, MaxAttenuation = 20, 150
	MinRipple, MaxRipple           = 0.0001, 6.0
	MaxInputBits                   = 32
	UsualAttenuation, UsualRipple  = 80, 0.1

	maxPseudoQMFChannels, maxPseudoQMFTaps = 256, 8192 // what a design file allows
)

// Request is a specification. Whatever is zero is chosen. Edges are in channel
// spacings off a channel's centre.
type Request struct {
	PseudoQMF           bool
	Channels, Hop, Taps int
	Attenuation, Ripple float64 // in decibels
	Passband, Edge      float64
	From                []float64 // the prototype to take
	Reconstruct         bool
	Complex             bool
	InputBits, Bits     int
}

// Result is a design.
type Result struct {
	File     designfile.File // with no name
	Figures  []string        // a line for each
	Warnings []string
}

// hop returns the samples of a block.
func (r Request) hop() int { return cmp.Or(r.Hop, r.Channels) }

// spacings returns the channel spacings in the sample rate. A pseudo-QMF bank's
// prototype is that of a channeliser with twice the channels, at the same hop.
func (r Request) spacings() int {
	if r.PseudoQMF {
		return 2 * r.Channels
	}
	return r.Channels
}

func (r Request) oversampling() float64 { return float64(r.spacings()) / float64(r.hop()) }

// critical reports whether the subbands have too little room beyond their band for a transition.
func (r Request) critical() bool { return r.oversampling() < 1.1 }

func (r Request) paired() bool { return r.Reconstruct || r.PseudoQMF }

func (r Request) mostTaps() int {
	switch {
	case r.PseudoQMF && r.From != nil:
		return maxPseudoQMFTaps
	case r.PseudoQMF:
		return min(maxPseudoQMFTaps, mostSearched*r.spacings())
	case r.Reconstruct:
		return min(MaxTaps, mostSearched*r.Channels, spec.MaxBranchTaps*r.hop())
	}
	return min(MaxTaps, spec.MaxBranchTaps*r.Channels)
}

// Check says why a request is impossible, if that shows without a search.
func (r Request) Check() error {
	if err := r.checkChannels(); err != nil {
		return err
	}
	switch taps := cmp.Or(len(r.From), r.Taps); {
	case r.PseudoQMF && r.hop() != r.Channels:
		return fmt.Errorf("a pseudo-QMF bank cancels its aliasing only at a hop of %d, its channels: leave out --hop, or design a channelizer", r.Channels)
	case r.hop() < 1 || r.hop() > r.Channels:
		return fmt.Errorf("--hop must be from 1 to the %d channels", r.Channels)
	case r.mostTaps() < 2*r.spacings():
		return fmt.Errorf("at a hop of %d, synthesis would add too many taps for each sample: ask for --hop %d or more, or leave out --reconstruct", r.Hop, ir.Blocks(2*r.Channels, spec.MaxBranchTaps))
	case taps > r.mostTaps():
		return fmt.Errorf("%d taps are too many: this bank can have %d", taps, r.mostTaps())
	case r.From == nil && r.Taps != 0 && r.Taps < 2*r.spacings():
		return fmt.Errorf("--taps is the whole prototype's length, and must be at least %d here; %d taps a branch would be --taps %d", 2*r.spacings(), max(r.Taps, 2), max(r.Taps, 2)*r.spacings())
	case r.From != nil && !slices.ContainsFunc(r.From, func(tap float64) bool { return tap != 0 }):
		return errors.New("every tap of the prototype is zero: give a lowpass filter")
	case r.From != nil && r.paired() && taps < r.Channels:
		return fmt.Errorf("%d taps cannot reconstruct %d channels: give at least as many taps", taps, r.Channels)
	case r.Edge != 0 && !(r.Edge > 0.5 && r.Edge <= r.widestEdge()):
		return fmt.Errorf("--edge is in channel spacings off a channel's centre, and must be above 0.5 and at most %g", r.widestEdge())
	case r.Passband != 0 && r.paired():
		return errors.New("a bank that reconstructs is 3 dB down between its channels, and has no flat passband to set: leave out --passband")
	case r.Passband != 0 && !(r.Passband > 0 && r.Passband < cmp.Or(r.Edge, 1)):
		return fmt.Errorf("--passband is in channel spacings off a channel's centre, and must lie between 0 and the stopband's --edge of %g", cmp.Or(r.Edge, 1))
	}
	return nil
}

func (r Request) widestEdge() float64 { return min(float64(r.spacings())/2-0.5, 4) }

func (r Request) checkChannels() error {
	if r.PseudoQMF {
		if r.Channels < 2 || r.Channels > maxPseudoQMFChannels {
			return fmt.Errorf("a pseudo-QMF bank has 2 to %d channels, not %d; for more, use \"design cosine --transform fft\" or \"design channelizer --real --reconstruct\"", maxPseudoQMFChannels, r.Channels)
		}
		return nil
	}
	unit, also := 1, ""
	if !r.Complex {
		unit, also = 2, ", and real samples need an even number"
	}
	switch {
	case r.Channels < spec.MinChannelizer || r.Channels > spec.MaxChannelizer:
		return fmt.Errorf("a channeliser has %d to %d channels, not %d", spec.MinChannelizer, spec.MaxChannelizer, r.Channels)
	case r.Channels%unit != 0 || !fourier.Smooth(r.Channels):
		below, above := spec.NearestSmooth(r.Channels, unit)
		return fmt.Errorf("no FFT has %d channels: their only factors must be 2, 3 and 5%s. Ask for %d or %d", r.Channels, also, below, above)
	}
	return nil
}

// search is a request, and what has been found for it.
type search struct {
	Request
	ctx      context.Context
	progress func(line string)
	// synthesis is nil if it is analysis again.
	analysis, synthesis []float64
	// mask has the edges as found.
	mask mask
	// tripRipple is that of a round trip's gain, in decibels, if a pair was found.
	tripRipple float64
	warnings   []string
}

// Design runs the search. If ctx ends, it returns the best bank so far, or the
// context's error if there is none. progress hears of each trial.
func Design(ctx context.Context, r Request, progress func(line string)) (*Result, error) {
	if err := r.Check(); err != nil {
		return nil, err
	}
	s := &search{Request: r, ctx: ctx, progress: progress}
	if r.Attenuation == 0 && r.Taps == 0 && r.From == nil {
		s.Attenuation = UsualAttenuation
	}
	find := s.findLowpass
	if r.From != nil {
		find = s.takePrototype
	} else if r.paired() {
		find = s.findPair
	}
	if err := find(); err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	return s.build()
}

// goal returns what the prototype must keep, so that the core keeps an attenuation. A
// real tone leaks through both its images, and every rounding adds noise.
func (r Request) goal(attenuation float64) float64 {
	const roundingDB = 1
	left := 1.0
	if share := r.inputNoise() * math.Pow(10, attenuation/10); share < inputShare {
		left -= share
	}
	return attenuation + roundingDB + r.imagesDB() - 10*math.Log10(left)
}

func (r Request) imagesDB() float64 {
	if r.PseudoQMF || !r.Complex {
		return 6
	}
	return 0
}

// least returns the least number from low to high that passes a test which all higher
// ones pass too, starting from a guess. Once the context ends, it settles for any that passed.
func (s *search) least(low, guess, high int, passes func(int) bool) (found int, ok bool) {
	at, step := min(max(guess, low), high), 1
	for failed := false; low <= high && s.ctx.Err() == nil; step *= 2 {
		if passes(at) {
			found, ok, high, at = at, true, at-1, at-step
		} else {
			failed, low, at = true, at+1, at+step
		}
		if at = min(max(at, low), high); ok && failed {
			at = (low + high) / 2
		}
	}
	return found, ok
}
