package stages

import (
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// Blocks returns the engine for a lone kernel at a block a beat. If it has ends, its
// frames end at tlast, and after each it stops its input for Lag steps.
func Blocks(k *ir.Kernel) engine.Engine {
	return func(m *netlist.Module, job engine.Job) (engine.Result, error) {
		c, e := kit.New(m, "The frame's ends", job.Advance), k.Ends
		if e == nil || e.Lag == 0 && len(e.Controls) == 0 {
			return pipelineFor(c, job, k, job)
		}
		last := job.Sideband(engine.Last)
		flushing := c.State("flushing", 1, 0)
		step := c.Wire("step", kit.Or(job.Valid, flushing.All()))
		round := c.Counter("round", max(e.Lag, 1), flushing.All())
		ended := c.Wire("ended", kit.And(flushing.All(), round.Last))
		flushing.Value = kit.Or(kit.And(job.Valid, last), kit.And(flushing.All(), kit.Not(round.Last)))
		if e.Lag == 0 {
			kit.Settle(ended, kit.And(job.Valid, last))
			flushing.Value = kit.No
		}
		blocks := c.State("blocks", engine.IndexBits(e.Settled+1), 1, kit.Or(ended, kit.And(job.Valid, kit.Not(last))))
		blocks.Comment = "this block's number in its frame, as far as it matters"
		blocks.Value = netlist.Mux{If: ended, Then: netlist.Number(1, blocks.Bits), Else: netlist.Mux{
			If: kit.Equals(blocks.All(), e.Settled), Then: blocks.All(), Else: kit.Plus(blocks.All(), 1),
		}}
		during := func(moments []ir.Moment) netlist.Expr {
			var bits []netlist.Expr
			for _, at := range moments {
				phase := kit.And(kit.Not(flushing.All()), netlist.InvertIf(at.Ending == 0, last))
				if at.Ending > 1 {
					phase = kit.And(flushing.All(), round.At(at.Ending-2))
				}
				bits = append(bits, kit.And(kit.Equals(blocks.All(), at.Blocks), phase))
			}
			return kit.Or(bits...)
		}
		inner := engine.Job{Valid: step, Codes: slices.Clone(job.Codes)}
		for _, moments := range e.Controls {
			inner.Codes = append(inner.Codes, c.Wire("mirror", during(moments)))
		}
		for _, s := range job.Sidebands {
			if s.Name == engine.Last {
				s.Bits = ended
			} else {
				for range e.Lag {
					s.Bits = c.Data(s.Name+"_waiting", s.Bits, step)
				}
			}
			inner.Sidebands = append(inner.Sidebands, s)
		}
		inner.Sidebands = append(inner.Sidebands, engine.Sideband{Name: keepBand, Bits: c.Wire("kept", kit.Not(during(beforeOutput(e))))})
		result, err := pipelineFor(c, job, k, inner)
		if err != nil {
			return result, err
		}
		result.Valid, result.Busy = kit.And(result.Valid, result.Sidebands[len(job.Sidebands)]), flushing.All()
		result.Latency += e.Lag
		return result, nil
	}
}

// beforeOutput lists the moments of a frame's first Lag steps, which give nothing.
func beforeOutput(e *ir.Ends) (moments []ir.Moment) {
	for blocks := 1; blocks <= e.Lag+1; blocks++ {
		for step := range e.Lag {
			if at := e.MomentAt(step, blocks, 1); !slices.Contains(moments, at) {
				moments = append(moments, at)
			}
		}
	}
	return moments
}
