package frame

import (
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	tiers "github.com/fbhdl/fbhdl/internal/model/cascade"
	"github.com/fbhdl/fbhdl/ir"
)

// Tree returns the stages of frames of one dimension that have several levels, and its
// two sides with the levels apart. tree lacks only its kernels, and endless is its
// analysis of a signal without end. Each level mirrors its own signal.
func Tree(f ir.Frames, tree tiers.Tree, endless *ir.Graph) (stages *ir.Stages, analysis, synthesis *ir.Cascade, err error) {
	builder, sample, m := NewBuilder(f.Ladder), endless.Inputs[0], f.Ladder.Channels()
	spec := Spec{Boundary: f.Boundary, Sample: sample, FractionBits: f.FractionBits, Unbiased: f.Unbiased, Unclipped: true, Reach: bounds.OfFormat(sample)}
	subband, inverse := ir.Format{Signed: true}, tree.Reversed()
	for i := range tree.Levels {
		pair, err := builder.Pair(spec)
		if err != nil {
			return nil, nil, nil, err
		}
		// The formats say as much as the limits that end the kernel, and let the levels share it.
		g, next := pair.Analysis.Graph, bounds.Between(0, 0)
		g.Ops = g.Ops[:len(g.Ops)-m]
		for channel, gain := range pair.gains {
			reach := gain.Reach(spec.Reach)
			g.Outputs[channel].Bits, subband.Bits = reach.SignedBits(), max(subband.Bits, reach.SignedBits())
			if channel == 0 || len(tree.Levels[1].Signals) > 1 {
				next = next.Union(reach)
			}
		}
		tree.Levels[i].Kernel, inverse.Levels[len(tree.Levels)-1-i].Kernel = pair.Analysis, pair.Synthesis
		spec.Reach, spec.Sample, spec.FractionBits = next, ir.Format{Bits: next.SignedBits(), Signed: true}, 0
	}
	for _, level := range inverse.Levels {
		g := level.Kernel.Graph
		g.Ops = append(g.Ops, roundAndClip(m, 0, false, subband)...)
		for lane := range m {
			g.Inputs[lane], g.Outputs[lane] = subband, subband
		}
	}
	through := func(in, out ir.Format, ops ...ir.Op) *ir.Graph {
		return &ir.Graph{Inputs: []ir.Format{in}, Ops: ops, Outputs: []ir.Format{out}}
	}
	analysis, forward, err := tiers.Frames(tree, through(sample, sample), through(subband, subband))
	if err != nil {
		return nil, nil, nil, err
	}
	synthesis, backward, err := tiers.Frames(inverse, through(subband, subband), through(subband, sample, roundAndClip(1, 0, false, sample)...))
	if err != nil {
		return nil, nil, nil, err
	}
	for lane, format := range endless.Outputs {
		forward.Graph.Outputs[lane].FractionBits, backward.Graph.Inputs[lane].FractionBits = format.FractionBits, format.FractionBits
	}
	return &ir.Stages{Analysis: forward.Alone(), Synthesis: backward.Alone(), For: f}, analysis, synthesis, nil
}
