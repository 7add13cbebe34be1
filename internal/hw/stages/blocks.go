package stages

import (
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// Blocks returns the engine that runs a lone kernel as a pipeline. If a block takes
// several beats, gearboxes stand at both ends.
func Blocks(k *ir.Kernel) engine.Engine {
	return func(m *netlist.Module, job engine.Job) (engine.Result, error) {
		c, beats, in := kit.New(m, "Blocks", job.Advance), k.Takes/len(job.Codes), job
		if beats > 1 {
			in = gathered(c, job, beats)
		}
		if last := len(in.Sidebands) - 1; last >= 0 && in.Sidebands[last].Name == engine.Controls {
			controls := in.Sidebands[last].Bits
			in.Codes, in.Sidebands = slices.Concat(in.Codes, kit.Split(controls, controls.Bits)), in.Sidebands[:last]
		}
		own := *k
		if job.Hardware.Streams > 1 {
			own.Ends = nil // a stream may follow itself, which the groups of a picture never do
		}
		result, err := pipelineFor(c, job, &own, in)
		if err != nil || beats == 1 {
			return result, err
		}
		return scattered(c.Titled("Output: a block leaves at the rate"), result, in.Sidebands, beats, job.Hardware.Rate.Clocks), nil
	}
}

func lowestFirst[T netlist.Expr](codes []T) netlist.Expr {
	var parts []netlist.Expr
	for _, code := range slices.Backward(codes) {
		parts = append(parts, code)
	}
	return netlist.Join(parts...)
}

// gathered returns a job's blocks, a tick after their last beats.
func gathered(c kit.Circuit, job engine.Job, beats int) engine.Job {
	block := c.GatherRun("gathered", kit.Beat{Valid: job.Valid, Word: c.Wire("beat_codes", lowestFirst(job.Codes))}, beats)
	blocks := engine.Job{Valid: block.Valid, Codes: kit.Split(block.Word, beats*len(job.Codes))}
	for _, s := range job.Sidebands {
		blocks.Sidebands = append(blocks.Sidebands, engine.Sideband{Name: s.Name, Bits: c.Data("gathered_"+s.Name, s.Bits)})
	}
	return blocks
}

// scattered gives each block as beats that are some clocks apart.
func scattered(c kit.Circuit, r engine.Result, bands []engine.Sideband, beats, clocks int) engine.Result {
	load, draining, due := r.Valid, c.State("draining", 1, 0), kit.Yes
	if clocks > 1 {
		due = c.Pace("out_due", clocks, draining.All())
	}
	r.Valid = kit.And(draining.All(), due)
	beat := c.Counter("out_beat", beats, r.Valid)
	draining.Value = kit.Or(load, kit.And(draining.All(), kit.Not(kit.And(due, beat.Last))))
	block, fields := c.Wire("finished", lowestFirst(r.Codes)), len(r.Codes)/beats
	r.Codes = nil
	for _, code := range kit.Split(c.Digits("leaving", block, false, block.Bits/beats, load, kit.Or(load, r.Valid)), fields) {
		r.Codes = append(r.Codes, code)
	}
	for i, s := range bands {
		if r.Sidebands[i] = c.Data("leaving_"+s.Name, r.Sidebands[i], load); s.Name == engine.Last {
			r.Sidebands[i] = kit.And(r.Sidebands[i], beat.Last)
		}
	}
	r.Latency += (beats-1)*clocks + 2
	return r
}
