package linearphase

import (
	"math"
	"slices"

	"github.com/fbhdl/fbhdl/internal/banks/lattice"
)

// shape is the hardware of a bank, as lower and datapath would build it.
type shape struct {
	depth       int // of analysis, or of the deeper side if both have a budget
	excessDepth int // over the budget, summed over the lanes
	growth      int // bits that a block gains by butterflies and scales
	ops         int
}

// flatten writes the whole lattice as ops on all the lanes, in e.flat.
func (e *evaluator) flatten(b *bank) {
	h, last := uint8(e.half), uint8(e.Channels-1)
	var lanes [2 * maxHalf]uint8 // where each lane is, as block boundaries move
	for i := range last + 1 {
		lanes[i] = i
	}
	flat, overlap := e.flat[:0], b.overlap
	add := func(kind opKind, a, b uint8, c float64) { flat = append(flat, op{kind, lanes[a], lanes[b], c}) }
	stage := func(k int, first uint8) {
		for _, o := range b.stages[k] {
			add(o.kind, first+o.a, first+o.b, o.c)
		}
	}
	split := func(p lattice.Pairing, a, b uint8) {
		if p == "" {
			add(butterfly, a, b, 1)
			return
		}
		add(lift, a, b, -1)
		add(lift, b, a, 0.5)
		add(swap, a, b, 1)
	}
	merge := func(a, b uint8) {
		switch overlap {
		case lattice.Haar:
			add(swap, a, b, 1)
			add(lift, b, a, -0.5)
			add(lift, a, b, 1)
		case lattice.Mixed:
			add(scale, b, b, 0.5)
			add(butterfly, a, b, 1)
		default:
			add(butterfly, a, b, 1)
			add(scale, a, a, 0.5)
			add(scale, b, b, 0.5)
		}
	}
	for k := e.blocks; b.prefilter && k > 1; k-- {
		used := touched(b.stages[k])
		for j := range h {
			if used>>j&1 != 0 {
				split(overlap, h-1-j, h+j)
			}
		}
		stage(k, h)
		for j := range h {
			if used>>j&1 != 0 {
				merge(h-1-j, h+j)
			}
		}
		for j := range h {
			add(hold, h+j, j, 1)
			lanes[j], lanes[h+j] = lanes[h+j], lanes[j]
		}
	}
	for i := range h {
		split(b.fold, i, last-i)
	}
	stage(0, 0)
	stage(1, h)
	for k := 2; !b.prefilter && k <= e.blocks; k++ {
		for i := range h {
			split(overlap, i, h+i)
			add(hold, h+i, i, 1)
			merge(i, h+i)
		}
		stage(k, h)
	}
	e.flat = flat
}

// A tree is a lane's sum that is not yet added up: Σ 2^depth over its terms.
// Joining the earliest terms first makes it ⌈log₂ tree⌉ adders deep.
type tree float64

// summed is the tree of one term that t adds up to.
func (t tree) summed() tree {
	const mantissa = 1<<52 - 1
	return tree(math.Float64frombits((math.Float64bits(float64(t)) + mantissa) &^ mantissa))
}

type forest [2 * maxHalf]tree

// grow follows one op, or its inverse.
func (f *forest) grow(o op, inverse bool) {
	a, b := &f[o.a%(2*maxHalf)], &f[o.b%(2*maxHalf)]
	switch o.kind {
	case lift:
		*b = b.summed()
		*a += *b
	case butterfly:
		*a = a.summed() + b.summed()
		if inverse {
			*a = a.summed()
		}
		*b = *a
	case scale:
		if !isPowerOfTwo(o.c) {
			*a = 2 * a.summed()
		}
	case swap:
		*a, *b = *b, *a
	case hold:
		*a = a.summed()
	}
}

// points is the fraction bits of each lane.
type points [2 * maxHalf]int32

// move follows one op, and returns the bits that the block gains by it.
func (p *points) move(o op) int {
	a, b := &p[o.a%(2*maxHalf)], &p[o.b%(2*maxHalf)]
	switch o.kind {
	case butterfly:
		*b -= int32(exponent(o.c))
		gap := max(*a-*b, *b-*a)
		*a = max(*a, *b)
		*b = *a
		return int(gap) + 1
	case scale:
		*a -= int32(exponent(o.c))
		return o.adders()
	case swap:
		*a, *b = *b, *a
	}
	return 0
}

func (e *evaluator) shapeOf(b *bank) (s shape) {
	e.flatten(b)
	for _, ops := range b.stages {
		s.ops += len(ops)
	}
	var lanes forest
	var grids points
	e.plant(&lanes)
	for _, o := range e.flat {
		lanes.grow(o, false)
		s.growth += grids.move(o)
	}
	e.addDepths(&s, &lanes)
	if e.pricesSynthesis() {
		e.plant(&lanes)
		for _, o := range slices.Backward(e.flat) {
			lanes.grow(o, true)
		}
		e.addDepths(&s, &lanes)
	}
	return s
}

func (e *evaluator) plant(lanes *forest) {
	for i := range e.Channels {
		lanes[i] = 1
	}
}

func (e *evaluator) addDepths(s *shape, lanes *forest) {
	for _, t := range lanes[:e.Channels] {
		depth := exponent(float64(t.summed()))
		s.depth = max(s.depth, depth)
		if e.depthLimit > 0 {
			s.excessDepth += max(depth-e.depthLimit, 0)
		}
	}
}

// noise estimates the error that the roundings of the bank last flattened put in
// a sample, in squared LSBs, when a linear synthesis follows. Each is weighted by
// its lane's synthesis filter at that step, taken over one block.
func (e *evaluator) noise() float64 {
	for lane, dual := range e.duals {
		clear(dual)
		dual[lane] = 1
	}
	var grids points
	total := 0.0
	for _, o := range e.flat {
		a, b := e.duals[o.a], e.duals[o.b]
		grids.move(o)
		rounds := false
		switch o.kind {
		case lift:
			addScaled(b, -o.c, a)
			rounds = int32(exponent(o.c))+grids[o.a] < grids[o.b]
		case butterfly:
			for i := range a {
				a[i], b[i] = (a[i]+b[i]/o.c)/2, (a[i]-b[i]/o.c)/2
			}
		case scale:
			for i := range a {
				a[i] /= o.c
			}
			rounds = !isPowerOfTwo(o.c)
		case swap:
			e.duals[o.a], e.duals[o.b] = b, a
		}
		if rounds {
			total += math.Ldexp(dot(a, a), -2*int(grids[o.a]))
		}
	}
	return total / float64(12*e.Channels)
}
