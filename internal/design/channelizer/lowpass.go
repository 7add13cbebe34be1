package channelizer

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fbhdl/fbhdl/internal/design/prototype"
)

// mostSearched is the most taps a branch that are searched for. Longer lowpasses are windowed.
const mostSearched = 64

// A mask is what a lowpass must keep to. Its edges are in channel spacings, and the rest in decibels.
type mask struct {
	pass, stop          float64
	ripple, attenuation float64 // the ripple from peak to peak
	// halved holds the gain at one half where channels meet. Left free, it would sag to a quarter.
	halved bool
}

func amplitude(decibels float64) float64 { return math.Pow(10, decibels/20) }

// allowed returns how far the gain may stray in each band.
func (m mask) allowed() (pass, stop float64) {
	pass = (amplitude(m.ripple) - 1) / (amplitude(m.ripple) + 1)
	return pass, (1 - pass) / amplitude(m.attenuation)
}

// lowpass returns a function that gives the taps nearest to a mask, and whether they keep to it.
func lowpass(taps, channels int, m mask) (build func() []float64, fits bool) {
	if taps > mostSearched*channels {
		return windowed(taps, channels, m)
	}
	s := newSeries(taps, channels, m.stop)
	inPass, inStop := m.allowed()
	pass, stop := s.passband(m.pass, inPass), s.stopband(m.stop, inStop)
	middle := &band{target: 0.5 / inPass}
	if m.halved {
		middle.add(s.atFrequency(0.5), inPass)
		middle.stress[0] = 100
	}
	best, least := make([]float64, s.terms), math.Inf(1)
	for round := 0; round < 30 && least > 1; round++ {
		var e equations
		e.addBand(pass)
		e.addBand(stop)
		e.addBand(middle)
		weights := e.solve()
		if weights == nil {
			break
		}
		passLobes, stopLobes := pass.lobes(weights), stop.lobes(weights)
		worst := max(slices.Max(passLobes), slices.Max(stopLobes))
		if worst < least {
			best, least = weights, worst
		}
		if round >= 8 && least > 2 {
			break
		}
		pass.restress(passLobes, worst/2)
		stop.restress(stopLobes, worst/2)
		floats.Scale(2, middle.stress) // as the worst lobe's
	}
	return func() []float64 { return s.prototype(best) }, least <= 1
}

// windowed is lowpass by Kaiser's window and his rules for it, whose ripple is the same in both bands.
func windowed(taps, channels int, m mask) (build func() []float64, fits bool) {
	const slackDB = 4 // the rules are only a fit
	inPass, inStop := m.allowed()
	needed := max(-20*math.Log10(min(inPass, inStop)), 50)*1.03 + slackDB
	reached := 7.95 + 14.36*(m.stop-m.pass)*float64(taps-1)/float64(channels)
	return func() []float64 {
		beta, cutoff := 0.1102*max(min(reached, needed+20)-8.7, 0), math.Pi*(m.pass+m.stop)/float64(channels)
		h := make([]float64, taps)
		for n := range h {
			t := float64(2*n+1-taps) / 2
			if h[n] = prototype.BesselI0(beta * math.Sqrt(max(1-math.Pow(2*t/float64(taps-1), 2), 0))); t != 0 {
				h[n] *= math.Sin(cutoff*t) / (cutoff * t)
			}
		}
		floats.Scale(1/floats.Sum(h), h)
		return h
	}, reached >= needed
}
