package ir

import (
	"math/big"
	"slices"
)

// Kind names an operation.
type Kind int

// The kinds of operation. a is Lanes[0], b is Lanes[1], and R rounds to an
// integer. Each has a row in the table of kinds.go.
const (
	Lift        Kind = iota // a += R(Σ terms), or a -= R(Σ terms)
	Butterfly               // a, b = a + b, a - b
	Unbutterfly             // a, b = ⌊(a + b)/2⌋, ⌊(a - b)/2⌋
	Scale                   // a = R(Factor·a)
	Delay                   // a = a, Blocks blocks ago
	Permute                 // Lanes[i] = From[i], all at once
	Saturate                // a = the nearest code that Limit holds
	Wrap                    // a = the low bits of a, read as Limit
	Select                  // a = ⌊Σ terms⌋ if every When lane is non-zero; it has no inverse
	Recentre                // a ± half of Limit's range, which moves that onto the format of the other sign; only at a port
	Fir                     // a = R(Σ terms), which may read a; it has no inverse
)

// Term is Coefficient times the code that Lane held Age blocks ago.
type Term struct {
	Lane        int
	Age         int
	Coefficient *big.Rat
}

// Op is one operation on codes. Only the fields of its Kind are set.
type Op struct {
	Kind     Kind
	Lanes    []int    // the lanes written
	Terms    []Term   // Lift, Select, Fir
	When     []int    // Select
	Subtract bool     // Lift
	Factor   *big.Rat // Scale
	Rounding Rounding // Lift, Scale, Fir
	// Unbiased has a Butterfly or a Scale undone with ties to odd, and an Unbutterfly
	// round so.
	Unbiased bool
	Blocks   int    // Delay
	From     []int  // Permute
	Limit    Format // Saturate, Wrap, Recentre; FractionBits is unused
	Source   string // the design's step, for comments
}

// Graph is one direction of a bank. For each block, lane i starts as input i,
// the operations run in order, and lane k is output k. Every lane is zero
// before the first block.
type Graph struct {
	Inputs  []Format
	Ops     []Op
	Outputs []Format
	// Spare counts the lanes after the inputs, which start each block as zero. With
	// them, or with lanes that are dropped, a block may change its length.
	Spare int
	// Excerpt marks the graphs of a picture's bank. They show one level in one
	// dimension, which no core computes; Bank.Program has the whole.
	Excerpt bool
	// Stages, if set, stands in for Ops, which would be too many: a chain of kernels
	// and reorderings whose period is one block. Flat writes it out.
	Stages *Program
}

// Channels returns the codes of a block that goes in.
func (g *Graph) Channels() int { return len(g.Inputs) }

// Lanes counts the inputs and the spare lanes.
func (g *Graph) Lanes() int { return len(g.Inputs) + g.Spare }

// Memory returns how many blocks after an input the outputs can still depend
// on it: the number of zero blocks that flush the graph.
func (g *Graph) Memory() int {
	if g.Stages != nil {
		return g.Stages.memory()
	}
	reach := make([]int, g.Lanes())
	for _, op := range g.Ops {
		Assign(op.Linear(), reach, func(s Sum) (blocks int) {
			if s.Onto || len(op.When) > 0 {
				blocks = reach[s.Lane]
			}
			for _, lane := range op.When {
				blocks = max(blocks, reach[lane])
			}
			for _, t := range s.Terms {
				blocks = max(blocks, reach[t.Lane]+t.Age)
			}
			return blocks
		})
	}
	longest := 0
	for _, blocks := range reach {
		longest = max(longest, blocks)
	}
	return longest
}

// Moved returns the operation on other lanes. locate says where a lane is that was
// some blocks ago, and how old it is there.
func (op Op) Moved(locate func(lane, age int) (at, newAge int)) Op {
	op.Lanes, op.From, op.When, op.Terms = slices.Clone(op.Lanes), slices.Clone(op.From), slices.Clone(op.When), slices.Clone(op.Terms)
	for _, lanes := range [][]int{op.Lanes, op.From, op.When} {
		for i, lane := range lanes {
			lanes[i], _ = locate(lane, 0)
		}
	}
	for i, t := range op.Terms {
		op.Terms[i].Lane, op.Terms[i].Age = locate(t.Lane, t.Age)
	}
	return op
}

// Reorder applies a Permute to a slice that holds something for each lane.
func Reorder[T any](op Op, lanes []T) {
	moved := make([]T, len(op.From))
	for i, from := range op.From {
		moved[i] = lanes[from]
	}
	for i, lane := range op.Lanes {
		lanes[lane] = moved[i]
	}
}

// Coefficients returns the coefficient of each of a Lift's terms.
func (op Op) Coefficients() []*big.Rat {
	coefficients := make([]*big.Rat, len(op.Terms))
	for i, t := range op.Terms {
		coefficients[i] = t.Coefficient
	}
	return coefficients
}
