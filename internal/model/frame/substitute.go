package frame

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

// maxShift bounds the power of two between two values that count as the same.
const maxShift = 24

// A substitute takes the place of a read: ±2^shift times another value, or zero.
type substitute struct {
	site
	zero     bool
	from     ref
	shift    int
	negative bool
}

func (s substitute) factor() *big.Rat {
	if s.negative {
		return new(big.Rat).Neg(exact.Pow2(s.shift))
	}
	return exact.Pow2(s.shift)
}

type instance struct{ value, step int }

// A finder works out one side's substitutes for one length of frame.
type finder struct {
	*aligned
	side
	length int
	// shortcuts also replaces a value inside the frame by an earlier one that the
	// mirror makes equal to it. A ladder may round between the two, which is
	// harmless while it has both halves of a pair, and loses bits with only one.
	shortcuts bool
	// folded is the values on a mirrored signal and free those on any signal,
	// both from lead steps before the frame.
	folded, free history
	lead         int
	known        map[residue][]instance // the values inside the frame
	multiples    []multiple
}

type multiple struct {
	shift    int
	negative bool
	inverse  residue
}

// substitutes returns, for each side and step, what keeps the outputs from
// needing anything beyond the frame. ok is false if something still does.
func (a *aligned) substitutes(length int, shortcuts bool) (steps [2][][]substitute, ok bool) {
	m := a.sides[0].channels
	if a.clamps {
		return [2][][]substitute{a.sides[0].nearest(length / m), a.sides[1].nearest(length / m)}, length%m == 0
	}
	margin := a.reach + 1
	free := randomSignal((2*margin + ir.Blocks(length, m) + a.sides[0].lag + a.sides[1].lag) * m)
	folded := make([]residue, len(free))
	for i := range folded {
		folded[i] = free[a.mirrored(i-margin*m, length)]
	}
	for i, s := range a.sides {
		f := &finder{aligned: a, side: s, length: length, shortcuts: shortcuts, lead: margin + s.ahead}
		f.folded, folded = s.run(folded)
		f.free, free = s.run(free)
		if steps[i], ok = f.find(); !ok {
			return steps, false
		}
	}
	return steps, true
}

func (f *finder) real(lane, block int) bool { return block >= 0 && block*f.channels+lane < f.length }

func (f *finder) isInside(r ref, step int) bool {
	if v := f.values[r.value]; v.op < 0 {
		return f.real(v.lane, step-r.age)
	}
	return step >= r.age && f.inside(f.centre(r, step), f.length)
}

// find walks back from the outputs, so that it substitutes only what they need,
// and as late as it can.
func (f *finder) find() ([][]substitute, bool) {
	found := make([][]substitute, ir.Blocks(f.length, f.channels)+f.lag)
	f.index(len(found))
	needed := map[instance]bool{}
	need := func(r read, step int) {
		s, ok := f.choose(r, step)
		if ok && !slices.Contains(found[step], s) {
			found[step] = append(found[step], s)
		}
		if ok {
			r.ref = s.from
		}
		if !s.zero {
			needed[instance{r.value, step - r.age}] = true
		}
	}
	for step := range found {
		for lane, r := range f.outputs {
			if f.real(lane, step-f.lag) {
				need(r, step)
			}
		}
	}
	for id, v := range slices.Backward(f.values) {
		for step := range found {
			if needed[instance{id, step}] {
				for _, r := range v.reads {
					need(r, step)
				}
			}
		}
	}
	for at := range needed {
		if at.step < 0 || f.values[at.value].op < 0 && !f.isInside(ref{value: at.value}, at.step) {
			return nil, false
		}
	}
	return found, true
}

func (f *finder) index(steps int) {
	f.known = map[residue][]instance{}
	for id := range f.values {
		for step := range steps {
			if r := (ref{value: id}); f.isInside(r, step) {
				key := f.folded.at(r, step+f.lead)
				f.known[key] = append(f.known[key], instance{id, step})
			}
		}
	}
	for shift := -maxShift; shift <= maxShift; shift++ {
		inverse := residueOf(exact.Pow2(-shift))
		f.multiples = append(f.multiples, multiple{shift, false, inverse}, multiple{shift, true, inverse.negated()})
	}
}

// choose returns the substitute for a read at a step, if it should have one.
func (f *finder) choose(r read, step int) (substitute, bool) {
	inside := f.isInside(r.ref, step)
	if inside && !f.shortcuts {
		return substitute{}, false
	}
	folded, free := f.folded.at(r.ref, step+f.lead), f.free.at(r.ref, step+f.lead)
	if folded == 0 {
		return substitute{site: r.site, zero: true}, true
	}
	var candidates []substitute
	origin := r.value // the first value that equals the read on every signal
	for _, m := range f.multiples {
		for _, at := range f.known[folded.times(m.inverse)] {
			from := ref{at.value, step - at.step}
			switch {
			case from.age < 0 || f.values[at.value].op >= r.op:
			case f.free.at(from, step+f.lead) == free.times(m.inverse):
				origin = min(origin, at.value)
			default:
				candidates = append(candidates, substitute{site: r.site, from: from, shift: m.shift, negative: m.negative})
			}
		}
	}
	if len(candidates) == 0 {
		return substitute{}, false
	}
	best := slices.MinFunc(candidates, func(a, b substitute) int {
		if f.shortcuts {
			return cmp.Or(cmp.Compare(a.from.value, b.from.value), cmp.Compare(a.from.age, b.from.age))
		}
		return cmp.Or(cmp.Compare(a.shift*a.shift, b.shift*b.shift), cmp.Compare(b.from.value, a.from.value), cmp.Compare(a.from.age, b.from.age))
	})
	if inside && best.from.value >= origin {
		return substitute{}, false
	}
	return best, true
}
