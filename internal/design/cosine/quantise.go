package cosine

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/fbhdl/fbhdl/internal/banks/cosine"
	"github.com/fbhdl/fbhdl/internal/design/cosine/tune"
	"github.com/fbhdl/fbhdl/internal/design/prototype"
	"github.com/fbhdl/fbhdl/internal/lang/designfile"
	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/exact"
)

const (
	decibelsPerBit = 6.02
	// tenthWorth is the decibels of attenuation that a tenth of the adders is worth.
	tenthWorth = 0.3
	// attempts bounds the tunings that try to meet an attenuation or a budget.
	attempts = 5
)

// candidate is a tuned bank.
type candidate struct {
	built
	file     designfile.File
	bits     int
	estimate int // the tuner's count of adders
}

func (s *search) factor() (err error) {
	taps := make([]exact.Number, len(s.taps))
	for n, tap := range s.taps {
		taps[n] = exact.Approx(new(big.Rat).SetFloat64(tap))
	}
	s.progress("factoring the prototype into lifts")
	s.ladder, err = cosine.Steps(taps, cosine.Options{Channels: s.Channels, Delay: s.Delay})
	return err
}

// defaultBits is generous, since the tuner leaves out the bits that cost more
// than they give.
func (s *search) defaultBits() int {
	decibels := s.ideal
	if s.Attenuation > 0 {
		decibels = s.goal
	}
	deepest := 0.0
	for _, w := range s.Weights {
		deepest = max(deepest, w.ExtraDB)
	}
	decibels += deepest
	bits := max(int(math.Ceil(decibels/decibelsPerBit))+3, 10)
	if s.Regularity > 0 || s.Project {
		bits = max(bits+3, 14)
	}
	return min(bits, MaxBits)
}

func (s *search) tune(ctx context.Context, o tune.Options) (candidate, error) {
	tuned := tune.Tune(ctx, [][]ladder.Step{s.ladder.Sections, s.ladder.Transform}, o)
	c := candidate{file: s.file(tuned.Parts[0], tuned.Parts[1], o.Bits), bits: o.Bits, estimate: tuned.Adders}
	var err error
	c.built, err = s.build(&c.file)
	return c, err
}

func (s *search) options() tune.Options {
	o := tune.Options{
		Bands: bands(s.Channels, s.Edge), Weights: s.Weights, Taps: s.Taps, Bits: s.Bits,
		Moments: s.Regularity, Faithful: s.Project || s.Norm == prototype.LeastSquares, Attenuation: s.goal,
	}
	if o.Bits == 0 {
		o.Bits = s.defaultBits()
	}
	if s.Attenuation > 0 {
		o.Attenuation += 0.05 // the tuner's grid can miss this much of a peak
	}
	usual := float64(4 * (len(s.ladder.Sections) + len(s.ladder.Transform)))
	o.Price = 10 * tenthWorth / usual
	if s.Attenuation > 0 {
		o.Price *= 30 // decibels beyond the demand are there to be sold
	} else if s.Adders > 0 {
		o.Price /= 20 // the budget is there to be spent
	}
	o.Adders = s.budget()
	return o
}

func (s *search) budget() int { return int(s.Adders*float64(s.Channels) + 1e-9) }

// quantise tunes until the bank, as built, meets the attenuation and the budget.
func (s *search) quantise(ctx context.Context) (candidate, error) {
	o := s.options()
	o.Progress = func(attenuation float64, adders int) {
		s.progress(fmt.Sprintf("tuning %d-bit coefficients: %.1f dB, about %.1f adders a sample", o.Bits, attenuation, s.perSample(adders)))
	}
	var c, fallback candidate
	for attempt := range attempts {
		var err error
		if c, err = s.tune(ctx, o); err != nil {
			return c, err
		}
		shortfall, excess := s.goal-c.attenuation, 0
		if s.Adders > 0 {
			excess = c.adders - s.budget()
		}
		if ctx.Err() != nil || shortfall <= 0 && excess <= 0 {
			return c, nil
		}
		if excess <= 0 && c.attenuation > max(s.Attenuation, fallback.attenuation) {
			fallback = c // it leaves the noises less room
		}
		if excess > 0 {
			if c.estimate > o.Adders {
				break
			}
			o.Adders = max(c.estimate-excess-attempt, 1)
		} else if o.Attenuation += 0.05; s.Bits == 0 {
			o.Bits = min(o.Bits+2, MaxBits)
		} else if shortfall > 0.1 {
			break
		}
	}
	if fallback.attenuation > 0 {
		return fallback, nil
	}
	return c, s.missed(c)
}

func (s *search) missed(c candidate) error {
	found := fmt.Sprintf("the best bank found keeps %.1f dB in %.4g adders a sample, with %d coefficient bits", c.attenuation, s.perSample(c.adders), c.bits)
	switch {
	case s.Adders > 0 && s.Attenuation > 0:
		return fmt.Errorf("%g dB does not fit in %g adders a sample: %s; allow more --adders, or ask for less", s.Attenuation, s.Adders, found)
	case s.Adders > 0:
		return fmt.Errorf("%d taps do not fit in %g adders a sample: %s; allow more --adders, or ask for fewer --taps", s.Taps, s.Adders, found)
	}
	return fmt.Errorf("%g dB is out of reach: %s; allow more --coefficient-bits or --taps", s.Attenuation, found)
}

func (s *search) perSample(adders int) float64 { return float64(adders) / float64(s.Channels) }
