package sim

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/table"
	"github.com/fbhdl/fbhdl/ir"
)

// tabled runs a kernel whose groups differ, a block at a time. A machine for each
// of thousands of rows would take gigabytes.
type tabled struct {
	*ir.Kernel
	steps  []tabledStep
	past   []int64 // each group's delays
	stored int     // for one group
}

type tabledStep func(lanes, past []int64, row int)

// newTabled returns nil if the kernel has no table, or outgrows an int64.
func newTabled(k *ir.Kernel) *tabled {
	if k.Table == nil {
		return nil
	}
	ops, ok := table.Of(k)
	if !ok {
		return nil
	}
	t := &tabled{Kernel: k}
	for _, op := range ops {
		t.steps = append(t.steps, t.step(op))
	}
	t.past = make([]int64, k.Groups*t.stored)
	return t
}

func (t *tabled) run(in []int64) ([]int64, error) {
	if i := firstOutside(t.Inputs(), in); i >= 0 {
		return nil, fmt.Errorf("code %d: %d is outside the kernel's format, %v", i, in[i], t.Inputs()[i%t.Takes])
	}
	blocks, out, lanes := len(in)/t.Takes, in, make([]int64, t.Graph.Channels())
	if t.Gives != t.Takes {
		out = make([]int64, blocks*t.Gives)
	}
	for n := range blocks {
		clear(lanes[copy(lanes, in[n*t.Takes:][:t.Takes]):])
		past, row := t.past[n%t.Groups*t.stored:], t.RowOf(n)
		for _, step := range t.steps {
			step(lanes, past, row)
		}
		copy(out[n*t.Gives:], lanes[:t.Gives])
	}
	return out, nil
}

func (t *tabled) step(op table.Op) tabledStep {
	a := op.Lanes[0]
	switch op.Kind {
	case ir.Permute:
		moved := make([]int64, len(op.From))
		return func(lanes, _ []int64, row int) {
			if op.Columns[0][row] == 0 {
				return
			}
			for i, from := range op.From {
				moved[i] = lanes[from]
			}
			for i, lane := range op.Lanes {
				lanes[lane] = moved[i]
			}
		}
	case ir.Butterfly, ir.Unbutterfly:
		b, shift := op.Lanes[1], 0
		if op.Kind == ir.Unbutterfly {
			if shift = 1; op.Unbiased {
				return func(x, _ []int64, _ int) { x[a], x[b] = halfToOdd(x[a]+x[b]), halfToOdd(x[a]-x[b]) }
			}
		}
		return func(x, _ []int64, _ int) { x[a], x[b] = (x[a]+x[b])>>shift, (x[a]-x[b])>>shift }
	case ir.Saturate:
		lo, hi := limits(op.Limit)
		return func(x, _ []int64, _ int) { x[a] = min(max(x[a], lo), hi) }
	case ir.Wrap:
		lo, hi := limits(op.Limit)
		return func(x, _ []int64, _ int) { x[a] = (x[a]-lo)&(hi-lo) + lo }
	case ir.Delay:
		op.Columns = [][]int64{slices.Repeat([]int64{1}, len(t.Table))}
		return t.sum(op)
	case ir.Lift, ir.Scale:
		return t.sum(op)
	default:
		panic(fmt.Sprintf("sim: a table cannot hold a %v", op.Kind))
	}
}

func (t *tabled) sum(op table.Op) tabledStep {
	s := op.Sums()[0]
	type history struct{ lane, first, depth int }
	var histories []history
	places := make([]int, len(s.Terms)) // in the past, of the terms that look back
	for _, term := range slices.SortedFunc(slices.Values(s.Terms), func(a, b ir.Term) int { return b.Age - a.Age }) {
		if term.Age > 0 && !slices.ContainsFunc(histories, func(h history) bool { return h.lane == term.Lane }) {
			histories, t.stored = append(histories, history{term.Lane, t.stored, term.Age}), t.stored+term.Age
		}
	}
	for _, h := range histories {
		for i, term := range s.Terms {
			if term.Lane == h.lane {
				places[i] = h.first + term.Age - 1
			}
		}
	}
	return func(lanes, past []int64, row int) {
		sum := splitSum{shift: op.Shift}
		for i := range s.Terms {
			x, c := lanes[s.Terms[i].Lane], op.Columns[i][row]
			if s.Terms[i].Age > 0 {
				x = past[places[i]]
			}
			sum.add(x, c)
		}
		for _, h := range histories {
			copy(past[h.first+1:][:h.depth-1], past[h.first:])
			past[h.first] = lanes[h.lane]
		}
		whole := sum.rounded(s.Rounding)
		if s.Subtract {
			whole = -whole
		}
		if s.Onto {
			whole += lanes[s.Lane]
		}
		lanes[s.Lane] = whole
	}
}

// A splitSum multiplies its operands' high and low parts apart, so that no product overflows.
type splitSum struct {
	whole, rest int64
	shift       int
}

func (s *splitSum) add(x, factor int64) {
	s.whole, s.rest = s.whole+x>>s.shift*factor, s.rest+x&(1<<s.shift-1)*factor
}

// rounded returns the sum over 2^shift.
func (s *splitSum) rounded(r ir.Rounding) int64 {
	floor, rest := s.whole+s.rest>>s.shift, s.rest&(1<<s.shift-1)
	if (fraction{rest == 0, cmp.Compare(2*rest, 1<<s.shift), floor < 0, floor&1 == 1}).roundsUp(r) {
		return floor + 1
	}
	return floor
}

// limits returns the ends of a format that fits an int64.
func limits(f ir.Format) (lo, hi int64) {
	if f.Signed {
		return -1 << (f.Bits - 1), 1<<(f.Bits-1) - 1
	}
	return 0, 1<<f.Bits - 1
}

// firstOutside returns the index of the first code outside the formats, which repeat, or -1.
func firstOutside(formats []ir.Format, codes []int64) int {
	for start := 0; start < len(codes); start += len(formats) {
		for lane, f := range formats {
			if lo, hi := limits(f); codes[start+lane] < lo || codes[start+lane] > hi {
				return start + lane
			}
		}
	}
	return -1
}
