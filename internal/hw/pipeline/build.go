// Package pipeline is the engine that takes a block every clock: each adder of
// the datapath once, between the fewest register bits.
package pipeline

import (
	"fmt"

	"github.com/fbhdl/fbhdl/internal/hw/datapath"
	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

var legend = []string{
	"Names: lane3_s4 is lane 3 after step 4; _x5 is five times a word, _d2 two",
	"clocks later, _z1 a block earlier, and _n its complement.",
}

// Build is the engine for a job whose beat is a whole block.
func Build(m *netlist.Module, job engine.Job) (engine.Result, error) {
	h := job.Hardware
	options, inputs := datapath.Options{Multipliers: h.DSP, Rounders: h.Target == ir.ICE40}, job.Codes
	for _, s := range job.Sidebands {
		options.Sidebands = append(options.Sidebands, datapath.Sideband{Name: s.Name, Bits: s.Bits.Bits})
		inputs = append(inputs[:len(inputs):len(inputs)], s.Bits)
	}
	g, err := datapath.Build(job.Graph, options)
	if err != nil {
		return engine.Result{}, err
	}
	job.Trace.After(engine.Fold, job.Graph.String)
	job.Trace.After(engine.Datapath, g.String)
	p := &pipeline{module: m, graph: g}
	for i, s := range job.Sidebands {
		if s.Name == engine.ID {
			p.streams = &streamStore{
				pipeline: p, id: g.Inputs[len(job.Codes)+i],
				nodes: map[int][]*datapath.Node{}, wires: map[*datapath.Node]*netlist.Signal{},
			}
			if job.ForgetsPast {
				p.streams.count = h.Streams
			}
		}
	}
	if p.schedule, err = newSchedule(g, h.AddersPerStage, p.streams != nil); err != nil {
		return engine.Result{}, err
	}
	if h.Target == ir.ICE40 {
		p.schedule.hastenRoundings(g)
	}
	job.Trace.After(engine.Schedule, func() string {
		return g.Text(func(n *datapath.Node) string { return fmt.Sprintf("clock %2d: ", p.schedule.stage[n.ID]) })
	})
	// Other families subtract as cheaply as they add, and complements would only
	// break up their shift registers.
	if h.Target != ir.ECP5 && h.Target != ir.Xilinx && h.Target != ir.OSU018 {
		p.inverted = choosePolarity(g, p.schedule)
	}
	if h.Target == ir.ICE40 {
		p.chooseTwins()
		if !m.ResetAsync {
			p.lateClear = &lateClear{loads: map[int]netlist.Expr{}}
		}
	}
	p.flow = validBits(m, job, p.schedule.latency)
	outputs := p.lay(inputs)
	return engine.Result{
		Valid: p.flow.valid(p.schedule.latency), Codes: outputs[:len(job.Codes)], Sidebands: outputs[len(job.Codes):],
		Latency: p.schedule.latency, Adders: g.Adders(), Depth: g.Depth(),
		Summary: summary(g), Legend: legend,
	}, nil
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
