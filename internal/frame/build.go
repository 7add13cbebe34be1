package frame

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/fbhdl/fbhdl/internal/bounds"
	"github.com/fbhdl/fbhdl/internal/exact"
	"github.com/fbhdl/fbhdl/ir"
)

// AnyLength stands for every whole number of blocks.
const AnyLength = 0

// ErrNotLossless says that a symmetric bank's ladder hides its symmetry.
var ErrNotLossless = errors.New("its filters are symmetric, but its steps are not, so the round trip would lose bits at the ends")

// Spec is the frames to build a pair for.
type Spec struct {
	Boundary ir.Boundary
	// Length is whole blocks, AnyLength, or for two channels any number.
	Length int
	Sample ir.Format
	// FractionBits are added below the samples' own.
	FractionBits int
	// Reach, if set, is a range narrower than Sample that the samples keep to.
	Reach bounds.Range
}

// Of returns the pair of a bank with a frame block.
func Of(bank *ir.Bank) (Pair, error) {
	f := bank.Frames
	return New(f.Ladder, Spec{Boundary: f.Boundary, Sample: bank.Analysis.Inputs[0], FractionBits: f.FractionBits})
}

// New builds both sides from a causal, invertible graph. All subbands get one width.
func New(g *ir.Graph, spec Spec) (Pair, error) {
	g = &ir.Graph{Inputs: slices.Repeat([]ir.Format{spec.Sample}, g.Channels()), Ops: g.Ops, Outputs: slices.Clone(g.Outputs)}
	if spec.Reach.Lo == nil {
		spec.Reach = bounds.OfFormat(spec.Sample)
	}
	if spec.Length == 1 {
		// A lone sample is its own lowpass, as in JPEG 2000.
		g.Ops, g.Outputs = nil, slices.Repeat([]ir.Format{{Signed: true}}, g.Channels())
		return spec.finish(g, plainPair(g))
	}
	if spec.Boundary == ir.Periodic && g.Memory() > 0 {
		return spec.finish(g, periodicPair(g))
	}
	a, err := align(g)
	if err != nil {
		return Pair{}, err
	}
	err = ErrNoSymmetry
	wired := a.byWiring()
	for _, attempt := range []struct {
		*aligned
		shortcuts bool
	}{{a, false}, {wired, false}, {a, true}, {wired, true}} {
		pair, ok := attempt.pair(spec.Length, attempt.shortcuts)
		if !ok {
			continue
		}
		if pair, err = spec.finish(g, pair); err != nil {
			return Pair{}, err
		}
		if err = pair.test(a.lengths(spec.Length), spec.Reach); err == nil {
			return pair, nil
		}
	}
	return Pair{}, err
}

func plainPair(g *ir.Graph) Pair {
	return Pair{Analysis: &Side{Graph: g, Channels: g.Channels()}, Synthesis: &Side{Graph: g.Inverse(), Channels: g.Channels()}}
}

// periodicPair centres the lowpass on its block, as nearly as whole blocks allow.
func periodicPair(g *ir.Graph) Pair {
	a := newAligned(g, 0, false)
	first, second, m := a.sides[0], a.sides[1], g.Channels()
	lag := min(max((2*m-1-first.centre(first.outputs[0].ref, 0))/(2*m), 0), second.lag)
	return Pair{
		Analysis:  &Side{Graph: g, Channels: m, Lag: lag, warmUp: g.Memory(), periodic: true},
		Synthesis: &Side{Graph: second.graph, Channels: m, Lag: second.lag - lag, warmUp: second.graph.Memory(), periodic: true},
	}
}

// settled is a count of blocks at which a frame's two ends no longer interact.
func (a *aligned) settled() int { return a.reach + 2 }

// lengths returns frames that between them show every moment of a length.
func (a *aligned) lengths(length int) []int {
	m := a.sides[0].channels
	if length != AnyLength {
		return []int{length - max(Blocks(length, m)-a.settled()-1, 0)*m}
	}
	var lengths []int
	for blocks := a.settled() + 1; blocks > 0; blocks-- {
		lengths = append(lengths, blocks*m)
	}
	return lengths
}

func (a *aligned) pair(length int, shortcuts bool) (Pair, bool) {
	var sides [2]*Side
	var substitutes [2][]substitute
	for i, s := range a.sides {
		sides[i] = &Side{Channels: s.channels, Lag: s.lag, Settled: a.settled()}
	}
	for _, length := range a.lengths(length) {
		steps, ok := a.substitutes(length, shortcuts)
		if !ok {
			return Pair{}, false
		}
		for i, side := range sides {
			for step, list := range steps[i] {
				for _, sub := range list {
					if !slices.Contains(substitutes[i], sub) {
						substitutes[i], side.Controls = append(substitutes[i], sub), append(side.Controls, nil)
					}
					control, at := slices.Index(substitutes[i], sub), side.MomentOf(step, Blocks(length, side.Channels))
					if !side.Set(control, at) {
						side.Controls[control] = append(side.Controls[control], at)
					}
				}
			}
		}
	}
	for i, s := range a.sides {
		sides[i].Graph = s.weave(substitutes[i])
	}
	return Pair{Analysis: sides[0], Synthesis: sides[1]}, true
}

// finish adds the fraction bits and the saturation, and sizes the ports.
func (spec Spec) finish(ladder *ir.Graph, p Pair) (Pair, error) {
	analysis, synthesis, m := p.Analysis.Graph, p.Synthesis.Graph, p.Analysis.Channels
	var refine []ir.Op
	for lane := range m {
		if spec.FractionBits > 0 {
			op := ir.Op{Kind: ir.Scale, Lanes: []int{lane}, Rounding: ir.HalfUp, Source: "arithmetic.fraction_bits"}
			op.Factor = exact.Pow2(spec.FractionBits)
			refine = append(refine, op)
			op.Factor = exact.Pow2(-spec.FractionBits)
			synthesis.Ops = append(synthesis.Ops, op)
		}
		synthesis.Ops = append(synthesis.Ops, ir.Op{Kind: ir.Saturate, Lanes: []int{lane}, Limit: spec.Sample, Source: "the input's range"})
	}
	var err error
	if p.gains, err = gainsOf(ladder, analysis, spec.FractionBits); err != nil {
		return Pair{}, err
	}
	if p.Analysis.periodic && spec.Length%m != 0 {
		shift := max(ladder.Outputs[0].FractionBits, 0) + spec.FractionBits
		p.Analysis.tailShift, p.Synthesis.tailShift = shift, -shift
		if lowpass := p.gains[0].positive; lowpass.Cmp(exact.Pow2(shift)) < 0 {
			lowpass.Set(exact.Pow2(shift))
		}
	}
	analysis.Ops = slices.Concat(refine, analysis.Ops)
	limit := ir.Format{Bits: p.ReachOfAll(spec.Reach).SignedBits(), Signed: true}
	for lane := range m {
		analysis.Ops = append(analysis.Ops, ir.Op{Kind: ir.Wrap, Lanes: []int{lane}, Limit: limit, Source: "the proven width"})
		subband := &analysis.Outputs[lane]
		subband.Bits = limit.Bits
		subband.FractionBits += spec.Sample.FractionBits + spec.FractionBits
		synthesis.Inputs[lane] = *subband
	}
	for _, g := range []*ir.Graph{analysis, synthesis} {
		if _, err := bounds.Of(g); err != nil {
			return Pair{}, err
		}
	}
	return p, nil
}

// test runs random frames there and back.
func (p Pair) test(lengths []int, reach bounds.Range) error {
	const trials = 24
	random, codes := rand.New(rand.NewPCG(2, 2)), new(big.Int).Sub(reach.Hi, reach.Lo)
	codes.Add(codes, big.NewInt(1))
	there, back := NewRunner(p.Analysis), NewRunner(p.Synthesis)
	for _, length := range lengths {
		for range trials {
			signal := make([]*big.Int, length)
			for i := range signal {
				signal[i] = new(big.Int).SetUint64(random.Uint64())
				signal[i].Mod(signal[i], codes).Add(signal[i], reach.Lo)
			}
			subbands, err := there.Run(signal)
			if err == nil {
				subbands, err = back.Run(subbands)
			}
			if err != nil {
				return fmt.Errorf("testing the boundary: %w", err)
			}
			if !slices.EqualFunc(signal, subbands, func(a, b *big.Int) bool { return a.Cmp(b) == 0 }) {
				return ErrNotLossless
			}
		}
	}
	return nil
}
