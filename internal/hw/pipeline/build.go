package pipeline

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/datapath"
	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

var legend = []string{
	"Names: lane3_s4 is lane 3 after step 4; _x5 is five times a word, _d2 two",
	"clocks later, and _z1 a block earlier.",
}

// Build is the engine for a job whose beat is a whole block.
func Build(m *netlist.Module, job engine.Job) (engine.Result, error) {
	var sidebands []datapath.Sideband
	inputs, id, delaysFrom := slices.Clone(job.Codes), -1, inRegisters
	begun := -1
	for _, s := range job.Sidebands {
		switch s.Name {
		case engine.ID:
			id, delaysFrom = len(inputs), firstStreamStage
		case engine.Begun: // it follows the ID, and spares the stage that looks it up
			begun, delaysFrom = len(inputs), firstStreamStage-1
		}
		sidebands, inputs = append(sidebands, datapath.Sideband{Name: s.Name, Bits: s.Bits.Bits}), append(inputs, s.Bits)
	}
	p, err := plan(job.Graph, job.Hardware, sidebands, delaysFrom)
	if err != nil {
		return engine.Result{}, err
	}
	p.note(job.Trace, job.Graph)
	g := p.graph
	if p.module = m; id >= 0 {
		p.streams = newStreamStore(p)
		if p.streams.id = g.Inputs[id]; job.ForgetsPast {
			p.streams.count = job.Hardware.Streams
		}
		if p.streams.apart = job.StreamsApart || job.ForgetsPast; begun >= 0 {
			p.streams.told = g.Inputs[begun]
		}
	}
	if job.Hardware.Target == ir.ICE40 && !m.ResetAsync {
		p.lateClear = &lateClear{loads: map[int]netlist.Expr{}}
	}
	p.flow = validBits(m, job, p.schedule.latency)
	outputs := p.lay(inputs)
	return engine.Result{
		Valid: p.flow.valid(p.schedule.latency), Codes: outputs[:len(job.Graph.Outputs)], Sidebands: outputs[len(job.Graph.Outputs):],
		Latency: p.schedule.latency, Adders: g.Adders(), Depth: g.Depth(),
		Summary: summary(g), Legend: legend,
	}, nil
}

func optionsFor(h ir.Hardware, sidebands []datapath.Sideband) datapath.Options {
	return datapath.Options{Sidebands: sidebands, Multipliers: h.DSP, Rounders: h.Target == ir.ICE40, Jams: true}
}

// plan decides all of a pipeline but its netlist. delaysFrom is as for newSchedule.
func plan(graph *ir.Graph, h ir.Hardware, sidebands []datapath.Sideband, delaysFrom int) (*pipeline, error) {
	options := optionsFor(h, sidebands)
	// On iCE40 an adder comes free with its register, so more of them may take fewer cells.
	options.Overtakes = h.Target == ir.ICE40 && h.AddersPerStage == 1 && delaysFrom == inRegisters
	eager, err := planWith(options, graph, h, period{adders: h.AddersPerStage}, delaysFrom)
	if err != nil || !eager.graph.Overtakes {
		return eager, err
	}
	options.Overtakes = false
	plain, err := planWith(options, graph, h, period{adders: h.AddersPerStage}, delaysFrom)
	if err == nil && eager.registerBits() < plain.registerBits() {
		return eager, nil
	}
	return plain, err
}

func planWith(options datapath.Options, graph *ir.Graph, h ir.Hardware, clock period, delaysFrom int) (*pipeline, error) {
	g, err := datapath.Build(graph, options)
	if err != nil {
		return nil, err
	}
	p := &pipeline{graph: g}
	if p.schedule, err = newSchedule(g, clock, delaysFrom); err != nil {
		return nil, err
	}
	if h.Target == ir.ICE40 {
		if p.schedule.rewire(g, hastenRoundings); delaysFrom == inRegisters {
			p.schedule.rewire(g, func(g *datapath.Graph, at stages) { p.schedule.staggerButterflies(g, at, h.Backpressure) })
		}
	}
	// Other families subtract as cheaply as they add. There, complements would only
	// hide the sums from a reader, and break up shift registers.
	if h.Target == ir.ICE40 {
		p.inverted = choosePolarity(g, p.schedule)
		p.chooseTwins()
	}
	return p, nil
}

func (p *pipeline) note(trace *engine.Trace, graph *ir.Graph) {
	trace.After(engine.Fold, graph.String)
	trace.After(engine.Datapath, p.graph.String)
	trace.After(engine.Schedule, func() string {
		return p.graph.Text(func(n *datapath.Node) string { return fmt.Sprintf("clock %2d: ", p.schedule.stage[n.ID]) })
	})
}

func summary(g *datapath.Graph) string {
	text := fmt.Sprintf("a pipeline of %d adders", g.Adders())
	if multipliers := g.Count(datapath.Multiplier); multipliers > 0 {
		text += fmt.Sprintf(" and %d multipliers", multipliers)
	}
	return text
}

func validBits(m *netlist.Module, job engine.Job, latency int) flow {
	valid := kit.New(m, "Valid bits", job.Advance).State("valid", latency, 0)
	valid.Value, valid.Comment = netlist.Join(valid.All().Part(0, latency-1), job.Valid), "bit i: stage i+1 holds a block"
	return flow{job.Advance, func(stage int) netlist.Expr {
		if stage == 0 {
			return job.Valid
		}
		return valid.All().Bit(stage - 1)
	}}
}
