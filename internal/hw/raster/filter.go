package raster

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/datapath"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/internal/hw/pipeline"
	"github.com/fbhdl/fbhdl/ir"
)

// A tile is a job's words as they pass, M in each tick from some time on.
type tile struct {
	words []word
	time  int
	// axis is what the words of one tick lie along.
	axis ir.Axis
}

// along returns the tile, transposed if it must be.
func (s *scheduler) along(t tile, axis ir.Axis) tile {
	if t.axis == axis {
		return t
	}
	var in []netlist.Slice
	for _, w := range t.words {
		in = append(in, w.Slice)
	}
	out := tile{time: t.time + s.m, axis: axis}
	if c := s.clocks.Titled("Turns each tile for the " + axis.String()); s.pace > 1 {
		in = c.TurnSlowTiles("turned", in, s.clock, s.firstPhase(t.time))
	} else {
		in = c.TurnTiles("turned", in, s.is(t.time, s.m-1))
	}
	for _, bits := range in {
		out.words = append(out.words, word{bits, t.words[0].format})
	}
	return out
}

// filter takes a tile through some passes.
func (s *scheduler) filter(t tile, passes ...*pass) tile {
	for _, pass := range passes {
		t = s.along(t, pass.axis)
		var controls []netlist.Expr
		for n, steer := range pass.steers {
			controls = append(controls, s.note(fmt.Sprintf("%v_control%d", pass.axis, n), func(k *task) netlist.Expr { return k.along(pass.axis).when(steer(k.level)) }).at(t.time))
		}
		keep := s.rowKeeper(pass, t.time)
		if pass.axis == ir.Columns {
			keep = s.columnKeeper(pass, t.time, pass != s.passes[0])
		}
		t.words, t.time = pass.lay(s.c, s.trace, pass.axis.String(), t.words, controls, keep), t.time+pass.Latency
		if pass.limits != nil {
			t = s.clip(t, pass.limits)
		}
	}
	return t
}

// clip keeps each job's codes within its level's range.
func (s *scheduler) clip(t tile, limits []ir.Format) tile {
	c, name := s.c.Titled("Clips the "+t.axis.String()+" to their level's range"), t.axis.String()+"_clipped"
	out, format := tile{time: t.time + 1, axis: t.axis}, holding(limits...)
	for _, w := range t.words {
		var codes []netlist.Expr
		for _, code := range w.codes() {
			var beyond, bounds []option
			sign := code.Bit(code.Bits - 1)
			for i, f := range limits {
				active, low := s.tasks[i].active.at(t.time), f.Bits-number(f.Signed)
				bound := netlist.Join(kit.Spread(kit.And(sign, literal(f.Signed)), format.Bits-low), kit.Spread(kit.Not(sign), low))
				beyond, bounds = append(beyond, option{active, kit.Beyond(code, f)}), append(bounds, option{active, bound})
			}
			codes = append(codes, c.Data(name, netlist.Mux{
				If: oneOf(c, name+"_beyond", 1, beyond), Then: oneOf(c, name+"_bound", format.Bits, bounds), Else: kit.Resize(code, format.Bits, true),
			}))
		}
		out.words = append(out.words, word{c.Named(name+"_word", joined(codes)), format})
	}
	return out
}

// delayCuts returns, for each level, the bits that some of a pass's delays need.
func (s *scheduler) delayCuts(pass *pass, delays []*datapath.Node) (byLevel []cuts, widths []int) {
	for _, n := range delays {
		widths = append(widths, n.Needed.Count())
	}
	for _, l := range s.levels {
		in := datapath.Bound{Span: pass.reach[l.index]}
		if pass.axis == l.Passes[0].Axis {
			in.Zeros = l.shift
		}
		known := pass.Datapath.Narrowed(slices.Repeat([]datapath.Bound{in}, pass.codes))
		var own cuts
		for _, n := range delays {
			f := known[n.ID].Span.Format()
			end := max(min(f.Bits, n.Needed.End)-n.Needed.Low, 1)
			own = append(own, cut{min(max(known[n.ID].Zeros-n.Needed.Low, 0), end-1), end, f.Signed})
		}
		byLevel = append(byLevel, own)
	}
	return byLevel, widths
}

func parts(all netlist.Slice, widths []int) (fields []netlist.Expr) {
	for _, bits := range widths {
		fields, all = append(fields, all.Part(0, bits)), all.Part(bits, all.Bits)
	}
	return fields
}

func total(counts []int) (sum int) {
	for _, n := range counts {
		sum += n
	}
	return sum
}

// columnKeeper keeps a pass's delays in RAM, with a word for each of a level's columns.
// After the rows, a job has the columns of an earlier run.
func (s *scheduler) columnKeeper(pass *pass, time int, afterRows bool) pipeline.Store {
	lag := func(t *task) int { return t.lag[ir.Rows] * number(afterRows) }
	run := s.note("column", func(t *task) netlist.Expr {
		if t.lines == 1 {
			return nil
		} else if lag(t) <= 1 {
			return t.across.count.Value
		}
		// The count rests at 0 during a flush, whose runs take the places that the first left free.
		bits := max(t.across.count.Value.Width(), t.across.round.Value.Width())
		return netlist.AnyOf(netlist.Widen(t.across.count.Value, bits, false), netlist.Widen(t.across.round.Value, bits, false))
	})
	hasColumns := s.note("has_columns", func(t *task) netlist.Expr {
		if afterRows {
			return t.across.when(t.across.from(always))
		}
		return t.across.takes
	})
	return func(c kit.Circuit, stage int, delays []*datapath.Node, next []netlist.Expr) []netlist.Expr {
		byLevel, widths := s.delayCuts(pass, delays)
		shelves := make([]shelf, len(s.tasks))
		for i, t := range s.tasks {
			if t.lines > 1 {
				shelves[i] = shelf{s.wordsOf(max(t.runs, lag(t))), byLevel[i]}
			}
		}
		now, address := time+stage, func(time int) netlist.Expr { return netlist.Join(run.at(time), s.phase(time)) }
		store := s.newStore(c, "column_delays", "each column's block before", shelves)
		before := store.read(s.active(now-1), s.active(now), address(now-1), widths)
		store.write(s.active(now), address(now), next, hasColumns.at(now))
		return parts(oneOf(c, "columns_before", total(widths), before), widths)
	}
}

// rowKeeper keeps a pass's delays in a shift register for each level, with a word for
// each line of a stripe.
func (s *scheduler) rowKeeper(pass *pass, time int) pipeline.Store {
	return func(c kit.Circuit, stage int, delays []*datapath.Node, next []netlist.Expr) []netlist.Expr {
		byLevel, widths := s.delayCuts(pass, delays)
		for i, value := range next {
			next[i] = c.Named("to_keep", value)
		}
		var before []option
		for i, t := range s.tasks {
			active, kept := t.active.at(time+stage), byLevel[i].pack(c, next)
			moves := active
			if t.lines == 1 {
				moves = kit.And(active, s.is(time+stage, 0))
			}
			for line := range t.lines {
				kept = c.Data(t.name(fmt.Sprintf("row%d_delays", line)), kept, moves)
			}
			before = append(before, option{active, byLevel[i].unpack(kept.(netlist.Slice), widths)})
		}
		return parts(oneOf(c, "rows_before", total(widths), before), widths)
	}
}
