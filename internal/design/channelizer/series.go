package channelizer

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A series is a symmetric prototype as a sum of the few lowest cosines that fit its
// length. Their weights are its gains at whole cycles a length, so the work of a search
// follows the taps a branch, and not the channels.
//
// Frequencies are in channel spacings.
type series struct {
	taps, channels, terms int
}

// newSeries has the terms to shape the first lobes beyond a stopband's edge.
func newSeries(taps, channels int, edge float64) series {
	s := series{taps: taps, channels: channels}
	s.terms = min(int(s.branch()*edge+min(s.branch(), 12))+4, (taps+1)/2)
	return s
}

// branch returns the taps a branch, which is also the terms a channel.
func (s series) branch() float64 { return float64(s.taps) / float64(s.channels) }

// atTap returns each term's share in a tap.
func (s series) atTap(n int) []float64 {
	row := make([]float64, s.terms)
	for k := range row {
		row[k] = float64(min(k+1, 2)) / float64(s.taps) * math.Cos(math.Pi*float64(k*(2*n+1-s.taps))/float64(s.taps))
	}
	return row
}

// atFrequency returns each term's share in the gain.
func (s series) atFrequency(f float64) []float64 {
	dirichlet := func(u float64) float64 {
		if math.Abs(u) < 1e-9 {
			return 1
		}
		return math.Sin(math.Pi*u) / (float64(s.taps) * math.Sin(math.Pi*u/float64(s.taps)))
	}
	row := make([]float64, s.terms)
	for k := range row {
		if row[k] = dirichlet(f*s.branch() - float64(k)); k > 0 {
			row[k] += dirichlet(f*s.branch() + float64(k))
		}
	}
	return row
}

func (s series) prototype(weights []float64) []float64 {
	taps := make([]float64, s.taps)
	for n := range (s.taps + 1) / 2 {
		taps[n] = floats.Dot(s.atTap(n), weights)
		taps[s.taps-1-n] = taps[n]
	}
	return taps
}

// A band is a grid of frequencies, on which the gain should be near a target. Misses
// count in units of what is allowed.
type band struct {
	rows   [][]float64
	target float64
	// stress weighs each squared miss. Raising it where misses are large turns least
	// squares into least peaks, which is Lawson's method.
	stress []float64
}

func (b *band) add(row []float64, allowed float64) {
	floats.Scale(1/allowed, row)
	b.rows, b.stress = append(b.rows, row), append(b.stress, 1)
}

// gridStep is finest near a band's edge, where the lobes are narrowest.
func (s series) gridStep(fromEdge float64) float64 {
	return min(1.0/64+fromEdge*s.branch()/24, 1.0/12) / s.branch()
}

func (s series) passband(edge, allowed float64) *band {
	b := &band{target: 1 / allowed}
	for f := edge; f > 0; f -= s.gridStep(edge - f) {
		b.add(s.atFrequency(f), allowed)
	}
	b.add(s.atFrequency(0), allowed)
	return b
}

// stopband falls by 6 dB an octave beyond the last term. A level one would add the
// leaks of thousands of channels.
func (s series) stopband(edge, allowed float64) *band {
	b, nyquist, last := &band{}, float64(s.channels)/2, float64(s.terms)/s.branch()
	for f := edge; f < nyquist; {
		b.add(s.atFrequency(f), allowed*min(1, last/f))
		if cycles := f * s.branch(); cycles < float64(s.terms+3) {
			f += s.gridStep(f - edge)
		} else {
			f = (math.Ceil(1.05*cycles) + 0.5) / s.branch() // here lobes peak halfway between whole cycles
		}
	}
	b.add(s.atFrequency(nyquist), allowed*min(1, last/nyquist))
	return b
}

// lobes returns, for each frequency, the largest miss of its lobe.
func (b *band) lobes(weights []float64) []float64 {
	misses := make([]float64, len(b.rows))
	for i, row := range b.rows {
		misses[i] = floats.Dot(row, weights) - b.target
	}
	for first, end := 0, 0; first < len(misses); first = end {
		peak := 0.0
		for ; end < len(misses) && (misses[end] < 0) == (misses[first] < 0); end++ {
			peak = max(peak, math.Abs(misses[end]))
		}
		for i := first; i < end; i++ {
			misses[i] = peak
		}
	}
	return misses
}

// restress moves the stress towards lobes that exceed a level.
func (b *band) restress(lobes []float64, level float64) {
	for i, peak := range lobes {
		b.stress[i] *= min(max(peak/level, 0.3), 3)
	}
}

// equations is a problem of least squares.
type equations struct{ left, right []float64 }

func (e *equations) add(row []float64, target, scale float64) {
	for _, v := range row {
		e.left = append(e.left, scale*v)
	}
	e.right = append(e.right, scale*target)
}

func (e *equations) addBand(b *band) {
	for i, row := range b.rows {
		e.add(row, b.target, math.Sqrt(b.stress[i]))
	}
}

// solve returns nil if the equations do not settle the unknowns.
func (e *equations) solve() []float64 {
	rows := len(e.right)
	var x mat.VecDense
	if x.SolveVec(mat.NewDense(rows, len(e.left)/rows, e.left), mat.NewVecDense(rows, e.right)) != nil {
		return nil
	}
	return x.RawVector().Data
}
