package wavelet

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/internal/output/report"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
)

func request(low, high, analysis, synthesis, levels int) Request {
	r := Request{Taps: [2]int{low, high}, Vanishing: [2]int{analysis, synthesis}, Levels: levels, Seed: 1, Effort: 0.02}
	r.Autocorrelation = measure.AR1(measure.Correlation, r.Lags())
	return r
}

func design(t *testing.T, r Request, overrides ...string) (*Result, *ir.Bank) {
	t.Helper()
	result, err := Design(t.Context(), r, func(float64, float64) {})
	if err != nil {
		t.Fatalf("%v, %v: %v", r.Taps, r.Vanishing, err)
	}
	text, err := result.File.Bytes()
	if err != nil {
		t.Fatal(err)
	}
	bank, err := lower.Load("found.hcl", text, overrides)
	if err != nil {
		t.Fatal(err)
	}
	return result, bank
}

// exactTaps runs a graph on rationals, with no rounding.
func exactTaps(g *ir.Graph) [2]map[int]*big.Rat {
	lanes := []map[int]*big.Rat{{1: big.NewRat(1, 1)}, {0: big.NewRat(1, 1)}}
	for _, op := range g.Ops {
		ir.Assign(op.Linear(), lanes, func(s ir.Sum) map[int]*big.Rat {
			sum := map[int]*big.Rat{}
			add := func(from map[int]*big.Rat, age int, c *big.Rat) {
				for m, tap := range from {
					if m += 2 * age; sum[m] == nil {
						sum[m] = new(big.Rat)
					}
					sum[m].Add(sum[m], new(big.Rat).Mul(c, tap))
				}
			}
			for _, term := range s.Terms {
				if s.Subtract {
					term.Coefficient = new(big.Rat).Neg(term.Coefficient)
				}
				add(lanes[term.Lane], term.Age, term.Coefficient)
			}
			if s.Onto {
				add(lanes[s.Lane], 0, big.NewRat(1, 1))
			}
			return sum
		})
	}
	return [2]map[int]*big.Rat(lanes)
}

// zerosAt counts a filter's zeros at z = 1 or z = -1.
func zerosAt(taps map[int]*big.Rat, z int64) int {
	for power := int64(0); ; power++ {
		moment := new(big.Rat)
		for m, tap := range taps {
			weight := new(big.Int).Exp(big.NewInt(int64(m)), big.NewInt(power), nil)
			weight.Mul(weight, new(big.Int).Exp(big.NewInt(z), big.NewInt(int64(m)), nil))
			moment.Add(moment, new(big.Rat).Mul(tap, new(big.Rat).SetInt(weight)))
		}
		if moment.Sign() != 0 {
			return int(power)
		}
	}
}

func TestBanksHaveTheirMomentsExactlyAndTheGainThatTheyClaim(t *testing.T) {
	for _, r := range []Request{
		request(5, 3, 2, 2, 1), request(3, 5, 2, 2, 2), request(8, 8, 3, 3, 1), request(13, 7, 4, 4, 3), request(9, 7, 4, 2, 4),
		request(2, 6, 3, 1, 3), request(6, 10, 3, 1, 2), request(4, 4, 1, 1, 3), request(7, 7, 0, 0, 2), request(17, 7, 6, 6, 1),
	} {
		result, bank := design(t, r)
		h := exactTaps(bank.Analysis)
		if got := [2]int{zerosAt(h[1], 1), zerosAt(h[0], -1)}; got != result.Moments || got[0] < r.Vanishing[0] || got[1] < r.Vanishing[1] {
			t.Errorf("%v, %v: the moments are %v, and given as %v", r.Taps, r.Vanishing, got, result.Moments)
		}
		filters := measure.Analysis(bank.Analysis)
		for k, symmetry := range filters.Symmetries() {
			want := []measure.Symmetry{measure.Symmetric, measure.Antisymmetric}[k&^r.Taps[0]]
			if taps := filters[k : k+1].Span(); symmetry != want || taps != result.Taps[k] || taps > r.Taps[k] {
				t.Errorf("%v: filter %d is %s, of %d taps", r.Taps, k, symmetry, taps)
			}
		}
		text, _ := result.File.Bytes()
		tree, err := lower.Load("tree.hcl", text, []string{fmt.Sprint("tree.levels=", r.Levels)})
		if err != nil {
			t.Fatal(err)
		}
		if want := measure.CodingGain(measure.Analysis(tree.Analysis), measure.Synthesis(tree.Synthesis)); math.Abs(result.Gain-want) > 1e-6 {
			t.Errorf("%v: %g dB is given as %g", r.Taps, want, result.Gain)
		}
	}
}

// Cohen, Daubechies and Feauveau (1992) give this spline pair, in 64ths and eighths.
func TestTheOnlyBankOfItsLengthsIsTheSpline(t *testing.T) {
	_, bank := design(t, request(8, 4, 3, 3, 1))
	low := slices.DeleteFunc(measure.Analysis(bank.Analysis)[0], func(tap float64) bool { return tap == 0 })
	if !slices.EqualFunc(low, []float64{3, -9, -7, 45, 45, -7, -9, 3}, func(got, want float64) bool { return math.Abs(3*got/low[0]-want) < 1e-9 }) {
		t.Errorf("the lowpass is %v", low)
	}
}

// The 5/3 wavelet has 9.59 dB at five levels in 4 adders.
func TestBudgetsHold(t *testing.T) {
	for _, adjust := range []func(*Request){
		func(r *Request) { r.Adders = 4 },
		func(r *Request) { r.Adders, r.Depth, r.Both = 10, 8, true },
		func(r *Request) { r.Gain, r.Adders = 9.58, 4 },
	} {
		r := request(9, 7, 1, 0, 5)
		adjust(&r)
		result, bank := design(t, r)
		figures, err := report.Build(bank)
		if err != nil {
			t.Fatal(err)
		}
		if a := figures.Analysis; result.Gain < 9.58 || a.Adders > r.Adders || r.Depth > 0 && a.Depth > r.Depth || r.Both && figures.Synthesis.Adders > r.Adders {
			t.Errorf("%.3f dB in %d adders, %d deep, for %d and %d", result.Gain, a.Adders, a.Depth, r.Adders, r.Depth)
		}
	}
}

func TestTheAdviceForTooFewTapsCanBeFollowed(t *testing.T) {
	for parity := range 2 {
		for analysis := range 6 {
			for synthesis := range 6 {
				r := request(2+parity, 2+parity, analysis, synthesis, 1)
				if r.fits() {
					continue
				}
				taps := r.splineTaps()
				r = request(taps[0], taps[1], analysis, synthesis, 1)
				r.Effort = 1e-3
				design(t, r)
			}
		}
	}
}

func TestCancellingReturnsTheBestSoFar(t *testing.T) {
	r := request(9, 7, 1, 0, 1)
	r.Effort = 100
	ctx, cancel := context.WithCancel(t.Context())
	if result, err := Design(ctx, r, func(float64, float64) { cancel() }); result == nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, %v", result, err)
	}
}
