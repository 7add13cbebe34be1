package lowering

import (
	"cmp"
	"fmt"

	"github.com/fbhdl/fbhdl/internal/lang/spec"
	"github.com/fbhdl/fbhdl/ir"
)

// addFilter appends a channeliser's branches, whose results have some fraction bits.
func (s *sizer) addFilter(stage ir.Stage, fractionBits int) {
	f := stage.Action.(*ir.Filter)
	if f.In = s.at; !f.Clips {
		f.Out = ir.Format{Bits: 1} // for now
	}
	if s.err = cmp.Or(s.err, f.Verify()); s.err != nil {
		return
	}
	if _, s.err = s.proof.Through(f); !f.Clips {
		f.Out = ir.Format{Bits: max(s.proof.Range().SignedBits(), 2), Signed: true, FractionBits: fractionBits}
	}
	s.at, s.stages, s.err = f.Out, append(s.stages, stage), cmp.Or(s.err, f.Verify())
}

// placeChannelSynthesis builds the other side of a channeliser. It is linear for any codes, so its
// words grow on from the subbands'.
func (l *lowering) placeChannelSynthesis() (err error) {
	d, z := l.design, l.design.Chain.Channelizer
	if d.SynthesisChain != nil {
		z = d.SynthesisChain.Channelizer
	}
	if z.OneSided {
		return nil
	}
	if depth := ir.Blocks(len(z.Synthesis.Prototype), z.Synthesis.Hop); depth > spec.MaxBranchTaps {
		return l.reject("hop", "Hop too short for synthesis", fmt.Sprintf(
			`Each sample would be a sum of %d taps, and the limit is %d. Use a longer hop or fewer taps, or give the channelizer sides = "analysis".`, depth, spec.MaxBranchTaps))
	}
	chain, fractionBits := z.Synthesis.Synthesis(d.Precision(), d.Arithmetic.FractionBits)
	s, last := newSizer(chain.Codes, l.forward.Outputs[0]), len(chain.Stages)-1
	fractionBits += s.at.FractionBits
	for _, stage := range chain.Stages[:last] {
		s.add(stage, s.in.FractionBits+d.Arithmetic.FractionBits)
	}
	if f := chain.Stages[last].Action.(*ir.Filter); z.Clips {
		f.Out, f.Clips = l.forward.Inputs[0], true
		if f.Shift += fractionBits; f.Shift < 0 {
			return l.reject("steps", "Gain too high to clip", "A step of one in a subband would move a sample by more than its range. Lower the gain option, or remove clip.")
		}
	}
	s.addFilter(chain.Stages[last], fractionBits)
	l.modulation.Synthesis = &chain.Modulation
	// The channels add up in step only at lags that the two phases allow.
	m, phases := d.Channels, l.modulation.Phase+chain.Modulation.Phase
	middle := (len(chain.Modulation.Prototype)+len(l.modulation.Prototype))/2 - z.Synthesis.Hop
	l.delay = max((max(middle, 0)+phases+m/2)/m*m-phases, (2*m-phases)%m) * chain.Codes / m
	l.backward, err = l.finish(s, nil)
	return err
}
