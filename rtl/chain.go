package rtl

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/chain"
	"github.com/fbhdl/fbhdl/ir"
)

// foldChain takes a graph of stages, which has one engine at every rate.
func foldChain(bank *ir.Bank, g *ir.Graph) ([]layout, error) {
	h := bank.Hardware
	if err := g.Verify(); err != nil {
		return nil, err
	}
	h.Rate, h.Streams = h.Rate.For(min(len(g.Inputs), len(g.Outputs))/bank.Parts()), max(h.Streams, 1)
	in, out, err := chain.Ports(g, chain.Port{Codes: h.Rate.Samples * bank.Parts(), Clocks: h.Rate.Clocks})
	if err != nil {
		return nil, err
	}
	return []layout{{
		hardware: h, graph: g, engine: chain.Build(in, out), blocks: 1, describe: describeChain(bank, g), mayBeBusy: chain.Spaces(g, in, out),
		in: shape{g.Inputs[:in.Codes], bandsOf(h)}, out: shape{g.Outputs[:out.Codes], bandsOf(h)}, inRate: ir.Rate{Samples: in.Codes / bank.Parts(), Clocks: in.Clocks},
	}}, nil
}

// withChain adds a chain of stages to the layouts of a flat graph, if it has one that suits
// the rate. With DSP blocks that replaces the digit-serial engine, which cannot use them.
func withChain(layouts []layout, bank *ir.Bank, side ir.Side) []layout {
	var g *ir.Graph
	if bank.Regular != nil {
		g = bank.Regular.Graph(side)
	} else if bank.NoInverse && bank.Hardware.DSP {
		g = chain.OfPair(bank.Graph(side))
	}
	if g == nil {
		return layouts
	}
	chains, err := foldChain(bank, g)
	if err != nil {
		return layouts
	}
	l := layouts[0]
	if l.graph, l.engine = g, chains[0].engine; bank.Hardware.DSP {
		layouts = layouts[1:]
	}
	return append(layouts, l)
}

func describeTaps(bank *ir.Bank, core *Core) []string {
	f, m := bank.Graph(core.Side).Filter(), bank.Modulation
	if core.Taps == nil {
		return nil
	}
	if core.Side == ir.Synthesis {
		m = m.Synthesis
	}
	return []string{
		fmt.Sprintf("Taps     s_axis_taps takes sets of %d, h[0] first, each signed, %d bits, with %d fraction bits.", len(f.Taps), f.TapBits, m.TapFractionBits),
		"         A set applies to the blocks whose last beat follows its last tap. The next waits for such a block.",
	}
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
		case m.Bins != nil && m.Hop > 0:
			order = fmt.Sprintf("the subbands go from the lowest frequency up, with DC at place %d", len(m.Bins)/2)
		case m.Bins != nil:
			order = fmt.Sprintf("the bins go with their digits reversed: %d, %d, %d, %d, ...", m.Bins[0], m.Bins[1], m.Bins[2], m.Bins[3])
		case !bank.Complex:
			order = "the subbands go as X[0], Re X[1], Im X[1], Re X[2], ..., X[N/2]"
		}
		return slices.Concat(
			[]string{
				"Rate     " + rate(min(len(g.Inputs), len(g.Outputs))/bank.Parts(), core.Hardware), "Order    " + order,
				fmt.Sprintf("Latency  %d clocks; the round trip also lags by %d samples", core.Latency, bank.Delay/bank.Parts()),
			},
			describeTaps(bank, core), []string{"", fieldRule},
			fieldTable("s_axis_tdata", in, core.Input, g.Inputs[:len(core.Input)], bank.Parts()),
			fieldTable("m_axis_tdata", out, core.Output, g.Outputs[:len(core.Output)], bank.Parts()))
	}
}
