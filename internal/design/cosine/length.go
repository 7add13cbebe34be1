package cosine

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/fbhdl/fbhdl/internal/banks/cosine"
	"github.com/fbhdl/fbhdl/internal/design/prototype"
)

// headroom is the decibels left for quantising when a length is chosen.
const headroom = 0.1

// search is a request, with its length once that is known, and what has been found.
type search struct {
	Request
	progress func(line string)
	goal     float64   // the attenuation that the linear filters aim for
	taps     []float64 // the prototype
	ideal    float64   // the attenuation of its worst filter, unquantised
	moved    float64   // how far projection moved Start, as a share of its norm
	ladder   cosine.Ladder
}

func (r Request) withTaps(taps int) prototype.Spec {
	spec := r.Spec
	spec.Taps = taps
	if spec.Delay == 0 {
		spec.Delay = taps - 1
	}
	return spec
}

func (r Request) firstLength() int {
	step := 2 * r.Channels
	return max(prototype.EstimateTaps(r.Channels, r.Attenuation, r.Edge), (r.Delay/step+1)*step, 2*step*r.Regularity)
}

func (s *search) adopt(spec prototype.Spec, taps []float64) {
	s.Spec, s.taps, s.ideal = spec, taps, idealAttenuation(spec, taps)
}

func idealAttenuation(spec prototype.Spec, taps []float64) float64 {
	if spec.Channels > MaxChannels {
		return worstOfMany(spec, taps)
	}
	analysis, synthesis := prototype.Filters(taps, spec.Channels, spec.Delay)
	return min(worstFilter(analysis, spec.Edge), worstFilter(synthesis, spec.Edge))
}

// design returns the best prototype so far, with no error, if ctx ends.
func (s *search) design(ctx context.Context, spec prototype.Spec) ([]float64, error) {
	coarse, stretched := Request{Spec: spec, FFT: s.FFT, Start: s.Start}.coarse()
	if !stretched {
		coarse = spec
	}
	taps, err := prototype.Design(ctx, coarse, s.Start, func(stage string, attenuation float64) {
		s.progress(fmt.Sprintf("prototype of %d taps, %s: %.1f dB", spec.Taps, stage, attenuation))
	})
	if taps != nil && stretched {
		return stretch(taps, coarse, spec)
	}
	if taps != nil && ctx.Err() != nil {
		return taps, nil
	}
	return taps, err
}

func (s *search) findPrototype(ctx context.Context) error {
	var taps []float64
	var err error
	switch {
	case s.Taps == 0:
		return s.findLength(ctx)
	case s.Project:
		taps, err = prototype.Project(s.Start, s.Channels, s.Delay)
	default:
		taps, err = s.design(ctx, s.Spec)
	}
	if err != nil {
		return err
	}
	s.adopt(s.Spec, taps)
	if s.Project {
		along := floats.Dot(taps, s.Start) / floats.Dot(s.Start, s.Start)
		s.moved = floats.Distance(taps, floats.ScaleTo(make([]float64, len(taps)), along, s.Start), 2) / floats.Norm(taps, 2)
	}
	if s.ideal < s.Attenuation && ctx.Err() == nil {
		return fmt.Errorf("the worst filter of this prototype of %d taps keeps %.1f dB, not %g: leave out --taps and --from to have a length chosen, or widen --edge",
			s.Taps, s.ideal, s.Attenuation)
	}
	return nil
}

// findLength adopts the shortest prototype, of a multiple of 2M taps, that
// reaches the attenuation.
func (s *search) findLength(ctx context.Context) error {
	request, step, goal := s.Request, 2*s.Channels, s.goal+headroom
	perStep := 16 * (min(s.Edge, 1.1) - 0.5) // the decibels that a step gains, roughly
	if s.Channels%2 == 1 {
		perStep = min(perStep, 8.7*float64(step)/float64(request.firstLength())) // 6 dB a doubling
	}
	tooShort, stalls := 0, 0
	for length := request.firstLength(); length > tooShort && stalls < 3; {
		spec := request.withTaps(length)
		if (Request{Spec: spec, FFT: s.FFT}).Check() != nil {
			break
		}
		taps, err := s.design(ctx, spec)
		if err != nil && s.taps == nil {
			return err
		} else if err != nil {
			break
		}
		reached := idealAttenuation(spec, taps)
		if reached < goal && reached < s.ideal+perStep/8 {
			stalls++
		}
		if reached >= goal || reached > s.ideal {
			s.adopt(spec, taps)
		}
		switch {
		case ctx.Err() != nil:
			return nil
		case reached >= goal+perStep/3:
			length -= step
		case s.ideal >= goal:
			return nil
		default:
			tooShort, length = length, length+step*int(math.Max((goal-reached)/perStep, 1))
		}
	}
	if s.ideal < s.Attenuation+headroom && ctx.Err() == nil {
		cure := "ask for less, or widen --edge"
		if request.Delay != 0 {
			cure += ", or allow more --delay"
		}
		return fmt.Errorf("no length that was tried reaches %g dB: the best, %d taps, keeps %.1f dB; %s%s", s.Attenuation, s.Taps, s.ideal, cure, s.oddAdvice())
	}
	return nil
}
