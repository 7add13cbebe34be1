package bounds

import (
	"errors"
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/flat"
	"github.com/fbhdl/fbhdl/ir"
)

// A Gain bounds one output of a kernel with ends, at the worst place in any frame.
// That is tighter than its graph's ranges, which forget correlations at each Select.
type Gain struct {
	// Response holds the linear response to a probe. So its ends stand for the sums
	// of the negative and of the positive taps.
	Response Range
	Rounding *big.Int
}

var probe = ir.Format{Bits: 44}

// Gains returns those of a kernel's outputs, in every frame and in an endless graph.
// Each Response lacks the fraction at its ends. Wrapping a signal round only adds
// taps to one another, so without controls the endless graph is the worst place.
func Gains(k *ir.Kernel, endless *ir.Graph) ([]Gain, error) {
	rounding, err := Errors(k.Graph)
	if err != nil {
		return nil, err
	}
	var gains []Gain
	var block []int
	for lane := range k.Gives {
		gains, block = append(gains, Gain{Between(0, 0), rounding[lane]}), append(block, lane)
	}
	for _, f := range append(framesOf(k), flat.Graph{Graph: endless, Out: block}) {
		linear, err := Linear(&ir.Graph{Inputs: slices.Repeat([]ir.Format{probe}, f.Channels()), Ops: f.Ops})
		if err != nil {
			return nil, err
		}
		for i, lane := range f.Out {
			gains[i%k.Gives].Response = gains[i%k.Gives].Response.Union(linear.Outputs[lane])
		}
	}
	return gains, nil
}

// framesOf returns frames that show every place of a kernel with controls.
func framesOf(k *ir.Kernel) (frames []flat.Graph) {
	if e := k.Ends; len(e.Controls) > 0 {
		for _, length := range flat.StandIns(e.Length, max(flat.Opening(e)+k.Graph.Memory()+2, e.Settled+1), k.Takes) {
			frames = append(frames, flat.Frame(k, length))
		}
	}
	return frames
}

// InFrames returns the ranges of the results of a kernel with ends, at the worst place
// in any frame, from those of its block.
func InFrames(k *ir.Kernel, block Pattern) (Pattern, error) {
	if len(k.Ends.Controls) == 0 {
		worst, err := endless(k, block)
		if err == nil && k.Ends.Periodic && k.Ends.Length%k.Takes != 0 {
			worst[0] = worst[0].Union(block[0].Shift(k.Ends.TailShift).Meet(OfFormat(k.Graph.Outputs[0])))
		}
		return worst, err
	}
	if slices.ContainsFunc(k.Graph.Ops, func(op ir.Op) bool {
		return len(op.When) > 0 && (op.When[0] < k.Takes || op.When[0] >= k.Takes+len(k.Ends.Controls))
	}) {
		return nil, errors.New("a kernel with ends may branch only on its controls")
	}
	worst := slices.Repeat(Pattern{Between(0, 0)}, k.Gives)
	for _, f := range framesOf(k) {
		inputs := slices.Repeat(block.folded(1), f.Channels())
		for i, lane := range f.In {
			inputs[lane] = block[i%k.Takes]
		}
		proven, err := from(&ir.Graph{Inputs: f.Inputs, Ops: f.Ops}, inputs)
		if err != nil {
			return nil, err
		}
		for i, lane := range f.Out {
			worst[i%k.Gives] = worst[i%k.Gives].Union(proven.Outputs[lane])
		}
	}
	return worst, nil
}

// WithTail returns a gain that also holds the code that passes a periodic frame by.
func (g Gain) WithTail(k *ir.Kernel) Gain {
	if k.Ends.Periodic && k.Ends.Length%k.Takes != 0 {
		g.Response = g.Response.Union(OfFormat(probe).Shift(max(k.Ends.TailShift, 0)))
	}
	return g
}

// Reach returns the output's range when the samples lie in a range that holds zero.
func (g Gain) Reach(samples Range) Range {
	reach := samples.Mul(g.Response.Hi).Add(samples.Mul(g.Response.Lo))
	return Range{reach.Lo.Quo(reach.Lo, probe.Max()), reach.Hi.Quo(reach.Hi, probe.Max())}.Widened(g.Rounding)
}
