package linearphase

import (
	"math"
	"math/bits"
	"slices"

	"github.com/fbhdl/fbhdl/internal/banks/lattice"
)

type opKind uint8

const (
	lift      opKind = iota // a += c·b, with c a signed power of two
	butterfly               // (a + c·b, a - c·b), with c a power of two
	scale                   // a *= c, which has one or two signed digits; b is a
	swap
	hold // lane a is delayed, or to undo that, lane b; only in a flattened bank
)

// An op is one step of a stage.
type op struct {
	kind opKind
	a, b uint8
	c    float64
}

func isPowerOfTwo(x float64) bool { return math.Float64bits(x)<<12 == 0 }

// exponent returns the j for which 1 ≤ |x|/2^j < 2.
func exponent(x float64) int { return int(math.Float64bits(x)>>52&0x7ff) - 1023 }

func (o op) adders() int {
	switch {
	case o.kind == butterfly:
		return 2
	case o.kind == lift, o.kind == scale && !isPowerOfTwo(o.c):
		return 1
	}
	return 0
}

// A bank is a lattice in the form that the search changes.
type bank struct {
	prefilter bool   // type 2
	stages    [][]op // U0, V0, V1, …
	// fold and overlap are "" for butterflies. Only a search for area changes them.
	fold, overlap lattice.Pairing
}

// The parities of a filter.
const (
	even = iota
	odd
)

// lastParity reports whether a stage is the last to act on the filters of one
// parity, so that changing it leaves all else as it was.
func (b *bank) lastParity(stage int) (parity int, last bool) {
	if b.prefilter || len(b.stages) == 2 {
		return stage, stage < 2
	}
	return odd, stage == len(b.stages)-1
}

// lastStage returns the ops that act last on a parity, if any do.
func (b *bank) lastStage(parity int) []op {
	switch {
	case b.prefilter || len(b.stages) == 2:
		return b.stages[parity]
	case parity == odd:
		return b.stages[len(b.stages)-1]
	}
	return nil
}

func touched(ops []op) (lanes uint32) {
	for _, o := range ops {
		lanes |= 1<<(o.a%maxHalf) | 1<<(o.b%maxHalf)
	}
	return lanes
}

// stageAdders counts a stage with the fold or the overlap that feeds it.
func (b *bank) stageAdders(stage, half int) int {
	adders := 0
	for _, o := range b.stages[stage] {
		adders += o.adders()
	}
	switch {
	case stage < 2:
		return adders + half
	case b.prefilter:
		return adders + 4*bits.OnesCount32(touched(b.stages[stage]))
	}
	return adders + 4*half
}

func (b *bank) adders(half int) int {
	adders := 0
	for stage := range b.stages {
		adders += b.stageAdders(stage, half)
	}
	return adders
}

// set makes b a copy of from, in the memory that b has where that is enough.
func (b *bank) set(from *bank) {
	b.prefilter, b.fold, b.overlap = from.prefilter, from.fold, from.overlap
	if b.stages == nil {
		b.stages = make([][]op, len(from.stages))
	}
	for i, ops := range from.stages {
		b.stages[i] = append(b.stages[i][:0], ops...)
	}
}

func (b *bank) equal(other *bank) bool {
	return b.prefilter == other.prefilter && b.fold == other.fold && b.overlap == other.overlap &&
		slices.EqualFunc(b.stages, other.stages, slices.Equal)
}

// roomyBank returns a bank whose stages can take any ladder without growing.
func (m *model) roomyBank() bank {
	b := bank{stages: make([][]op, m.blocks+1)}
	for i := range b.stages {
		b.stages[i] = m.roomyStage()
	}
	return b
}

func (m *model) roomyStage() []op { return make([]op, 0, m.maxOps+2) }
