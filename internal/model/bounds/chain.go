package bounds

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/ir"
)

// A Chain proves the ranges of a graph of stages, one stage at a time. For each place
// in the block it keeps an interval, and for each pair of places a radius: intervals
// alone would grow by √2 at every rotation.
type Chain struct {
	codes []source
	radii []float64
}

// slack covers the rounding of float64 sums whose terms all have one sign.
const slack = 1 + 0x1p-42

// NewChain starts with any codes of a format.
func NewChain(codes int, f ir.Format) *Chain {
	c := &Chain{codes: slices.Repeat([]source{{outward(f.Min()), outward(f.Max())}}, codes), radii: make([]float64, codes/2)}
	for pair := range c.radii {
		c.radii[pair] = c.corner(pair)
	}
	return c
}

// OfChain returns the bounds of each stage's kernel over all of its groups, or nil for
// a reordering. It fails if a stream may not fit what reads it.
func OfChain(g *ir.Graph) ([]*Bounds, error) {
	c := NewChain(g.Channels(), g.Inputs[0])
	var all []*Bounds
	for i, s := range g.Stages.Stages {
		k, isKernel := s.Action.(*ir.Kernel)
		if isKernel && (k.Takes%2 == 1 || k.Spread.Run%2 == 1) {
			return nil, fmt.Errorf("stage %d: a chain's kernels must take whole pairs", i)
		}
		before := Pattern{c.Range()}
		proven, err := c.Through(s.Action)
		if err == nil && isKernel {
			if err = before.fit(k.Inputs()); err == nil {
				err = Pattern{c.Range()}.fit(k.Outputs())
			}
		}
		if f, isFilter := s.Action.(*ir.Filter); isFilter {
			err = cmp.Or(before.fit([]ir.Format{f.In}), Pattern{c.Range()}.fit([]ir.Format{f.Out}))
		}
		if err != nil {
			return nil, fmt.Errorf("stage %d: %w", i, err)
		}
		all = append(all, proven)
	}
	return all, Pattern{c.Range()}.fit(g.Outputs[:1])
}

// Codes counts those of a block, where the chain has reached.
func (c *Chain) Codes() int { return len(c.codes) }

// Range holds every code of the stream that the chain has reached.
func (c *Chain) Range() Range { return c.whole().integers() }

func (c *Chain) whole() (all source) {
	for _, code := range c.codes {
		all = all.union(code)
	}
	return all
}

func (s source) union(t source) source { return source{min(s.lo, t.lo), max(s.hi, t.hi)} }
func (s source) size() float64         { return max(-s.lo, s.hi) }

func (s source) times(weight float64) source {
	a, b := float64(weight*s.lo), float64(weight*s.hi)
	return source{min(a, b), max(a, b)}
}

func (s source) integers() Range {
	lo, _ := big.NewFloat(s.lo).Int(nil)
	hi, _ := big.NewFloat(s.hi).Int(nil)
	return Range{lo, hi}
}

func length(x, y float64) float64 { return math.Sqrt(float64(x*x) + float64(y*y)) }

func (c *Chain) corner(pair int) float64 {
	return length(c.codes[2*pair].size(), c.codes[2*pair+1].size()) * slack
}

// Through moves on by a kernel, a filter or a reordering.
func (c *Chain) Through(action ir.Action) (*Bounds, error) {
	if k, isKernel := action.(*ir.Kernel); isKernel {
		return c.throughKernel(k)
	}
	if f, isFilter := action.(*ir.Filter); isFilter {
		return c.throughFilter(f), nil
	}
	takes, _ := action.Rates()
	from := make([]int, len(c.codes))
	for place := range from {
		from[place] = place
	}
	from = ir.Move(action, len(from)/takes[0], [][]int{from}, 0)[0]
	before := Chain{slices.Clone(c.codes), slices.Clone(c.radii)}
	for place := range from {
		c.codes[place] = before.codes[from[place]]
	}
	for pair := range c.radii {
		if c.radii[pair] = c.corner(pair); from[2*pair]/2 == from[2*pair+1]/2 {
			c.radii[pair] = before.radii[from[2*pair]/2]
		}
	}
	return nil, nil
}

func (c *Chain) throughKernel(k *ir.Kernel) (*Bounds, error) {
	whole, rows := c.Range(), make([]*rowGains, max(len(k.Table), 1))
	in := Chain{make([]source, k.Takes), make([]float64, k.Takes/2)}
	var reached []source // by each lane that an operation writes, and then by each output
	for group := range k.Groups {
		row := k.RowOf(group)
		if rows[row] == nil {
			var err error
			if rows[row], err = gainsOfRow(k, row, whole); err != nil {
				return nil, err
			}
		}
		nodes := rows[row].nodes
		if reached == nil {
			reached = make([]source, len(nodes))
		}
		for lane := range in.codes {
			place := k.Place(group, lane)
			in.codes[lane], in.radii[lane/2] = c.codes[place], c.radii[place/2]
		}
		for i, node := range nodes {
			span := node.reach(in)
			if reached[i] = reached[i].union(span); i >= len(nodes)-k.Gives {
				c.codes[k.Place(group, i-len(nodes)+k.Gives)] = span
			}
		}
		for i, pair := range rows[row].pairs {
			at := k.Place(group, 2*i) / 2
			c.radii[at] = min(pair.radius(in), c.corner(at))
		}
	}
	proven := &Bounds{Written: make([][]Range, len(k.Graph.Ops))}
	for i, op := range k.Graph.Ops {
		for range op.Lanes {
			proven.Written[i], reached = append(proven.Written[i], reached[0].integers()), reached[1:]
		}
	}
	for _, span := range reached {
		proven.Outputs = append(proven.Outputs, span.integers())
	}
	return proven, nil
}

// rowGains says how one row's nodes and output pairs depend on a block's pairs.
type rowGains struct{ nodes, pairs []pairSum }

// A pairSum is a weighted sum of input pairs, some from earlier blocks, and of
// errors that do not depend on the place.
type pairSum struct {
	terms  []pairTerm
	errors source
}

type pairTerm struct {
	pair, age int
	weights   [2][2]float64 // a row for each lane of the result
	norm      float64
}

func gainsOfRow(k *ir.Kernel, row int, inputs Range) (*rowGains, error) {
	w := walkerFrom(k.Graph, slices.Concat(slices.Repeat([]Range{inputs}, k.Takes), slices.Repeat([]Range{Between(0, 0)}, k.Graph.Channels()-k.Takes)))
	coefficients, gains := k.Graph.Coefficients(), new(rowGains)
	if k.Table != nil {
		coefficients = k.Table[row]
	}
	for _, op := range k.Graph.Ops {
		if op, acts := op.With(coefficients); acts {
			w.apply(op)
		}
		coefficients = coefficients[len(op.Columns()):]
		for _, lane := range op.Lanes {
			if span := w.lanes[lane].span; span.Lo == nil || span.SignedBits() > MaxBits {
				return nil, &TooWideError{op}
			}
			gains.nodes = append(gains.nodes, w.sources.byPairs(k.Takes, w.lanes[lane].form))
		}
	}
	for lane := range k.Gives {
		if gains.nodes = append(gains.nodes, w.sources.byPairs(k.Takes, w.lanes[lane].form)); lane%2 == 1 {
			gains.pairs = append(gains.pairs, w.sources.byPairs(k.Takes, w.lanes[lane-1].form, w.lanes[lane].form))
		}
	}
	return gains, nil
}

// byPairs sorts one form, or the two of a pair, by the input pairs that they read.
func (all sources) byPairs(inputs int, forms ...form) (sum pairSum) {
	var errors [2]source
	for i, f := range forms {
		for _, e := range f {
			lane, age := e.symbol.source(), e.symbol.age()
			if lane >= inputs {
				span := all[lane].times(e.weight)
				errors[i] = source{errors[i].lo + span.lo, errors[i].hi + span.hi}
				continue
			}
			at := slices.IndexFunc(sum.terms, func(t pairTerm) bool { return t.pair == lane/2 && t.age == age })
			if at < 0 {
				at, sum.terms = len(sum.terms), append(sum.terms, pairTerm{pair: lane / 2, age: age})
			}
			sum.terms[at].weights[i][lane%2] = e.weight
		}
	}
	for i, t := range sum.terms {
		a, b, c, d := t.weights[0][0], t.weights[0][1], t.weights[1][0], t.weights[1][1]
		sum.terms[i].norm = (length(a+d, b-c) + length(a-d, b+c)) / 2 // the larger singular value
	}
	if sum.errors = errors[0]; len(forms) == 2 {
		sum.errors = source{0, length(errors[0].size(), errors[1].size())}
	}
	return sum
}

// reach takes the tighter of each pair's box and disc.
func (s pairSum) reach(in Chain) source {
	total := s.errors
	for _, t := range s.terms {
		x, y := in.codes[2*t.pair].times(t.weights[0][0]), in.codes[2*t.pair+1].times(t.weights[0][1])
		disc := float64(t.norm * in.radii[t.pair])
		total = source{total.lo + max(x.lo+y.lo, -disc), total.hi + min(x.hi+y.hi, disc)}
	}
	return source{math.Ceil(total.lo * slack), math.Floor(total.hi * slack)}
}

func (s pairSum) radius(in Chain) float64 {
	total := s.errors.hi
	for _, t := range s.terms {
		total += float64(t.norm * in.radii[t.pair])
	}
	return total * slack
}
