package prototype

import (
	"math"
	"math/cmplx"
)

// Residual is the largest error in the reconstruction equations, as they stand:
// p is not rescaled, and the right-hand side is δ(r)/(2M).
func Residual(p []float64, channels, delay int) float64 {
	if channels < 1 || delay < 0 || delay > 2*(len(p)-1) {
		return math.Inf(1)
	}
	worst := 0.0
	for l := range channels {
		for sum := delay % (2 * channels); sum <= 2*(len(p)-1); sum += 2 * channels {
			e := 0.0
			if sum == delay {
				e = -1 / float64(2*channels)
			}
			for n := l; n < len(p) && n <= sum; n += channels {
				if sum-n < len(p) {
					e += float64(p[n] * p[sum-n])
				}
			}
			if math.IsNaN(e) {
				return math.Inf(1)
			}
			worst = max(worst, math.Abs(e))
		}
	}
	return worst
}

// Attenuation is how far the highest peak from edge·π/channels to π lies below
// the gain at DC, in dB. It is NaN when there is no such band.
func Attenuation(p []float64, channels int, edge float64) float64 {
	if len(p) == 0 || channels < 1 || !(edge >= 0 && edge <= float64(channels)) {
		return math.NaN()
	}
	band := newStopband(len(p), edge*math.Pi/float64(channels), 64)
	peak := 0.0
	for _, v := range band.sample(p) {
		peak = max(peak, cmplx.Abs(v))
	}
	return 20 * math.Log10(cmplx.Abs(response(p, 0))/peak)
}

// Filters modulates p into the bank's filters, a row a channel.
func Filters(p []float64, channels, delay int) (analysis, synthesis [][]float64) {
	for k := range channels {
		h, f := Filter(p, channels, delay, k)
		analysis, synthesis = append(analysis, h), append(synthesis, f)
	}
	return analysis, synthesis
}

// Filter is Filters for one channel.
func Filter(p []float64, channels, delay, k int) (h, f []float64) {
	h, f = make([]float64, len(p)), make([]float64, len(p))
	shift := float64(1-2*(k%2)) * math.Pi / 4
	for n, tap := range p {
		// Reducing the angle in integers keeps long filters accurate.
		angle := float64((2*k+1)*(2*n-delay)%(8*channels)) * math.Pi / float64(4*channels)
		h[n], f[n] = 2*tap*math.Cos(angle+shift), 2*tap*math.Cos(angle-shift)
	}
	return h, f
}

// response is P(ω) = Σ p[n] exp(−jωn).
func response(p []float64, omega float64) complex128 {
	z, sum := cmplx.Rect(1, -omega), complex(0, 0)
	for n := len(p) - 1; n >= 0; n-- {
		sum = sum*z + complex(p[n], 0)
	}
	return sum
}
