// Package stages builds a lone kernel, with the ends of its frames.
package stages

import (
	"errors"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/internal/hw/pipeline"
	"github.com/fbhdl/fbhdl/ir"
)

// ErrShape is the answer to a program that is valid, but that no engine folds.
var ErrShape = errors.New("no engine folds these stages: a core runs one kernel without a table, or the levels of a picture")

const keepBand = "keep"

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
