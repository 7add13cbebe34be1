package pipeline

import (
	"github.com/fbhdl/fbhdl/internal/hw/datapath"
	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// A Store keeps the delays that a stage writes. It takes the Needed bits that each
// has next, and returns those that it kept from the block before.
type Store func(c kit.Circuit, stage int, delays []*datapath.Node, next []netlist.Expr) (before []netlist.Expr)

// Bare is a pipeline for a caller that keeps the delays, and knows for itself what each
// stage holds. Its latency is known before it is laid.
type Bare struct {
	Datapath *datapath.Graph
	Latency  int

	graph   *ir.Graph
	planned *pipeline
}

// NewBare schedules a graph. No delay comes before stage 1. If the logic around it is slower
// than an adder, say so, and a stage may take a multiplexer too.
func NewBare(g *ir.Graph, h ir.Hardware, slower bool) (Bare, error) {
	p, err := planWith(optionsFor(h, nil), g, h, period{h.AddersPerStage, slower}, 1)
	if err != nil {
		return Bare{}, err
	}
	return Bare{p.graph, p.schedule.latency, g, p}, nil
}

// Lay builds the pipeline, and returns every lane's output. A graph without delays
// needs no store.
func (b Bare) Lay(c kit.Circuit, trace *engine.Trace, inputs []netlist.Slice, store Store) []netlist.Expr {
	p := *b.planned
	p.note(trace, b.graph)
	p.module, p.flow, p.streams = c.Module, flow{advance: c.Enable()}, newStreamStore(&p)
	p.streams.keep = store
	return p.lay(inputs)
}
