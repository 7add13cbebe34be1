package tune

import (
	"cmp"
	"math"
	"slices"
)

const (
	// pointsPerTap puts about twelve frequencies on each ripple.
	pointsPerTap = 6
	// leakageWeight holds the leakage at DC 30 dB below the stopband.
	leakageWeight = 32
)

// point is one filter at one frequency. Its weight undoes the filter's gain.
type point struct {
	frequency, weight float64
	channel           int
	dual              bool
	power             float64
}

// survey is a bank's response, measured in full.
type survey struct {
	attenuation float64      // of the worst filter, in decibels
	gains       [2][]float64 // each filter's peak: analysis, then synthesis
	ripples     []point      // the peaks in the stopbands
}

// grid returns even steps from 0 to π, and the edges of every band.
func grid(o Options) []float64 {
	steps := max(pointsPerTap*o.Taps, 256)
	var frequencies []float64
	for i := range steps + 1 {
		frequencies = append(frequencies, math.Pi*float64(i)/float64(steps))
	}
	for _, band := range o.Bands {
		frequencies = append(frequencies, max(band.Low, 0), min(band.High, math.Pi))
		for _, w := range o.Weights {
			centre, distance := (band.Low+band.High)/2, w.From*math.Pi/float64(len(o.Bands))
			frequencies = append(frequencies, max(centre-distance, 0), min(centre+distance, math.Pi))
		}
	}
	slices.Sort(frequencies)
	return slices.Compact(frequencies)
}

func (t *tuner) survey(codes []float64) survey {
	var s survey
	worst := 1e-30
	for side, dual := range []bool{false, true} {
		peaks, last, rising := make([]float64, t.channels), make([]point, t.channels), make([]bool, t.channels)
		var ripples []point
		for _, frequency := range t.grid {
			for k, response := range t.probe.respond(codes, frequency, dual) {
				here := point{frequency, t.weight(k, frequency), k, dual, power(response)}
				peaks[k] = max(peaks[k], here.power)
				if !t.Bands[k].stops(frequency) {
					here.power = 0
				}
				if frequency == 0 && k > 0 && t.Moments > 0 {
					ripples = append(ripples, point{0, leakageWeight, k, dual, power(response)})
				}
				higher := here.power*here.weight*here.weight > last[k].power*last[k].weight*last[k].weight
				if rising[k] && !higher {
					ripples = append(ripples, last[k])
				}
				rising[k], last[k] = higher, here
			}
		}
		for k := range peaks {
			if rising[k] {
				ripples = append(ripples, last[k])
			}
			s.gains[side] = append(s.gains[side], math.Sqrt(peaks[k]))
		}
		for _, ripple := range ripples {
			ripple.weight /= s.gains[side][ripple.channel]
			ripple.power *= ripple.weight * ripple.weight
			worst = max(worst, ripple.power)
			s.ripples = append(s.ripples, ripple)
		}
	}
	s.attenuation = -10 * math.Log10(worst)
	return s
}

// highest returns at most n ripples.
func (s survey) highest(n int) []point {
	slices.SortFunc(s.ripples, func(a, b point) int { return cmp.Compare(b.power, a.power) })
	return s.ripples[:min(n, len(s.ripples))]
}
