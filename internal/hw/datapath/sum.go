package datapath

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/bounds"
)

// A term is ±(operand + carry). One with a carry has no shift.
type term struct {
	Operand
	carry    Carry
	negative bool
}

func (t term) negated(negate bool) term {
	t.negative = t.negative != negate
	return t
}

func (t term) shifted(bits int) term {
	t.Shift += bits
	return t
}

// zeros returns how many low bits are always zero.
func (t term) zeros() int {
	if t.Fill != 0 {
		return bits.TrailingZeros64(uint64(t.Fill))
	}
	return t.Shift
}

func (t term) hasCarry() bool { return t.carry.Bits > 0 }

func (t term) ready() int { return max(t.depth(), t.carry.Of.depth()) }

func negated(terms []term, negate bool) []term {
	out := make([]term, len(terms))
	for i, t := range terms {
		out[i] = t.negated(negate)
	}
	return out
}

// A label is what new nodes are called, and the step that they serve.
type label struct{ name, source string }

func (l label) with(suffix string) label { return label{l.name + "_" + suffix, l.source} }

// sum adds terms in a tree that joins the earliest first, so a late one passes
// through a single adder. The result is positive where that is free, and keeps
// a carry only if every term has one.
func (b *builder) sum(terms []term, l label) term {
	terms = slices.Clone(terms)
	for len(terms) > 1 {
		slices.SortStableFunc(terms, func(s, t term) int {
			return cmp.Or(cmp.Compare(s.ready(), t.ready()), s.Span().Magnitude().Cmp(t.Span().Magnitude()))
		})
		name := l
		if len(terms) > 2 {
			name = l.with("part")
		}
		terms[1] = b.add(terms[0], terms[1], name)
		terms = terms[1:]
	}
	return terms[0]
}

// add joins two terms in one adder, whose carry input takes the second's carry.
func (b *builder) add(s, t term, l label) term {
	swap := s.negative && !t.negative
	if s.hasCarry() != t.hasCarry() {
		swap = s.hasCarry()
	}
	if swap {
		s, t = t, s
	}
	shift := min(s.zeros(), t.zeros())
	if s.Node == nil {
		shift, s.Shift = t.Shift, t.Shift
	}
	s.Shift, t.Shift = s.Shift-shift, t.Shift-shift
	s.Fill, t.Fill = s.Fill>>shift, t.Fill>>shift
	key := nodeKey{kind: Adder, a: s.Operand, b: t.Operand, carry: t.carry, subtract: s.negative != t.negative}
	// A word is doubled by a shift: one net on both sides of a chain can hang nextpnr's router.
	if s.Node != nil && s.Operand == t.Operand && s.Fill == 0 && !key.subtract {
		if !t.hasCarry() {
			return s.shifted(shift + 1)
		}
		key.a, key.b = Operand{}, t.shifted(1).Operand
	}
	if !s.hasCarry() && !t.hasCarry() {
		mirror := key
		mirror.a, mirror.b = key.b, key.a
		if n := b.known[mirror]; n != nil {
			return term{Operand: Operand{Node: n, Shift: shift}, negative: t.negative}
		}
	}
	addend := t.Span()
	if t.hasCarry() {
		addend = addend.Add(bounds.Between(0, 1))
	}
	n := b.node(key, s.Span().Add(addend.NegIf(key.subtract)), l)
	if n.addsLikeSigns() {
		n.signLike = s.Node.signLike
	}
	return term{Operand{Node: n, Shift: shift}, s.carry, s.negative}
}

// word returns the sum as a term with no carry.
func (b *builder) word(terms []term, l label) term {
	t := b.sum(terms, l)
	if t.hasCarry() {
		t = b.add(term{}, t, l.with("rounded"))
	}
	return t
}
