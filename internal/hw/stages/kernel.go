package stages

import (
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/internal/hw/pipeline"
	"github.com/fbhdl/fbhdl/ir"
)

// holds reports whether a kernel must ever stop its input. The last round of a
// flush fits between the next frame's blocks; earlier rounds do not.
func holds(k *ir.Kernel) bool { return k.Ends.Lag > 1 }

// backlog is the room for blocks that wait to leave. A stripe's blocks come in one
// line's time, and a flush adds Lag more stripes at once.
func backlog(k *ir.Kernel) int { return (k.Ends.Lag+1)*k.Groups - k.Groups/k.Takes + 4 }

const keepBand = "keep"

// inTurn runs a kernel on a block of each group in turn, and flushes it after each
// frame. It drives busy, and returns the blocks that count.
func inTurn(c kit.Circuit, core engine.Job, k *ir.Kernel, in kit.Beat, busy netlist.Expr) (kit.Beat, engine.Result, error) {
	e, lag, blocks := k.Ends, k.Ends.Lag, k.FrameBlocks()
	real := c.Wire("real", kit.And(in.Valid, kit.Not(busy)))
	group := c.Counter("group", k.Groups, real)
	nextBlock := kit.And(real, group.Last)
	block := c.Counter("block", blocks, nextBlock)

	var flush, id netlist.Expr = kit.No, group.Value
	var round kit.Counter
	if lag > 0 {
		flushing := c.State("flushing", 1, 0)
		flush = c.Wire("flush", kit.And(flushing.All(), kit.Not(real)))
		flushed := c.Counter("flushed", k.Groups, flush)
		round = c.Counter("round", lag, kit.And(flush, flushed.Last))
		flushing.Value = kit.Or(kit.And(nextBlock, block.Last), kit.And(flushing.All(), kit.Not(kit.And(flush, flushed.Last, round.Last))))
		kit.Settle(busy, kit.And(flushing.All(), kit.Not(round.Last)))
		id = netlist.Mux{If: real, Then: group.Value, Else: flushed.Value}
	}
	during := func(chosen func(step int) bool) (bits []netlist.Expr) {
		for step := range blocks + lag {
			if chosen(step) && step < blocks {
				bits = append(bits, kit.And(real, block.At(step)))
			} else if chosen(step) {
				bits = append(bits, kit.And(flush, round.At(step-blocks)))
			}
		}
		return bits
	}
	var controls []netlist.Slice
	for i := range e.Controls {
		set := during(func(step int) bool { return e.IsSet(i, e.MomentAt(step, e.Length, k.Takes)) })
		controls = append(controls, c.Wire("mirror", kit.Or(set...)))
	}
	job := engine.Job{Valid: kit.Or(real, flush), Codes: slices.Concat(kit.Split(in.Word, k.Takes), controls)}
	if lag > 0 {
		early := during(func(step int) bool { return step < lag })
		job.Sidebands = []engine.Sideband{{Name: keepBand, Bits: c.Wire("kept", kit.Not(kit.Or(early...)))}}
	}
	if k.Graph.Memory() > 0 {
		job.Sidebands = append(job.Sidebands, engine.Sideband{Name: engine.ID, Bits: c.Wire("which", id)})
	}
	result, err := pipelineFor(c, core, k, job)
	if err != nil {
		return kit.Beat{}, result, err
	}
	c = c.Titled("Results")
	valid := result.Valid
	if lag > 0 {
		valid = kit.And(valid, result.Sidebands[0])
	}
	slices.Reverse(result.Codes)
	return kit.Beat{Valid: c.Wire("done", valid), Word: c.Wire("result", netlist.Join(result.Codes...))}, result, nil
}

// pipelineFor builds a kernel's graph for some beats, and returns only its block.
func pipelineFor(c kit.Circuit, core engine.Job, k *ir.Kernel, beats engine.Job) (engine.Result, error) {
	job := core
	job.Graph, job.Advance, job.ForgetsPast, job.Hardware.Streams = k.Graph, c.Enable(), k.Ends != nil, k.Groups
	job.Valid, job.Codes, job.Sidebands = beats.Valid, slices.Clone(beats.Codes), beats.Sidebands
	for lane := len(job.Codes); lane < k.Graph.Channels(); lane++ {
		var zero netlist.Slice
		if readsInput(k.Graph, lane) {
			zero = c.Wire("zero", netlist.Number(0, k.Graph.Inputs[lane].Bits))
		}
		job.Codes = append(job.Codes, zero)
	}
	result, err := pipeline.Build(c.Module, job)
	if err != nil {
		return result, err
	}
	result.Codes = result.Codes[:k.Gives]
	return result, nil
}

// readsInput reports whether a lane may be read before it is set, as no scratch lane is.
func readsInput(g *ir.Graph, lane int) bool {
	for _, op := range g.Ops {
		if slices.Contains(op.When, lane) || slices.ContainsFunc(op.Terms, func(t ir.Term) bool { return t.Lane == lane }) {
			return true
		}
		if slices.Contains(op.Lanes, lane) {
			return op.Kind != ir.Select || len(op.When) > 0
		}
	}
	return true
}
