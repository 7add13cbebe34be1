package chain

import (
	"fmt"

	"github.com/fbhdl/fbhdl/ir"
)

// A Port moves a beat of some codes, at most once in some clocks.
type Port struct{ Codes, Clocks int }

const mostCodes = 128

// Ports returns those of a core, given the one on the samples' side. With a hop the
// subbands' side is wider or faster, to keep up.
func Ports(g *ir.Graph, samples Port) (in, out Port, err error) {
	sampleCodes, subbandCodes := min(len(g.Inputs), len(g.Outputs)), max(len(g.Inputs), len(g.Outputs))
	if samples.Codes&(samples.Codes-1) != 0 || sampleCodes%samples.Codes != 0 {
		return in, out, fmt.Errorf("a beat must hold a power of two that divides the %d codes of a block, not %d; lower hardware.samples_per_clock", sampleCodes, samples.Codes)
	}
	if sampleCodes == subbandCodes {
		return samples, samples, nil
	}
	// The least work for each clock shares most multipliers. Ticks must keep in step with
	// the samples, or the latency would vary.
	var subbands Port
	widest, blockClocks := 2, sampleCodes/samples.Codes*samples.Clocks
	for codes := max(samples.Codes, 2); codes <= mostCodes && subbandCodes%codes == 0; codes *= 2 {
		clocks := min(blockClocks/(subbandCodes/codes), samples.Clocks)
		for clocks > 0 && samples.Clocks%clocks != 0 {
			clocks--
		}
		if widest = codes; clocks > 0 && (subbands.Codes == 0 || codes*subbands.Clocks < subbands.Codes*clocks) {
			subbands = Port{codes, clocks}
		}
	}
	switch {
	case subbands.Codes == 0:
		return in, out, fmt.Errorf("the subbands cannot keep up with this hop: a beat holds a power of two that divides their %d codes, and so at most %d; "+
			"lower hardware.samples_per_clock to %v, or use a longer hop, or channels with more factors of two",
			subbandCodes, widest, ir.Rate{Samples: 1, Clocks: ir.Blocks(subbandCodes/widest, g.Filter().Hop)})
	case len(g.Inputs) > len(g.Outputs):
		return subbands, samples, nil
	}
	return samples, subbands, nil
}

// Spaces reports whether a core must keep its blocks apart, because they take longer to
// leave than to come.
func Spaces(g *ir.Graph, in, out Port) bool {
	return len(g.Outputs)/out.Codes*out.Clocks > len(g.Inputs)/in.Codes*in.Clocks
}
