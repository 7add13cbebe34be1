package polyphase

import (
	"math"
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/linalg"
	"github.com/fbhdl/fbhdl/internal/num/lists"
)

// unrounded stands for coefficients that keep all their bits.
const unrounded = -1

// response is a filter whose first tap comes start samples late.
type response struct {
	start int
	taps  []float64
}

// plus returns r + c·z^-lag·other, with lag in samples.
func (r response) plus(c float64, lag int, other response) response {
	if len(r.taps) == 0 {
		r.start = other.start + lag
	}
	lag += other.start - r.start
	return response{r.start + min(lag, 0), linalg.PlusDelayedFloats(r.taps, c, other.taps, lag)}
}

// rating is how a ladder does once its coefficients are rounded. Errors are
// the largest in any tap, over the norm of its filter.
type rating struct {
	err    float64
	shift  int     // blocks by which the steps follow the filters wanted
	late   int     // further blocks that make them causal
	adders int     // signed digits of the coefficients, before any sharing
	noise  float64 // of rounding, at the outputs, in steps of the input
	growth float64 // the largest worst-case gain of any lane, in codes
}

// cost trades the figures against each other. It uses only operations that
// round the same on every machine.
func (r rating) cost(coefficientBits int) float64 {
	err := max(r.err, math.Ldexp(1, -coefficientBits))
	lateness := float64(1 + r.shift + r.late)
	return float64(r.adders+1) * math.Sqrt(r.noise+1) * math.Sqrt(math.Sqrt(r.growth)) * math.Sqrt(err) * lateness * lateness * lateness
}

// rate measures steps against the filters wanted.
func rate(steps []ladder.Step, want [][]float64, coefficientBits int) rating {
	m := len(want)
	w := walked(steps, m, coefficientBits)
	// tidy may have delayed every lane, to leave no step that looks ahead.
	w.err = math.Inf(1)
	for blocks := 0; blocks*m < w.lanes[0].start+len(w.lanes[0].taps) && w.err > faithful; blocks++ {
		err := 0.0
		for k, h := range want {
			err = max(err, peak(w.lanes[k].plus(-1, blocks*m, response{0, h}).taps)/norm(h))
		}
		if err < w.err {
			w.err, w.shift = err, blocks
		}
	}
	w.late = max(0, slices.Max(w.lags))
	w.noise = w.outputNoise(want)
	return w.rating
}

// walk follows a ladder as lower and ir.Graph.Causal will.
type walk struct {
	rating
	coefficientBits int
	lanes           []response
	lags            []int
	grids           []float64
	backward        []func(gains []response) (variance float64)
}

func walked(steps []ladder.Step, channels, coefficientBits int) *walk {
	w := &walk{coefficientBits: coefficientBits, lags: make([]int, channels), grids: slices.Repeat([]float64{1}, channels)}
	for i := range channels {
		w.lanes = append(w.lanes, response{channels - 1 - i, []float64{1}})
	}
	w.steps(steps...)
	return w
}

// coefficient rounds c, and counts its adders.
func (w *walk) coefficient(c *big.Rat) float64 {
	x, _ := c.Float64()
	digits := 24
	if w.coefficientBits != unrounded {
		digits = w.coefficientBits
		x = math.Ldexp(math.Round(math.Ldexp(x, digits)), -digits)
	}
	code := uint64(min(math.Abs(math.Ldexp(x, min(digits, 40))), 0x1p60))
	w.adders += exact.CountSignedDigits(code)
	return x
}

func (w *walk) step(s ladder.Step) {
	m, a, b := len(w.lanes), s.Lanes[0], s.Lanes[len(s.Lanes)-1]
	switch s.Kind {
	case ladder.KindLift:
		w.lift(a, s.Taps)
	case ladder.KindScale:
		w.scale(a, s.Factor.Rat())
	case ladder.KindDelay:
		for _, lane := range s.Lanes {
			w.lanes[lane].start += m * s.Blocks
			w.lags[lane] -= s.Blocks
		}
		w.backward = append(w.backward, func(gains []response) float64 {
			for _, lane := range s.Lanes {
				gains[lane].start += m * s.Blocks
			}
			return 0
		})
	case ladder.KindOrder:
		permute(w.lanes, s.Lanes, s.From)
		permute(w.lags, s.Lanes, s.From)
		permute(w.grids, s.Lanes, s.From)
		w.backward = append(w.backward, func(gains []response) float64 {
			permute(gains, s.From, s.Lanes)
			return 0
		})
	case ladder.KindHaar:
		w.steps(ladder.Lift(a, b, exact.Int(-1)), ladder.Lift(b, a, exact.Frac(1, 2)), ladder.Swap(a, b))
	case ladder.KindUnhaar:
		w.steps(ladder.Swap(a, b), ladder.Lift(b, a, exact.Frac(-1, 2)), ladder.Lift(a, b, exact.Int(1)))
	case ladder.KindButterfly:
		w.steps(ladder.Haar(a, b), ladder.Scale(a, exact.Int(2)))
	}
	gain := 0.0
	for _, x := range w.lanes[a].taps {
		gain += math.Abs(x)
	}
	w.growth = max(w.growth, gain/w.grids[a])
}

func (w *walk) steps(steps ...ladder.Step) {
	for _, s := range steps {
		w.step(s)
	}
}

func (w *walk) lift(to int, taps []ladder.Tap) {
	m, grid := len(w.lanes), w.grids[to]
	weights := lists.Map(taps, func(t ladder.Tap) float64 { return w.coefficient(t.Coefficient.Rat()) })
	for i, t := range taps {
		if weights[i] != 0 {
			w.lanes[to] = w.lanes[to].plus(weights[i], -m*t.Offset, w.lanes[t.From])
			w.lags[to] = max(w.lags[to], w.lags[t.From]+t.Offset)
		}
	}
	w.backward = append(w.backward, func(gains []response) float64 {
		for i, t := range taps {
			gains[t.From] = gains[t.From].plus(weights[i], -m*t.Offset, gains[to])
		}
		return dot(gains[to].taps, gains[to].taps) * grid * grid
	})
}

func (w *walk) scale(lane int, k *big.Rat) {
	mantissa, exponent := exact.Frexp(k)
	factor := math.Ldexp(w.coefficient(mantissa), exponent)
	w.adders--
	w.lanes[lane] = response{}.plus(factor, 0, w.lanes[lane])
	w.grids[lane] = math.Ldexp(w.grids[lane], exponent)
	grid := w.grids[lane]
	if exact.IsUnit(mantissa) {
		grid = 0
	}
	w.backward = append(w.backward, func(gains []response) float64 {
		variance := dot(gains[lane].taps, gains[lane].taps) * grid * grid
		gains[lane] = response{}.plus(factor, 0, gains[lane])
		return variance
	})
}

// outputNoise carries each lane's gain to the outputs back through the steps.
func (w *walk) outputNoise(want [][]float64) float64 {
	gains := make([]response, len(want))
	for k, h := range want {
		gains[k] = response{k, []float64{1 / norm(h)}}
	}
	variance := 0.0
	for _, undo := range slices.Backward(w.backward) {
		variance += float64(undo(gains))
	}
	return math.Sqrt(variance / float64(12*len(want)))
}

func permute[T any](items []T, to, from []int) {
	old := slices.Clone(items)
	for i, lane := range to {
		items[lane] = old[from[i]]
	}
}
