package prototype

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// kaiser is a Kaiser-window low-pass filter, 3 dB down at π/(2M) and centred
// on half the delay. For a low delay the window's right half is the longer.
func kaiser(s Spec, beta float64) []float64 {
	centre := float64(s.Delay) / 2
	window, p := make([]float64, s.Taps), make([]float64, s.Taps)
	for n := range window {
		t := float64(n) - centre
		if t < 0 {
			t /= centre + 0.5
		} else {
			t /= float64(s.Taps) - 0.5 - centre
		}
		window[n] = BesselI0(beta * math.Sqrt(1-t*t))
	}
	crossing := math.Pi / float64(2*s.Channels)
	lo, hi := 0.0, 2*crossing
	for range 30 {
		cutoff := (lo + hi) / 2
		for n, w := range window {
			p[n] = w
			if t := cutoff * (float64(n) - centre); t != 0 {
				p[n] *= math.Sin(t) / t
			}
		}
		if cmplx.Abs(response(p, crossing))*math.Sqrt2 < floats.Sum(p) {
			lo = cutoff
		} else {
			hi = cutoff
		}
	}
	floats.Scale(1/math.Sqrt(2*centralProduct(p, s.Delay)), p)
	return p
}

// BesselI0 is the function that shapes Kaiser's window.
func BesselI0(x float64) float64 {
	sum, term := 1.0, 1.0
	for k := 1.0; term > 1e-17*sum; k++ {
		term *= x * x / (4 * k * k)
		sum += term
	}
	return sum
}

// sineWindow is a prototype that always reconstructs: the MLT's, centred on
// half the delay, with a flat top where its ends do not fit.
func sineWindow(s Spec) []float64 {
	m := s.Channels
	p := make([]float64, s.Taps)
	fits := func(n int) bool { return min(n, s.Delay-n) >= 0 && max(n, s.Delay-n) < s.Taps }
	for n := range p {
		offset := 2*n - s.Delay
		if !fits(n) || max(offset, -offset) >= 2*m {
			continue
		}
		opposite := n + m
		if offset > 0 {
			opposite = n - m
		}
		p[n] = 1 / math.Sqrt(float64(2*m))
		if fits(opposite) {
			p[n] *= math.Cos(float64(offset) * math.Pi / float64(4*m))
		}
	}
	return p
}

// centralProduct is the r = 0 equations' sum over the phases: 1/2 at the right scale.
func centralProduct(p []float64, delay int) float64 {
	sum := 0.0
	for n := max(0, delay-len(p)+1); n <= min(delay, len(p)-1); n++ {
		sum += p[n] * p[delay-n]
	}
	return sum
}

// normalised returns a user's prototype at the scale of the equations.
func normalised(p []float64, delay int) ([]float64, error) {
	for n, v := range p {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return nil, fmt.Errorf("tap %d of the prototype is %g: every tap must be a finite number", n, v)
		}
	}
	peak := floats.Norm(p, math.Inf(1))
	if peak == 0 {
		return nil, errors.New("every tap of the prototype is zero: give a low-pass filter")
	}
	p = slices.Clone(p)
	for n := range p {
		p[n] /= peak
	}
	product := centralProduct(p, delay)
	if product < 1e-9 {
		return nil, fmt.Errorf("no scale makes the prototype reconstruct with a delay of %d: give a low-pass filter whose main lobe is near tap %d, or another delay", delay, delay/2)
	}
	floats.Scale(1/math.Sqrt(2*product), p)
	return p, nil
}
