package rtl

import (
	"fmt"

	"github.com/fbhdl/fbhdl/internal/datapath"
	"github.com/fbhdl/fbhdl/internal/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// build is a core part-way through the passes.
type build struct {
	core     *Core
	bank     *ir.Bank
	graph    *ir.Graph
	pipeline pipeline
}

var passes = []struct {
	name string
	run  func(*build) error
}{
	{"verify", func(b *build) error { return b.graph.Verify() }},
	{"datapath", (*build).makeDatapath},
	{"schedule", (*build).makeSchedule},
	{"polarity", (*build).makePolarity},
	{"netlist", (*build).makeNetlist},
	{"check", func(b *build) error { return b.core.Netlist.Check() }},
}

// Build returns the core for one side of a bank.
func Build(bank *ir.Bank, side ir.Side) (*Core, error) {
	b := &build{
		core:  &Core{Module: bank.Name + "_" + string(side), Side: side, Hardware: bank.Hardware},
		bank:  bank,
		graph: bank.Graph(side),
	}
	for _, pass := range passes {
		if err := pass.run(b); err != nil {
			return nil, fmt.Errorf("building %s, pass %s: %w", b.core.Module, pass.name, err)
		}
	}
	return b.core, nil
}

func (b *build) makeDatapath() error {
	g, err := datapath.Build(b.graph, sidebandsOf(b.core.Hardware))
	if err != nil {
		return err
	}
	b.pipeline.graph, b.pipeline.uses = g, usesOf(g)
	b.core.Input, b.core.Output = newBus(b.graph.Inputs), newBus(b.graph.Outputs)
	b.core.Adders, b.core.Depth = g.Adders(), g.Depth()
	return nil
}

func (b *build) makeSchedule() (err error) {
	p := &b.pipeline
	p.schedule, err = newSchedule(p.graph, p.uses, b.core.Hardware.AddersPerStage)
	b.core.Latency = p.schedule.latency
	return err
}

func (b *build) makePolarity() error {
	b.pipeline.inverted = choosePolarity(b.pipeline.graph, b.pipeline.schedule)
	return nil
}

func (b *build) makeNetlist() error {
	core, h, p := b.core, b.core.Hardware, &b.pipeline
	m := &netlist.Module{Name: core.Module, ResetLow: h.Reset.ActiveLow(), ResetAsync: h.Reset.Asynchronous()}
	m.Clock, m.Reset = m.Port("clk", netlist.Input, 0), m.Port(h.Reset.Port(), netlist.Input, 0)
	in := newPort(m, "s_axis", core.Input, h, netlist.Input, netlist.Output)
	out := newPort(m, "m_axis", core.Output, h, netlist.Output, netlist.Input)

	var names []string
	for _, n := range p.graph.Inputs {
		names = append(names, n.Name)
	}
	var widths []int
	for _, f := range core.Output {
		widths = append(widths, f.PaddedBits())
	}
	for _, s := range out.sidebands {
		widths = append(widths, s.Bits)
	}
	var words []netlist.Slice
	p.module = m
	p.flow, words = handshake(m, in, out, in.words(core.Input), names, core.Latency)
	out.drive(core.Output, p.lay(words, widths))

	core.Netlist, core.RegisterBits = m, m.RegisterBits()
	m.Header = header(b.bank, core)
	return nil
}
