// Package pseudoqmf builds the cosine-modulated banks of audio codecs, which only
// nearly reconstruct: plain FIR branches, folded onto a fast DCT.
package pseudoqmf

import (
	"math"
	"slices"

	"github.com/fbhdl/fbhdl/internal/banks/transform"
	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/exact"
)

// Bank has the filters p[n]·cos((k+½)(n − c ∓ M/2)π/M), with minus for analysis. Its
// steps use M spare lanes.
type Bank struct {
	Channels  int
	Prototype []exact.Number
	// Delay is twice the prototype's centre, and c is that centre modulo M. Zero
	// stands for any multiple of 2M.
	Delay int
	// Bits is the precision of the taps, below the largest one's power of two, and
	// the fraction bits of the DCT's coefficients.
	Bits int
}

// Alternated negates every second run of 2M taps, as the standards' tables do.
func Alternated(taps []exact.Number, channels int) []exact.Number {
	taps = slices.Clone(taps)
	for n, tap := range taps {
		if n/(2*channels)%2 == 1 {
			taps[n] = tap.Neg()
		}
	}
	return taps
}

// Analysis returns the steps that leave each subband on the grid of its own lane.
func (b Bank) Analysis(gain exact.Number) []ladder.Step {
	m := b.Channels
	dct, weights := b.transform()
	// The branches are about as large as the subbands, so their roundings cost alike.
	_, exponent := exact.Frexp(slices.MinFunc(weights, exact.Number.Cmp).Rat())
	unit := exact.FromRat(exact.Pow2(exponent))
	branches := make([][]ladder.Tap, m)
	b.eachTap(m, weights, gain.Quo(unit), func(n, column int, c exact.Number) {
		branches[column] = append(branches[column], ladder.Tap{From: m - 1 - n%m, Coefficient: c, Offset: -(n / m)})
	})
	steps := append(b.firs(branches), rounded(ladder.On(ladder.Span(m, 2*m), ladder.Inverse(dct)), b.Bits)...)
	for k := range m {
		steps = append(steps, rounded([]ladder.Step{ladder.Fir(k, ladder.Tap{From: m + k, Coefficient: unit})}, -exponent)...)
	}
	return steps
}

// Synthesis returns the steps of the other side.
func (b Bank) Synthesis(gain exact.Number) []ladder.Step {
	m := b.Channels
	dct, weights := b.transform()
	for j, weight := range weights {
		weights[j] = b.energy(j).Quo(weight)
	}
	phases := make([][]ladder.Tap, m)
	b.eachTap(-m, weights, gain, func(n, column int, c exact.Number) {
		phases[n%m] = append(phases[n%m], ladder.Tap{From: column, Coefficient: c, Offset: -(n / m)})
	})
	return slices.Concat(rounded(dct, b.Bits), b.firs(phases), []ladder.Step{ladder.Order(append(ladder.Span(m, 2*m), ladder.Span(0, m)...)...)})
}

// halfway reports whether the cosines' columns lie at j + ½, as in a DCT-IV.
func (b Bank) halfway() bool { return (b.Delay+b.Channels)%2 == 1 }

// energy returns the sum of a column's squared cosines.
func (b Bank) energy(column int) exact.Number {
	if column == 0 && !b.halfway() {
		return exact.Int(b.Channels)
	}
	return exact.Frac(b.Channels, 2)
}

// transform returns the steps that take subbands to columns. Their inverse gives the
// plain sum of cosines, if each column has first been multiplied by its weight.
func (b Bank) transform() (steps []ladder.Step, weights []exact.Number) {
	kind := transform.Cosine2
	if b.halfway() {
		kind = transform.Cosine4
	}
	steps, weights = kind.Scaled(b.Channels)
	for j, gain := range weights {
		weights[j] = gain.Mul(exact.Sqrt(b.energy(j))).Snap()
	}
	return steps, weights
}

// fold returns the column whose cosines are those of a tap, and their sign, which is 0
// if all are zero. turn is M for analysis, and -M for synthesis.
func (b Bank) fold(n, turn int) (column, sign int) {
	m := b.Channels
	q, sign := (2*n-turn-b.Delay%(2*m)+8*m)%(8*m), 1 // in cos((2k+1)qπ/4M)
	if q >= 4*m {
		q, sign = q-4*m, -sign
	}
	if q > 2*m {
		q, sign = 4*m-q, -sign
	}
	if q == 2*m {
		return 0, 0
	}
	return q / 2, sign
}

func (b Bank) eachTap(turn int, weights []exact.Number, gain exact.Number, visit func(n, column int, c exact.Number)) {
	for n, tap := range b.Prototype {
		if column, sign := b.fold(n, turn); sign != 0 && tap.Sign() != 0 {
			visit(n, column, tap.Mul(weights[column]).Mul(gain).Mul(exact.Int(sign)))
		}
	}
}

// IsZero reports whether the filters of a side are all zero.
func (b Bank) IsZero() bool {
	meets := func(turn int) bool {
		for n, tap := range b.Prototype {
			if _, sign := b.fold(n, turn); sign*tap.Sign() != 0 {
				return true
			}
		}
		return false
	}
	return !meets(b.Channels) || !meets(-b.Channels)
}

// firs writes each sum to a spare lane.
func (b Bank) firs(sums [][]ladder.Tap) (steps []ladder.Step) {
	largest := math.MinInt
	for i, taps := range sums {
		for _, tap := range taps {
			_, exponent := exact.Frexp(tap.Coefficient.Rat())
			largest = max(largest, exponent+1)
		}
		steps = append(steps, ladder.Fir(b.Channels+i, taps...))
	}
	return rounded(steps, b.Bits-largest)
}

func rounded(steps []ladder.Step, bits int) []ladder.Step {
	steps = ladder.Quantised(steps, bits)
	for i := range steps {
		steps[i].Rounded = true
	}
	return steps
}

// RoundTripGain returns that of both sides together, if each has a gain of one: half
// the prototype's convolution with itself at the delay, with the cosines' sign.
func (b Bank) RoundTripGain() exact.Number {
	p, run := b.Prototype, 2*b.Channels
	delay := b.Delay
	if delay == 0 {
		delay = b.strongestDelay()
	}
	sum := exact.Int(0)
	for n := max(delay-len(p)+1, 0); n < len(p) && n <= delay; n++ {
		sum = sum.Add(p[n].Mul(p[delay-n]))
	}
	return sum.Mul(exact.Frac(1-delay/run%2*2, 2))
}

// strongestDelay returns the multiple of 2M at which that convolution is largest.
func (b Bank) strongestDelay() (strongest int) {
	p, peak := make([]float64, len(b.Prototype)), 0.0
	for n, tap := range b.Prototype {
		p[n] = tap.Float()
	}
	for delay := 0; delay < 2*len(p); delay += 2 * b.Channels {
		sum := 0.0
		for n := max(delay-len(p)+1, 0); n < len(p) && n <= delay; n++ {
			sum += float64(p[n] * p[delay-n])
		}
		if math.Abs(sum) > peak {
			strongest, peak = delay, math.Abs(sum)
		}
	}
	return strongest
}
