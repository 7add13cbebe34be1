package polyphase

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/linalg"
	"github.com/fbhdl/fbhdl/internal/num/lists"
)

// The size of the largest bank.
const (
	MaxChannels = 256
	MaxTaps     = 1 << 16 // of all filters together
	MaxBlocks   = 256     // of a filter
)

// Distances, as parts of a filter's norm.
const (
	// MaxCorrection is how far a tap may move to make the bank a true one.
	MaxCorrection = 5e-3
	// faithful is how closely a ladder follows true taps before it is rounded.
	faithful = 1e-9
	// maxMiss is beyond the reach of any correction worth trying.
	maxMiss = 0.1
)

// nominalBits ranks ladders whose rounding is not known yet.
const nominalBits = 16

// Result is a ladder for some taps.
type Result struct {
	Steps []ladder.Step
	// Method names the structure, as in "a lattice of rotations".
	Method string
	// Exact says that the steps are rational and give the taps exactly.
	Exact bool
	// Rounded says that the coefficients have been rounded already.
	Rounded bool
	// Miss is how far the taps were from perfect reconstruction: the other terms
	// of the polyphase determinant, over its largest.
	Miss float64
	// Correction is the largest change of a tap before any rounding.
	Correction float64
	// Delay is how many blocks late the filters are, as built.
	Delay int
	// Noise estimates the rounding noise of a subband of unit gain, in steps of
	// the input.
	Noise float64
}

// Factor returns steps whose analysis filters are the given ones, with
// y_k[n] = Σ filters[k][m]·x[M·n + M - 1 - m]. Short rows end in zeros. Among the
// ladders that it finds, it takes the best at coefficientBits; if that is nil it
// prefers an exact one. The steps are not rounded.
func Factor(filters [][]exact.Number, coefficientBits *int) (*Result, error) {
	s := &search{}
	if err := s.solve(filters, coefficientBits); err != nil {
		return nil, err
	}
	return &s.best.Result, nil
}

// solve leaves a best ladder, or says why there is none.
func (s *search) solve(filters [][]exact.Number, coefficientBits *int) error {
	h, exponents, err := normalise(filters)
	if err != nil {
		return err
	}
	s.source, s.want, s.exponents, s.bits, s.preferExact = h, h.values(), exponents, nominalBits, coefficientBits == nil
	if coefficientBits != nil {
		s.bits = *coefficientBits
	}
	s.survey, s.skew = surveyOf(s.want), skew(s.want)
	if math.IsInf(s.survey.miss, 1) {
		return errors.New("these filters are no perfect-reconstruction bank: they are linearly dependent, so they lose part of the signal; look for a repeated filter")
	}
	if s.survey.miss <= maxMiss {
		s.run()
	}
	if s.best == nil {
		return s.refusal()
	}
	return nil
}

func (s *search) refusal() error {
	if s.survey.miss < 1e-12 {
		return errors.New("these filters reconstruct, but are too ill-conditioned for any ladder found to follow them; give the taps as exact fractions, or with more digits")
	}
	return fmt.Errorf("these filters miss perfect reconstruction by %.2g (the other terms of their polyphase determinant, over its largest), "+
		"and no true bank was found within %g of their taps; check for a mistyped tap, that each row is an analysis filter, "+
		"and that leading zeros keep the rows aligned", s.survey.miss, MaxCorrection)
}

// normalise pads the filters, and divides each by the power of two that brings
// its norm nearest to 1.
func normalise(filters [][]exact.Number) (h taps, exponents []int, err error) {
	m, length := len(filters), 0
	if m < 2 || m > MaxChannels {
		return nil, nil, fmt.Errorf("a bank has 2 to %d filters, not %d; give each analysis filter a row", MaxChannels, m)
	}
	for k, filter := range filters {
		end := len(filter)
		for end > 0 && filter[end-1].Sign() == 0 {
			end--
		}
		if length = max(length, (end+m-1)/m*m); end == 0 {
			return nil, nil, fmt.Errorf("filter %d is all zeros, so the bank cannot reconstruct; give it its taps", k)
		}
	}
	if length > MaxBlocks*m || length*m > MaxTaps {
		return nil, nil, fmt.Errorf("%d filters of %d taps are too many: a filter has at most %d blocks, and a bank %d taps", m, length, MaxBlocks, MaxTaps)
	}
	for k, filter := range filters {
		row := make([]scalar, length)
		for t, x := range filter[:min(length, len(filter))] {
			if row[t] = linalg.FromRat(x.Rat()); x.Irrational() {
				row[t] = row[t].Inexact(precision)
			}
		}
		floats := inexact(row)
		exponent := linalg.Dot(floats, floats).Mul(fromFloat64(1.5)).Exponent()
		if exponent = (exponent - 1) >> 1; exponent < -200 || exponent > 200 {
			return nil, nil, fmt.Errorf("filter %d has a gain of about 2^%d; scale it nearer to 1", k, exponent)
		}
		h, exponents = append(h, linalg.Times(one.Ldexp(-exponent), row)), append(exponents, exponent)
	}
	return h, exponents, nil
}

func inexact(row []scalar) []scalar {
	return lists.Map(row, func(x scalar) scalar { return x.Inexact(precision) })
}

// Coefficients returns every lift coefficient and scale factor of the steps.
func Coefficients(steps []ladder.Step) []exact.Number {
	var all []exact.Number
	for _, s := range steps {
		all = append(all, lists.Map(s.Taps, func(t ladder.Tap) exact.Number { return t.Coefficient })...)
		if s.Kind == ladder.KindScale {
			all = append(all, s.Factor)
		}
	}
	return all
}

// Short reports whether every coefficient is a rational small enough to build
// as it stands.
func Short(steps []ladder.Step) bool {
	return !slices.ContainsFunc(Coefficients(steps), func(c exact.Number) bool {
		odd := new(big.Int).Rsh(c.Rat().Denom(), c.Rat().Denom().TrailingZeroBits())
		return c.Irrational() || c.Rat().Num().BitLen() > 32 || odd.BitLen() > 12
	})
}
