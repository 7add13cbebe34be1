package prototype

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// The stopband norm's exponent is 2^order. Starts are compared at scoutOrder,
// which ranks them nearly as the peak does at a part of the cost.
const (
	scoutOrder   = 5
	minimaxOrder = 10
)

// Design searches for the prototype that spec asks for, from start if that is
// not nil. The result meets the reconstruction equations to 1e-13, and the taps
// that the lattice modes force to zero are exactly zero. progress, if not nil,
// hears of each stage and the attenuation of the best prototype so far.
//
// A low-delay bank's analysis and synthesis filters share the prototype, so
// neither side is scaled at the other's expense. The first channel's two DC
// gains are left to differ (0.5 and 2 for 4 channels, 40 taps and a delay of
// 15), because holding them equal costs up to 10 dB. Instead the filters' mean
// energy, their noise gain, is held to about 1.5 times an orthogonal bank's.
//
// If ctx ends, Design returns that prototype with the context's error. It is
// nil only if none with the regularity asked for has been found yet.
func Design(ctx context.Context, spec Spec, start []float64, progress func(stage string, attenuationDB float64)) ([]float64, error) {
	if err := spec.Check(); err != nil {
		return nil, err
	}
	s := &search{
		spec: spec, progress: progress, moments: momentRows(spec), lastOrder: minimaxOrder,
		band: newStopband(spec.Taps, spec.Edge*math.Pi/float64(spec.Channels), 16),
	}
	s.band.weigh(spec.Weights, spec.Channels)
	if spec.Norm == LeastSquares {
		s.lastOrder = 1
	}
	s.unknowns = len(s.layout(zeroOuter).taps)
	s.offer(sineWindow(spec))
	if start == nil {
		s.fromWindows(ctx)
	} else if err := s.fromPrototype(ctx, start); err != nil {
		return nil, err
	}
	s.flipEnds(ctx)
	s.perturb(ctx)
	s.finish(ctx)
	if err := ctx.Err(); err != nil {
		return s.best, err
	}
	if s.best == nil {
		return nil, fmt.Errorf("found no prototype of %d taps with regularity %d and a delay of %d: ask for less regularity, or for more taps or delay", spec.Taps, spec.Regularity, spec.Delay)
	}
	return s.best, nil
}

// search is the state of one Design.
type search struct {
	spec       Spec
	progress   func(stage string, attenuationDB float64)
	band       *stopband
	moments    [][]float64
	lastOrder  int
	unknowns   int
	candidates []candidate // best first
	best       []float64
	bestCost   float64
}

// candidate is a solution that has been descended as far as scoutOrder.
type candidate struct {
	layout *layout
	p      []float64
	cost   float64
}

// offer keeps p if it is the best so far and meets every equation, including
// those that its layout dropped as dependent.
func (s *search) offer(p []float64) {
	cost := s.band.cost(p, s.lastOrder)
	if s.best != nil && !(cost < s.bestCost) || Residual(p, s.spec.Channels, s.spec.Delay) > 5*tolerance {
		return
	}
	for _, row := range s.moments {
		if math.Abs(floats.Dot(row, p)) > 1e-11 {
			return
		}
	}
	s.best, s.bestCost = p, cost
}

func (s *search) report(ctx context.Context, stage string) {
	if s.progress != nil && s.best != nil && ctx.Err() == nil {
		s.progress(stage, Attenuation(s.best, s.spec.Channels, s.spec.Edge))
	}
}

func (s *search) layout(rule endRule) *layout {
	return newLayout(s.spec, s.spec.symmetric(), rule, nil)
}

// effort is how many descents the size affords. It counts no time, so that the
// result does not depend on the machine's load.
func (s *search) effort() int {
	unknowns := s.unknowns
	if s.spec.Regularity > 0 {
		unknowns *= 2
	}
	budget := 240_000
	if s.spec.Norm == LeastSquares {
		budget *= 2 * scoutOrder // each descent takes one norm, and an easy one
	}
	return budget / (unknowns*unknowns + 1)
}

// tries is how many of the openings the size affords.
func (s *search) tries() int { return min(1+s.effort()/6, len(openings)) }

// openings are the Kaiser window's β and the first penalty weight of each start.
var openings = []struct{ beta, weight float64 }{
	{6, 1e-3}, {9, 1e-1}, {4, 1e-5}, {8, 1e-3}, {3, 1e-1}, {6, 10}, {11, 1e-5}, {2, 10},
}

func (s *search) fromWindows(ctx context.Context) {
	tries := s.tries()
	for i, o := range openings {
		if i >= tries && len(s.candidates) > 0 {
			break
		}
		s.approach(ctx, kaiser(s.spec, o.beta), o.weight)
		s.report(ctx, fmt.Sprintf("start %d of %d", i+1, max(i+1, tries)))
	}
}

func (s *search) fromPrototype(ctx context.Context, start []float64) error {
	if len(start) != s.spec.Taps {
		return fmt.Errorf("the prototype to start from has %d taps, not %d: ask for %d taps, or design without it", len(start), s.spec.Taps, len(start))
	}
	p, err := normalised(start, s.spec.Delay)
	if err != nil {
		return err
	}
	if floats.Sum(p) < 0 {
		floats.Scale(-1, p)
	}
	s.scout(ctx, s.layout(zeroSmaller(p)), p, 1)
	s.report(ctx, "projection")
	s.approach(ctx, p, openings[0].weight)
	s.report(ctx, "start 1 of 1")
	return nil
}

// approach brings p to the constraints. In mode b it does so three ways: with
// the ends left to choose for themselves, and with either end zeroed throughout.
func (s *search) approach(ctx context.Context, p []float64, weight float64) {
	if ctx.Err() != nil {
		return
	}
	loose := s.tighten(ctx, s.layout(nil), p, weight)
	y := s.layout(zeroSmaller(loose))
	s.scout(ctx, y, loose, 1)
	if len(y.zeroed) == 0 {
		return
	}
	for _, rule := range []endRule{zeroOuter, zeroInner} {
		if ctx.Err() == nil {
			y := s.layout(rule)
			s.scout(ctx, y, s.tighten(ctx, y, p, weight), 1)
		}
	}
}

// flipEnds tries the other end in each mode b pair of the leading candidate.
func (s *search) flipEnds(ctx context.Context) {
	if len(s.candidates) == 0 {
		return
	}
	pairs := len(s.candidates[0].layout.zeroed)
	for i := range min(pairs, 2*(s.tries()-1)) {
		if ctx.Err() != nil {
			return
		}
		leader, at := s.candidates[0], -1
		y := s.layout(func(outer, inner int) int {
			if at++; slices.Contains(leader.layout.zeroed, outer) != (at == i) {
				return outer
			}
			return inner
		})
		s.scout(ctx, y, s.tighten(ctx, y, leader.p, 0.1), 1)
		s.report(ctx, fmt.Sprintf("end tap %d of %d", i+1, pairs))
	}
}

// perturb shakes the leading candidate and descends again. The windows all
// lead to much the same valley, which is often a decibel short of the best.
// Noise of 3 to 100 times the stopband's level reaches the neighbouring ones.
func (s *search) perturb(ctx context.Context) {
	random := rand.New(rand.NewPCG(1, 2))
	rounds := min(s.effort(), 60)
	for i := range rounds {
		if len(s.candidates) == 0 || ctx.Err() != nil {
			return
		}
		leader := s.candidates[0]
		p := slices.Clone(leader.p)
		level := math.Exp(s.band.cost(p, minimaxOrder))
		size := floats.Max(p) * min(30*level, 0.1) * math.Pow(10, 0.5-1.5*random.Float64())
		for n := range p {
			p[n] += size * random.NormFloat64()
		}
		s.scout(ctx, leader.layout, p, 1+2*(i%2))
		s.report(ctx, fmt.Sprintf("perturbation %d of %d", i+1, rounds))
	}
}

// scout descends from p, starting with the norm of firstOrder, and keeps the
// result as a candidate unless it is one already known.
func (s *search) scout(ctx context.Context, y *layout, p []float64, firstOrder int) {
	if floats.Sum(p) < 0 {
		p = floats.ScaleTo(make([]float64, len(p)), -1, p)
	}
	if p = y.restored(p, 60); p == nil || floats.Sum(p) <= 0 {
		return
	}
	s.offer(p)
	last := min(scoutOrder, s.lastOrder)
	for order := min(firstOrder, last); order <= last; order++ {
		p = y.descend(ctx, s.band, p, order, 60)
		s.offer(p)
	}
	cost := s.band.cost(p, last)
	if slices.ContainsFunc(s.candidates, func(c candidate) bool { return math.Abs(c.cost-cost) < 1e-4 }) {
		return
	}
	s.candidates = append(s.candidates, candidate{y, p, cost})
	slices.SortStableFunc(s.candidates, func(a, b candidate) int { return cmp.Compare(a.cost, b.cost) })
}

// finish takes the leading candidates to the norm asked for.
func (s *search) finish(ctx context.Context) {
	for _, c := range s.candidates[:min(len(s.candidates), 1+s.tries()/3)] {
		p := c.p
		for order := min(scoutOrder, s.lastOrder); order <= s.lastOrder; order++ {
			p = c.layout.descend(ctx, s.band, p, order, 100)
			s.offer(p)
			s.report(ctx, fmt.Sprintf("%d-norm", 1<<order))
		}
	}
}
