package rtl

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/chain"
	"github.com/fbhdl/fbhdl/ir"
)

// foldChain takes a graph of stages, which has one engine at every rate.
func foldChain(bank *ir.Bank, side ir.Side) ([]layout, error) {
	h, g := bank.Hardware, bank.Graph(side)
	if err := g.Verify(); err != nil {
		return nil, err
	}
	h.Rate, h.Streams = h.Rate.For(g.Channels()/bank.Parts()), max(h.Streams, 1)
	beat := h.Rate.Samples * bank.Parts()
	if beat > g.Channels() {
		return nil, fmt.Errorf("a transform in stages takes at most a block a clock; set hardware.samples_per_clock to 1")
	}
	return []layout{{
		hardware: h, graph: g, engine: chain.Build, blocks: 1, describe: describeChain(bank, g),
		in: shape{g.Inputs[:beat], bandsOf(h)}, out: shape{g.Outputs[:beat], bandsOf(h)},
	}}, nil
}

// describeChain lists one beat: all lanes have one format.
func describeChain(bank *ir.Bank, g *ir.Graph) func(*Core) []string {
	return func(core *Core) []string {
		in, out := "sample", "subband"
		if core.Side == ir.Synthesis {
			in, out = out, in
		}
		order := "a block's samples and subbands each go in order, the first in the lowest field of the first beat"
		switch m := bank.Modulation; {
		case m == nil || m.Phases != nil:
		case m.Bins != nil:
			order = fmt.Sprintf("the bins go with their digits reversed: %d, %d, %d, %d, ...", m.Bins[0], m.Bins[1], m.Bins[2], m.Bins[3])
		case !bank.Complex:
			order = "the subbands go as X[0], Re X[1], Im X[1], Re X[2], ..., X[N/2]"
		}
		return slices.Concat(
			[]string{
				"Rate     " + rate(g.Channels()/bank.Parts(), core.Hardware), "Order    " + order,
				fmt.Sprintf("Latency  %d clocks; the round trip also lags by %d samples", core.Latency, bank.Delay/bank.Parts()), "", fieldRule,
			},
			fieldTable("s_axis_tdata", in, core.Input, g.Inputs[:len(core.Input)], bank.Parts()),
			fieldTable("m_axis_tdata", out, core.Output, g.Outputs[:len(core.Output)], bank.Parts()))
	}
}
