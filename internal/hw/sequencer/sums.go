package sequencer

import (
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/datapath"
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

// A home is where a value is kept.
type home int

const (
	inWords home = iota
	inInput
	inOutput
)

// A value is written once a block. Every value is zero while the input is, so
// its past before the first block is zero too.
type value struct {
	home  home
	place int // its lane in a buffer, or its slot among the words
	span  bounds.Range
	step  string // the operation that makes it, for the listing
}

// A tap is a value as it was some blocks ago. Without a value it is zero.
type tap struct {
	*value
	age int
}

// A term is a tap times an integer.
type term struct {
	tap
	weight *big.Int
}

// A limit saturates or wraps a result on its way to memory. The zero value
// does neither.
type limit struct {
	format ir.Format
	wraps  bool
}

// A sum is Σ whole + R(Σ rounded / 2^fraction): one run of the accumulator.
type sum struct {
	whole, rounded []term
	fraction       int
	rounding       ir.Rounding
	span           bounds.Range // before the limit
	limit          limit
	to             *value
}

// A section is a run of a graph's operations, with the ranges proven for them.
type section struct {
	inputs []bounds.Range
	// The lanes after the first takes start as zero, and the first gives are passed on.
	takes, gives int
	ops          []ir.Op
	written      [][]bounds.Range
}

func sectionOf(g *ir.Graph) (section, error) {
	proven, err := bounds.Of(g)
	if err != nil {
		return section{}, err
	}
	whole := section{takes: len(g.Inputs), gives: len(g.Outputs), ops: g.Ops, written: proven.Written}
	for _, f := range g.Inputs {
		whole.inputs = append(whole.inputs, bounds.OfFormat(f))
	}
	whole.inputs = append(whole.inputs, slices.Repeat([]bounds.Range{bounds.Between(0, 0)}, g.Spare)...)
	return whole, nil
}

// cut returns the section's first count operations, and the rest.
func (s section) cut(count int) (head, tail section) {
	spans := slices.Clone(s.inputs)
	for i, op := range s.ops[:count] {
		for j, lane := range op.Lanes {
			spans[lane] = s.written[i][j]
		}
	}
	passed := len(spans)
	if count == len(s.ops) {
		passed = s.gives
	}
	return section{s.inputs, s.takes, passed, s.ops[:count], s.written[:count]}, section{spans, passed, s.gives, s.ops[count:], s.written[count:]}
}

// translator turns operations into sums. Delays, permutations and signs only
// change what a lane stands for, and take no time.
type translator struct {
	lanes []term
	sums  []*sum
}

// sums returns what the section computes, each sum after those that it reads.
func (s section) sums() []*sum {
	t := &translator{}
	for lane, span := range s.inputs {
		if t.lanes = append(t.lanes, once(nil)); lane < s.takes {
			t.lanes[lane].value = &value{home: inInput, place: lane, span: span}
		}
	}
	for i, op := range s.ops {
		before := len(t.sums)
		t.apply(op, s.written[i])
		for _, added := range t.sums[before:] {
			added.to.step = op.Source
		}
	}
	_, after := s.cut(len(s.ops))
	for lane, span := range after.inputs[:s.gives] {
		out := t.add(&sum{whole: t.lanes[lane].alone(), span: span})
		out.home, out.place = inOutput, lane
	}
	return withoutCopies(t.sums)
}

func once(v *value) term { return term{tap{value: v}, big.NewInt(1)} }

func (t term) times(k *big.Int) term { return term{t.tap, new(big.Int).Mul(t.weight, k)} }

// alone returns the terms of a sum that is only this one.
func (t term) alone() []term {
	if t.value == nil {
		return nil
	}
	return []term{t}
}

func (t term) reach() bounds.Range { return t.span.Mul(t.weight) }

func reach(terms []term) bounds.Range {
	span := bounds.Between(0, 0)
	for _, t := range terms {
		span = span.Add(t.reach())
	}
	return span
}

func (t *translator) add(s *sum) term {
	s.to = &value{span: s.span}
	t.sums = append(t.sums, s)
	return once(s.to)
}

func (t *translator) apply(op ir.Op, written []bounds.Range) {
	a := op.Lanes[0]
	if op.Kind == ir.Scale && op.Factor.IsInt() {
		if k := op.Factor.Num(); k.BitLen() == int(k.TrailingZeroBits())+1 {
			t.lanes[a] = t.lanes[a].times(k)
			return
		}
	}
	switch op.Kind {
	case ir.Delay:
		t.lanes[a].age += op.Blocks
	case ir.Permute:
		ir.Reorder(op, t.lanes)
	case ir.Saturate, ir.Wrap:
		if span := reach(t.lanes[a].alone()); !span.Within(op.Limit) {
			t.lanes[a] = t.add(&sum{whole: []term{t.lanes[a]}, span: span, limit: limit{op.Limit, op.Kind == ir.Wrap}})
			t.lanes[a].span = written[0]
		}
	default:
		ir.Assign(op.Sums(), t.lanes, func(s ir.Sum) term { return t.run(s, written[slices.Index(op.Lanes, s.Lane)]) })
	}
}

// run adds the accumulator's run for one of an operation's sums.
func (t *translator) run(s ir.Sum, span bounds.Range) term {
	words, coefficients, rounding := make([]term, len(s.Terms)), s.Coefficients(), s.Rounding
	for i, from := range s.Terms {
		words[i] = t.lanes[from.Lane]
		words[i].age += from.Age
		if s.Subtract {
			coefficients[i], rounding = new(big.Rat).Neg(from.Coefficient), s.Rounding.Mirror()
		}
	}
	run := t.rounded(words, coefficients, rounding, span)
	if s.Onto {
		run.whole = append(run.whole, t.lanes[s.Lane].alone()...)
	}
	if len(run.whole)+len(run.rounded) == 0 {
		return once(nil)
	}
	return t.add(run)
}

// rounded returns the sum R(Σ coefficient·word), which the caller adds.
func (t *translator) rounded(words []term, coefficients []*big.Rat, r ir.Rounding, span bounds.Range) *sum {
	scaled := make([]*big.Rat, len(words))
	for i, w := range words {
		if scaled[i] = new(big.Rat); w.value != nil {
			scaled[i].Mul(coefficients[i], new(big.Rat).SetInt(w.weight))
		}
	}
	weights, d := exact.CommonDenominator(scaled)
	var terms []term
	for i, weight := range weights {
		if weight.Sign() != 0 {
			terms = append(terms, term{words[i].tap, weight})
		}
	}
	fraction := int(d.TrailingZeroBits())
	if d.BitLen() == fraction+1 {
		return shifted(terms, fraction, r, span)
	}

	dividend, ratio := term{terms[0].tap, big.NewInt(1)}, new(big.Rat).SetFrac(terms[0].weight, d)
	if len(terms) > 1 {
		dividend, ratio = t.add(&sum{whole: terms, span: reach(terms)}), new(big.Rat).SetFrac(big.NewInt(1), d)
	}
	multiplier, bits, guard := datapath.Division(ratio, d, dividend.span.Magnitude(), r)
	product := []term{dividend.times(multiplier)}
	if guard == 0 {
		return shifted(product, bits, ir.HalfUp, span)
	}
	estimate := shifted(product, bits-guard, ir.HalfUp, reach(product).Shift(guard-bits).Add(bounds.Between(0, 1)))
	return shifted([]term{t.add(estimate)}, guard, r, span)
}

// shifted returns R(Σ terms / 2^fraction) in lowest terms, so that a rounded sum
// always has an odd weight.
func shifted(terms []term, fraction int, r ir.Rounding, span bounds.Range) *sum {
	even := fraction
	for _, t := range terms {
		even = min(even, int(t.weight.TrailingZeroBits()))
	}
	for i, t := range terms {
		terms[i].weight = new(big.Int).Rsh(t.weight, uint(even))
	}
	if even == fraction {
		return &sum{whole: terms, span: span}
	}
	return &sum{rounded: terms, fraction: fraction - even, rounding: r, span: span}
}

// withoutCopies drops the sums that nothing reads, and lets a sum whose only
// reader copies it write to the copy's place.
func withoutCopies(sums []*sum) []*sum {
	readers, writer := map[*value]int{}, map[*value]*sum{}
	for _, s := range slices.Backward(sums) {
		if writer[s.to] = s; s.to.home == inOutput || readers[s.to] > 0 {
			for _, t := range slices.Concat(s.whole, s.rounded) {
				readers[t.value]++
			}
		}
	}
	dead := func(s *sum) bool { return s.to.home != inOutput && readers[s.to] == 0 }
	for _, s := range sums {
		if dead(s) || len(s.rounded) > 0 || len(s.whole) != 1 {
			continue
		}
		copied := s.whole[0]
		from := writer[copied.value]
		if from == nil || readers[copied.value] > 1 || copied.age > 0 || copied.weight.Cmp(big.NewInt(1)) != 0 {
			continue
		}
		if s.limit == (limit{}) {
			s.limit = from.limit
		} else if from.limit != (limit{}) {
			continue
		}
		s.whole, s.rounded, s.fraction, s.rounding, s.span = from.whole, from.rounded, from.fraction, from.rounding, from.span
		readers[copied.value] = 0
	}
	return slices.DeleteFunc(sums, dead)
}
