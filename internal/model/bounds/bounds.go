package bounds

import (
	"cmp"
	"fmt"
	"math"
	"math/big"

	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

// MaxBits is the width of the widest node that a graph may have.
const MaxBits = 512

// Bounds holds the proven ranges of a causal graph.
type Bounds struct {
	Written [][]Range // for each operation, those of its Lanes afterwards
	Outputs []Range
}

// TooWideError says which operation passes MaxBits.
type TooWideError struct{ Op ir.Op }

func (e *TooWideError) Error() string {
	return fmt.Sprintf("lane %d needs more than %d bits after %s", e.Op.Lanes[0], MaxBits, e.Op.Source)
}

// Of returns the ranges of a verified graph.
func Of(g *ir.Graph) (*Bounds, error) { return newWalker(g).walk(nil) }

// from is Of for inputs that keep to some ranges.
func from(g *ir.Graph, inputs []Range) (*Bounds, error) { return walkerFrom(g, inputs).walk(nil) }

// Linear returns the ranges that the graph would have if it never rounded.
func Linear(g *ir.Graph) (*Bounds, error) {
	w := newWalker(g)
	w.linear = true
	return w.walk(nil)
}

// lane is what is known of one lane. The form tracks correlations; the range
// is exact for plain sums, where float64 would lose the last bit of a wide word.
type lane struct {
	form form
	span Range
}

type walker struct {
	graph      *ir.Graph
	sources    sources
	lanes      []lane
	linear     bool
	errorsOnly bool // the lanes hold only what rounding has added, which is no integer
}

func newWalker(g *ir.Graph) *walker { return walkerFrom(g.Flat(), patternOf(g.Inputs)) }

func walkerFrom(g *ir.Graph, inputs []Range) *walker {
	w := &walker{graph: g}
	for _, r := range inputs {
		w.lanes = append(w.lanes, w.free(r))
	}
	for range g.Spare {
		w.lanes = append(w.lanes, lane{span: Between(0, 0)})
	}
	return w
}

func (w *walker) free(r Range) lane {
	return lane{w.sources.fresh(outward(r.Lo), outward(r.Hi)), r}
}

// walk runs the graph, and shows visit each lane that an adder writes.
func (w *walker) walk(visit func(form)) (*Bounds, error) {
	b := &Bounds{Written: make([][]Range, len(w.graph.Ops))}
	for i, op := range w.graph.Ops {
		w.apply(op)
		for _, written := range op.Lanes {
			l := w.lanes[written]
			if l.span.Lo == nil || l.span.SignedBits() > MaxBits {
				return nil, &TooWideError{op}
			}
			b.Written[i] = append(b.Written[i], l.span)
			if visit != nil && op.Kind != ir.Permute && op.Kind != ir.Delay {
				visit(l.form)
			}
		}
	}
	for _, l := range w.outputs() {
		b.Outputs = append(b.Outputs, l.span)
	}
	return b, nil
}

// outputs leaves out the lanes that the graph drops, once it has formats for the others.
func (w *walker) outputs() []lane { return w.lanes[:cmp.Or(len(w.graph.Outputs), len(w.lanes))] }

func (w *walker) apply(op ir.Op) {
	a := op.Lanes[0]
	switch op.Kind {
	case ir.Delay:
		w.lanes[a].form, _ = w.sources.accumulate(nil, 1, w.lanes[a].form, op.Blocks)
	case ir.Select:
		chosen := w.add(op.Linear()[0])
		if len(op.When) > 0 && chosen.span.Lo != nil {
			chosen = w.free(chosen.span.Union(w.lanes[a].span))
		}
		w.lanes[a] = chosen
	case ir.Permute:
		ir.Reorder(op, w.lanes)
	case ir.Saturate:
		if span := w.lanes[a].span; !span.Within(op.Limit) {
			w.lanes[a] = w.free(span.Meet(OfFormat(op.Limit)))
		}
	case ir.Recentre:
		w.lanes[a] = w.free(w.lanes[a].span.Add(Range{op.Offset(), op.Offset()}))
	case ir.Wrap:
		if !w.lanes[a].span.Within(op.Limit) {
			w.lanes[a] = w.free(OfFormat(op.Limit))
		}
	default:
		ir.Assign(op.Sums(), w.lanes, w.add)
	}
}

// add returns what a sum writes, with a nil range if that overflows float64.
func (w *walker) add(s ir.Sum) lane {
	base := lane{span: Between(0, 0)}
	if s.Onto {
		base = w.lanes[s.Lane]
	}
	numerators, denominator := exact.CommonDenominator(s.Coefficients())
	result, sum, lost := base.form, Between(0, 0), 0.0
	for i, t := range s.Terms {
		from := w.lanes[t.Lane]
		sum = sum.Add(from.span.Mul(numerators[i]))
		c, isExact := t.Coefficient.Float64()
		if !isExact {
			lost += float64((float64(math.Abs(c)*0x1p-52) + 0x1p-1000) * outward(from.span.Magnitude()))
		}
		if s.Subtract {
			c = -c
		}
		var residue float64
		result, residue = w.sources.accumulate(result, c, from.form, t.Age)
		lost += residue
	}
	var below, above float64
	if !w.linear {
		below, above = roundingError(s.Rounding, denominator)
	}
	if s.Subtract {
		below, above = above, below
	}
	if below+above+lost != 0 {
		lost = float64(lost * grace)
		result = append(result, w.sources.fresh(-up(below, lost), up(above, lost))...)
	}
	span, ok := w.sources.span(result)
	if !ok {
		return lane{}
	}
	if w.errorsOnly {
		return lane{result, span.Add(Between(-1, 1))}
	}
	return lane{result, span.Meet(base.span.Add(sum.Quo(denominator).NegIf(s.Subtract)))}
}

// up returns a + b or a little more, for non-negative a and b.
func up(a, b float64) float64 {
	if b == 0 {
		return a
	}
	return math.Nextafter(a+b, math.Inf(1))
}

// roundingError returns how far below and above a multiple of 1/denominator
// its rounding can lie.
func roundingError(rounding ir.Rounding, denominator *big.Int) (below, above float64) {
	if denominator.BitLen() == 1 {
		return 0, 0
	}
	step := 0.0 // a power of two no larger than 1/denominator, to keep the sums exact
	if bits := new(big.Int).Sub(denominator, big.NewInt(1)).BitLen(); bits < 50 {
		step = math.Ldexp(1, -bits)
	}
	inside := 0.5 // the farthest that a value which is no tie can be
	if denominator.Bit(0) == 0 {
		inside -= step
	}
	switch rounding {
	case ir.Floor:
		return 1 - step, 0
	case ir.Ceil:
		return 0, 1 - step
	case ir.HalfUp:
		return inside, 0.5
	case ir.HalfDown:
		return 0.5, inside
	}
	return 0.5, 0.5
}
