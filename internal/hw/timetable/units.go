package timetable

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/pipeline"
	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/model/cascade"
	"github.com/fbhdl/fbhdl/ir"
)

// A unit is one kernel in hardware. Its frame has slots, each long enough for a firing.
type unit struct {
	name  string
	tasks []*task
	graph *ir.Graph
	build engine.Engine
	// rate is that of the engine, and beats is how many make a firing.
	rate         ir.Rate
	slots, beats int
	// groups counts those of all its tasks, which each have their own delays.
	groups  int
	in, out *port

	job    engine.Job
	result engine.Result
}

// A task is a tier on a unit. It fires at even steps, from a slot that may lie in a later frame.
type task struct {
	ir.Tier
	unit              *unit
	first, firstGroup int
}

func (t *task) period() int { return t.unit.slots / t.Firings() }

// beat returns the beat and the lane that carry one of the task's codes, in or out.
func (t *task) beat(code int) (beat, lane int) {
	u, firing := t.unit, code/t.Kernel.Takes
	code %= t.Kernel.Takes
	return (t.first+firing*t.period())*u.beats + code/u.in.lanes, code % u.in.lanes
}

// assign puts tiers in a row on one unit, for as long as they have one graph and it has time.
func (p *plan) assign(folded engine.Engine) error {
	if p.streams > 1 {
		p.Cascade = withoutAgedInputs(p.Cascade, p.entry.lanes)
	}
	for _, tier := range p.Tiers {
		tier, err := widened(tier, p.frame)
		if err != nil {
			return err
		}
		t := &task{Tier: tier}
		if n := len(p.units); n > 0 && p.units[n-1].admits(t, p.frame) {
			t.unit = p.units[n-1]
		} else {
			t.unit = &unit{name: fmt.Sprintf("u%d", n+1)}
			p.units = append(p.units, t.unit)
		}
		t.unit.tasks, p.tasks = append(t.unit.tasks, t), append(p.tasks, t)
	}
	folds := folded == nil
	for _, u := range p.units {
		folds = u.shape(p.frame, folded) || folds
	}
	if !folds {
		return engine.ErrUnsuited // it would be the same core again
	}
	return nil
}

// withoutAgedInputs passes the input through a tier that does nothing, if some of it must
// wait for a later block. A block's stream is known only from its last beat on, which
// is too late to choose that stream's part of a store.
func withoutAgedInputs(c *ir.Cascade, lanes int) *ir.Cascade {
	aged := func(w ir.Wire) bool { return w.Tier == ir.Entered && w.Age > 0 }
	if !slices.ContainsFunc(c.Tiers, func(t ir.Tier) bool { return slices.ContainsFunc(t.From, aged) }) {
		return c
	}
	g := &ir.Graph{Inputs: make([]ir.Format, lanes)}
	pass := ir.Tier{Kernel: &ir.Kernel{Graph: g, Takes: lanes, Gives: lanes, Groups: 1}, Source: "the input, once its stream is known"}
	for code, entry := range c.Entry {
		pass.From = append(pass.From, ir.Wire{Tier: ir.Entered, Code: code})
		g.Inputs[code%lanes] = wider(g.Inputs[code%lanes], entry.Outputs[0])
	}
	g.Outputs = g.Inputs
	later := func(wires []ir.Wire) []ir.Wire {
		wires = slices.Clone(wires)
		for i := range wires {
			wires[i].Tier++
		}
		return wires
	}
	longer := &ir.Cascade{Entry: c.Entry, Exit: c.Exit, Tiers: []ir.Tier{pass}, Outputs: later(c.Outputs)}
	for _, t := range c.Tiers {
		t.From = later(t.From)
		longer.Tiers = append(longer.Tiers, t)
	}
	return longer
}

// wider returns the narrowest format that holds two. The first may have no bits yet.
func wider(a, b ir.Format) ir.Format {
	if a.Bits == 0 {
		a = b
	}
	return bounds.OfFormat(a).Union(bounds.OfFormat(b)).Format()
}

// widened returns a tier that fires at most once a clock, by doing several firings as one.
func widened(t ir.Tier, frame int) (ir.Tier, error) {
	k, times := *t.Kernel, ir.Blocks(t.Firings(), frame)
	if times == 1 {
		return t, nil
	}
	for t.Firings()%times != 0 || k.Groups%times != 0 && times%k.Groups != 0 {
		times++
	}
	g := &ir.Graph{Inputs: slices.Repeat(k.Inputs(), times), Outputs: slices.Repeat(k.Outputs(), times)}
	var controls []int
	for range times * len(t.Controls) / t.Firings() {
		controls = append(controls, cascade.AddLane(g))
	}
	err := cascade.Fire(g, &k, min(k.Groups, times), ladder.Span(0, times*k.Takes), controls)
	for _, lane := range controls {
		g.Ops = append(g.Ops, cascade.Clear(lane))
	}
	k.Graph, k.Takes, k.Gives, k.Groups = g, times*k.Takes, times*k.Gives, max(k.Groups/times, 1)
	t.Kernel = &k
	return t, err
}

// leastSlots returns the fewest slots in which each task can fire at even steps, and the
// count that any number of slots must be a multiple of. Both are 0 if the tasks' counts
// do not divide each other, without which there may be no such steps.
func leastSlots(tasks []*task) (slots, multiple int) {
	for _, t := range tasks {
		slots, multiple = slots+t.Firings(), max(multiple, t.Firings())
		if slices.ContainsFunc(tasks, func(other *task) bool { return other.Firings() < t.Firings() && t.Firings()%other.Firings() != 0 }) {
			return 0, 0
		}
	}
	return ir.Blocks(slots, multiple) * multiple, multiple
}

func (u *unit) admits(t *task, frame int) bool {
	slots, _ := leastSlots(append(slices.Clone(u.tasks), t))
	return slots > 0 && slots <= frame && cascade.SameOps(u.tasks[0].Kernel.Graph, t.Kernel.Graph)
}

// shape chooses the narrowest beats that keep up, and reports whether they are less than a firing.
func (u *unit) shape(frame int, folded engine.Engine) bool {
	k := u.tasks[0].Kernel
	least, multiple := leastSlots(u.tasks)
	clocks, lanes := frame/least, k.Takes
	for n := lanes - 1; n > 0 && folded != nil && k.Takes == k.Graph.Channels(); n-- {
		if k.Takes%n == 0 && k.Takes/n <= clocks {
			lanes = n
		}
	}
	u.beats = k.Takes / lanes
	spacing := clocks / u.beats
	switch u.build, u.rate = folded, (ir.Rate{Samples: lanes, Clocks: spacing}); {
	case u.beats == 1:
		u.build, u.rate.Clocks = pipeline.Build, 1
	case lanes > 1:
		spacing, u.rate.Clocks = 1, 1
	}
	u.slots = frame / (u.beats * spacing) / multiple * multiple
	u.in = &port{name: u.name + "_in", rows: u.slots * u.beats, lanes: lanes, spacing: spacing}
	u.out = &port{name: u.name + "_out", rows: u.in.rows, lanes: lanes, spacing: spacing}
	// The largest first, so that a group's number is its task's beside its own.
	for _, t := range slices.SortedStableFunc(slices.Values(u.tasks), func(a, b *task) int { return cmp.Compare(b.Kernel.Groups, a.Kernel.Groups) }) {
		t.firstGroup, u.groups = u.groups, u.groups+t.Kernel.Groups
	}
	u.graph = u.sharedGraph()
	return u.beats > 1
}

// sharedGraph gives each lane of a beat the format that holds all that it carries.
func (u *unit) sharedGraph() *ir.Graph {
	lanes := u.in.lanes
	in, out := make([]ir.Format, lanes), make([]ir.Format, lanes)
	for _, t := range u.tasks {
		for lane := range t.Kernel.Takes {
			in[lane%lanes], out[lane%lanes] = wider(in[lane%lanes], t.Kernel.Graph.Inputs[lane]), wider(out[lane%lanes], t.Kernel.Graph.Outputs[lane])
		}
	}
	own := u.tasks[0].Kernel.Graph
	g := &ir.Graph{Inputs: slices.Repeat(in, u.beats), Ops: slices.Clone(own.Ops), Outputs: slices.Repeat(out, u.beats)}
	for lane, f := range g.Outputs {
		g.Ops = append(g.Ops, cascade.Proven(lane, f))
	}
	for g.Channels() < own.Channels() {
		cascade.AddLane(g)
	}
	return g
}

// controls counts those of a firing. Their lanes follow its block.
func (u *unit) controls() int { return len(u.tasks[0].Controls) / u.tasks[0].Firings() }
