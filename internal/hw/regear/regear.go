// Package regear runs a bank with a hop below a block a clock. An engine takes blocks
// that are as long as the subbands', at their rate, and registers carry the samples
// between that rate and their own.
package regear

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// A Port is how a block passes one side of a core.
type Port struct {
	Codes int
	Rate  ir.Rate
}

func (p Port) beats() int { return p.Codes / p.Rate.Samples }

// span counts the clocks from a block's first beat to its last.
func (p Port) span() int { return (p.beats() - 1) * p.Rate.Clocks }

// handover is the clocks from a block's last beat in to its first beat out.
const handover = 2

// Squared returns the graph with as many inputs as outputs. It reads none of the inputs
// that it gains, and the outputs that it gains are zero.
func Squared(g *ir.Graph) *ir.Graph {
	codes := max(len(g.Inputs), len(g.Outputs))
	square := &ir.Graph{Inputs: slices.Clone(g.Inputs), Outputs: slices.Clone(g.Outputs), Spare: g.Lanes() - codes}
	pad := func(formats *[]ir.Format) {
		for lane := len(*formats); lane < codes; lane++ {
			*formats = append(*formats, (*formats)[0])
			square.Ops = append(square.Ops, ir.Op{Kind: ir.Fir, Lanes: []int{lane}, Rounding: ir.Floor, Source: "hop"})
		}
	}
	pad(&square.Inputs)
	square.Ops = append(square.Ops, g.Ops...)
	pad(&square.Outputs)
	return square
}

// Analysis returns an engine that takes samples, for a job whose graph is Squared.
func Analysis(build engine.Engine, samples, subbands Port) engine.Engine {
	return func(m *netlist.Module, job engine.Job) (engine.Result, error) {
		c := kit.New(m, "Hop: a block of samples collects, and moves on at the subbands' rate", job.Advance)
		count := c.Counter("hop_beat", samples.beats(), job.Valid)
		whole := gather(c, job.Codes, job.Sidebands, samples.beats(), job.Valid, job.Valid)
		inner := job
		inner.Hardware.Rate = subbands.Rate
		inner.Valid, inner.Codes, inner.Sidebands = whole.scatter(c, subbands, c.Flag("hop_full", kit.And(job.Valid, count.Last)))
		result, err := build(m, inner)
		result.Latency += samples.span() + handover
		return result, err
	}
}

// Synthesis returns an engine that gives samples, for a job whose graph is Squared and
// whose blocks start as far apart as the samples need. With backpressure it sees to that.
//
// A slow block may end just before a quick one. The quick one then waits where it has
// collected, but no longer than until the next block starts.
func Synthesis(build engine.Engine, samples, subbands Port) engine.Engine {
	return func(m *netlist.Module, job engine.Job) (engine.Result, error) {
		result, err := build(m, job)
		if err != nil {
			return result, err
		}
		c := kit.New(m, "Hop: a block of samples collects, and leaves at their rate", job.Advance)
		period := samples.beats() * samples.Rate.Clocks
		if job.Hardware.Backpressure {
			first := c.Counter("hop_in_beat", subbands.beats(), job.Valid).At(0)
			result.Busy = kit.And(first, kit.Not(c.Pace("hop_start_due", period, kit.And(job.Valid, first))))
		}
		var codes []netlist.Slice
		for i, code := range result.Codes[:min(len(result.Codes), samples.Codes)] {
			codes = append(codes, c.Wire(fmt.Sprintf("hop_field%d", i), code))
		}
		bands := slices.Clone(job.Sidebands)
		for i, band := range result.Sidebands {
			bands[i].Bits = c.Wire("hop_result_"+bands[i].Name, band)
		}
		count, needed := c.Counter("hop_beat", subbands.beats(), result.Valid), ir.Blocks(samples.Codes, len(codes))
		wanted := result.Valid
		if needed < subbands.beats() {
			early := c.State("hop_early", 1, 1, result.Valid)
			early.Value, early.Comment = kit.Or(count.Last, kit.And(early.All(), kit.Not(count.At(needed-1)))), "this beat holds samples"
			wanted = kit.And(wanted, early.All())
		}
		whole := gather(c, codes, bands, needed, wanted, result.Valid)
		whole.codes = whole.codes[:samples.Codes]

		waiting := c.State("hop_waiting", 1, 0)
		due := c.Pace("hop_block_due", period, waiting.All())
		waiting.Value = kit.Or(kit.And(result.Valid, count.Last), kit.And(waiting.All(), kit.Not(due)))
		result.Valid, codes, bands = whole.scatter(c, samples, c.Wire("hop_load", kit.And(waiting.All(), due)))
		result.Codes, result.Sidebands = nil, nil
		for _, code := range codes {
			result.Codes = append(result.Codes, code)
		}
		for _, band := range bands {
			result.Sidebands = append(result.Sidebands, band.Bits)
		}
		result.Latency += subbands.span() + handover
		return result, nil
	}
}

// A block is codes in registers, the earliest first, and the sidebands of its last beat.
type block struct {
	codes []netlist.Slice
	bands []engine.Sideband
}

// gather keeps the last few beats that are wanted, and the sidebands of any beat.
func gather(c kit.Circuit, beat []netlist.Slice, bands []engine.Sideband, beats int, wanted, valid netlist.Expr) (b block) {
	b.codes = append(make([]netlist.Slice, beats*len(beat)), beat...)
	for i := beats*len(beat) - 1; i >= 0; i-- {
		b.codes[i] = c.Data(fmt.Sprintf("hop_in%d", i), b.codes[i+len(beat)], wanted)
	}
	b.codes = b.codes[:beats*len(beat)]
	for _, band := range bands {
		b.bands = append(b.bands, engine.Sideband{Name: band.Name, Bits: c.Data("hop_in_"+band.Name, band.Bits, valid)})
	}
	return b
}

// scatter copies the block at load, and sends it from the next clock on, with zeros after it.
func (b block) scatter(c kit.Circuit, to Port, load netlist.Expr) (valid netlist.Expr, beat []netlist.Slice, bands []engine.Sideband) {
	sending := c.State("hop_sending", 1, 0)
	if valid = sending.All(); to.Rate.Clocks > 1 {
		valid = c.Wire("hop_valid", kit.And(valid, c.Pace("hop_due", to.Rate.Clocks, valid)))
	}
	count := c.Counter("hop_out_beat", to.beats(), valid)
	sending.Value = kit.Or(load, kit.And(sending.All(), kit.Not(kit.And(valid, count.Last))))
	fields, zero := to.Rate.Samples, netlist.Number(0, b.codes[0].Bits)
	held := make([]netlist.Slice, max(len(b.codes), fields))
	for i := len(held) - 1; i >= 0; i-- {
		name, behind := fmt.Sprintf("hop_out%d", i), netlist.Expr(zero)
		if i+fields < len(held) {
			behind = held[i+fields]
		}
		if i < len(b.codes) {
			held[i] = c.Data(name, netlist.Mux{If: load, Then: b.codes[i], Else: behind}, kit.Or(load, valid))
		} else {
			held[i] = c.Wire(name, zero)
		}
	}
	for _, band := range b.bands {
		if band.Bits = c.Data("hop_out_"+band.Name, band.Bits, load); band.Name == engine.Last {
			band.Bits = c.Wire("hop_last_beat", kit.And(band.Bits, count.Last))
		}
		bands = append(bands, band)
	}
	return valid, held[:fields], bands
}
