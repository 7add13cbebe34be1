// Package timetable is the engine for a tree below a block a clock. Its levels take
// turns on a few units, each a kernel from another engine, and every code passes from
// its maker to its user through a store.
//
// A block is first collected. All that is then done with it happens at fixed clocks of
// some frames in a row, and each frame is as long as a block takes to come in. Nothing
// waits for anything else, so nothing can deadlock; check proves that the clocks agree.
package timetable

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

var legend = []string{
	"A whole block starts at the next frame, and then moves at fixed clocks. Each unit",
	"(u1_, u2_) is a kernel that some levels share; a store (u1_to_u2_) carries codes",
	"between units and ports. At each of those a counter walks the rows of a table.",
	"In a unit, lane3_s4 is lane 3 after step 4, and _z1 is a firing earlier.",
}

// Engine returns the engine for a cascade. Where a unit has time for it, its kernel
// comes from folded, unless that is nil.
func Engine(c *ir.Cascade, folded engine.Engine) engine.Engine {
	return func(m *netlist.Module, job engine.Job) (engine.Result, error) {
		b := newBuilder(c, m, job)
		if err := b.makePlan(folded); err != nil {
			return engine.Result{}, err
		}
		return b.lay()
	}
}

// A builder lays a plan out as logic.
type builder struct {
	kit.Circuit
	plan
	job     engine.Job
	arrived arrival
	frames  *frames
	result  engine.Result
}

func newBuilder(c *ir.Cascade, m *netlist.Module, job engine.Job) *builder {
	h := job.Hardware
	beats := len(c.Entry) / h.Rate.Samples
	return &builder{Circuit: kit.New(m, "Input", job.Advance), job: job, plan: plan{
		Cascade: c, frame: beats * h.Rate.Clocks, streams: h.Streams, hasSmallRAMs: h.Target == ir.Xilinx || h.Target == ir.ECP5,
		entry: &port{name: "in", rows: beats, lanes: h.Rate.Samples, spacing: h.Rate.Clocks, collects: true},
		exit:  &port{name: "out", rows: beats, lanes: h.Rate.Samples, spacing: h.Rate.Clocks},
	}}
}

// makePlan also builds all the arithmetic whose latency the plan depends on.
func (b *builder) makePlan(folded engine.Engine) (err error) {
	if b.arrived, err = b.enter(); err != nil {
		return err
	}
	if err := b.assign(folded); err != nil {
		return err
	}
	for _, u := range b.units {
		if err := b.buildKernel(u); err != nil {
			return err
		}
	}
	b.settle(b.arrived.clocks)
	return nil
}

func (b *builder) lay() (engine.Result, error) {
	if err := b.check(); err != nil {
		return engine.Result{}, fmt.Errorf("internal error in the timetable: %w", err)
	}
	b.job.Trace.After(engine.Schedule, b.plan.String)

	b.frames = b.startFrames(b.arrived.whole)
	b.declareStores()
	b.collect(b.arrived)
	for _, u := range b.units {
		b.feed(u)
		b.write(b.walk(u.out, "its results go to the stores"), u.result.Valid, u.result.Codes[:u.out.lanes], u.graph.Outputs)
	}
	if err := b.leave(); err != nil {
		return engine.Result{}, err
	}
	b.result.Summary, b.result.Legend = b.summary(), legend
	return b.result, nil
}

func (b *builder) summary() string {
	var kinds []string
	counts := map[string]int{}
	for _, u := range b.units {
		if kind := u.result.Summary; len(u.tasks[0].Kernel.Graph.Ops) > 0 {
			if counts[kind]++; counts[kind] == 1 {
				kinds = append(kinds, kind)
			}
		}
	}
	for i, kind := range kinds {
		if counts[kind] > 1 {
			kinds[i] += fmt.Sprintf(", %d times", counts[kind])
		}
	}
	return "the levels share " + cmp.Or(strings.Join(kinds, "; "), "only their stores")
}
