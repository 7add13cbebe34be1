package channelizer

import (
	"cmp"
	"fmt"
	"math"

	"github.com/fbhdl/fbhdl/internal/lang/spec"
	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/internal/model/probe"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
)

// inputShare is the most of an attenuation's leak that the prototype leaves to the
// rounding of a tone. For an input that needs more, no room would be enough.
const inputShare = 0.8

// inputNoise is the leak that rounding a full-scale tone puts in a channel. It lies in
// harmonics, so it is taken as some times the mean.
func (r Request) inputNoise() float64 {
	const peaks = 4
	return peaks / (12 * measure.TonePower(r.InputBits) * float64(r.Channels))
}

// words are the widths that a design file states.
type words struct{ coefficient, fraction int }

// A core is a bank built with some words, and its figures in decibels.
type core struct {
	words
	bank *ir.Bank
	tone float64
	trip probe.RoundTrip // zero without a synthesis side
}

func (s *search) measure(w words) (c core, err error) {
	s.progress(fmt.Sprintf("running the core with %d coefficient bits and %d fraction bits", w.coefficient, w.fraction))
	file := s.file(w)
	file.Name = "bank"
	text, err := file.Bytes()
	if err != nil {
		return core{}, err
	}
	if c.bank, err = lower.Load("the design", text, nil); err != nil {
		return core{}, fmt.Errorf("the bank that was found cannot be built: %w", err)
	}
	c.words = w
	bench := probe.New(c.bank)
	if c.tone, err = bench.ToneStopband(); err == nil && s.paired() {
		c.trip, err = bench.RoundTrip()
	}
	return c, err
}

// chooseWords returns the narrowest core, from a DSP block's coefficients up, that keeps an
// attenuation for a tone and over a round trip. Where no words can, it comes near the best.
func (s *search) chooseWords(attenuation float64) (core, error) {
	const spareBits, nearDB = 8, 0.3
	tone, trip := attenuation, 0.0
	if s.paired() && !s.critical() {
		trip = attenuation
	}
	keeps := func(c core) bool { return c.tone >= tone && c.trip.SNRDB >= trip }
	first, err := s.measure(words{cmp.Or(s.Bits, spec.ChainBits), 0})
	if err != nil || keeps(first) {
		return first, err
	}
	// The widest words may be more than a design can have.
	best, more := first, spareBits+max(int((attenuation-min(first.tone, UsualAttenuation+20))/6), 0)
	for ; more > 0 && s.ctx.Err() == nil; more -= 2 {
		if wide, err := s.measure(words{cmp.Or(s.Bits, min(first.coefficient+more, spec.MaxChainBits)), more}); err == nil {
			best = wide
			break
		}
	}
	if best.tone < tone {
		tone = best.tone - nearDB
	}
	if best.trip.SNRDB < trip {
		trip = best.trip.SNRDB - nearDB
	}
	if keeps(first) {
		return first, nil
	}
	try := func(w words) bool {
		c, err := s.measure(w)
		if err != nil || !keeps(c) {
			return false
		}
		best = c
		return true
	}
	// Coefficients go first, since a DSP block has fewer bits for them.
	wide := best.words
	s.least(first.coefficient, first.coefficient, wide.coefficient-1, func(bits int) bool { return try(words{bits, wide.fraction}) })
	s.least(0, 1, wide.fraction-1, func(bits int) bool { return try(words{best.coefficient, bits}) })
	return best, nil
}

// build chooses the words for the prototype, and says what the core falls short of.
func (s *search) build() (*Result, error) {
	shape := measure.Shape{Taps: s.analysis, Spacings: s.spacings()}
	ideal := shape.Stopband(s.mask.stop)
	if ideal < s.Attenuation && s.ctx.Err() == nil {
		return nil, fmt.Errorf("this prototype of %d taps keeps %.1f dB from %s, not %g: leave out --taps and --from to have a length chosen, or widen --edge",
			len(s.analysis), ideal, spacingsInWords(s.mask.stop), s.Attenuation)
	}
	if s.Ripple != 0 && s.From != nil && !s.paired() && shape.Ripple(s.mask.pass) > s.Ripple {
		return nil, fmt.Errorf("this prototype varies by %.3g dB up to %s, not %g: narrow --passband, or leave out --from", shape.Ripple(s.mask.pass), spacingsInWords(s.mask.pass), s.Ripple)
	}
	c, err := s.chooseWords(cmp.Or(s.Attenuation, min(ideal-s.imagesDB()-1, float64(s.mostUseful()))))
	if err != nil {
		return nil, err
	}
	if s.ctx.Err() == nil {
		s.warnOfShortfalls(c, ideal)
	}
	return s.result(c), nil
}

func (s *search) warnOfShortfalls(c core, ideal float64) {
	warn := func(format string, details ...any) { s.warnings = append(s.warnings, fmt.Sprintf(format, details...)) }
	if c.tone < s.Attenuation {
		cure := "rounding the tone itself leaves that much, so ask for more --input-bits"
		if ideal < s.Attenuation+s.imagesDB()+0.5 {
			cure = "the prototype has nothing to spare for noise, or for a real tone's second image, so allow more --taps"
		} else if s.Bits != 0 && s.inputNoise()*math.Pow(10, s.Attenuation/10) < inputShare {
			cure = "allow more --coefficient-bits"
		}
		warn("a full-scale tone shows %.1f dB in the integer core, not %g: %s", c.tone, s.Attenuation, cure)
	}
	switch {
	case !s.paired():
	case s.critical():
		warn("a round trip is good to only %.1f dB. Without oversampling, what aliases between neighbouring channels cannot be undone, and twice the taps gain about 3 dB. "+
			"For a small error, ask for --hop %d or --hop %d; for real samples, \"design pseudo-qmf\" and \"design cosine\" need no oversampling", c.trip.SNRDB, s.Channels*3/4, s.Channels/2)
	case s.From != nil && c.trip.SNRDB < min(c.tone, UsualAttenuation)/2:
		warn("a round trip with this prototype is good to only %.1f dB: leave out --from to have one designed for it", c.trip.SNRDB)
	case c.trip.SNRDB < s.Attenuation && s.Taps != 0:
		warn("a round trip is good to %.1f dB, less than the stopband: for both, leave out --taps and --from", c.trip.SNRDB)
	case s.Ripple != 0 && s.tripRipple > s.Ripple:
		warn("a round trip's gain varies by %.3g dB, not %g: allow more --taps", s.tripRipple, s.Ripple)
	}
}
