package frame

import (
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/ir"
)

// maxCascade is the most levels that are proven as one. The work doubles with each.
const maxCascade = 8

// narrowAnalysis gives each pass only the bits that some picture can reach. So far each
// has assumed the worst of the one before, which costs about a bit a level. The linear
// part of a coefficient is the product of a gain along each axis, through all the levels.
// Only the rounding errors are still taken a pass at a time.
func (pl *planner) narrowAnalysis() error {
	if len(pl.levels) < 2 || len(pl.levels) > maxCascade || pl.picture.Channels > 2 || pl.Resizable || pl.Boundary == ir.Periodic {
		return nil
	}
	var cascades [2][][]bounds.Gain
	for a := range cascades {
		var err error
		if cascades[a], err = pl.cascadeAlong(ir.Axis(a)); err != nil {
			return err
		}
	}
	var lowpass [2][]bounds.Gain // along each axis, as far as the passes have gone
	samples, lowpassError, in := pl.reach, bounds.Between(0, 0), 0
	for index, l := range pl.levels {
		channels, anyError := lowpass, lowpassError
		for _, p := range l.passes {
			samples, channels[p.axis] = samples.Shift(p.spec.FractionBits+p.spec.KeptBits), cascades[p.axis][index]
			lowpass[p.axis] = channels[p.axis][:1]
			anyError, lowpassError = p.reachOfAll(anyError), p.gains[0].Reach(lowpassError)
			in = p.narrow(in, throughBoth(channels, samples).Add(anyError).SignedBits())
		}
		in = min(in, throughBoth(lowpass, samples).Add(lowpassError).SignedBits())
	}
	return nil
}

// cascadeAlong works on a shorter signal with the same ends at every level.
func (pl *planner) cascadeAlong(a ir.Axis) ([][]bounds.Gain, error) {
	var kernels []*ir.Kernel
	span, blocks := 1, 0
	for _, l := range pl.levels {
		for _, p := range l.passes {
			if p.axis == a {
				// The finer levels together reach no further than the coarsest.
				kernels, span, blocks = append(kernels, p.bare), span*p.bare.Takes, max(blocks, 2*p.horizon())
			}
		}
	}
	length := pl.levels[0].Along(a)
	return bounds.Cascade(kernels, length-max(length/span-blocks, 0)*span)
}

// throughBoth returns what samples can become in any of some channels along each axis.
func throughBoth(channels [2][]bounds.Gain, samples bounds.Range) bounds.Range {
	for _, gains := range channels {
		if gains != nil {
			samples = Pair{gains: gains}.reachOfAll(samples)
		}
	}
	return samples
}

// narrow limits an analysis kernel's widths, and returns that of its results. An input
// width of 0 leaves that.
func (p Pair) narrow(in, out int) int {
	g, m := p.Analysis.Graph, p.Analysis.Takes
	out = min(out, g.Outputs[0].Bits)
	for lane := range m {
		if g.Outputs[lane].Bits = out; in > 0 {
			g.Inputs[lane].Bits = min(in, g.Inputs[lane].Bits)
		}
	}
	g.Ops = slices.Concat(g.Ops[:len(g.Ops)-m], provenWidth(m, out))
	return out
}
