package rtl

import (
	"errors"
	"fmt"

	"github.com/fbhdl/fbhdl/internal/engine"
	"github.com/fbhdl/fbhdl/internal/netlist"
	"github.com/fbhdl/fbhdl/internal/pipeline"
	"github.com/fbhdl/fbhdl/internal/sequencer"
	"github.com/fbhdl/fbhdl/internal/serial"
	"github.com/fbhdl/fbhdl/ir"
)

// foldedEngines take less than a block a clock. The smallest result wins.
var foldedEngines = []engine.Engine{serial.Build, sequencer.Build}

// Build returns the core for one side of a bank.
func Build(bank *ir.Bank, side ir.Side) (*Core, error) {
	core, err := smallest(bank, side)
	if err != nil {
		return nil, fmt.Errorf("building %s_%s: %w", bank.Name, side, err)
	}
	return core, nil
}

func smallest(bank *ir.Bank, side ir.Side) (*Core, error) {
	g, h := bank.Graph(side), bank.Hardware
	if err := g.Verify(); err != nil {
		return nil, err
	}
	h.Rate, h.Streams = h.Rate.For(g.Channels()), max(h.Streams, 1)
	if h.Rate.Samples >= g.Channels() {
		return assemble(bank, side, unroll(g, h.Rate.Samples/g.Channels()), h, pipeline.Build)
	}
	var best *Core
	for _, build := range foldedEngines {
		core, err := assemble(bank, side, inTurns(g, h.Rate.Samples), h, build)
		switch {
		case errors.Is(err, engine.ErrUnsuited):
		case err != nil:
			return nil, err
		case best == nil || core.Netlist.Cells() < best.Netlist.Cells():
			best = core
		}
	}
	if best == nil {
		return nil, fmt.Errorf("no structure takes %v samples a clock; set hardware.samples_per_clock to %d", h.Rate, g.Channels())
	}
	return best, nil
}

// assemble puts an engine between the ports.
func assemble(bank *ir.Bank, side ir.Side, g *ir.Graph, h ir.Hardware, build engine.Engine) (*Core, error) {
	core := &Core{
		Module: bank.Name + "_" + string(side), Side: side, Hardware: h,
		Input: newBus(g.Inputs[:h.Rate.Samples]), Output: newBus(g.Outputs[:h.Rate.Samples]),
	}
	m := &netlist.Module{Name: core.Module, ResetLow: h.Reset.ActiveLow(), ResetAsync: h.Reset.Asynchronous()}
	m.Clock, m.Reset = m.Port("clk", netlist.Input, 0), m.Port(h.Reset.Port(), netlist.Input, 0)
	in := newPort(m, "s_axis", core.Input, h, netlist.Input, netlist.Output)
	out := newPort(m, "m_axis", core.Output, h, netlist.Output, netlist.Input)
	job := in.feed(m, out, h)
	job.Graph = g
	result, err := build(m, job)
	if err != nil {
		return nil, err
	}
	out.drive(job, result)

	blocks := g.Channels() / bank.Graph(side).Channels()
	core.Latency, core.Adders, core.Depth = result.Latency, (result.Adders+blocks-1)/blocks, result.Depth
	core.Structure, core.RegisterBits, core.MemoryBits = result.Summary, m.RegisterBits(), m.MemoryBits()
	core.Netlist, m.Header = m, header(bank, core, result.Legend)
	return core, m.Check()
}
