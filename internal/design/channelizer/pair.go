package channelizer

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Analysis by h and synthesis by f give back their input if, for every phase r of a hop
// D and every whole l,
//
//	M · Σ h[r+mD] · f[N−1−r−mD−lM] = δ(l)
//
// and the mean over r of the squared misses is the round trip's error on white noise.
// With f = h and symmetric taps, these sums are products of h with itself.

// mostPhases is how many phases stand for all: the misses change slowly from one to the next.
const mostPhases = 16

// A roundTrip holds those equations for a series.
type roundTrip struct {
	series
	hop    int
	phases []int
	shares map[int][]float64 // atTap, kept
}

func newRoundTrip(s series, hop int) *roundTrip {
	t := &roundTrip{series: s, hop: hop, shares: map[int][]float64{}}
	count := min(hop, mostPhases)
	for i := range count {
		t.phases = append(t.phases, (2*i+1)*hop/(2*count))
	}
	return t
}

func (t *roundTrip) share(n int) []float64 {
	if t.shares[n] == nil {
		t.shares[n] = t.atTap(n)
	}
	return t.shares[n]
}

// linearised returns the equations near some weights, the error that those leave, and
// the ripple of the round trip's gain, both in decibels.
func (t *roundTrip) linearised(weights []float64) (e equations, errorDB, rippleDB float64) {
	values := map[int]float64{}
	tap := func(n int) float64 {
		if _, known := values[n]; !known {
			values[n] = floats.Dot(t.share(n), weights)
		}
		return values[n]
	}
	scale, count, missed := float64(t.channels*t.hop), float64(len(t.phases)), 0.0
	echoes, slope := make([]float64, (t.taps-1)/t.channels+1), make([]float64, t.terms)
	for _, r := range t.phases {
		for l := range echoes {
			clear(slope)
			for n, lag := r, l*t.channels; n+lag < t.taps; n += t.hop {
				floats.AddScaled(slope, scale*tap(n), t.share(n+lag))
				floats.AddScaled(slope, scale*tap(n+lag), t.share(n))
			}
			sum, wanted, times := floats.Dot(slope, weights)/2, float64(max(1-l, 0)), float64(min(l+1, 2))/count
			e.add(slope, wanted+sum, math.Sqrt(times))
			missed += times * (sum - wanted) * (sum - wanted)
			echoes[l] += times * sum
		}
	}
	gains := make([]float64, 8*len(echoes)+1)
	for i := range gains {
		for l, echo := range echoes {
			gains[i] += echo * math.Cos(math.Pi*float64(i*l)/float64(len(gains)-1))
		}
	}
	return e, -10 * math.Log10(missed), 20 * math.Log10(slices.Max(gains)/max(slices.Min(gains), 1e-9))
}

// A pair is a prototype for both sides, at a gain near 1.
type pair struct {
	build             func() []float64
	fits              bool // its stopband is as asked
	errorDB, rippleDB float64
}

// findPair lowers the round trip's error while a stopband holds, by Gauss and Newton's
// steps. Each lobe's stress rises while it is too high, and else falls.
func findPair(taps, channels, hop int, edge, attenuation float64) pair {
	const (
		rounds   = 120
		aim      = 0.97 // of what is allowed, since lobes hover about their aim
		enoughDB = 30   // an error so far below the stopband is lost in the core's noise
	)
	s := newSeries(taps, channels, edge)
	trip, stop := newRoundTrip(s, hop), s.stopband(edge, 1/amplitude(attenuation))
	// The start is the root of a smooth step, whose powers at f and 1−f add up to 1.
	weights, width := make([]float64, s.terms), max(min(edge, float64(channels)/float64(2*hop))-0.5, 1.5/s.branch())
	for k := range weights {
		weights[k] = math.Sqrt(math.Erfc(3*(float64(k)/s.branch()-0.5)/width) / 2)
	}
	floats.Scale(1/amplitude(2*attenuation)/float64(len(stop.stress)), stop.stress)
	best, bestWeights, bestPeak := pair{}, weights, math.Inf(1)
	for range rounds {
		e, errorDB, rippleDB := trip.linearised(weights)
		lobes := stop.lobes(weights)
		peak := max(slices.Max(lobes)/math.Abs(weights[0]), 1)
		if peak < bestPeak || peak == 1 && errorDB > best.errorDB {
			best, bestWeights, bestPeak = pair{fits: peak == 1, errorDB: errorDB, rippleDB: rippleDB}, weights, peak
		}
		if best.fits && best.errorDB > attenuation+enoughDB {
			break
		}
		stop.restress(lobes, aim*math.Abs(weights[0]))
		e.addBand(stop)
		// The error is so flat in some directions that a step along them would be wild.
		damping := 0.3 / amplitude(errorDB)
		for k, w := range weights {
			unit := make([]float64, s.terms)
			unit[k] = 1
			e.add(unit, w, damping)
		}
		if weights = e.solve(); weights == nil {
			break
		}
	}
	best.build = func() []float64 { return s.prototype(bestWeights) }
	return best
}

// dual returns the synthesis prototype, as long as h, with the least error after h, if
// the subbands carry noise some decibels down. Each phase is a problem of its own.
func dual(h []float64, channels, hop int, noiseDB float64) []float64 {
	f, reach := make([]float64, len(h)), (len(h)-1)/channels
	damping := floats.Norm(h, 2) / math.Sqrt(float64(hop)) / amplitude(noiseDB)
	for r := range min(hop, len(h)) {
		// The least solution of [A damping·I]·x = δ is the damped one of A·x = δ.
		var e equations
		count := (len(h)-1-r)/hop + 1
		for l := -reach; l <= reach; l++ {
			row := make([]float64, count+2*reach+1)
			for m := range count {
				if n := r + m*hop + l*channels; n >= 0 && n < len(h) {
					row[m] = h[n]
				}
			}
			row[count+reach+l] = damping
			e.add(row, float64(max(1-l*l, 0))/float64(channels), 1)
		}
		for m, tap := range e.solve() {
			if m < count {
				f[len(h)-1-r-m*hop] = tap
			}
		}
	}
	return f
}
