package wavelet

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/mcm"
)

// Prices, in decibels of coding gain.
const (
	// leakPrice is for the square of the highpass filter's DC gain at unit norm. The
	// sources have no mean, but signals do: a gain of 0.02 costs a picture a decibel.
	leakPrice = 1000
	// sizePrice is for the square of each coefficient, since large ones widen the words.
	sizePrice = 2e-4
)

const (
	episodesPerEffort = 600
	movesPerEpisode   = 400
	usualBits         = 10
	maxCoefficient    = 16
)

// A candidate is a form with coefficients that make the moments vanish.
type candidate struct {
	form        int
	c           []float
	gain, score float64
	adders      int  // an estimate
	rational    bool // as far as floats can tell
}

// A search anneals the coefficients that the moments leave free, as dyadic numbers.
// It solves for the others, and keeps the banks in which those are rational.
type search struct {
	Request
	random *rand.Rand
	forms  []form
	kept   []candidate
	slots  map[[2]int]int // in kept, by form and adders
	ideal  candidate      // the best, rational or not
	costs  map[int64]int
}

func newSearch(r Request) *search {
	s := &search{Request: r, random: rand.New(rand.NewPCG(r.Seed, 1)), slots: map[[2]int]int{}, costs: map[int64]int{}}
	s.ideal.score = math.Inf(-1)
	for _, f := range forms(r.Taps) {
		if _, ok := f.pivots(s.anyCoefficients(f), r.Vanishing, s.random.Perm(f.coefficients())); ok {
			s.forms = append(s.forms, f)
		}
	}
	return s
}

func (s *search) anyCoefficients(f form) (c []float) {
	for range f.coefficients() {
		c = append(c, float(math.Ldexp(s.random.Float64()-0.5, 3-s.random.IntN(5))))
	}
	return c
}

func (s *search) run(ctx context.Context, progress func(done, gain float64)) {
	episodes := int(math.Ceil(episodesPerEffort * s.Effort))
	// A start seldom fails twice for being unlucky, so each form gets a few.
	for i := 0; i < 8*len(s.forms) && ctx.Err() == nil; i++ {
		s.episode(candidate{form: i % len(s.forms)}, movesPerEpisode/8)
	}
	for i := 0; i < episodes && len(s.forms) > 0 && ctx.Err() == nil; i++ {
		start := candidate{form: s.random.IntN(len(s.forms))}
		if len(s.kept) > 0 && i%4 != 0 {
			if start = s.promising(); i%4 == 1 {
				start.c = nil
			}
		}
		s.episode(start, movesPerEpisode)
		progress(float64(i+1)/float64(episodes), s.ideal.gain)
	}
}

// promising returns the best of some kept banks, most likely one within the budget.
func (s *search) promising() candidate {
	best := s.kept[s.random.IntN(len(s.kept))]
	for range s.random.IntN(len(s.kept)/2 + 1) {
		if other := s.kept[s.random.IntN(len(s.kept))]; s.energy(other, 1e-3) < s.energy(best, 1e-3) {
			best = other
		}
	}
	return best
}

// energy is what an annealing lowers, at a price for each adder.
func (s *search) energy(c candidate, price float64) float64 {
	adders := float64(price * float64(c.adders))
	if s.Adders > 0 {
		adders += float64(0.03 * float64(max(c.adders-s.Adders, 0)))
	}
	if s.Gain != 0 {
		return adders - c.score + max(c.gain-s.Gain, 0)
	}
	return adders - c.score
}

// episode anneals from a bank, or from anywhere if it has no coefficients.
func (s *search) episode(now candidate, moves int) {
	f, finest := s.forms[now.form], cmp.Or(s.Bits, usualBits)
	order := s.random.Perm(f.coefficients())
	if s.random.IntN(2) == 0 { // the last steps enter the moments most simply
		slices.SortFunc(order, func(i, j int) int { return j - i })
	}
	pivots, _ := f.pivots(s.anyCoefficients(f), s.Vanishing, order)
	free := slices.DeleteFunc(order, func(i int) bool { return slices.Contains(pivots, i) })
	c := slices.Clone(now.c)
	if c == nil {
		c = s.anyCoefficients(f)
	}
	for _, i := range free {
		c[i] = rounded(c[i], finest)
	}
	now, ok := s.try(now.form, c, pivots)
	price := math.Ldexp(0.05, -s.random.IntN(10))
	for move := 0; move < moves && len(free) > 0; move++ {
		c = slices.Clone(c)
		if ok {
			copy(c, now.c)
		}
		s.change(f, c, free, finest)
		// The threshold falls to nothing over the episode.
		threshold := float64(3 * price * s.random.Float64() * float64(moves-move) / float64(moves))
		if next, fine := s.try(now.form, c, pivots); fine && (!ok || s.energy(next, price) <= s.energy(now, price)+threshold) {
			now, ok = next, true
		}
	}
}

func rounded(x float, bits int) float {
	return float(math.Ldexp(math.Round(math.Ldexp(float64(x), bits)), -bits))
}

// change moves one free coefficient or more, each to a nearby dyadic number.
func (s *search) change(f form, c []float, free []int, finest int) {
	for more := true; more; more = s.random.IntN(3) == 0 {
		i, bits := free[s.random.IntN(len(free))], s.random.IntN(finest+1)
		if c[i] += float(math.Ldexp(float64(s.random.IntN(3)-1), -bits)); s.random.IntN(4) > 0 {
			c[i] = rounded(c[i], bits)
		}
	}
	// The price of a leak makes a narrow valley, which single moves cannot follow.
	if i := free[s.random.IntN(len(free))]; s.Vanishing[0] == 0 && !f.even && s.random.IntN(3) > 0 {
		f.settle(c, [2]int{1, 0}, []int{i})
		c[i] = rounded(c[i], s.random.IntN(finest+1))
	}
}

// try completes a bank, and keeps it if it is the best of its form and adders.
func (s *search) try(index int, c []float, pivots []int) (found candidate, ok bool) {
	f := s.forms[index]
	found = candidate{form: index, c: c}
	if !f.settle(c, s.Vanishing, pivots) {
		return found, false
	}
	h := filtersOf(f, c, toFloat)
	var low, leak, energy, size float
	for _, tap := range h[0] {
		low += tap
	}
	for _, tap := range h[1] {
		leak, energy = leak+tap, energy+tap.Mul(tap)
	}
	for i, x := range c {
		if size += x.Mul(x); i < f.overlaps {
			size += 1 / x.Mul(x)
		}
	}
	if !(low > 0 && size <= maxCoefficient*maxCoefficient) {
		return found, false
	}
	found.gain = treeGain(h, f.determinant(c), s.Autocorrelation, s.Levels)
	found.score = found.gain - float64(leakPrice*leak*leak/energy) - float64(sizePrice*size)
	if math.IsNaN(found.score) || math.IsInf(found.score, 0) {
		return found, false
	}
	found.adders, found.rational = s.countAdders(f, c)
	if found.score > s.ideal.score {
		s.ideal = found
	}
	s.keep(found)
	return found, true
}

func (s *search) keep(c candidate) {
	key := [2]int{c.form, c.adders}
	slot, taken := s.slots[key]
	if !c.rational || taken && c.score <= s.kept[slot].score+1e-9 {
		return
	}
	switch {
	case !vanishes(filtersOf(s.forms[c.form], rationals(c.c), exact.FromFloat), s.Vanishing):
	case taken:
		s.kept[slot] = c
	default:
		s.slots[key], s.kept = len(s.kept), append(s.kept, c)
	}
}

// ratio is fraction, but also for any dyadic number that the search can choose.
func ratio(x float) (numerator, denominator int64, ok bool) {
	if code := math.Ldexp(float64(x), MaxBits); code == math.Round(code) {
		shared := min(bits.TrailingZeros64(uint64(int64(code))), MaxBits)
		return int64(code) >> shared, 1 << (MaxBits - shared), true
	}
	return fraction(x)
}

func rationals(c []float) (numbers []exact.Number) {
	for _, x := range c {
		numerator, denominator, _ := ratio(x)
		numbers = append(numbers, exact.Frac(int(numerator), int(denominator)))
	}
	return numbers
}

// countAdders estimates a core's adders. A pair of taps takes two, besides its product.
func (s *search) countAdders(f form, c []float) (adders int, rational bool) {
	const irrational, series, reciprocal = 10, 3, 5
	if rational = true; f.even {
		adders = 2 + 4*f.overlaps
	}
	for i, x := range c {
		numerator, denominator, ok := ratio(x)
		if !ok {
			adders, rational = adders+irrational, false
			continue
		}
		product := mcm.QuickCost(numerator, s.costs)
		if odd := denominator >> bits.TrailingZeros64(uint64(denominator)); odd > 1 {
			if product == 0 && mcm.QuickCost(odd, s.costs) == 1 {
				product = series
			} else {
				product = reciprocal + bits.Len64(uint64(odd))/4
			}
		}
		if adders += product; i >= f.overlaps && numerator != 0 {
			adders += 2
		}
	}
	return adders, rational
}
