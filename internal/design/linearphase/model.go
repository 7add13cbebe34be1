package linearphase

import (
	"math"

	"github.com/fbhdl/fbhdl/internal/model/measure"
)

// A model is what a problem fixes. Filters are symmetric or antisymmetric, so
// each is kept as the older half of its taps.
type model struct {
	Problem
	half, blocks, length int // lanes in a stage, blocks in a filter, taps in half a filter
	maxOps               int // in a stage
	maxAdders            int // of a bank worth keeping, a little over the budget

	// whitenColumns[parity] takes half a filter to a vector whose energy is the
	// variance of its output: [i][t] is what tap 4i+t adds to the i-th quad.
	whitenColumns [2][][]quad
	// powers[parity][t] is tap t's distance from the centre to the powers of
	// that parity.
	powers [2][]quad
	// stopbands[channel] is the quadratic form of that channel's stopband energy.
	stopbands [][][]float64
	cosine    [][]op // U0 and V0 to start from, in a large bank or a search for area
}

func newModel(p Problem) *model {
	m := &model{Problem: p, half: p.Channels / 2, blocks: p.Taps / p.Channels, length: p.Taps / 2}
	m.maxOps = 2*m.half*m.half + 8
	m.maxAdders = min(p.Adders, (m.blocks+1)*(m.maxOps+4*m.half)) + m.half
	factors, _ := whiteners(p.Autocorrelation[:p.Taps])
	for parity, u := range factors {
		u = append(u, newRows(3, m.length)[0]...)
		for i := 0; i < m.length; i += 4 {
			var columns []quad
			for t := i; t < m.length; t++ {
				columns = append(columns, quad{u[i][t], u[i+1][t], u[i+2][t], u[i+3][t]})
			}
			m.whitenColumns[parity] = append(m.whitenColumns[parity], columns)
		}
	}
	for t := range m.length {
		// A power of two for the unit keeps the moments exact.
		x := math.Ldexp(float64(p.Taps-1-2*t), -exponent(float64(p.Taps)))
		q := quad{1, x * x, x * x * x * x, x * x * x * x * x * x}
		m.powers[even], m.powers[odd] = append(m.powers[even], q), append(m.powers[odd], q.times(x))
	}
	for k := 0; p.StopbandWeight > 0 && k < p.Channels; k++ {
		m.stopbands = append(m.stopbands, folded(StopbandLags(k, p.Channels, p.Taps), k%2))
	}
	if m.large() || p.Area && m.half > 1 {
		m.cosine = m.cosineStages()
	}
	return m
}

// large reports whether the stages are too big to search thoroughly.
func (m *model) large() bool { return m.half > 4 }

// folded turns the Toeplitz form of the lags into one on half filters.
func folded(lags []float64, parity int) [][]float64 {
	form := make([][]float64, len(lags)/2)
	for i := range form {
		for j := range form {
			form[i] = append(form[i], lags[max(i-j, j-i)]+float64(float64(1-2*parity)*lags[len(lags)-1-i-j]))
		}
	}
	return form
}

// StopbandLags is the autocorrelation of noise that fills a channel's stopband:
// all but its own band and half a band on each side.
func StopbandLags(channel, channels, taps int) []float64 {
	low := max(float64(channel)-0.5, 0) / float64(channels)
	high := min((float64(channel)+1.5)/float64(channels), 1)
	return measure.StopbandKernel(low, high, 1, taps)[taps-1:]
}

// whiteners returns the Cholesky factors of the source's folded covariances at
// unit variance, or false if they have none.
func whiteners(autocorrelation []float64) (factors [2][][]float64, ok bool) {
	const noiseFloor = 1e-10 // lets a source of pure tones through
	if !(autocorrelation[0] > 0) {
		return factors, false
	}
	lags := make([]float64, len(autocorrelation))
	for i, r := range autocorrelation {
		lags[i] = r / autocorrelation[0]
	}
	lags[0] += noiseFloor
	for parity := range factors {
		// Factored here, since gonum's kernels round differently on each
		// architecture, and a last bit can send a search another way.
		u := folded(lags, parity)
		for i, row := range u {
			if !(row[i] > 0) || math.IsInf(row[i], 0) {
				return factors, false
			}
			root := math.Sqrt(row[i])
			clear(row[:i])
			for j := range row {
				row[j] /= root
			}
			for k := i + 1; k < len(u); k++ {
				addScaled(u[k], -row[k], row)
			}
		}
		factors[parity] = u
	}
	return factors, true
}

func addScaled(to []float64, c float64, from []float64) {
	from = from[:len(to)]
	for i := range to {
		to[i] += float64(c * from[i])
	}
}

func dot(x, y []float64) (sum float64) {
	y = y[:len(x)]
	for i := range x {
		sum += float64(x[i] * y[i])
	}
	return sum
}
