package polyphase

import (
	"cmp"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/banks/lattice"
	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/linalg"
	"github.com/fbhdl/fbhdl/internal/num/lists"
)

// search tries ways to correct the taps and to factor them, and keeps the best.
type search struct {
	source        taps // normalised
	want          [][]float64
	exponents     []int // that undo the normalisation
	survey        survey
	skew          float64
	bits          int
	preferExact   bool
	exactOverlaps bool
	best          *candidate
	// With thorough, all holds every ladder found, and the search tries more.
	thorough bool
	all      []candidate
}

type candidate struct {
	Result
	cost      float64
	rating    rating
	filters   [][]float64 // that the steps give before rounding, but for their delay
	advantage float64     // of its method
}

// bank is a set of taps to factor.
type bank struct {
	taps       taps
	exact      bool
	orthogonal bool
	residual   float64 // of its conditions
	moved      float64 // from the source, as a part of a filter's norm
}

// Advantages of one ladder over another, as factors of their cost.
const (
	noAdvantage       = 0 // of a ladder that is worth having only without its gains
	symmetryAdvantage = 64
	exactAdvantage    = 1 << 20
)

func (s *search) run() {
	rational := !slices.ContainsFunc(slices.Concat(s.source...), scalar.IsFloat)
	if s.survey.miss < 1e-10 {
		// Long decimals are floats, even if they happen to reconstruct exactly.
		if rational && !slices.ContainsFunc(slices.Concat(s.source...), isLong) {
			s.factor(bank{taps: s.source, exact: true})
		}
		if s.best == nil || s.skew < 1e-12 {
			s.factor(bank{taps: lists.Map(s.source, inexact), orthogonal: s.skew < 1e-10, residual: max(s.survey.miss, 1e-16)})
		}
		if s.best == nil && rational {
			s.factor(bank{taps: s.source, exact: true})
		}
		if s.best != nil {
			return
		}
	}
	// A correction larger than rounding explains may have kept what it should not.
	explained := float64(3*s.survey.miss) + 1e-11
	if step := s.lastDigit(); step > s.survey.miss/100 {
		explained = float64(2*step) + 1e-11
	}
	var distant []bank
	for b := range s.corrections() {
		if b.moved > explained {
			distant = append(distant, b)
		} else if s.factor(b); s.best != nil {
			return
		}
	}
	// Structure is worth a correction three times the least.
	fair := 3 * slices.Min(append(lists.Map(distant, func(b bank) float64 { return b.moved }), MaxCorrection))
	slices.SortStableFunc(distant, func(a, b bank) int { return cmp.Compare(max(a.moved, fair), max(b.moved, fair)) })
	for _, b := range distant {
		if s.factor(b); s.best != nil {
			return
		}
	}
}

// lastDigit returns the step to which the taps seem to have been rounded, or 0.
func (s *search) lastDigit() float64 {
	step := 1.0
	for _, x := range slices.Concat(s.source...) {
		if !x.IsFloat() {
			step = min(step, 1/linalg.FromRat(new(big.Rat).SetInt(x.Number().Rat().Denom())).Float())
		}
	}
	if step > MaxCorrection {
		return 0
	}
	return step
}

func isLong(x scalar) bool {
	r := x.Number().Rat()
	_, dyadic := exact.Dyadic(r)
	return !dyadic && r.Denom().BitLen() > 44
}

// corrections yields true banks near the source, from those that keep most of
// its structure to those that keep least.
func (s *search) corrections() iter.Seq[bank] {
	return func(yield func(bank) bool) {
		freedoms := []freedom{{flush: 1e-12}, {flush: 1e-12, fill: true}, {fill: true, asymmetric: true}}
		if s.survey.miss < 1e-9 && len(s.source) == 2 {
			freedoms = slices.Insert(freedoms, 0, freedom{relative: true})
		}
		try := func(f freedom, orthogonal bool, require func(*projection)) bool {
			p := newProjection(s.source, f)
			require(p)
			b := bank{orthogonal: orthogonal, residual: p.solve(len(s.source) == 2 || orthogonal), taps: p.taps()}
			for k, h := range s.want {
				b.moved = max(b.moved, peak(linalg.Floats(linalg.Plus(b.taps[k], one.Neg(), s.source[k])))/norm(h))
			}
			return b.residual > 1e-6 || b.moved > MaxCorrection || yield(b)
		}
		if s.skew <= min(float64(30*s.survey.miss)+float64(3*s.lastDigit())+1e-10, 4*MaxCorrection) {
			for _, f := range freedoms {
				if !try(f, true, func(p *projection) {
					p.requireOrthogonal(s.want, s.survey.degree, float64(4*s.skew)+float64(2*s.survey.miss)+1e-12)
				}) {
					return
				}
			}
		}
		for _, f := range freedoms {
			if f.asymmetric && !slices.ContainsFunc(s.want, func(h []float64) bool { return symmetryOf(h, 1e-12).sign != 0 }) {
				return // the same as the last
			}
			if len(s.source) == 2 {
				if !try(f, false, func(p *projection) { p.requireDeterminant(s.survey.degree) }) {
					return
				}
				continue
			}
			for _, margin := range []float64{1.5, 5} {
				if !try(f, false, func(p *projection) { p.requireInverse(s.survey, margin, f.fill) }) {
					return
				}
			}
		}
	}
}

// maxEuclidTaps is where Euclid's ladders of orthogonal banks grow too ill-conditioned to try.
const maxEuclidTaps = 32

// factor tries each method. What counts as zero is not known, so it starts just
// above the bank's residual and grows until a ladder gives the taps back.
func (s *search) factor(b bank) {
	h := b.taps
	noises := slices.DeleteFunc([]float64{1e-60, 1e-30, 1e-22, 1e-17, 1e-14, 1e-12, 1e-10, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3}, func(noise float64) bool {
		return noise < 8*b.residual || noise > max(1e-6, 1e6*b.residual)
	})
	if b.exact {
		noises = []float64{0}
	}
	attempt := func(method string, advantage float64, find func(noise float64) ([]ladder.Step, bool)) bool {
		for _, noise := range noises {
			if steps, ok := find(noise); ok && s.consider(b, steps, method, advantage) {
				return true
			}
		}
		return false
	}
	if b.orthogonal {
		for _, rotate := range []rotator{lattice.Rotate, lattice.RotateScaled} {
			for _, transposed := range []bool{false, true} {
				attempt("a lattice of rotations", 1, func(noise float64) ([]ladder.Step, bool) { return rotations(h, rotate, transposed, noise) })
			}
		}
		if s.best == nil {
			return
		}
	}
	attempt("a ladder that stays symmetric however it is rounded", symmetryAdvantage, func(noise float64) ([]ladder.Step, bool) { return symmetric(h, s.exactOverlaps, noise) })
	advantage := 1.0
	if b.orthogonal && h.blocks() > 1 {
		if advantage = noAdvantage; !s.thorough || len(h)*len(h[0]) > maxEuclidTaps {
			return
		}
	}
	work := len(h) * len(h) * h.blocks() * (len(h) + h.blocks())
	policies := min(max(60_000/work, 2), 32)
	if h.blocks() == 1 {
		policies = 1
	}
	failures := 0
	for p := range policy(policies) {
		for _, transposed := range []bool{false, true} {
			if !attempt("a ladder of lifts", advantage, func(noise float64) ([]ladder.Step, bool) { return euclid(h, p, transposed, noise) }) {
				failures++
			}
		}
		if failures == 2*int(byChance) && p < byChance {
			return
		}
	}
}

// consider keeps a ladder if it is the best so far, and reports whether it is
// one for the bank at all.
func (s *search) consider(b bank, steps []ladder.Step, method string, advantage float64) (found bool) {
	// Noise taken for a pivot shows as a coefficient out of all proportion.
	if !b.exact && slices.ContainsFunc(Coefficients(steps), func(c exact.Number) bool { return math.Abs(c.Float()) > 1e8 }) {
		return false
	}
	// Where the correction stalled short of a true bank, the ladder finishes it.
	tolerance := max(faithful, b.moved/100, min(1e6*b.residual, 4*b.moved, MaxCorrection-b.moved))
	if !(rate(steps, b.taps.values(), unrounded).err <= tolerance) {
		return false
	}
	corrected, source := b.taps.values(), s.source.values()
	for k, exponent := range s.exponents {
		steps = append(steps, ladder.Scale(k, exact.FromRat(exact.Pow2(exponent))))
		for _, h := range [][]float64{corrected[k], source[k]} {
			for t := range h {
				h[t] = math.Ldexp(h[t], exponent)
			}
		}
	}
	for _, deferScales := range []bool{true, false} {
		c := candidate{Result: Result{Steps: tidy(steps, len(source), deferScales), Method: method, Exact: b.exact, Miss: s.survey.miss}, filters: corrected, advantage: advantage}
		ideal := rate(c.Steps, corrected, unrounded)
		if !(ideal.err <= tolerance) {
			continue
		}
		r, advantage := ideal, advantage
		if s.preferExact && Short(c.Steps) {
			advantage *= exactAdvantage
		} else {
			r = rate(c.Steps, corrected, s.bits)
			r.shift = ideal.shift // coarse coefficients can blur it
		}
		c.cost, c.Delay, c.Noise, found = r.cost(s.bits)/advantage, r.shift+r.late, r.noise, true
		for k, h := range source {
			moved := peak(response{0, h}.plus(-1, 0, response{0, corrected[k]}).taps)
			if b.moved > 0 {
				moved += float64(ideal.err * norm(h))
			}
			c.Correction = max(c.Correction, moved)
		}
		if c.rating = r; s.thorough {
			s.all = append(s.all, c)
		}
		if s.best == nil || c.cost < s.best.cost*(1-1e-9) {
			s.best = &c
		}
	}
	return found
}
