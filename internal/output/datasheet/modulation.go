package datasheet

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fbhdl/fbhdl/internal/model/measure"
)

// unexplained is the most of a side's energy that a prototype may fail to give.
const unexplained = 0.01

// modulation holds filters as gains[k]·taps[n]·cos((2k+1)·π/(2M)·(n - centre)).
// A design file holds only steps, so the prototype is found from the filters.
type modulation struct {
	taps, gains []float64
	twiceCentre int
	cosines     []float64 // a whole turn, in steps of π/(4M)
}

func (m *modulation) carrier(k, n int) float64 {
	return m.cosines[(2*k+1)*(2*n-m.twiceCentre+len(m.cosines))%len(m.cosines)]
}

// hides reports whether every carrier is zero at a tap.
func (m *modulation) hides(n int) bool { return math.Abs(m.carrier(0, n)) < 1e-9 }

// prototypeOf returns the prototype of a cosine-modulated bank with a peak of 1,
// or nil for any other bank.
func prototypeOf(analysis, synthesis measure.Filters) []float64 {
	if analysis.Span() <= len(analysis) || slices.Contains(slices.Concat(analysis.Norms(), synthesis.Norms()), 0) {
		return nil
	}
	a, s := fitModulation(analysis), fitModulation(synthesis)
	if a == nil || s == nil {
		return nil
	}
	a.fillFrom(s)
	floats.Scale(1/floats.Norm(a.taps, math.Inf(1)), a.taps)
	first := slices.IndexFunc(a.taps, func(tap float64) bool { return tap != 0 })
	return a.taps[first:][:measure.Filters{a.taps}.Span()]
}

func fitModulation(filters measure.Filters) *modulation {
	channels := len(filters)
	m := &modulation{taps: make([]float64, len(filters[0])), cosines: make([]float64, 8*channels)}
	for i := range m.cosines {
		m.cosines[i] = math.Cos(math.Pi * float64(i) / float64(4*channels))
	}
	unit := make(measure.Filters, channels)
	for k, norm := range filters.Norms() {
		unit[k] = floats.ScaleTo(make([]float64, len(m.taps)), 1/norm, filters[k])
	}
	m.findCentre(unit)
	explained := 0.0
	for range 3 {
		m.fitTaps(unit)
		explained = m.fitGains(unit)
	}
	if !(explained >= 1-unexplained) {
		return nil
	}
	return m
}

// findCentre takes the one at which every filter is most nearly in phase with its carrier.
func (m *modulation) findCentre(filters measure.Filters) {
	channels := len(filters)
	inPhase, inQuadrature := make([]float64, channels), make([]float64, channels)
	for k, taps := range filters {
		for n, tap := range taps {
			sin, cos := math.Sincos(math.Pi * float64((2*k+1)*n%(4*channels)) / float64(2*channels))
			inPhase[k], inQuadrature[k] = inPhase[k]+tap*cos, inQuadrature[k]+tap*sin
		}
	}
	for twice := range 4 * channels {
		gains := make([]float64, channels)
		for k := range gains {
			sin, cos := math.Sincos(math.Pi * float64((2*k+1)*twice) / float64(4*channels))
			gains[k] = inPhase[k]*cos + inQuadrature[k]*sin
		}
		if twice == 0 || floats.Dot(gains, gains) > floats.Dot(m.gains, m.gains) {
			m.gains, m.twiceCentre = gains, twice
		}
	}
}

func (m *modulation) fitTaps(filters measure.Filters) {
	for n := range m.taps {
		if m.hides(n) {
			continue
		}
		along, energy := 0.0, 0.0
		for k, gain := range m.gains {
			wave := gain * m.carrier(k, n)
			along, energy = along+wave*filters[k][n], energy+wave*wave
		}
		m.taps[n] = along / energy
	}
}

// fitGains returns the share of the filters' energy that the modulation gives.
func (m *modulation) fitGains(filters measure.Filters) (explained float64) {
	for k, taps := range filters {
		along, energy := 0.0, 0.0
		for n, tap := range taps {
			wave := m.taps[n] * m.carrier(k, n)
			along, energy = along+wave*tap, energy+wave*wave
		}
		m.gains[k] = along / energy
		explained += along * m.gains[k] / float64(len(filters))
	}
	return explained
}

// fillFrom takes the taps that m hides from the other side, whose carriers lie
// a block away.
func (m *modulation) fillFrom(other *modulation) {
	channels := len(m.gains)
	offset := (other.twiceCentre-m.twiceCentre)/2 - channels
	turns := math.Round((measure.Centre(other.taps) - measure.Centre(m.taps) - float64(offset)) / float64(2*channels))
	offset += 2 * channels * int(turns)
	aligned, along, energy := make([]float64, len(m.taps)), 0.0, 0.0
	for n := max(0, -offset); n < min(len(m.taps), len(other.taps)-offset); n++ {
		if aligned[n] = other.taps[n+offset]; !m.hides(n) {
			along, energy = along+aligned[n]*m.taps[n], energy+aligned[n]*aligned[n]
		}
	}
	for n, tap := range aligned {
		if m.hides(n) && energy > 0 {
			m.taps[n] = tap * along / energy
		}
	}
}
