package sim

import (
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

const (
	// batchBlocks is how many blocks pass through each operation at a time:
	// enough to hide its dispatch, few enough to stay in the cache.
	batchBlocks = 256
	// lanePadding keeps the lanes' buffers from falling on the same cache sets.
	lanePadding = 8
	// narrowBits leaves room in an int64 for one more sum and a rounding bias.
	narrowBits = 61
)

// narrowEngine runs a graph whose every value provably fits an int64.
type narrowEngine struct {
	lo, hi       []int64
	uniform      bool // every lane has the same range
	steps        []func(blocks int)
	entry, lanes [][]int64 // each lane's buffer before and after the operations
	gives        int
	sum, delayed []int64
	memories     [][]int64
}

// newNarrowEngine returns nil if some value might not fit.
func newNarrowEngine(g *ir.Graph) *narrowEngine {
	if !fitsNarrow(g) {
		return nil
	}
	e := &narrowEngine{sum: make([]int64, batchBlocks), delayed: make([]int64, batchBlocks), gives: len(g.Outputs)}
	for _, f := range g.Inputs {
		e.lo, e.hi = append(e.lo, f.Min().Int64()), append(e.hi, f.Max().Int64())
	}
	for range g.Lanes() {
		e.entry = append(e.entry, make([]int64, batchBlocks, batchBlocks+lanePadding))
	}
	e.uniform = slices.Min(e.lo) == slices.Max(e.lo) && slices.Min(e.hi) == slices.Max(e.hi)
	e.lanes = append(e.lanes, e.entry...)
	for _, op := range g.Ops {
		if op.Kind == ir.Permute {
			ir.Reorder(op, e.lanes)
		} else {
			e.steps = append(e.steps, e.step(op))
		}
	}
	return e
}

func fitsNarrow(g *ir.Graph) bool {
	proven, err := bounds.Of(g)
	if err != nil {
		return false
	}
	widest := 0
	note := func(n *big.Int) *big.Int {
		widest = max(widest, n.BitLen())
		return n
	}
	magnitudes := slices.Repeat([]*big.Int{new(big.Int)}, g.Lanes())
	for lane, f := range g.Inputs {
		magnitudes[lane] = note(bounds.OfFormat(f).Magnitude())
	}
	for i, op := range g.Ops {
		terms := productTerms(op)
		numerators, denominator := exact.CommonDenominator(ir.Op{Terms: terms}.Coefficients())
		sum := new(big.Int)
		for j, t := range terms {
			sum.Add(sum, new(big.Int).Mul(note(new(big.Int).Abs(numerators[j])), magnitudes[t.Lane]))
		}
		note(sum)
		note(denominator)
		widest = max(widest, op.Limit.Bits)
		for j, lane := range op.Lanes {
			magnitudes[lane] = note(proven.Written[i][j].Magnitude())
		}
	}
	return widest <= narrowBits
}

// productTerms returns the terms that an operation multiplies, sums and rounds.
func productTerms(op ir.Op) []ir.Term {
	if op.Kind == ir.Scale {
		return op.Sums()[0].Terms
	}
	return op.Terms
}

func (e *narrowEngine) reset() {
	for _, memory := range e.memories {
		clear(memory)
	}
}

// firstOutside returns the index of the first code outside its format, or -1.
func (e *narrowEngine) firstOutside(codes []int64) int {
	if e.uniform && spread(codes, e.lo[0]) <= uint64(e.hi[0]-e.lo[0]) {
		return -1
	}
	lo, hi := e.lo, e.hi[:len(e.lo)]
	for start := 0; start < len(codes); start += len(lo) {
		for lane, code := range codes[start:][:len(lo)] {
			if uint64(code-lo[lane]) > uint64(hi[lane]-lo[lane]) {
				return start + lane
			}
		}
	}
	return -1
}

func (e *narrowEngine) run(dst, src []int64) {
	channels := len(e.lo)
	for len(src) > 0 {
		blocks := min(len(src)/channels, batchBlocks)
		split(e.entry[:channels], src, blocks)
		for _, spare := range e.entry[channels:] {
			clear(spare[:blocks])
		}
		for _, step := range e.steps {
			step(blocks)
		}
		join(dst, e.lanes[:e.gives], blocks)
		src, dst = src[blocks*channels:], dst[blocks*e.gives:]
	}
}
