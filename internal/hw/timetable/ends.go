package timetable

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/internal/hw/pipeline"
	"github.com/fbhdl/fbhdl/internal/model/cascade"
	"github.com/fbhdl/fbhdl/ir"
)

// An arrival is the input's beats, a clock before they can first be written.
type arrival struct {
	valid   netlist.Expr
	codes   []netlist.Expr
	formats []ir.Format
	// clocks is the least from the port to a write.
	clocks int
	// whole marks a block's last beat at the port, where counted follows the beats.
	whole   netlist.Expr
	counted *walker
}

// enter takes the beats through the cascade's Entry.
func (b *builder) enter() (a arrival, err error) {
	w := follow(b.Circuit, b.entry, "in_position", b.job.Valid)
	a = arrival{valid: b.job.Valid, clocks: 1, counted: w}
	a.whole = kit.Noted(w.Wire("in_whole", kit.And(a.valid, w.row.Last)), "this beat ends a block")
	fields := b.job.Graph.Inputs[:w.lanes]
	graphs := narrowed(b.Entry, fields)
	if !slices.ContainsFunc(graphs, func(g *ir.Graph) bool { return len(g.Ops) > 0 }) {
		for _, code := range b.job.Codes {
			a.codes = append(a.codes, code)
		}
		a.formats = fields
		return a, nil
	}
	job := engine.Job{Valid: w.Flag("in_arrived", a.valid)}
	for _, code := range b.job.Codes {
		job.Codes = append(job.Codes, w.Data("in_code", code))
	}
	result, formats, err := b.eachLane(w, job, graphs, fields, nil, func(choice netlist.Expr) netlist.Slice { return w.Wire("in_choice", choice) })
	w.finish()
	a.valid, a.codes, a.formats, a.clocks, a.counted = result.Valid, result.Codes, formats, result.Latency+2, nil
	return a, err
}

// narrowed makes a lane that is narrower than its field, as bit loading makes some, read only its own bits.
func narrowed(graphs []*ir.Graph, fields []ir.Format) []*ir.Graph {
	graphs, known := slices.Clone(graphs), map[*ir.Graph]*ir.Graph{}
	for lane, g := range graphs {
		if f := g.Inputs[0]; f.Bits < fields[lane%len(fields)].Bits {
			if known[g] == nil {
				known[g] = &ir.Graph{Inputs: g.Inputs, Ops: append([]ir.Op{{Kind: ir.Wrap, Lanes: []int{0}, Limit: f, Source: "input.bits"}}, g.Ops...), Outputs: g.Outputs}
			}
			graphs[lane] = known[g]
		}
	}
	return graphs
}

// collect writes the beats to the stores.
func (b *builder) collect(a arrival) {
	c, w := b.Titled("in: the beats go to the stores as they come"), a.counted
	for delay := a.clocks; delay <= b.inputDelay; delay++ {
		if delay == b.inputDelay && (w == nil || delay > a.clocks) {
			w = follow(c, b.entry, "in_row", a.valid)
		}
		a.valid = c.Flag(fmt.Sprintf("in_valid_d%d", delay), a.valid)
		for lane, code := range a.codes {
			a.codes[lane] = c.Data(fmt.Sprintf("in_lane%d_d%d", lane, delay), code)
		}
	}
	w.Circuit = c
	serial := c.State("in_serial", b.frames.tag(serialTag, -1).Bits, 0, c.Flag("in_ends", kit.And(w.due, w.row.Last)))
	serial.Value, w.tags[serialTag] = kit.Plus(serial.All(), 1), serial.All()
	b.write(w, a.valid, a.codes, a.formats)
}

// leave reads each block out, and takes it through the cascade's Exit.
func (b *builder) leave() error {
	w := b.walk(b.exit, "a finished block leaves")
	formats := make([]ir.Format, w.lanes)
	for code, g := range b.Exit {
		formats[code%w.lanes] = wider(formats[code%w.lanes], g.Inputs[0])
	}
	reads := w.Wire("out_reads", kit.And(w.Flag("out_looked_up", w.due), w.tag(validTag)))
	job := engine.Job{Valid: w.Flag("out_fetched", reads), Codes: b.read(w, reads, formats)}
	for _, s := range b.job.Sidebands {
		if s.Name == engine.Controls {
			continue
		}
		var bits netlist.Expr = w.tag(s.Name)
		if s.Name == engine.Last {
			bits = kit.And(bits, w.Data("out_last_row", w.row.Last))
		}
		// Under its own name, tid would ask the pipeline for streams.
		job.Sidebands = append(job.Sidebands, engine.Sideband{Name: "t" + s.Name, Bits: w.Data("out_"+s.Name+"_d1", bits)})
	}
	result, _, err := b.eachLane(w, job, b.Exit, formats, b.job.Graph.Outputs[:w.lanes], func(choice netlist.Expr) netlist.Slice { return w.Data("out_choice", choice) })
	w.finish()
	b.result.Valid, b.result.Codes, b.result.Sidebands = result.Valid, result.Codes, result.Sidebands
	b.result.Latency = (w.rows-1)*w.spacing + 1 + w.origin + 1 + result.Latency
	return err
}

// eachLane builds a pipeline that takes each code of a block through its own graph. It
// also returns the formats of the results, which are the narrowest unless they are given.
// beside brings a field of the table to the clock of the codes.
func (b *builder) eachLane(w *walker, job engine.Job, graphs []*ir.Graph, in, out []ir.Format, beside func(netlist.Expr) netlist.Slice) (engine.Result, []ir.Format, error) {
	g := &ir.Graph{Inputs: slices.Clone(in), Outputs: make([]ir.Format, len(in))}
	copy(g.Outputs, out)
	for lane := range in {
		var kinds []*ir.Graph
		choices, numbers := make([]int, w.rows), map[*ir.Graph]int{}
		for row := range choices {
			own := graphs[row*w.lanes+lane]
			if _, known := numbers[own]; !known {
				numbers[own] = slices.IndexFunc(kinds, func(other *ir.Graph) bool { return slices.EqualFunc(own.Ops, other.Ops, sameOp) })
			}
			if numbers[own] < 0 {
				numbers[own], kinds = len(kinds), append(kinds, own)
			}
			if choices[row] = numbers[own]; out == nil {
				g.Outputs[lane] = wider(g.Outputs[lane], own.Outputs[0])
			}
		}
		first := g.Channels()
		if len(kinds) > 1 {
			choice := beside(w.field(fmt.Sprintf("%s_kind%d", w.name, lane), choices, 0))
			for bit := range choice.Bits {
				cascade.AddLane(g)
				job.Codes = append(job.Codes, choice.Bit(bit))
			}
		}
		choose(g, lane, kinds, first)
		g.Ops = append(g.Ops, cascade.Proven(lane, g.Outputs[lane]))
		job.Codes = append(job.Codes, make([]netlist.Slice, g.Channels()-len(job.Codes))...)
	}
	for lane := len(in); lane < g.Channels(); lane++ {
		g.Ops = append(g.Ops, cascade.Clear(lane))
	}
	job.Graph, job.Hardware, job.Advance = g, b.job.Hardware, b.job.Advance
	b.Module.Scope(w.name+"_", w.name+". ")
	defer b.Module.Scope("", "")
	result, err := pipeline.Build(b.Module, job)
	if err != nil {
		return result, nil, err
	}
	// Of the graphs that a code is offered to, only its own counts.
	b.result.Adders, b.result.Depth = b.result.Adders+addersOf(graphs), b.result.Depth+result.Depth
	result.Codes = result.Codes[:len(in)]
	return result, g.Outputs[:len(in)], nil
}
