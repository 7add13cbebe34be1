package datapath

import (
	"fmt"
	"math/big"

	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/ir"
)

// A lane is a sum that is not added up until something reads it. Lifts in a row
// then share one tree, and each rounding bit finds a free carry input.
type lane struct {
	terms []term
	span  bounds.Range
	label label
}

// nodeKey is all that decides a node's value. Equal keys share a node.
type nodeKey struct {
	kind     Kind
	a, b     Operand
	carry    Carry
	subtract bool
	jams     bool
	fraction int
	rounding ir.Rounding
	limit    ir.Format
}

type builder struct {
	graph      Graph
	options    Options
	lanes      []lane
	known      map[nodeKey]*Node
	multiples  map[Operand]*multiples
	multiplied map[multipleKey]term
}

// A Sideband is a word that crosses the datapath unchanged.
type Sideband struct {
	Name string
	Bits int
}

// Options vary a datapath.
type Options struct {
	// Sidebands follow the lanes among the inputs and outputs.
	Sidebands []Sideband
	// Multipliers makes each constant a Multiplier instead of a graph of adders.
	Multipliers bool
	// Rounders makes a Rounder of each rounding that reads more than one bit, for a
	// caller that will choose which to ChainRoundings.
	Rounders bool
	// Jams lets an adder round its own half to odd, which spares the next one a carry.
	Jams bool
	// Overtakes spends adders to start butterflies early.
	Overtakes bool
}

// Build returns the datapath of a verified graph.
func Build(g *ir.Graph, options Options) (*Graph, error) {
	proven, err := bounds.Of(g)
	if err != nil {
		return nil, err
	}
	b := &builder{options: options, known: map[nodeKey]*Node{}, multiples: map[Operand]*multiples{}, multiplied: map[multipleKey]term{}}
	for i, f := range g.Inputs {
		x := b.input(fmt.Sprintf("lane%d_in", i), f)
		b.lanes = append(b.lanes, lane{[]term{{Operand: x}}, x.Span(), label{name: x.Node.Name}})
	}
	for range g.Spare {
		b.lanes = append(b.lanes, lane{terms: []term{{}}, span: bounds.Between(0, 0)})
	}
	step, source := 0, ""
	for i, op := range g.Ops {
		if op.Source != "" && op.Source != source {
			step, source = step+1, op.Source
		}
		b.apply(op, step)
		for j, written := range op.Lanes {
			b.lanes[written].span = proven.Written[i][j]
		}
	}
	for k, f := range g.Outputs {
		if !b.lanes[k].span.Within(f) {
			return nil, fmt.Errorf("output %d reaches %v to %v, which %v cannot hold", k, b.lanes[k].span.Lo, b.lanes[k].span.Hi, f)
		}
		b.graph.Outputs = append(b.graph.Outputs, Output{b.positive(k), f})
	}
	for _, s := range options.Sidebands {
		f := ir.Format{Bits: s.Bits}
		b.graph.Outputs = append(b.graph.Outputs, Output{b.input(s.Name, f), f})
	}
	b.graph.trim()
	return &b.graph, nil
}

func (b *builder) input(name string, f ir.Format) Operand {
	n := b.append(&Node{Kind: Input, Span: bounds.OfFormat(f), Format: f, Name: name})
	b.graph.Inputs = append(b.graph.Inputs, n)
	return Operand{Node: n}
}

func (b *builder) append(n *Node) *Node {
	n.signLike = n
	b.graph.Nodes = append(b.graph.Nodes, n)
	return n
}

func (b *builder) node(key nodeKey, span bounds.Range, l label) *Node {
	if n := b.known[key]; n != nil {
		return n
	}
	n := b.append(&Node{
		Kind: key.kind, A: key.a, B: key.b, Carry: key.carry, Subtract: key.subtract, Jams: key.jams,
		Fraction: key.fraction, Rounding: key.rounding, Limit: key.limit, Format: key.limit,
		Span: span, Name: l.name, Source: l.source,
		depth: max(key.a.depth(), key.b.depth(), key.carry.Of.depth()),
	})
	if n.Kind == Adder {
		n.depth++
	}
	b.known[key] = n
	return n
}

func (b *builder) apply(op ir.Op, step int) {
	labelOf := func(lane int) label { return label{fmt.Sprintf("lane%d_s%d", lane, step), op.Source} }
	a := op.Lanes[0]
	to, l := &b.lanes[a], labelOf(a)
	if op.Kind == ir.Scale && op.Factor.Cmp(big.NewRat(-1, 1)) == 0 && !to.isZero() {
		to.terms = negated(to.terms, true)
		return
	}
	if b.options.Overtakes && (op.Kind == ir.Butterfly || op.Kind == ir.Unbutterfly) && b.overtake(op, labelOf) {
		return
	}
	switch op.Kind {
	case ir.Lift:
		b.lift(op, l)
	case ir.Delay:
		if !to.isZero() {
			to.terms = []term{b.past(b.read(a), op.Blocks)}
		}
	case ir.Permute:
		ir.Reorder(op, b.lanes)
	case ir.Select:
		b.choose(op, l)
	case ir.Saturate, ir.Wrap:
		b.limit(op, l)
	default:
		ir.Assign(op.Sums(), b.lanes, func(s ir.Sum) lane {
			l := labelOf(s.Lane)
			terms := b.weighed(s, l)
			if s.Onto {
				terms = append(terms, b.read(s.Lane))
			}
			return lane{terms: terms, label: l}
		})
	}
}

// A spare lane, or one that has been cleared, is one term without a node.
func (l lane) isZero() bool { return len(l.terms) == 1 && l.terms[0].Node == nil }

// words reads the lanes of some terms, and leaves out those that are zero.
func (b *builder) words(terms []ir.Term) (words []term, coefficients []*big.Rat) {
	for _, t := range terms {
		if !b.lanes[t.Lane].isZero() {
			words, coefficients = append(words, b.past(b.read(t.Lane), t.Age)), append(coefficients, t.Coefficient)
		}
	}
	return words, coefficients
}

// weighed returns what a sum adds to its lane, or puts in its place.
func (b *builder) weighed(s ir.Sum, l label) []term {
	words, coefficients := b.words(s.Terms)
	if len(words) == 0 {
		return []term{{}}
	}
	return negated(b.rounded(words, coefficients, s.Rounding, l), s.Subtract)
}

func (b *builder) lift(op ir.Op, l label) {
	to := &b.lanes[op.Lanes[0]]
	words, coefficients := b.words(op.Terms)
	switch {
	case len(words) == 0:
		return
	case to.isZero():
		to.terms = nil
	case b.liftInside(op, words, coefficients, l):
		return
	}
	to.terms = append(to.terms, negated(b.rounded(words, coefficients, op.Rounding, l), op.Subtract)...)
	if len(to.terms) > 2 && to.label.source != l.source {
		l.source += ", and the steps on this lane before it"
	}
	to.label = l
}

// read adds a lane up.
func (b *builder) read(i int) term {
	l := &b.lanes[i]
	t := b.word(l.terms, l.label)
	t.narrow(l.span.NegIf(t.negative))
	l.terms = []term{t}
	return t
}

// positive is read for a user that cannot absorb a sign.
func (b *builder) positive(i int) Operand {
	l := &b.lanes[i]
	t := b.read(i)
	if t.negative {
		l.terms = []term{b.add(term{}, t, l.label.with("negated"))}
		t = b.read(i)
	}
	return t.Operand
}

// past returns a word as it was some blocks ago.
func (b *builder) past(t term, blocks int) term {
	for range blocks {
		t.Node = b.node(nodeKey{kind: Memory, a: Operand{Node: t.Node}}, pastSpan(t.Node), label{name: pastName(t.Node)})
	}
	return t
}

// pastSpan adds the zero that reset leaves. A sum with a rounding bias in it may
// never be zero itself, though the bits that are read of it then are.
func pastSpan(n *Node) bounds.Range {
	span := n.Span
	if span.Lo.Sign() > 0 {
		span.Lo = new(big.Int)
	}
	return span
}

func pastName(n *Node) string {
	age := 1
	for ; n.Kind == Memory; n = n.A.Node {
		age++
	}
	return fmt.Sprintf("%s_z%d", n.Name, age)
}

func (b *builder) limit(op ir.Op, l label) {
	to := &b.lanes[op.Lanes[0]]
	if to.span.Within(op.Limit) {
		return
	}
	x := b.positive(op.Lanes[0])
	kind, span := Wrapper, bounds.OfFormat(op.Limit)
	if op.Kind == ir.Saturate {
		kind, span = Limiter, span.Meet(to.span)
	}
	n := b.node(nodeKey{kind: kind, a: x, limit: op.Limit}, span, l)
	*to = lane{terms: []term{{Operand: Operand{Node: n}}}, label: l}
}
