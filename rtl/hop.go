package rtl

import (
	"fmt"

	"github.com/fbhdl/fbhdl/internal/hw/pipeline"
	"github.com/fbhdl/fbhdl/internal/hw/regear"
	"github.com/fbhdl/fbhdl/ir"
)

// Pace is how blocks pass a core's ports at the full rate. The ports differ only with a hop.
type Pace struct {
	// InBeats and OutBeats count those of a block, or are 1 if a beat holds several.
	InBeats, OutBeats int
	// InClocks is the fewest clocks from one input beat to the next, and BlockClocks from
	// one block's first to the next one's. Without backpressure the source must keep to both.
	InClocks, BlockClocks int
}

// InRest returns the clocks that a block takes beyond those of its input beats.
func (p Pace) InRest() int { return p.BlockClocks - p.InBeats*p.InClocks }

func (l layout) pace(bank *ir.Bank, side ir.Side) Pace {
	g := bank.Graph(side)
	if g == nil || bank.IsImage() {
		return Pace{}
	}
	p := Pace{InBeats: ir.Blocks(len(g.Inputs), len(l.in.formats)), OutBeats: ir.Blocks(len(g.Outputs), len(l.out.formats)), InClocks: l.fed().Rate.Clocks}
	if p.BlockClocks = p.InBeats * l.hardware.Rate.Clocks; side == ir.Synthesis {
		p.BlockClocks = p.OutBeats * l.hardware.Rate.Clocks
	}
	return p
}

// fed returns the hardware as the input port sees it.
func (l layout) fed() ir.Hardware {
	h := l.hardware
	if l.inRate != (ir.Rate{}) {
		h.Rate = l.inRate
	}
	return h
}

// foldHop takes a lone kernel whose blocks of samples are shorter than those of subbands.
func foldHop(bank *ir.Bank, side ir.Side, k *ir.Kernel) ([]layout, error) {
	h, hop, channels := bank.Hardware, min(k.Takes, k.Gives), max(k.Takes, k.Gives)
	h.Rate, h.Streams = h.Rate.For(hop), k.Groups
	l := layout{hardware: h, engine: pipeline.Build, blocks: max(h.Rate.Samples/hop, 1), describe: describeStream(bank, k)}
	if h.Rate.Samples >= hop && h.Rate.Clocks == 1 {
		wide, err := unrolled(k.Graph, l.blocks)
		l.graph, l.in, l.out = wide, shape{wide.Inputs, bandsOf(h)}, shape{wide.Outputs, bandsOf(h)}
		return []layout{l}, err
	}
	samples, subbands := regear.Port{Codes: hop, Rate: h.Rate}, regear.Port{Codes: channels, Rate: h.Rate.Subbands(hop, channels)}
	l.graph = inTurns(regear.Squared(k.Graph), subbands.Rate.Samples)
	around, in, out := regear.Analysis, samples, subbands
	if side == ir.Synthesis {
		around, in, out, l.mayBeBusy = regear.Synthesis, subbands, samples, true
	}
	l.in, l.out, l.inRate = shape{l.graph.Inputs[:in.Rate.Samples], bandsOf(h)}, shape{l.graph.Outputs[:out.Rate.Samples], bandsOf(h)}, in.Rate
	engines := foldedEngines
	if subbands.Rate.Samples == channels {
		engines = append(engines[:0:0], pipeline.Build)
	}
	var layouts []layout
	for _, build := range engines {
		l.engine = around(build, samples, subbands)
		layouts = append(layouts, l)
	}
	return layouts, nil
}

// describeHop says how the subbands keep up with the samples, if they are more.
func describeHop(bank *ir.Bank, core *Core) []string {
	if bank.Hop == 0 {
		return nil
	}
	p, beats, rule := core.Pace, core.Pace.OutBeats, "they leave in a burst for each block"
	if core.Side == ir.Synthesis {
		beats, rule = p.InBeats, fmt.Sprintf("beats are %d or more clocks apart, and blocks start %d or more apart", p.InClocks, p.BlockClocks)
		if !core.Hardware.Backpressure {
			rule += ", which the source must see to"
		}
	}
	return []string{fmt.Sprintf("Hop      %d samples for each block of %d subbands, which takes %d beats;", bank.Hop, len(bank.Analysis.Outputs)/bank.Parts(), beats), "         " + rule}
}
