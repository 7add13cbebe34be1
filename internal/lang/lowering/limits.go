package lowering

import (
	"fmt"

	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/ir"
)

// Each size is legal alone, so these bound their products, which are what later
// passes pay for. docs/language.md states them.
const (
	maxOperations  = 1 << 18
	maxStoredCodes = 1 << 17 // in the delays of one side
	maxProofWork   = 1 << 27
	maxFrameMemory = 64 // blocks
	maxFrameWork   = 1 << 25
)

func (l *lowering) tooManyOperations() error {
	return l.reject("steps", "Ladder too long", fmt.Sprintf("It has more than %d operations. Use fewer steps or shorter coefficients.", maxOperations))
}

// checkSize refuses a causal graph that would take minutes or gigabytes.
func (l *lowering) checkSize(g *ir.Graph) error {
	stored, delays, terms := 0, 0, 0
	for _, op := range g.Ops {
		oldest := op.Blocks
		for _, t := range op.Terms {
			oldest = max(oldest, t.Age)
			delays += min(t.Age, 1)
		}
		stored, delays, terms = stored+oldest, delays+min(op.Blocks, 1), terms+max(len(op.Terms), 1)
	}
	channels, blocks := g.Channels(), g.Memory()+1
	filters := len(g.Outputs)
	if l.tree != nil && channels == l.lanes && !l.design.Transmultiplexer {
		filters = len(l.tree.Bands)
	}
	// A lane's range depends on the rounding errors before it, at each age that
	// some path gives them.
	ages := min(blocks, 1<<min(delays, 20))
	switch copies := l.design.Hardware.Rate.Samples / channels; {
	case stored > maxStoredCodes:
		return l.reject("steps", "Too much delay",
			fmt.Sprintf("A core would store %d codes, and the limit is %d. Shorten the delays and the taps' offsets.", stored, maxStoredCodes))
	case filters*channels*blocks > measure.MaxTaps:
		return l.reject("steps", "Filters too long",
			fmt.Sprintf("%d filters of %d taps pass the limit of %d taps in all. Use shorter delays, or fewer channels or levels.", filters, channels*blocks, measure.MaxTaps))
	case terms*(len(g.Ops)/g.Lanes())*ages > maxProofWork:
		return l.reject("steps", "Ladder too long",
			fmt.Sprintf("Proving the widths of %d operations on %d lanes, over %d blocks, would take too long. Use fewer steps.", len(g.Ops), channels, blocks))
	case terms*copies > maxOperations:
		return l.reject("hardware.samples_per_clock", "Rate too high",
			fmt.Sprintf("%d copies of this ladder pass %d operations. The fastest rate that can be met is %d.", copies, maxOperations, max(maxOperations/terms, 1)*channels))
	case l.design.Frames.Boundary != "" && (l.tree == nil || g.Channels() < l.lanes || l.design.Frames.Boundary == ir.Periodic) && (blocks > maxFrameMemory || terms*channels*blocks > maxFrameWork):
		return l.reject("steps", "Too long for frames",
			fmt.Sprintf("These filters span %d blocks of %d. With an image or a frame block, use shorter filters, of at most %d blocks, or fewer channels.", blocks, channels, maxFrameMemory))
	}
	return nil
}
