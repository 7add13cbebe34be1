package measure

import (
	"cmp"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/fbhdl/fbhdl/ir"
)

// mostFilters is the most channels of a modulated bank whose filters are measured one by one.
const mostFilters = 256

// Plain returns the bank as ladders on real samples, whose filters can be measured.
func Plain(bank *ir.Bank) *ir.Bank {
	plain := *cmp.Or(bank.Part, bank)
	plain.Analysis, plain.Synthesis = plain.Analysis.Flat(), plain.Synthesis.Flat()
	return &plain
}

// Modulated is a bank that is measured by its formula.
type Modulated struct {
	*ir.Modulation
	Channels int
	complex  bool // the formula takes complex samples
}

// ModulatedOf returns nil for a bank without a formula.
func ModulatedOf(bank *ir.Bank) *Modulated {
	if bank = cmp.Or(bank.Part, bank); bank.Modulation == nil {
		return nil
	}
	return &Modulated{bank.Modulation, len(bank.Analysis.Outputs) / bank.Parts(), bank.Complex}
}

// ReplacesFilters reports whether the prototype must stand in for the bank's filters:
// they are complex, or too many.
func (m *Modulated) ReplacesFilters() bool {
	return m != nil && (m.Phases == nil || m.Channels > mostFilters)
}

// Bands returns how many channels' widths lie from 0 to π.
func (m *Modulated) Bands() float64 {
	if m.Phases == nil {
		return float64(m.Channels) / 2
	}
	return float64(m.Channels)
}

// Shape returns the response of the prototype.
func (m *Modulated) Shape() Shape { return Shape{m.Prototype, int(2 * m.Bands())} }

// CodingGain takes each channel's variance from the prototype's autocorrelation. For a
// cosine bank that leaves out where a filter overlaps its mirror image.
func (m *Modulated) CodingGain() float64 {
	const lags = 1000 // by which the source's correlation is below 10^-22
	p, size := m.Prototype, 4*m.Channels
	energy := dot(p, p)
	weighted, pairing := make([]complex128, size), energy
	for lag := range min(lags, len(p)) {
		weighted[lag%size] += complex(float64(math.Pow(Correlation, float64(lag))*dot(p[lag:], p)), 0)
	}
	if m.Phases != nil {
		pairing = 0
		for n := max(m.Delay-len(p)+1, 0); n <= min(m.Delay, len(p)-1); n++ {
			pairing += float64(p[n] * p[m.Delay-n])
		}
	}
	spectrum, sum := fourier.NewCmplxFFT(size).Coefficients(nil, weighted), 0.0
	for k := range m.Channels {
		at := 4 * k
		if m.Phases != nil {
			at = 2*k + 1
		}
		sum += float64(math.Log10((float64(2*real(spectrum[at])) - energy) * energy / square(pairing)))
	}
	return -10 * sum / float64(m.Channels)
}

// Analyse returns the formula's subbands for whole blocks of samples.
func (m *Modulated) Analyse(x []float64) []float64 {
	if m.Phases != nil {
		return m.cosines(x)
	}
	return m.dfts(x)
}

// cosines finds Σ p[n]·x[t-n]·exp(-iπ(2k+1)n/2M) as the odd bins of a transform of 4M points.
func (m *Modulated) cosines(x []float64) (y []float64) {
	size := 4 * m.Channels
	transform, folded := fourier.NewFFT(size), make([]float64, size)
	for t := m.Channels - 1; t < len(x); t += m.Channels {
		clear(folded)
		for n, tap := range m.Prototype[:min(len(m.Prototype), t+1)] {
			folded[n%size] += float64(tap * x[t-n])
		}
		bins := transform.Coefficients(nil, folded)
		for k, phase := range m.Phases {
			turn, bin := cmplx.Rect(1, math.Pi*float64(phase)/float64(size)), bins[2*k+1]
			y = append(y, float64(real(bin)*real(turn))+float64(imag(bin)*imag(turn)))
		}
	}
	return y
}
