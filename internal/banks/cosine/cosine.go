package cosine

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/banks/transform"
	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/exact"
)

// MaxOverlap is the most taps that a prototype may have for each channel.
const MaxOverlap = 64

// Options says how a prototype is modulated.
type Options struct {
	Channels int
	// Delay is the system delay D. Zero stands for the prototype's length less one.
	Delay int
	// TypeII makes every filter one sample later. Without a Delay, a prototype
	// that starts with one zero more than it ends with is that late already.
	TypeII bool
	// Mirror turns the formula's +π/4 into -π/4, which exchanges the analysis
	// filters with the synthesis filters.
	Mirror bool
	// Normalize makes every gain 1, at the cost of some multipliers.
	Normalize bool
}

// Ladder is a bank: Sections, and then Transform.
type Ladder struct {
	// Sections are causal lifts and delays within pairs of lanes. Their scales
	// are powers of two, but for one in a biorthogonal bank with a phase of mode c.
	Sections []ladder.Step
	// Transform has no memory. It takes the lanes in the order and with the
	// signs that Sections leaves, and puts band k in lane k.
	Transform []ladder.Step
	// Gains[k] is filter k over the formula's, for the prototype scaled so that
	// Σ p[n]·p[D - n] = 1/2. Any but the first may be negative.
	Gains []exact.Number
}

// Steps builds the bank of a prototype of any overall scale. The error is a
// *MissError if the prototype does not reconstruct.
func Steps(prototype []exact.Number, o Options) (Ladder, error) {
	p, err := prepare(prototype, o)
	if err != nil {
		return Ladder{}, err
	}
	sections, err := p.sections()
	if err != nil {
		return Ladder{}, err
	}
	dct, gains := p.modulation(o.Normalize)

	w := newWiring(o.Channels)
	l := Ladder{Sections: w.route(sections), Transform: w.route(dct), Gains: gains}
	for k := range gains {
		if k*(k+1)/2%2 == 1 {
			w.negate(k)
		}
		if w[k].negative && (o.Normalize || k == 0) {
			l.Transform = append(l.Transform, ladder.Scale(w[k].lane, exact.Int(-1)))
		} else if w[k].negative {
			gains[k] = gains[k].Neg()
		}
	}
	l.Transform = append(l.Transform, w.order()...)
	return l, nil
}

// prepare checks a request, and scales and delays its prototype.
func prepare(taps []exact.Number, o Options) (prototype, error) {
	m, n := o.Channels, len(taps)
	switch {
	case m < 2:
		return prototype{}, fmt.Errorf("a bank needs at least 2 channels, not %d", m)
	case n < m || n > MaxOverlap*m:
		return prototype{}, fmt.Errorf("the prototype has %d taps; with %d channels, give %d to %d", n, m, m, MaxOverlap*m)
	case !slices.ContainsFunc(taps, nonzero):
		return prototype{}, errors.New("every tap of the prototype is 0; give a lowpass filter")
	}
	if o.Delay == 0 {
		if o.TypeII && startsLate(taps) {
			taps, n = taps[1:], n-1
		}
		o.Delay = n - 1
	}
	if most := 2*n - 1 - m; o.Delay < m-1 || o.Delay > most {
		return prototype{}, fmt.Errorf("the delay is %d; with %d channels and %d taps, give %d to %d", o.Delay, m, n, m-1, most)
	}
	p, err := newPrototype(taps, m, o.Delay)
	if err == nil && o.TypeII {
		p.taps, p.delay = slices.Insert(p.taps, 0, scalar{}), p.delay+2
	}
	p.mirror = o.Mirror
	return p, err
}

func nonzero(x exact.Number) bool { return x.Sign() != 0 }

func startsLate(taps []exact.Number) bool {
	backwards := slices.Clone(taps)
	slices.Reverse(backwards)
	return slices.IndexFunc(taps, nonzero) == slices.IndexFunc(backwards, nonzero)+1
}

// modulation returns the transform that follows the sections, and its gains.
func (p prototype) modulation(normalize bool) ([]ladder.Step, []exact.Number) {
	kind := transform.Cosine4
	if (p.delay-p.channels)%2 == 0 {
		kind = transform.Cosine3
	}
	if normalize {
		return kind.Orthonormal(p.channels), slices.Repeat([]exact.Number{exact.Int(1)}, p.channels)
	}
	return kind.Scaled(p.channels)
}
