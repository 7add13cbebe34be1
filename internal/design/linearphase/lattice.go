package linearphase

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/banks/lattice"
	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/exact"
)

// lattice returns a bank as steps, with its channels in order of frequency.
func (m *model) lattice(b *bank) lattice.LinearPhase {
	orders := m.frequencyOrders(b)
	paired := !b.prefilter && m.blocks > 1
	l := lattice.LinearPhase{Channels: m.Channels, Prefilter: b.prefilter, Fold: cmp.Or(b.fold, lattice.Butterfly), Overlap: cmp.Or(b.overlap, lattice.Butterfly)}
	for stage, ops := range b.stages {
		// A type 1 overlap pairs lanes, so all its stages follow U0's order.
		in, out := ladder.Span(0, m.half), ladder.Span(0, m.half)
		if paired {
			if out = orders[even]; stage > 1 {
				in = out
			}
		}
		if parity, last := b.lastParity(stage); last {
			out = orders[parity]
		}
		if steps := stepsOf(ops, in, out); stage == 0 {
			l.U0 = steps
		} else {
			l.V = append(l.V, steps)
		}
	}
	return l
}

// frequencyOrders lists the lanes of each parity by rising frequency, starting
// with the lowpass.
func (m *model) frequencyOrders(b *bank) (orders [2][]int) {
	e, in := newEvaluator(m), m.newInner()
	e.expand(b, in)
	for parity := range orders {
		e.halves.transform(in[parity].halves, b.lastStage(parity), &e.slab)
		var pitches []float64
		for _, row := range e.halves[0] {
			pitches = append(pitches, pitch(row[:m.length], parity))
		}
		if parity == even {
			pitches[e.lowpass()] = math.Inf(-1)
		}
		orders[parity] = ladder.Span(0, m.half)
		slices.SortStableFunc(orders[parity], func(x, y int) int { return cmp.Compare(pitches[x], pitches[y]) })
	}
	return orders
}

// stepsOf writes ops as steps whose lane i starts as the ops' lane in[i], and
// ends as their lane out[i].
func stepsOf(ops []op, in, out []int) []ladder.Step {
	place := make([]int, len(in))
	for i, lane := range in {
		place[lane] = i
	}
	var steps []ladder.Step
	for _, o := range ops {
		a, b, c := place[o.a], place[o.b], exact.FromRat(new(big.Rat).SetFloat64(o.c))
		switch o.kind {
		case lift:
			steps = append(steps, ladder.Lift(a, b, c))
		case butterfly:
			if o.c != 1 {
				steps = append(steps, ladder.Scale(b, c))
			}
			steps = append(steps, ladder.Butterfly(a, b))
		case scale:
			steps = append(steps, ladder.Scale(a, c))
		case swap:
			place[o.a], place[o.b] = b, a
		}
	}
	from := make([]int, len(out))
	for i, lane := range out {
		from[i] = place[lane]
	}
	if !slices.IsSorted(from) {
		steps = append(steps, ladder.Order(from...))
	}
	return steps
}
