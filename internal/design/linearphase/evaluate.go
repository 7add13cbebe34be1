package linearphase

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// What the search gives up, in decibels of coding gain, for better hardware.
// They are small enough to decide only between banks of nearly equal gain.
const (
	depthPrice  = 1e-3 // an adder on the longest path
	growthPrice = 2e-5 // a bit in a block's words
	opPrice     = 2e-6 // a step to read
	noisePrice  = 2e-3 // a squared LSB of rounding noise a sample
	// roughnessPrice is for steps in the synthesis lowpass, which show as
	// blocks in a coarsely coded image.
	roughnessPrice = 5e-3
)

// Noise beyond noiseLimit, in squared LSBs a sample, is dear.
const (
	noiseLimit       = 0.25
	excessNoisePrice = 0.1
)

// figures is what is known of a bank.
type figures struct {
	adders int
	// By parity: the share of minus the coding gain, the price of the stopband
	// energy, and how far the vanishing moments are from holding.
	loss, stopband, leak [2]float64
	shape
	// For a search for area: the logarithm of cells times period, and the rounding noise.
	area, noise float64
}

func (f *figures) gain() float64 { return -f.loss[even] - f.loss[odd] }

// score is the coding gain less the price of all but adders, noise and roughness.
func (f *figures) score() float64 {
	return f.gain() - f.stopband[even] - f.stopband[odd] -
		float64(depthPrice*float64(f.depth)) - float64(growthPrice*float64(f.growth)) - float64(opPrice*float64(f.ops))
}

func (f *figures) feasible() bool { return f.leak == [2]float64{} && f.excessDepth == 0 }

// An evaluator measures banks, without allocating.
type evaluator struct {
	*model
	slab             slab
	energies         [2][maxHalf]float64 // of the synthesis halves, as loss left them
	taps             []float64
	matrix, identity rows
	halves           rows
	flat             []op
	duals            [][]float64
	sketch           sketch
	depthLimit       int // 0 for none
}

func newEvaluator(m *model) *evaluator {
	e := &evaluator{
		model: m, taps: make([]float64, m.Taps+m.Channels),
		matrix: newRows(m.half, m.half), identity: newRows(m.half, m.half), halves: newRows(m.half, m.length),
		flat:   make([]op, 0, (m.blocks+1)*(m.maxOps+2+7*m.half)),
		duals:  newRows(m.Channels, m.Channels)[0],
		sketch: newSketch(m.Channels, m.Taps), depthLimit: m.Depth,
	}
	for lane := range m.half {
		e.identity[0][lane][lane], e.identity[1][lane][lane] = 1, 1
	}
	return e
}

// measure works a bank out from nothing, and leaves its inner filters in in.
func (e *evaluator) measure(b *bank, in *[2]inner) figures {
	f := figures{adders: b.adders(e.half), shape: e.shapeOf(b)}
	if e.expand(b, in); e.Area {
		e.size(&f)
	}
	for parity := range in {
		f.loss[parity] = e.loss(b, &in[parity], parity)
		f.leak[parity] = e.leak(b, &in[parity], parity)
		f.stopband[parity] = e.stopband(b, &in[parity], parity)
	}
	return f
}

// loss is one parity's terms of equation (10) of Tran (2002).
func (e *evaluator) loss(b *bank, in *inner, parity int) float64 {
	ops, h := b.lastStage(parity), e.half
	variances, energies := e.taps[:h], e.energies[parity][:h]
	clear(variances)
	clear(energies)
	for i := range in.slabs {
		copy(e.slab[:h], in.slabs[i][:h])
		e.slab.apply(ops)
		for lane := range variances {
			variances[lane] += e.slab[lane%maxHalf].row.energy()
			energies[lane] += e.slab[lane%maxHalf].dual.energy()
		}
	}
	product := 1.0
	for lane, variance := range variances {
		product *= variance * energies[lane]
	}
	return 10 / math.Ln10 * math.Log(max(product, math.SmallestNonzeroFloat64)) / float64(e.Channels)
}

// leak is zero if the moments that should vanish do, and the lowpass has a
// positive gain. Each fault adds one, and higher moments add their size too,
// since the coding gain alone does not lead to their zeros. It follows loss.
func (e *evaluator) leak(b *bank, in *inner, parity int) float64 {
	const zero, slope = 1e-13, 30
	if parity == odd && max(e.Vanishing[0], e.Vanishing[1]) < 2 {
		return 0
	}
	moments := e.slab[:e.half]
	copy(moments, e.momentsOf(in, parity)[:e.half])
	e.slab.apply(b.lastStage(parity))
	leak, lowpass := 0.0, -1
	if parity == even {
		lowpass = 0
		for lane := range moments {
			if moments[lane].row.a*moments[lane].dual.a > moments[lowpass].row.a*moments[lowpass].dual.a {
				lowpass = lane
			}
		}
		if moments[lowpass].row.a <= 0 {
			leak++
		}
	}
	for lane := range moments {
		for side, q := range [2]*quad{&moments[lane].row, &moments[lane].dual} {
			for power := parity; power < e.Vanishing[side] && lane != lowpass; power += 2 {
				size := math.Abs([4]float64{q.a, q.b, q.c, q.d}[power/2])
				if size <= zero {
					continue
				}
				leak++
				if norm := math.Sqrt(e.energies[parity][lane]); power > 0 {
					leak += float64(slope * size * [2]float64{norm, 1 / norm}[side])
				}
			}
		}
	}
	return leak
}

// stopband prices the energy that one parity's filters have in their stopbands.
func (e *evaluator) stopband(b *bank, in *inner, parity int) float64 {
	if e.StopbandWeight == 0 {
		return 0
	}
	e.halves.transform(in.halves, b.lastStage(parity), &e.slab)
	pitches := e.taps[:e.half]
	for lane, row := range e.halves[0] {
		pitches[lane] = pitch(row[:e.length], parity)
	}
	total := 0.0
	for lane, own := range pitches {
		rank := 0
		for other, p := range pitches {
			if p < own || p == own && other < lane {
				rank++
			}
		}
		for side := range e.halves {
			row, stopped := e.halves[side][lane][:e.length], 0.0
			for t, form := range e.stopbands[2*rank+parity] {
				stopped += float64(row[t] * dot(row, form))
			}
			total += stopped / dot(row, row)
		}
	}
	return e.StopbandWeight * total / float64(2*e.Channels)
}

// lowpass returns the lane of e.halves, which holds the even filters, that
// carries most of a constant through analysis and synthesis.
func (e *evaluator) lowpass() (lowpass int) {
	most := math.Inf(-1)
	for lane, row := range e.halves[0] {
		if share := floats.Sum(row) * floats.Sum(e.halves[1][lane]); share > most {
			lowpass, most = lane, share
		}
	}
	return lowpass
}

// roughness is the energy of the synthesis lowpass's slope, over its own.
func (e *evaluator) roughness(b *bank, evens *inner) float64 {
	e.halves.transform(evens.halves, b.lastStage(even), &e.slab)
	return 2 + 2*pitch(e.halves[1][e.lowpass()][:e.length], even)
}

// pitch rises with a filter's frequency: it is the mean of -cos ω over the
// power spectrum, from half the taps.
func pitch(half []float64, parity int) float64 {
	last := half[len(half)-1]
	return -(dot(half[1:], half) + float64((0.5-float64(parity))*last*last)) / dot(half, half)
}
