package frame

import (
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/flat"
	"github.com/fbhdl/fbhdl/internal/model/symbolic"
	"github.com/fbhdl/fbhdl/ir"
)

// A claim is that one attempt's pair returns every frame of one length.
type claim struct {
	attempt, length, fractionBits int
	anyLength                     bool
	boundary                      ir.Boundary
}

// proveLossless shows that synthesis returns every frame of a length, whatever
// its samples and whatever came before and after it.
func (b *Builder) proveLossless(p Pair, attempt int, spec Spec) error {
	there, back := p.Analysis, p.Synthesis
	if len(there.Ends.Controls)+len(back.Ends.Controls)+there.Graph.Memory()+back.Graph.Memory() == 0 {
		return nil // a block transform: each step is undone by its own inverse
	}
	for _, standIn := range slices.Backward(flat.StandIns(spec.Length, p.horizon(), there.Takes)) {
		c := claim{attempt, standIn, spec.FractionBits, spec.Length == AnyLength, spec.Boundary}
		if _, known := b.verdicts[c]; !known {
			b.verdicts[c] = p.proveFrame(standIn, spec.FractionBits)
		}
		if err := b.verdicts[c]; err != nil {
			return err
		}
	}
	return nil
}

// horizon returns the blocks of a frame that stands for every longer one.
func (p Pair) horizon() int {
	there, back := p.Analysis, p.Synthesis
	// What synthesis gives at this step owes nothing to the frame's start. If the frame
	// ends late enough, neither it nor an earlier step owes anything to the end, and a
	// longer frame only repeats it.
	middle := max(flat.Opening(back.Ends), flat.Opening(there.Ends)+there.Graph.Memory()-there.Ends.Lag) + back.Graph.Memory()
	return max(middle+there.Ends.Lag+2, there.Ends.Settled+1)
}

// proveFrame counts on the fraction bits, which can absorb what a boundary loses.
func (p Pair) proveFrame(length, fractionBits int) error {
	there, back := flat.Frame(p.Analysis, length), flat.Frame(p.Synthesis, length)
	there.Ops = slices.Concat(movePoint(there.In, fractionBits), there.Ops)
	back.Ops = append(back.Ops, movePoint(back.Out, -fractionBits)...)
	algebra := symbolic.New()
	samples := algebra.Unknowns(length)
	subbands, err := run(there, algebra, samples)
	if err != nil {
		return err
	}
	returned, err := run(back, algebra, subbands)
	if err != nil {
		return err
	}
	for i := range samples {
		if !algebra.ProveEqual(samples[i], returned[i]) {
			return ErrNotLossless
		}
	}
	return nil
}

func run(f flat.Graph, algebra *symbolic.Algebra, codes []symbolic.Sum) ([]symbolic.Sum, error) {
	lanes := algebra.Unknowns(f.Channels())
	for i, lane := range f.In {
		lanes[lane] = codes[i]
	}
	if err := algebra.Run(f.Graph, lanes); err != nil {
		return nil, err
	}
	results := make([]symbolic.Sum, len(codes))
	for i, lane := range f.Out {
		results[i] = lanes[lane]
	}
	return results, nil
}
