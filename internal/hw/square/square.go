// Package square is the engine for the transform of square blocks at a sample a clock or
// less. One digit-serial kernel serves all the rows, and one all the columns.
package square

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/internal/hw/pipeline"
	"github.com/fbhdl/fbhdl/internal/hw/serial"
	"github.com/fbhdl/fbhdl/ir"
)

// Engine takes a chain of transpositions, and kernels without memory on one code or a
// line of them. It must end with a transposition.
func Engine(p *ir.Program) engine.Engine {
	return func(m *netlist.Module, job engine.Job) (total engine.Result, err error) {
		in, marks := kit.Beat{Valid: job.Valid, Word: job.Codes[0]}, job.Sidebands
		for i, s := range p.Stages {
			m.Scope(fmt.Sprintf("p%d_", i+1), fmt.Sprintf("Part %d, %s: ", i+1, s.Source))
			var part engine.Result
			if k, computes := s.Action.(*ir.Kernel); computes {
				if part, err = kernel(m, job, k, in, marks); err != nil {
					return total, err
				}
				total.Adders, total.Depth = total.Adders+k.Groups*part.Adders, total.Depth+part.Depth
			} else {
				part = transposition(kit.New(m, "through a RAM", job.Advance), job, s.Action.(ir.Reordering).Digits[0], in, marks)
			}
			if total.Latency += part.Latency; len(part.Legend) > len(total.Legend) {
				total.Legend = part.Legend
			}
			c := kit.New(m, "results", nil)
			in, marks = kit.Beat{Valid: c.Wire("gives", part.Valid), Word: c.Wire("code", part.Codes[0])}, slices.Clone(marks)
			for j := range marks {
				marks[j].Bits = c.Wire(marks[j].Name, part.Sidebands[j])
			}
		}
		m.Scope("", "")
		total.Valid, total.Codes = in.Valid, []netlist.Expr{in.Word}
		for _, mark := range marks {
			total.Sidebands = append(total.Sidebands, mark.Bits)
		}
		total.Summary = "a digit-serial kernel for the rows and one for the columns, each before a transposition"
		return total, nil
	}
}

func kernel(m *netlist.Module, job engine.Job, k *ir.Kernel, in kit.Beat, marks []engine.Sideband) (engine.Result, error) {
	job.Graph, job.Valid, job.Codes, job.Sidebands = k.Graph, in.Valid, []netlist.Slice{in.Word}, marks
	if k.Takes == 1 {
		return pipeline.Build(m, job)
	}
	return serial.Build(m, job)
}

// transposition gives a block's sidebands as every engine must: from its last beat.
func transposition(c kit.Circuit, job engine.Job, side int, in kit.Beat, marks []engine.Sideband) engine.Result {
	clocks := job.Hardware.Rate.Clocks
	out, whole, last := c.Transpose("turned", in, side, clocks)
	result := engine.Result{Valid: out.Valid, Codes: []netlist.Expr{out.Word}, Latency: (side*side-1)*clocks + 2}
	for _, mark := range marks {
		var bits netlist.Expr = c.Data(mark.Name+"_out", c.Data(mark.Name+"_held", mark.Bits, whole))
		if mark.Name == engine.Last {
			bits = kit.And(bits, last)
		}
		result.Sidebands = append(result.Sidebands, bits)
	}
	return result
}
