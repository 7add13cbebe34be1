package probe

import (
	"fmt"
	"math"
	"math/bits"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/fbhdl/fbhdl/ir"
)

// noiseCodes is about how many subbands a figure on noise is measured on.
const noiseCodes = 1 << 14

// A Miss compares the integer model with its formula, or else with its filters, on full-scale noise.
type Miss struct {
	Signal, Error float64 // mean squares of a lane's value
}

// DB returns how far the error lies below the signal.
func (m Miss) DB() float64 { return decibels(m.Signal, m.Error) }

func compare(got, want []float64) (m Miss) {
	for i, w := range want {
		m.Signal, m.Error = m.Signal+float64(w*w), m.Error+float64((got[i]-w)*(got[i]-w))
	}
	return Miss{m.Signal / float64(len(want)), m.Error / float64(len(want))}
}

// Accuracy measures one side. Synthesis needs a channeliser's formula. It takes what
// analysis makes of noise at a quarter of full scale, which it will not clip.
func (b *Bench) Accuracy(side ir.Side) (Miss, error) {
	g, share := b.bank.Analysis, 1.0
	if side == ir.Synthesis {
		share = 0.25
	}
	x := b.noise(share, b.blocksFor(noiseCodes)+2*b.memory, 0)
	y, err := b.run(x, ir.Analysis)
	switch {
	case err != nil:
		return Miss{}, err
	case side == ir.Synthesis:
		back, err := b.run(y, side)
		if err != nil {
			return Miss{}, err
		}
		return compare(values(back, b.bank.Synthesis.Outputs), b.formula.Synthesise(values(y, g.Outputs))), nil
	case b.formula != nil:
		return compare(values(y, g.Outputs), b.formula.Analyse(values(x, g.Inputs))), nil
	}
	return compare(values(y, g.Outputs), b.filters.Analyse(values(x, g.Inputs), len(g.Inputs))), nil
}

// A RoundTrip is how near both sides together come to a delay and a gain.
type RoundTrip struct {
	SNRDB float64 `json:"snr_db"`
	Delay int     `json:"delay"` // in samples
	Gain  float64 `json:"gain"`
}

func (t RoundTrip) String() string {
	return fmt.Sprintf("%.1f dB on noise at a quarter of full scale, %d samples late, at a gain of %.5g", t.SNRDB, t.Delay, t.Gain)
}

// RoundTrip runs noise at a quarter of full scale through both sides, and finds the
// delay and the gain that leave the least error.
func (b *Bench) RoundTrip() (RoundTrip, error) {
	analysis, synthesis, parts := b.bank.Analysis, b.bank.Synthesis, b.bank.Parts()
	memory := b.memory + synthesis.Memory()
	x := b.noise(0.25, max(b.blocksFor(2*noiseCodes), 2*memory, 8), memory)
	y, err := b.run(x, ir.Analysis, ir.Synthesis)
	if err != nil {
		return RoundTrip{}, err
	}
	x, y = values(x, analysis.Inputs), values(y, synthesis.Outputs)
	products, lag := correlate(x, y), 0
	for at := 0; at < (memory+1)*len(analysis.Inputs); at += parts {
		if math.Abs(products[at]) > math.Abs(products[lag]) {
			lag = at
		}
	}
	delayed, along, energy := make([]float64, len(y)), 0.0, 0.0
	for i := range copy(delayed[lag:], x) {
		along, energy = along+float64(x[i]*y[lag+i]), energy+float64(x[i]*x[i])
	}
	gain := along / max(energy, math.SmallestNonzeroFloat64)
	for i := range delayed {
		delayed[i] *= gain
	}
	return RoundTrip{compare(y, delayed).DB(), lag / parts, gain}, nil
}

// correlate returns a multiple of Σ x[n]·y[n+lag], for each lag that keeps x's last zeros inside y.
func correlate(x, y []float64) []float64 {
	size := 1 << bits.Len(uint(len(y)))
	transform := fourier.NewFFT(size)
	spectrum := func(signal []float64) []complex128 {
		return transform.Coefficients(nil, append(make([]float64, 0, size), signal...)[:size])
	}
	products := spectrum(y)
	for i, c := range spectrum(x) {
		a, b := real(products[i]), imag(products[i])
		products[i] = complex(float64(a*real(c))+float64(b*imag(c)), float64(b*real(c))-float64(a*imag(c)))
	}
	return transform.Sequence(nil, products)
}
