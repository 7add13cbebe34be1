package polyphase

import (
	"math/rand/v2"
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/linalg"
	"github.com/fbhdl/fbhdl/internal/num/lists"
)

// policy says from which end a reduction shortens the rows.
type policy int

const (
	causal      policy = iota // delays first, then lifts that read only the past
	gentlest                  // whichever end has the smaller coefficients
	newestFirst               // the end at z^0
	oldestFirst
	alternating
	byChance // this and every later value, which seeds the choice
)

// maxRationalBits stops a reduction whose exact coefficients have exploded.
const maxRationalBits = 4096

// reduction is Euclid's algorithm on the rows of a polyphase matrix. The
// determinant is a single power of z, so while any row is longer than a block,
// the first blocks or the last blocks are linearly dependent, and adding rows
// to one another clears one.
type reduction struct {
	rows  []row
	noise float64
	undo  []ladder.Step // the lifts that put the rows back, last first
}

// move clears one end of a row by adding multiples of others, aligned there.
type move struct {
	to     int
	mix    []scalar
	oldest bool
}

func newReduction(h taps, transposed bool, noise float64) *reduction {
	return &reduction{rows: lists.Map(h.matrix(transposed), func(r row) row { return r.trimmed(noise) }), noise: noise}
}

// euclid factors any bank: from its outputs, or transposed, from its inputs.
func euclid(h taps, p policy, transposed bool, noise float64) ([]ladder.Step, bool) {
	r := newReduction(h, transposed, noise)
	steps, ok := r.finish(p)
	if ok && transposed {
		return transpose(steps)
	}
	return steps, ok
}

func (r *reduction) longest() int {
	return slices.Max(lists.Map(r.rows, row.blocks))
}

func (r *reduction) singular() bool {
	return slices.ContainsFunc(r.rows, func(x row) bool { return x.blocks() == 0 })
}

func (r *reduction) finish(p policy) ([]ladder.Step, bool) {
	random := rand.NewPCG(uint64(p), 1)
	for turn, limit := 0, 2*len(r.rows)*r.longest(); !r.singular() && r.longest() > 1; turn++ {
		moves := r.choose(p, turn, random)
		if len(moves) == 0 || turn > limit {
			return nil, false
		}
		for _, m := range moves {
			if !r.apply(m) {
				return nil, false
			}
		}
	}
	if r.singular() {
		return nil, false
	}
	steps, ok := constant(lists.Map(r.rows, func(x row) []scalar { return x.terms }), r.noise)
	for lane, x := range r.rows {
		steps = append(steps, ladder.Delay(x.first, lane))
	}
	slices.Reverse(r.undo)
	return append(steps, r.undo...), ok
}

func (r *reduction) choose(p policy, turn int, random *rand.PCG) []move {
	if p == causal {
		if moves := r.moves(false, false); len(moves) > 0 {
			return moves
		}
		return r.moves(true, true)
	}
	newest, oldest := r.moves(false, true), r.moves(true, true)
	takeOldest := p == oldestFirst || p == alternating && turn%2 == 0
	if p == gentlest {
		takeOldest = steepness(oldest) <= steepness(newest)
	} else if p >= byChance {
		a, b := steepness(oldest), steepness(newest)
		takeOldest = float64(float64(random.Uint64()>>54)*(a+b)) <= 1024*b
	}
	if len(newest) == 0 || takeOldest && len(oldest) > 0 {
		return oldest
	}
	return newest
}

func steepness(moves []move) float64 {
	return peak(lists.Map(moves, func(m move) float64 { return peak(linalg.Floats(m.mix)) }))
}

// moves returns all that one end allows. With shortening, a row takes only from
// rows that are no longer than itself.
func (r *reduction) moves(oldest, shortening bool) []move {
	e := linalg.NewElimination(lists.Map(r.rows, func(x row) []scalar {
		block, _ := x.end(oldest)
		return block
	}))
	groups := make([][]int, r.longest()+1)
	for i, x := range r.rows {
		length := 0
		if shortening {
			length = x.blocks()
		}
		groups[length] = append(groups[length], i)
	}
	var moves []move
	for _, group := range groups {
		for _, i := range e.Pivot(group, r.noise) {
			moves = append(moves, move{i, e.Mix[i], oldest})
		}
	}
	return moves
}

func (r *reduction) apply(m move) bool {
	before := r.rows[m.to]
	for from, c := range m.mix {
		if !c.IsFloat() && c.Number().Bits() > maxRationalBits {
			return false
		}
		if from == m.to || c.Within(r.noise/1024) {
			continue
		}
		lag := before.first - r.rows[from].first
		if m.oldest {
			lag = before.last() - r.rows[from].last()
		}
		r.lift(m.to, from, c, lag)
	}
	_, rest := r.rows[m.to].end(m.oldest)
	r.rows[m.to] = rest.trimmed(r.noise)
	return true
}

func (r *reduction) lift(to, from int, c scalar, lag int) {
	r.rows[to] = r.rows[to].plus(c, lag, r.rows[from])
	r.undo = append(r.undo, ladder.LiftTaps(to, ladder.Tap{From: from, Coefficient: c.Neg().Number(), Offset: -lag}))
}

// transpose returns the steps of the transposed polyphase matrix.
func transpose(steps []ladder.Step) ([]ladder.Step, bool) {
	var result []ladder.Step
	for _, s := range slices.Backward(steps) {
		switch s.Kind {
		case ladder.KindLift:
			for _, t := range s.Taps {
				result = append(result, ladder.LiftTaps(t.From, ladder.Tap{From: s.Lanes[0], Coefficient: t.Coefficient, Offset: t.Offset}))
			}
		case ladder.KindOrder:
			s.Lanes, s.From = s.From, s.Lanes
			result = append(result, s)
		case ladder.KindHaar, ladder.KindUnhaar:
			return nil, false
		default:
			result = append(result, s)
		}
	}
	return result, true
}
