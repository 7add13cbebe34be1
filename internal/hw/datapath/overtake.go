package datapath

import (
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/ir"
)

// overtake starts a butterfly before the last term of one lane is ready, as
// a ± (b + late) = (a ± b) ± late. That takes an adder more and a stage fewer. It
// reports whether there was such a term.
func (b *builder) overtake(op ir.Op, labelOf func(lane int) label) bool {
	for slow, lane := range op.Lanes {
		terms, other := b.lanes[lane].terms, op.Lanes[1-slow]
		if len(terms) < 2 || b.lanes[other].isZero() {
			continue
		}
		late := slices.MaxFunc(terms, func(s, t term) int { return s.ready() - t.ready() })
		at := slices.Index(terms, late)
		rest := slices.Delete(slices.Clone(terms), at, at+1)
		if max(readyAfterSum(rest), readyAfterSum(b.lanes[other].terms)) >= late.ready() {
			continue
		}
		var operands [2][]term
		operands[slow] = []term{b.word(rest, b.lanes[lane].label.with("part")), late}
		operands[1-slow] = []term{b.read(other)}
		for i, s := range op.Sums() {
			l := labelOf(s.Lane)
			sum := slices.Concat(operands[0], negated(operands[1], i == 1))
			if op.Kind == ir.Unbutterfly {
				sum = b.rounded([]term{b.word(sum, l.with("addend"))}, []*big.Rat{big.NewRat(1, 2)}, s.Rounding, l)
			}
			b.lanes[s.Lane].terms, b.lanes[s.Lane].label = sum, l
		}
		b.graph.Overtakes = true
		return true
	}
	return false
}
