package polyphase

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/lists"
	"github.com/fbhdl/fbhdl/internal/num/mcm"
)

// How much worse than Factor's ladder a cheaper one may be.
const (
	noiseSlack  = 1.5
	growthSlack = 4
	// freeSlack is the tap error of a ladder without gains, in steps of a coefficient.
	freeSlack = 4
)

const shortlistLength = 6

// Shortlists holds the ladders that promise the fewest adders, the likeliest first.
type Shortlists struct {
	// WithGains give the filters as accurately as Factor's ladder, or within a step of
	// a coefficient. The last is Factor's.
	WithGains []*Result
	// FreeGains give each filter times some number, and their coefficients have
	// moved to cheaper ones nearby.
	FreeGains []*Result
}

// Shortlist is Factor for a caller that counts adders. With butterflies, a linear-phase
// lattice overlaps its blocks with those. They widen the words, and round nothing at a
// symmetric boundary.
func Shortlist(filters [][]exact.Number, coefficientBits *int, butterflies bool) (Shortlists, error) {
	s := &search{thorough: true, exactOverlaps: butterflies}
	if err := s.solve(filters, coefficientBits); err != nil {
		return Shortlists{}, err
	}
	step, costs := math.Ldexp(1, -s.bits), map[int64]int{}
	var with, free []candidate
	for _, c := range s.all {
		if c.advantage >= s.best.advantage && s.rivals(c, step) {
			with = append(with, c)
		}
		if c.advantage >= s.best.advantage || s.best.advantage != symmetryAdvantage {
			free = append(free, s.withoutGains(c))
		}
	}
	free = slices.DeleteFunc(s.byAdders(free, costs), func(c candidate) bool { return !s.rivals(c, math.Inf(1)) })
	work := maxNudgingWork
	for i := range free {
		if !s.staysExact(free[i]) {
			s.nudge(&free[i], max(freeSlack*step, s.best.rating.err), costs, &work)
		}
	}
	free = slices.DeleteFunc(free, func(c candidate) bool { return !s.rivals(c, freeSlack*step) })
	shortlist := func(candidates []candidate, last candidate) []*Result {
		candidates = s.byAdders(candidates, costs)
		return lists.Map(append(candidates[:min(len(candidates), shortlistLength)], last), func(c candidate) *Result { return &c.Result })
	}
	return Shortlists{shortlist(with, *s.best), shortlist(free, s.withoutGains(*s.best))}, nil
}

func (s *search) staysExact(c candidate) bool { return s.preferExact && !c.Rounded && Short(c.Steps) }

// rivals reports whether a ladder is about as good as the best in all but adders.
func (s *search) rivals(c candidate, tolerance float64) bool {
	r, best := c.rating, s.best.rating
	return r.err <= max(best.err, tolerance) && c.Delay <= s.best.Delay && r.noise <= noiseSlack*max(best.noise, 0.5) &&
		r.growth <= growthSlack*best.growth && (s.staysExact(c) || !s.staysExact(*s.best))
}

// byAdders sorts ladders by an estimate of their adders, and drops repeats.
func (s *search) byAdders(candidates []candidate, costs map[int64]int) []candidate {
	for i, c := range candidates {
		adders := 0
		for _, step := range c.Steps {
			if adders += len(step.Taps); len(step.Lanes) == 2 && step.Kind != ladder.KindDelay && step.Kind != ladder.KindOrder {
				adders += 2
			}
		}
		for _, k := range knobsOf(c.Steps, s.bits) {
			adders += mcm.QuickCost(k.code, costs)
		}
		candidates[i].rating.adders = adders
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int {
		return cmp.Or(a.rating.adders-b.rating.adders, cmp.Compare(a.rating.noise, b.rating.noise))
	})
	return slices.CompactFunc(candidates, func(a, b candidate) bool {
		return slices.EqualFunc(a.Steps, b.Steps, func(x, y ladder.Step) bool { return x.String() == y.String() })
	})
}

// withoutGains keeps of each lane's last scale only the nearest power of two, which is free.
func (s *search) withoutGains(c candidate) candidate {
	c.Steps, c.filters = slices.Clone(c.Steps), slices.Clone(c.filters)
	for i := len(c.Steps) - 1; i >= 0 && (c.Steps[i].Kind == ladder.KindScale || c.Steps[i].Kind == ladder.KindDelay); i-- {
		if step := &c.Steps[i]; step.Kind == ladder.KindScale {
			_, exponent := exact.Frexp(new(big.Rat).Mul(step.Factor.Rat(), big.NewRat(4, 3)))
			kept, lane := exact.FromRat(exact.Pow2(exponent)), step.Lanes[0]
			gain := step.Factor.Quo(kept).Float()
			step.Factor, c.filters[lane] = kept, lists.Map(c.filters[lane], func(tap float64) float64 { return tap / gain })
		}
	}
	c.Steps = slices.DeleteFunc(c.Steps, func(s ladder.Step) bool { return s.Kind == ladder.KindScale && s.Factor.Cmp(exact.Int(1)) == 0 })
	shift, bits := c.rating.shift, s.bits
	if s.staysExact(c) {
		bits = unrounded
	}
	c.rating = rate(c.Steps, c.filters, bits)
	c.rating.shift, c.Noise = shift, c.rating.noise
	return c
}
