package channelizer

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

// Transitions are tried in steps of so many channel spacings, up to the widest.
const (
	widthStep = 0.005
	widest    = 0.9
)

// maskOf places a transition of some width. What aliases then misses the passband, for as
// long as the stopband can still start by the next channel's centre.
func (r Request) maskOf(width, attenuation float64) mask {
	m := mask{pass: r.Passband, stop: r.Edge, ripple: 0.9 * cmp.Or(r.Ripple, UsualRipple), attenuation: r.goal(attenuation)}
	if m.stop == 0 {
		m.stop = min(cmp.Or(m.pass, min(0.5, (r.oversampling()-width)/2))+width, 1)
		m.stop = max(math.Round(m.stop*1e4)/1e4, 0.5+widthStep/2)
	}
	if m.pass == 0 {
		m.pass = math.Round(min(max(m.stop-width, 0.05), 0.5)*1e4) / 1e4
	}
	m.halved = math.Abs(m.pass+m.stop-1) < widthStep/10
	return m
}

// usualWidth leaves an oversampled channel flat and free of aliases over its whole band.
func (r Request) usualWidth() float64 {
	switch {
	case r.Edge != 0:
		return r.Edge - min(max(r.oversampling()-r.Edge, 0.25), 0.5)
	case r.critical():
		return 0.4
	}
	return min(r.oversampling()-1, 0.5)
}

// findLowpass chooses the length for the usual edges. A length that is given gets the
// narrowest transition that keeps the attenuation, and else the most attenuation.
func (s *search) findLowpass() error {
	var build func() []float64
	try := func(taps int, m mask) bool {
		s.progress(fmt.Sprintf("trying %d taps, from %g to %g channel spacings", taps, m.pass, m.stop))
		found, fits := lowpass(taps, s.Channels, m)
		if fits {
			build, s.mask = found, m
		}
		return fits
	}
	attenuation := cmp.Or(s.Attenuation, UsualAttenuation)
	// Kaiser's estimate of the taps a branch, times the transition's width.
	product := (attenuation + 20) / 2 / 14.6
	if s.Taps == 0 {
		m := s.maskOf(s.usualWidth(), attenuation)
		if _, ok := s.least(2, int(product/(m.stop-m.pass)), s.mostTaps()/s.Channels, func(branch int) bool { return try(branch*s.Channels, m) }); !ok {
			return fmt.Errorf("%g dB from %g channel spacings, flat to %g, takes more than the %d taps that this bank can have: ask for less, or give --taps %[4]d to have the edges chosen",
				attenuation, m.stop, m.pass, s.mostTaps())
		}
		s.analysis = build()
		return nil
	}
	// An oversampled channel has no use for a transition narrower than its room.
	narrowest, fixed := 1, s.Edge != 0 && s.Passband != 0
	if !s.critical() || s.Edge != 0 {
		narrowest = int(math.Round(s.usualWidth() / widthStep))
	}
	width := max(int(widest/widthStep), int(s.Edge/widthStep))
	if fixed {
		width = narrowest
	}
	guess := int(product * float64(s.Channels) / float64(s.Taps) / widthStep)
	found, ok := s.least(narrowest, guess, width, func(w int) bool { return try(s.Taps, s.maskOf(float64(w)*widthStep, attenuation)) })
	if ok {
		width = found
	} else if sagging := s.maskOf(float64(width)*widthStep, attenuation); s.Attenuation != 0 {
		if sagging.halved = false; try(s.Taps, sagging) {
			s.analysis = build()
			return nil
		}
	}
	if !ok || width == narrowest {
		most := s.mostUseful()
		s.least(0, most-int(attenuation), most-1, func(less int) bool {
			return (ok && float64(most-less) <= attenuation) || try(s.Taps, s.maskOf(float64(width)*widthStep, float64(most-less)))
		})
	}
	if build == nil {
		return fmt.Errorf("%d taps cannot keep the passband within %g dB: allow more --ripple or --taps, or a narrower --passband", s.Taps, cmp.Or(s.Ripple, UsualRipple))
	}
	s.analysis = build()
	return nil
}

// findPair chooses the least length whose round trip is as good as its stopband. For a
// length that is given, and no attenuation, it makes those two equal.
func (s *search) findPair() error {
	var best pair
	s.mask.stop = cmp.Or(s.Edge, 1)
	try := func(taps int, attenuation float64, enough func(pair) bool) bool {
		s.progress(fmt.Sprintf("trying %d taps for %g dB", taps, attenuation))
		p := findPair(taps-s.leadingZeros(taps), s.spacings(), s.hop(), s.mask.stop, s.goal(attenuation))
		if !p.fits || !enough(p) {
			return false
		}
		best = p
		s.analysis = make([]float64, s.leadingZeros(taps))
		return true
	}
	const roundingDB = 4 // for the core's noise, and for rounding its samples
	// Without room for a transition, no length gives a small error.
	asGood := func(attenuation float64) func(pair) bool {
		return func(p pair) bool {
			return s.critical() || p.errorDB >= attenuation+roundingDB && p.rippleDB <= cmp.Or(s.Ripple, UsualRipple)
		}
	}
	switch {
	case s.Taps == 0:
		low, guess := 2, int(s.Attenuation/11/min(max(s.oversampling()-1, 0.1), 1))
		if s.critical() {
			low, guess = criticalBranch, criticalBranch
		}
		if _, ok := s.least(min(low, s.mostTaps()/s.spacings()), guess, s.mostTaps()/s.spacings(), func(branch int) bool {
			return try(branch*s.spacings(), s.Attenuation, asGood(s.Attenuation))
		}); !ok {
			return fmt.Errorf("a stopband and a round trip of %g dB take more than the %d taps that this bank can have: ask for less, or give --taps %[2]d for the least error at that length", s.Attenuation, s.mostTaps())
		}
	case s.Attenuation != 0 && try(s.Taps, s.Attenuation, func(pair) bool { return true }):
	default:
		most := s.mostUseful()
		if s.critical() {
			most = min(most, UsualAttenuation)
		}
		if _, ok := s.least(0, most-10*s.Taps/s.spacings(), most-1, func(less int) bool {
			attenuation := float64(most - less)
			return try(s.Taps, attenuation, func(p pair) bool { return s.critical() || p.errorDB >= attenuation })
		}); !ok {
			return fmt.Errorf("%d taps give no stopband from %g channel spacings: allow more --taps, or a wider --edge", s.Taps, s.mask.stop)
		}
	}
	s.analysis, s.tripRipple = append(s.analysis, best.build()...), best.rippleDB
	return nil
}

// criticalBranch is the taps a branch of a pair without oversampling. Twice as many gain only 3 dB.
const criticalBranch = 12

// leadingZeros centres a pseudo-QMF bank's prototype on a tap, as the codecs have theirs.
func (r Request) leadingZeros(taps int) int {
	if r.PseudoQMF && taps%r.spacings() == 0 {
		return 1
	}
	return 0
}

// takePrototype keeps the taps that were given, and finds a synthesis side for them.
func (s *search) takePrototype() error {
	s.analysis, s.mask = s.From, mask{pass: s.Passband, stop: cmp.Or(s.Edge, 1)}
	if s.mask.pass == 0 && !s.paired() {
		s.mask.pass = s.maskOf(s.usualWidth(), 0).pass
	}
	switch {
	case s.PseudoQMF:
		plain := make([]float64, len(s.From))
		for n, tap := range s.From {
			plain[n] = float64(1-n/s.spacings()%2*2) * tap
		}
		if math.Abs(floats.Sum(plain)) > math.Abs(floats.Sum(s.From)) {
			s.analysis = plain
			s.warnings = append(s.warnings, fmt.Sprintf("every second run of %d taps was negated, as in a standard's table; the file has the plain lowpass", s.spacings()))
		}
	case s.Reconstruct:
		s.progress("finding the synthesis prototype")
		s.synthesis = dual(s.From, s.Channels, s.hop(), float64(s.mostUseful()))
	}
	return nil
}

// mostUseful returns the attenuation beyond which spare taps are not spent on more: it
// would only widen the words.
func (r Request) mostUseful() int {
	return int(max(min(6*float64(r.InputBits), MaxAttenuation), UsualAttenuation, r.Attenuation))
}
