package cosine

import (
	"context"
	"errors"
	"fmt"

	"github.com/fbhdl/fbhdl/internal/banks/cosine"
	"github.com/fbhdl/fbhdl/internal/design/prototype"
	"github.com/fbhdl/fbhdl/internal/lang/designfile"
)

// The limits of a request.
const (
	MaxChannels    = 256 // what a design file allows
	MaxBits        = 30
	MaxAttenuation = 150
)

// Request is a specification. With an Attenuation, Taps may be 0 to have it
// chosen, and Delay may then be 0 for an orthogonal bank.
type Request struct {
	prototype.Spec
	Start       []float64 // a prototype to start from
	Project     bool      // only move Start to the nearest prototype that reconstructs
	FFT         bool      // build it in regular stages
	Bits        int       // the fraction bits of a coefficient; 0 chooses them
	InputBits   int
	Attenuation float64 // what the integer core must reach, in decibels; 0 for no demand
	Adders      float64 // the most adders a sample; 0 for no budget
}

// Result is a design.
type Result struct {
	File     designfile.File // with no name
	Figures  []string        // a line for each
	Warnings []string
}

// Check says why a request is impossible, if that shows without a search.
func (r Request) Check() error {
	if r.FFT {
		if err := r.checkStages(); err != nil {
			return err
		}
	}
	switch {
	case r.Channels > MaxChannels && !r.FFT:
		return fmt.Errorf("a bank has at most %d channels, not %d, unless it has --transform fft", MaxChannels, r.Channels)
	case r.Channels >= 2 && r.Edge > float64(r.Channels)-0.5:
		return fmt.Errorf("an edge of %g leaves no filter a stopband: it is in units of pi/%d, and 1 is usual", r.Edge, r.Channels)
	case r.Channels >= 2 && r.Taps > cosine.MaxOverlap*r.Channels:
		return fmt.Errorf("%d taps are too many to factor on %d channels: ask for at most %d", r.Taps, r.Channels, cosine.MaxOverlap*r.Channels)
	case r.Taps == 0 && r.Attenuation > 0:
		// The other faults come first, since they spoil the estimate.
		short := r.Spec
		short.Taps, short.Delay, short.Regularity = 2*r.Channels, 2*r.Channels-1, min(r.Regularity, 0)
		if err := (Request{Spec: short, FFT: r.FFT}).checkSpec(); err != nil {
			return err
		}
		spec := r.withTaps(r.firstLength())
		if err := (Request{Spec: spec, FFT: r.FFT}).Check(); err != nil {
			return fmt.Errorf("%g dB from %g·π/M takes about %d taps, but %w%s", r.Attenuation, r.Edge, spec.Taps, err, r.oddAdvice())
		}
		return nil
	}
	return r.checkSpec()
}

func (r Request) oddAdvice() string {
	if r.Channels%2 == 0 {
		return ""
	}
	return fmt.Sprintf(".\nAn odd number of channels has a weak lattice mode at every length: %d channels would need far fewer taps", r.Channels+1)
}

// Design runs the search. If ctx ends, it returns the best bank so far, or the
// context's error if there is none. progress hears of each stage.
func Design(ctx context.Context, r Request, progress func(line string)) (*Result, error) {
	if err := r.Check(); err != nil {
		return nil, err
	}
	s := &search{Request: r, progress: progress, goal: r.filterGoal()}
	if err := s.findPrototype(ctx); err != nil {
		return nil, errors.Join(err, ctx.Err())
	}
	// A prototype with less in hand gives what it has.
	s.goal = max(s.Attenuation, min(s.goal, s.ideal-headroom))
	if r.FFT {
		return s.inStages(ctx)
	}
	if err := s.factor(); err != nil {
		return nil, err
	}
	best, err := s.quantise(ctx)
	if err != nil {
		return nil, err
	}
	result := &Result{File: best.file, Figures: s.figures(best)}
	result.File.Header = s.header(best)
	for _, warning := range []string{s.lossWarning(), s.noiseWarning(best)} {
		if warning != "" && ctx.Err() == nil {
			result.Warnings = append(result.Warnings, warning)
		}
	}
	return result, nil
}
