package wavelet

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/designfile"
	"github.com/fbhdl/fbhdl/internal/lang/lowering"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/rtl"
)

// usualLoss is the decibels that a bank without a budget may lose to save adders.
const usualLoss = 0.005

// Result is a wavelet of one level. The caller adds its file's Header and Description.
type Result struct {
	File designfile.File
	// Gain is the tree's in decibels, and RealGain the most found with any coefficients.
	Gain, RealGain float64
	Taps           [2]int
	Moments        [2]int // that vanish exactly, in analysis and synthesis
	// Exact is false if the moments' coefficients are irrational, and were rounded.
	Exact  bool
	adders int // the more of the sides that count
}

// Design returns the best wavelet that it finds. If ctx ends, that is the best so
// far, if there is one, with ctx's error.
func Design(ctx context.Context, r Request, progress func(done, gain float64)) (*Result, error) {
	if err := r.Check(); err != nil {
		return nil, err
	}
	s := newSearch(r)
	s.run(ctx, progress)
	if len(s.kept) == 0 && s.ideal.c != nil && r.Bits > 0 {
		return s.roundIdeal(), ctx.Err()
	}
	if best := s.choose(); best != nil {
		return best, ctx.Err()
	}
	return nil, cmp.Or(ctx.Err(), s.refusal())
}

// choose returns the best bank within the budget, or else the cheapest that is good enough.
func (s *search) choose() (best *Result) {
	const misjudged = 3 // adders by which an estimate may be too high
	slices.SortStableFunc(s.kept, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	var least float64
	for _, c := range s.kept {
		switch {
		case s.Gain != 0 && c.gain < s.Gain, s.Adders > 0 && c.adders > s.Adders+misjudged, best != nil && c.adders > best.adders+misjudged:
			continue
		case s.Gain == 0 && best != nil && c.score < least:
			return best
		}
		result := s.result(c, rationals(c.c))
		if !s.withinBudget(result) || best != nil && result.adders >= best.adders {
			continue
		}
		if best == nil {
			if least = c.score - 1e-6; s.Adders == 0 && s.Bits == 0 {
				least = c.score - usualLoss
			}
		}
		best = result
	}
	return best
}

func (s *search) result(c candidate, coefficients []exact.Number) *Result {
	f := s.forms[c.form]
	result := &Result{
		File: designfile.File{Name: "found", Channels: 2, Steps: []designfile.Part{{Steps: f.steps(coefficients)}}},
		Gain: c.gain, RealGain: max(s.ideal.gain, c.gain), Exact: c.rational,
	}
	h := filtersOf(f, coefficients, exact.FromFloat)
	for i, filter := range h {
		result.Taps[i] = len(filter) - 2*slices.IndexFunc(filter, isNotZero)
		for more := [2]int{}; vanishes(h, more); more[i]++ {
			result.Moments[i] = more[i]
		}
	}
	return result
}

// withinBudget builds the cores that count, and notes their adders.
func (s *search) withinBudget(r *Result) bool {
	bank, err := lowering.BankOf(r.File)
	if err != nil {
		return false
	}
	sides := []ir.Side{ir.Analysis}
	if s.Both {
		sides = append(sides, ir.Synthesis)
	}
	for _, side := range sides {
		core, err := rtl.Build(bank, side)
		if err != nil || s.Adders > 0 && core.Adders > s.Adders || s.Depth > 0 && core.Depth > s.Depth {
			return false
		}
		r.adders = max(r.adders, core.Adders)
	}
	return true
}

// roundIdeal returns the best real bank with every coefficient rounded.
func (s *search) roundIdeal() *Result {
	c, f := s.ideal, s.forms[s.ideal.form]
	c.c = slices.Clone(c.c)
	for i, x := range c.c {
		if c.c[i] = rounded(x, s.Bits); c.c[i] == 0 && i < f.overlaps {
			c.c[i] = 1.0 / (1 << MaxBits) // no scale is zero
		}
	}
	c.gain, c.rational = treeGain(filtersOf(f, c.c, toFloat), f.determinant(c.c), s.Autocorrelation, s.Levels), false
	return s.result(c, rationals(c.c))
}

func (s *search) refusal() error {
	moments, spline := fmt.Sprintf("--vanishing %d,%d", s.Vanishing[0], s.Vanishing[1]), s.splineTaps()
	cure := "ask for fewer moments, or more taps or effort"
	if spline != s.Taps && max(spline[0], spline[1]) <= MaxTaps {
		cure = fmt.Sprintf("--taps %d,%d holds a spline wavelet with those moments exactly", spline[0], spline[1])
	}
	switch {
	case s.ideal.c == nil:
		return fmt.Errorf("found no wavelet of these lengths with %s; %s", moments, cure)
	case len(s.kept) == 0:
		return fmt.Errorf("a wavelet of these lengths with %s reaches %.3f dB, but its coefficients are irrational; %s\n"+
			"With --coefficient-bits and no budget they are rounded, and the moments hold only nearly", moments, s.ideal.gain, cure)
	}
	cheapest := s.kept[slices.IndexFunc(s.kept, func(c candidate) bool {
		return !slices.ContainsFunc(s.kept, func(other candidate) bool { return other.adders < c.adders })
	})]
	return fmt.Errorf("found no wavelet with %s within the budget: they run from %.3f dB in about %d adders to %.3f dB in about %d; allow more adders or depth, or ask for less",
		moments, cheapest.gain, cheapest.adders, s.kept[0].gain, s.kept[0].adders)
}
