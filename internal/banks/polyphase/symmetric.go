package polyphase

import (
	"math"
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/linalg"
	"github.com/fbhdl/fbhdl/internal/num/lists"
)

// symmetry says that h[sum-m] = sign·h[m]. A sign of 0 says there is none.
type symmetry struct{ first, sum, sign int }

func (s symmetry) length() int { return s.sum - 2*s.first + 1 }

// symmetryOf ignores differences up to noise.
func symmetryOf(h []float64, noise float64) symmetry {
	audible := func(x float64) bool { return math.Abs(x) > noise }
	first, last := slices.IndexFunc(h, audible), len(h)-1
	if first < 0 {
		return symmetry{}
	}
	for !audible(h[last]) {
		last--
	}
	s := symmetry{first, first + last, 1}
	if (h[first] < 0) != (h[last] < 0) {
		s.sign = -1
	}
	for m := first; m <= last; m++ {
		if audible(h[m] - float64(float64(s.sign)*h[s.sum-m])) {
			return symmetry{}
		}
	}
	return s
}

// filter returns the row's taps, from its first block on.
func (r row) filter() []scalar {
	h := slices.Clone(r.terms)
	for block := range slices.Chunk(h, r.lanes) {
		slices.Reverse(block)
	}
	return h
}

func (r *reduction) symmetries() ([]symmetry, bool) {
	all := lists.Map(r.rows, func(x row) symmetry {
		s := symmetryOf(linalg.Floats(x.filter()), r.noise)
		start := x.first * len(r.rows)
		return symmetry{s.first + start, s.sum + 2*start, s.sign}
	})
	return all, !slices.ContainsFunc(all, func(s symmetry) bool { return s.sign == 0 })
}

// symmetric factors a bank of symmetric and antisymmetric filters into steps
// that keep them so, however their coefficients are rounded.
func symmetric(h taps, exactOverlaps bool, noise float64) ([]ladder.Step, bool) {
	r := newReduction(h, false, noise)
	for range len(h) * len(h[0]) {
		shapes, ok := r.symmetries()
		if !ok {
			return nil, false
		}
		if r.shortenBothEnds(shapes) {
			continue
		}
		if !slices.ContainsFunc(shapes, func(s symmetry) bool { return s.length() > 1 }) {
			return r.finish(causal)
		}
		steps, ok := r.linearPhase(shapes, exactOverlaps)
		slices.Reverse(r.undo)
		return append(steps, r.undo...), ok
	}
	return nil, false
}

// shortenBothEnds clears both ends of the longer of two filters, with two equal
// or opposite taps on the shorter.
func (r *reduction) shortenBothEnds(shapes []symmetry) bool {
	if len(shapes) != 2 || shapes[0].length() == shapes[1].length() {
		return false
	}
	to, from := 0, 1
	if shapes[1].length() > shapes[0].length() {
		to, from = 1, 0
	}
	long, short := shapes[to], shapes[from]
	near, far := long.first-short.first, (long.sum-long.first)-(short.sum-short.first)
	if near%2 != 0 || far%2 != 0 {
		return false
	}
	end := func(i int) scalar { return r.rows[i].filter()[shapes[i].first-2*r.rows[i].first] }
	c := end(to).Quo(end(from)).Neg()
	r.lift(to, from, c, near/2)
	if long.sign != short.sign {
		c = c.Neg()
	}
	r.lift(to, from, c, far/2)
	r.rows[to] = r.rows[to].trimmed(r.noise)
	return true
}

// linearPhase peels Tran's lattice off filters that share a centre, up to whole
// blocks, and of which half are antisymmetric. Each stage is
// unhaar, a delay, haar, and a matrix on the antisymmetric half. Exact overlaps
// are the same map made of butterflies.
func (r *reduction) linearPhase(shapes []symmetry, exactOverlaps bool) ([]ladder.Step, bool) {
	m, half, blocks := len(shapes), len(shapes)/2, r.longest()
	var even, odd [][]scalar
	var last []ladder.Step
	from := make([]int, m)
	for k, s := range shapes {
		twiceLag := s.sum - (blocks*m - 1)
		if twiceLag%(2*m) != 0 {
			return nil, false
		}
		lag := twiceLag / (2 * m)
		window := row{lag, m, make([]scalar, m*blocks)}.plus(one, 0, r.rows[k])
		if window.blocks() != blocks {
			return nil, false
		}
		if s.sign > 0 {
			from[k], even = len(even), append(even, window.terms)
		} else {
			from[k], odd = half+len(odd), append(odd, window.terms)
		}
		last = append(last, ladder.Delay(lag, k))
	}
	if len(even) != len(odd) {
		return nil, false
	}
	low, high := ladder.Span(0, half), ladder.Span(half, m)
	pairs := func(step func(a, b int) ladder.Step) []ladder.Step {
		return lists.Map(low, func(i int) ladder.Step { return step(i, half+i) })
	}
	open, shut := pairs(ladder.Unhaar), pairs(ladder.Haar)
	if exactOverlaps {
		open = append(pairs(func(_, b int) ladder.Step { return ladder.Scale(b, exact.Frac(1, 2)) }), pairs(ladder.Butterfly)...)
		shut = append(pairs(ladder.Butterfly), pairs(func(a, _ int) ladder.Step { return ladder.Scale(a, exact.Frac(1, 2)) })...)
	}
	steps := append([]ladder.Step{ladder.Order(from...)}, last...)
	for ; blocks > 1; blocks-- {
		v, ok := peelStage(even, odd, r.noise)
		if !ok {
			return nil, false
		}
		mixing, ok := constant(v, r.noise)
		if !ok {
			return nil, false
		}
		steps = slices.Concat(open, []ladder.Step{ladder.Delay(1, high...)}, shut, ladder.On(high, mixing), steps)
	}
	u, uOK := constant(lists.Map(even, func(x []scalar) []scalar { return linalg.Times(one.Ldexp(1), x[:half]) }), r.noise)
	v, vOK := constant(lists.Map(odd, func(x []scalar) []scalar { return x[:half] }), r.noise)
	mirror := ladder.Span(0, m)
	slices.Reverse(mirror[half:])
	return slices.Concat([]ladder.Step{ladder.Order(mirror...)}, pairs(ladder.Haar), u, ladder.On(high, v), steps), uOK && vOK
}

// peelStage shortens the filters by a block, and returns the stage's matrix:
// the V for which odd = V·d, where d starts as twice the even filters do.
func peelStage(even, odd [][]scalar, noise float64) ([][]scalar, bool) {
	m := 2 * len(even)
	firstBlock := func(x []scalar) []scalar { return x[:m] }
	v, ok := matching(lists.Map(even, func(x []scalar) []scalar { return linalg.Times(one.Ldexp(1), x[:m]) }), lists.Map(odd, firstBlock), noise)
	if !ok {
		return nil, false
	}
	inverse, ok := linalg.Invert(v, noise)
	if !ok {
		return nil, false
	}
	for i, d := range linalg.Product(inverse, odd) {
		top, bottom := linalg.Plus(even[i], one.Ldexp(-1), d)[:len(d)-m], linalg.Plus(even[i], one.Ldexp(-1).Neg(), d)[m:]
		even[i], odd[i] = linalg.Times(one.Ldexp(-1), linalg.Plus(top, one, bottom)), linalg.Plus(top, one.Neg(), bottom)
	}
	return v, true
}

// matching returns an invertible V with V·a = b, if a and b span the same rows.
func matching(a, b [][]scalar, noise float64) ([][]scalar, bool) {
	ea, freeA := linalg.Eliminate(a, noise)
	_, freeB := linalg.Eliminate(b, noise)
	if len(freeA) != len(freeB) {
		return nil, false
	}
	// Column i is V's image of what the elimination made row i.
	images := lists.Map(a, func([]scalar) []scalar { return make([]scalar, len(a)) })
	for i, column := range ea.PivotOf {
		if column < 0 {
			images[freeB[slices.Index(freeA, i)]][i] = one
			continue
		}
		for k := range b {
			images[k][i] = b[k][column].Quo(ea.Rows[i][column])
		}
	}
	return linalg.Product(images, ea.Mix), true
}
