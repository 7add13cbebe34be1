package prototype

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
)

// stopband samples responses at the band's exact edge and on the FFT grid above it.
type stopband struct {
	taps    int
	edge    float64 // radians
	first   int     // the first bin above the edge
	fft     *fourier.FFT
	weights []float64 // the trapezium rule's, one a sample
	gains   []float64 // that a weighted stopband gives each sample
	padded  []float64
	bins    []complex128
}

// newStopband makes a grid of at least density points a tap around the circle.
func newStopband(taps int, edge float64, density int) *stopband {
	size := 256
	for size < density*taps {
		size *= 2
	}
	at := edge / (2 * math.Pi) * float64(size)
	b := &stopband{
		taps: taps, edge: edge, first: min(int(at)+1, size/2), fft: fourier.NewFFT(size),
		padded: make([]float64, size), bins: make([]complex128, size/2+1),
	}
	b.weights = make([]float64, size/2-b.first+2)
	for i := 1; i < len(b.weights); i++ {
		width := min(1, float64(b.first+i-1)-at)
		b.weights[i-1] += width / 2
		b.weights[i] += width / 2
	}
	b.gains = slices.Repeat([]float64{1}, len(b.weights))
	return b
}

// weigh gives each sample the highest weight within a bin of it, so that no step
// leaks between two samples.
func (b *stopband) weigh(w Weights, channels int) {
	bin := 2 * float64(channels) / float64(len(b.padded))
	for i := range b.gains {
		at := float64(b.first+i-1) * bin
		b.gains[i] = max(w.At(at-bin), w.At(at), w.At(at+bin))
	}
}

func (b *stopband) sample(p []float64) []complex128 {
	clear(b.padded)
	copy(b.padded, p)
	b.fft.Coefficients(b.bins, b.padded)
	samples := append([]complex128{response(p, b.edge)}, b.bins[b.first:]...)
	for i, gain := range b.gains {
		samples[i] *= complex(gain, 0)
	}
	return samples
}

// transposed returns Σ Re(v[i] exp(jω_i n)) over the samples, for n below count.
func (b *stopband) transposed(v []complex128, count int) []float64 {
	clear(b.bins)
	for i, c := range v[1:] {
		b.bins[b.first+i] = complex(real(c)/2, imag(c)/2)
	}
	b.bins[len(b.bins)-1] *= 2
	b.fft.Sequence(b.padded, b.bins)
	out := make([]float64, count)
	turn, atEdge := cmplx.Rect(1, b.edge), v[0]
	for n := range out {
		out[n] = b.padded[n] + real(atEdge)
		atEdge *= turn
	}
	return out
}

func squared(c complex128) float64 { return real(c)*real(c) + imag(c)*imag(c) }

// shares splits the 2^order-norm of the samples: it returns each one's part of
// the sum of powers, and the norm's logarithm.
func (b *stopband) shares(samples []complex128, order int) (parts []float64, logNorm float64) {
	peak := math.SmallestNonzeroFloat64
	for _, v := range samples {
		peak = max(peak, squared(v))
	}
	parts = make([]float64, len(samples))
	for i, v := range samples {
		power := squared(v) / peak
		for range order - 1 {
			if power *= power; power < 1e-40 {
				power = 0 // subnormal arithmetic is slow
				break
			}
		}
		parts[i] = power * b.weights[i]
	}
	total := floats.Sum(parts)
	floats.Scale(1/total, parts)
	return parts, math.Log(peak)/2 + math.Ldexp(math.Log(total), -order)
}

// A very low delay can buy attenuation with large humps beside the passband,
// which amplify noise and widen every word. So energy above energyLimit times
// an orthogonal prototype's is charged, at energyPrice times the excess squared.
const (
	energyLimit = 1.5
	energyPrice = 10
)

func excessEnergy(p []float64) float64 { return max(0, 2*floats.Dot(p, p)-energyLimit) }

// cost is the logarithm of the stopband's 2^order-norm over the gain at DC,
// plus the charge for excess energy. It is infinite unless that gain is positive.
func (b *stopband) cost(p []float64, order int) float64 {
	_, logNorm := b.shares(b.sample(p), order)
	excess := excessEnergy(p)
	return logNorm - math.Log(max(0, floats.Sum(p))) + energyPrice*excess*excess
}

// derivatives gives the gradient of cost over the taps, and the Hessian of
// exp(2·cost), which is nearer to quadratic, scaled to match. But for terms of
// rank one it is Toeplitz plus Hankel, so three FFTs give all of it.
func (b *stopband) derivatives(p []float64, order int) (gradient []float64, hessian func(i, j int) float64) {
	samples := b.sample(p)
	parts, _ := b.shares(samples, order)
	q := math.Ldexp(1, order)
	slope, along, across := make([]complex128, len(parts)), make([]complex128, len(parts)), make([]complex128, len(parts))
	for i, v := range samples {
		if power := squared(v); power > 0 {
			w := parts[i] / power * b.gains[i]
			slope[i] = complex(w, 0) * v
			w *= b.gains[i]
			along[i] = complex(w*q/2, 0)
			across[i] = complex(w*(q-2)/2/power, 0) * v * v
		}
	}
	g := b.transposed(slope, b.taps)
	toeplitz, hankel := b.transposed(along, b.taps), b.transposed(across, 2*b.taps-1)
	dc := 1 / floats.Sum(p)
	gradient = append(gradient, g...)
	floats.AddConst(-dc, gradient)
	outer := 0.0
	if excess := excessEnergy(p); excess > 0 {
		floats.AddScaled(gradient, 8*energyPrice*excess, p)
		toeplitz[0] += 8 * energyPrice * excess
		outer = 32 * energyPrice
	}
	return gradient, func(i, j int) float64 {
		return toeplitz[max(i-j, j-i)] + hankel[i+j] - q*g[i]*g[j] + dc*dc + 2*gradient[i]*gradient[j] + outer*p[i]*p[j]
	}
}
