package rtl

import (
	"errors"
	"fmt"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/pipeline"
	"github.com/fbhdl/fbhdl/internal/hw/sequencer"
	"github.com/fbhdl/fbhdl/internal/hw/serial"
	"github.com/fbhdl/fbhdl/internal/hw/stages"
	"github.com/fbhdl/fbhdl/ir"
)

// foldedEngines take less than a block a clock.
var foldedEngines = []engine.Engine{serial.Build, sequencer.Build}

var errPeriodic = errors.New(`a periodic boundary makes a frame's first results depend on its last samples, ` +
	`so a core would need a frame buffer; use a linear-phase bank with boundary = "symmetric", or run this design with fbhdl sim`)

func needsBackpressure(why string) error {
	return fmt.Errorf("%s, and must stop its input meanwhile; leave hardware.backpressure on", why)
}

// fold returns the ways to run one side's program at the bank's rate.
func fold(bank *ir.Bank, side ir.Side) ([]layout, error) {
	p := bank.Program(side)
	if p == nil {
		return nil, fmt.Errorf("the bank has no %s side", side)
	}
	if g := bank.Graph(side); bank.Part != nil {
		return foldParts(bank, side)
	} else if g != nil && g.Stages != nil {
		return foldChain(bank, bank.Graph(side))
	}
	if err := p.Verify(); err != nil {
		return nil, err
	}
	switch kernels := p.Kernels(); {
	case p.Periodic():
		return nil, errPeriodic
	case bank.IsSquare():
		return foldSquare(bank, side)
	case bank.Picture() != nil:
		return foldPicture(bank, side)
	case len(p.Stages) == 1 && len(kernels) == 1 && kernels[0].Table == nil:
		return foldKernel(bank, side, kernels[0])
	}
	return nil, stages.ErrShape
}

// foldKernel takes a lone kernel, whose groups are the streams that tid names.
func foldKernel(bank *ir.Bank, side ir.Side, k *ir.Kernel) ([]layout, error) {
	h, g := bank.Hardware, k.Graph
	h.Rate, h.Streams = h.Rate.For(k.Takes), k.Groups
	with := func(build engine.Engine, g *ir.Graph, in, out int) layout {
		return layout{
			hardware: h, graph: g, engine: build, blocks: max(in/k.Takes, 1), describe: describeStream(bank, k),
			in: shape{g.Inputs[:in], bandsOf(h)}, out: shape{g.Outputs[:out], bandsOf(h)},
		}
	}
	switch beat := h.Rate.Samples; {
	case k.Ends != nil:
		return foldFrames(bank, side, k)
	case len(g.Inputs) != len(g.Outputs):
		return foldHop(bank, side, k)
	case k.Takes != g.Channels() || k.Gives != g.Channels():
		if beat != k.Takes {
			return nil, fmt.Errorf("this kernel takes a block a beat; set hardware.samples_per_clock to %d", k.Takes)
		}
		return []layout{with(stages.Blocks(k), g, k.Takes, k.Gives)}, nil
	case beat >= k.Takes:
		wide, err := unrolled(g, beat/k.Takes)
		if err != nil {
			return nil, err
		}
		return []layout{with(pipeline.Build, wide, beat, beat)}, nil
	default:
		var layouts []layout
		for _, build := range foldedEngines {
			layouts = append(layouts, with(build, inTurns(g, beat), beat, beat))
		}
		return withChain(withLevelsShared(layouts, bank.Cascade(side)), bank, side), nil
	}
}
