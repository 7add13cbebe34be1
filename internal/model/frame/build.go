package frame

import (
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/model/flat"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

// AnyLength stands for every whole number of blocks.
const AnyLength = 0

// Spec is the frames to build a pair for.
type Spec struct {
	Boundary ir.Boundary
	// Length is whole blocks, AnyLength, or for two channels any number.
	Length int
	Sample ir.Format
	// FractionBits are added below the samples' own.
	FractionBits int
	// Unbiased rounds them off with ties to odd.
	Unbiased bool
	// KeptBits are added too, but synthesis leaves them for a later stage to round off.
	KeptBits int
	// Unclipped leaves synthesis without a limit, to be widened.
	Unclipped bool
	// resizable, if set, is the pair to use, and the lengths that the widths must hold for.
	resizable *resizable
	// Reach, if set, is a range narrower than Sample that the samples keep to.
	Reach bounds.Range
}

// Pair is a bank's two kernels, for frames.
type Pair struct {
	Analysis, Synthesis *ir.Kernel
	gains               []bounds.Gain
	way                 way        // the zero value for a lone sample or a periodic frame
	others              []Pair     // at each length of a resizable picture
	bare                *ir.Kernel // Analysis without its fraction bits and its limit
}

// A way is one attempt to keep a ladder inside its frame.
type way struct {
	*aligned
	shortcuts bool
}

func newKernel(g *ir.Graph, channels int, ends ir.Ends) *ir.Kernel {
	own := &ir.Graph{Inputs: slices.Clone(g.Inputs), Ops: slices.Clip(g.Ops), Outputs: slices.Clone(g.Outputs)}
	return &ir.Kernel{Graph: own, Takes: channels, Gives: channels, Groups: 1, Ends: &ends}
}

// A Builder makes the pairs of one ladder, and proves nothing twice.
type Builder struct {
	ladder   *ir.Graph
	ways     map[ir.Boundary][]way
	verdicts map[claim]error
}

// NewBuilder takes a causal, invertible graph.
func NewBuilder(g *ir.Graph) *Builder { return &Builder{g, map[ir.Boundary][]way{}, map[claim]error{}} }

// Pair builds both sides. All subbands get one width.
func (b *Builder) Pair(spec Spec) (Pair, error) {
	var pairs []Pair
	var kernels []*ir.Kernel
	for _, length := range append([]int{spec.Length}, spec.resizable.standIns()...) {
		one := spec
		one.Length = length
		p, err := b.bare(one)
		if err != nil {
			return Pair{}, err
		}
		one.fit(p)
		pairs, kernels = append(pairs, p), append(kernels, p.Analysis)
	}
	p, endless := pairs[0], b.ladder
	if spec.Length == 1 {
		endless = p.Analysis.Graph
	}
	if p.others = pairs[1:]; spec.resizable != nil {
		kernels = kernels[1:] // so that the widths are the same at every size
	}
	var err error
	if p.gains, err = gains(kernels, endless, spec.FractionBits+spec.KeptBits); err != nil {
		return Pair{}, err
	}
	p.bare = newKernel(p.Analysis.Graph, p.Analysis.Takes, *p.Analysis.Ends)
	return p, spec.size(p)
}

// bare returns the ladder and its inverse with their boundary, and no formats of their own.
func (b *Builder) bare(spec Spec) (Pair, error) {
	switch g := b.ladder; {
	case spec.resizable != nil:
		return spec.resizable.copy(), nil
	case spec.Length == 1:
		// A lone sample is its own lowpass, as in JPEG 2000.
		return plainPair(&ir.Graph{Inputs: g.Inputs, Outputs: slices.Repeat([]ir.Format{{Signed: true}}, g.Channels())}), nil
	case spec.Boundary == ir.Periodic && g.Memory() > 0:
		return periodicPair(g), nil
	}
	ways, err := b.waysTo(spec.Boundary)
	if err != nil {
		return Pair{}, err
	}
	var refusal error
	for i, w := range ways {
		if pair, ok := w.pair(flat.StandIns(spec.Length, w.settled()+1, b.ladder.Channels())); ok {
			if refusal = b.proveLossless(pair, i, spec); refusal == nil {
				return pair, nil
			}
		}
	}
	switch {
	case refusal != nil:
		return Pair{}, refusal
	case ways[0].hasSymmetricFilters():
		return Pair{}, ErrHiddenSymmetry
	}
	return Pair{}, ErrNoSymmetry
}

// waysTo returns the attempts at a boundary. The first that loses nothing decides the
// codes at the ends, so new ones go last.
func (b *Builder) waysTo(boundary ir.Boundary) ([]way, error) {
	switch {
	case b.ways[boundary] != nil:
	case boundary == ir.Clamp:
		a, err := clamped(b.ladder)
		if err != nil {
			return nil, err
		}
		b.ways[boundary] = []way{{a, false}}
	default:
		a, err := align(b.ladder)
		if err != nil {
			return nil, err
		}
		wired := a.byWiring()
		b.ways[boundary] = []way{{a, false}, {wired, false}, {a, true}, {wired, true}, {a.termByTerm(), false}}
	}
	return b.ways[boundary], nil
}

func plainPair(g *ir.Graph) Pair {
	return Pair{Analysis: newKernel(g, g.Channels(), ir.Ends{}), Synthesis: newKernel(g.Inverse(), g.Channels(), ir.Ends{})}
}

// periodicPair centres the lowpass on its block, as nearly as whole blocks allow.
func periodicPair(g *ir.Graph) Pair {
	a := newAligned(g, 0, false)
	first, second, m := a.sides[0], a.sides[1], g.Channels()
	lag := min(max((2*m-1-first.centre(first.outputs[0].ref, 0))/(2*m), 0), second.lag)
	return Pair{
		Analysis:  newKernel(g, m, ir.Ends{Lag: lag, WarmUp: g.Memory(), Periodic: true}),
		Synthesis: newKernel(second.graph, m, ir.Ends{Lag: second.lag - lag, WarmUp: second.graph.Memory(), Periodic: true}),
	}
}

// settled is a count of blocks at which a frame's two ends no longer interact.
func (a *aligned) settled() int { return a.reach + 2 }

// pair returns the kernels for frames of each of some lengths.
func (w way) pair(lengths []int) (Pair, bool) {
	a, m := w.aligned, w.sides[0].channels
	var sides [2]*ir.Ends
	var substitutes [2][]substitute
	for i, s := range a.sides {
		sides[i] = &ir.Ends{Lag: s.lag, Settled: a.settled()}
	}
	for _, length := range lengths {
		steps, ok := a.substitutes(length, w.shortcuts)
		if !ok {
			return Pair{}, false
		}
		for i, side := range sides {
			for step, list := range steps[i] {
				for _, sub := range list {
					if !slices.Contains(substitutes[i], sub) {
						substitutes[i], side.Controls = append(substitutes[i], sub), append(side.Controls, nil)
					}
					control, at := slices.Index(substitutes[i], sub), side.MomentAt(step, length, m)
					if !side.IsSet(control, at) {
						side.Controls[control] = append(side.Controls[control], at)
					}
				}
			}
		}
	}
	return Pair{
		Analysis:  newKernel(a.sides[0].weave(substitutes[0]), m, *sides[0]),
		Synthesis: newKernel(a.sides[1].weave(substitutes[1]), m, *sides[1]),
		way:       w,
	}, true
}

// movePoint returns the operations that add fraction bits to lanes, or drop them.
func movePoint(lanes []int, bits int) (ops []ir.Op) {
	for _, lane := range lanes {
		if bits != 0 {
			ops = append(ops, ir.Op{Kind: ir.Scale, Lanes: []int{lane}, Factor: exact.Pow2(bits), Rounding: ir.HalfUp, Source: "arithmetic.fraction_bits"})
		}
	}
	return ops
}

// roundOff returns the operations that end a synthesis by dropping fraction bits.
func roundOff(lanes []int, bits int, unbiased bool) []ir.Op {
	ops := movePoint(lanes, -bits)
	for i := 0; unbiased && i < len(ops); i++ {
		ops[i].Rounding = ir.HalfOdd
	}
	return ops
}

// roundAndClip returns the operations that drop some lanes' fraction bits, and saturate them.
func roundAndClip(lanes, fractionBits int, unbiased bool, limit ir.Format) (ops []ir.Op) {
	for lane := range lanes {
		ops = append(ops, roundOff([]int{lane}, fractionBits, unbiased)...)
		ops = append(ops, ir.Op{Kind: ir.Saturate, Lanes: []int{lane}, Limit: limit, Source: "the input's range"})
	}
	return ops
}

// provenWidth returns the operations that drop the bits that some lanes never reach.
func provenWidth(lanes, bits int) (ops []ir.Op) {
	for lane := range lanes {
		ops = append(ops, ir.Op{Kind: ir.Wrap, Lanes: []int{lane}, Limit: ir.Format{Bits: bits, Signed: true}, Source: "the proven width"})
	}
	return ops
}

// fit gives a bare pair its length and its samples, and ends its synthesis.
func (spec Spec) fit(p Pair) {
	analysis, synthesis, m := p.Analysis.Graph, p.Synthesis.Graph, p.Analysis.Takes
	p.Analysis.Ends.Length, p.Synthesis.Ends.Length = spec.Length, spec.Length
	if p.Analysis.Ends.Periodic && spec.Length%m != 0 {
		shift := max(analysis.Outputs[0].FractionBits, 0) + spec.FractionBits
		p.Analysis.Ends.TailShift, p.Synthesis.Ends.TailShift = shift+spec.KeptBits, -shift
	}
	for lane := range m {
		analysis.Inputs[lane], synthesis.Outputs[lane] = spec.Sample, spec.Sample
		synthesis.Outputs[lane].FractionBits += spec.KeptBits
	}
	if spec.Unclipped {
		synthesis.Ops = append(synthesis.Ops, roundOff(ladder.Span(0, m), spec.FractionBits, spec.Unbiased)...)
		synthesis.Outputs[0].Bits, synthesis.Outputs[0].Signed = bounds.MaxBits, true // a periodic frame's odd code saturates to it
	} else {
		synthesis.Ops = append(synthesis.Ops, roundAndClip(m, spec.FractionBits, spec.Unbiased, spec.Sample)...)
	}
}

// size adds the fraction bits to analysis, and gives the subbands their width.
func (spec Spec) size(p Pair) error {
	if spec.Reach.Lo == nil {
		spec.Reach = bounds.OfFormat(spec.Sample)
	}
	analysis, synthesis, m := p.Analysis.Graph, p.Synthesis.Graph, p.Analysis.Takes
	added, bits := spec.FractionBits+spec.KeptBits, p.reachOfAll(spec.Reach).SignedBits()
	analysis.Ops = slices.Concat(movePoint(ladder.Span(0, m), added), analysis.Ops, provenWidth(m, bits))
	for lane := range m {
		subband := &analysis.Outputs[lane]
		subband.Bits = bits
		subband.FractionBits += spec.Sample.FractionBits + added
		synthesis.Inputs[lane] = *subband
	}
	for _, g := range []*ir.Graph{analysis, synthesis} {
		if _, err := bounds.Of(g); err != nil {
			return err
		}
	}
	return nil
}
