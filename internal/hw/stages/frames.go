package stages

import (
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// Frames returns the engine for frames that end at tlast, in blocks of some lanes. After
// each frame it stops its input, and gives inner Lag blocks of anything. inner runs the
// kernel's graph, with the controls as a sideband.
func Frames(e *ir.Ends, lanes int, inner engine.Engine) engine.Engine {
	if e.Lag == 0 && len(e.Controls) == 0 {
		return inner
	}
	return func(m *netlist.Module, job engine.Job) (engine.Result, error) {
		c, beats := kit.New(m, "The frame's ends", job.Advance), lanes/len(job.Codes)
		s, busy := flush(c, job, e.Lag, beats)
		latency := e.Lag * beats * job.Hardware.Rate.Clocks
		if job.Hardware.Streams > 1 {
			s, latency = s.later(c), latency+1
		}
		blocks := s.count(c, e.Settled)
		during := func(moments []ir.Moment) netlist.Expr {
			var bits []netlist.Expr
			for _, at := range moments {
				bits = append(bits, kit.And(kit.Equals(blocks, at.Blocks), s.endings[at.Ending]))
			}
			return kit.Or(bits...)
		}
		ports := len(job.Sidebands)
		job.Valid, job.Codes, job.Sidebands = s.valid, s.codes, slices.Clone(job.Sidebands)
		for i, band := range job.Sidebands {
			switch band.Name {
			case engine.Last:
				job.Sidebands[i].Bits = s.ended
			case engine.ID:
				job.Sidebands[i].Bits = s.stream
			default:
				job.Sidebands[i].Bits = s.lagging(c, e.Lag)
			}
		}
		job.Sidebands = append(job.Sidebands, engine.Sideband{Name: keepBand, Bits: c.Wire("kept", kit.Not(during(beforeOutput(e))))})
		if len(e.Controls) > 0 {
			var controls []netlist.Expr
			for _, moments := range e.Controls {
				controls = slices.Insert(controls, 0, netlist.Expr(c.Wire("mirror", during(moments))))
			}
			job.Sidebands = append(job.Sidebands, engine.Sideband{Name: engine.Controls, Bits: c.Wire("mirrors", netlist.Join(controls...))})
		}
		result, err := inner(m, job)
		if err != nil {
			return result, err
		}
		result.Valid, result.Busy = kit.And(result.Valid, result.Sidebands[ports]), busy
		result.Latency += latency
		return result, nil
	}
}

// steps is a frame's beats, and then those that flush it.
type steps struct {
	// whole marks a block's last beat, and ended that of the last flush. The other
	// fields but the codes count only with whole.
	valid, whole netlist.Expr
	ended        netlist.Slice
	// endings has a bit for each Ending of a moment.
	endings      []netlist.Expr
	codes        []netlist.Slice
	user, stream netlist.Slice // each has no bits if the port lacks it
	// comingStream is stream a tick earlier.
	comingStream netlist.Slice
}

// flush adds some blocks after each frame, at the rate, and returns the bit that keeps the input waiting.
func flush(c kit.Circuit, job engine.Job, lag, beats int) (s steps, busy netlist.Expr) {
	last, flushing, due := job.Sideband(engine.Last), c.State("flushing", 1, 0), kit.Yes
	if clocks := job.Hardware.Rate.Clocks; clocks > 1 && lag > 0 {
		due = c.Pace("flush_due", clocks, kit.Or(job.Valid, flushing.All()))
	}
	flushes := kit.And(flushing.All(), due)
	s = steps{valid: c.Wire("step", kit.Or(job.Valid, flushes)), codes: job.Codes}
	beat := c.Counter("beat", beats, s.valid)
	round := c.Counter("round", max(lag, 1), kit.And(flushes, beat.Last))
	s.whole, s.ended = kit.And(s.valid, beat.Last), c.Wire("ended", kit.And(flushes, beat.Last, round.Last))
	flushing.Value = kit.Or(kit.And(job.Valid, beat.Last, last), kit.And(flushing.All(), kit.Not(kit.And(due, beat.Last, round.Last))))
	if lag == 0 {
		kit.Settle(s.ended, kit.And(job.Valid, beat.Last, last))
		flushing.Value = kit.No
	}
	s.endings = []netlist.Expr{kit.And(kit.Not(flushing.All()), kit.Not(last)), kit.And(kit.Not(flushing.All()), last)}
	for i := range lag {
		s.endings = append(s.endings, kit.And(flushing.All(), round.At(i)))
	}
	if job.Hardware.UserBits > 0 {
		s.user = job.Sideband(engine.User)
	}
	if job.Hardware.Streams > 1 {
		id := job.Sideband(engine.ID)
		s.stream = c.Wire("stream", netlist.Mux{If: flushing.All(), Then: c.Data("flushed_stream", id, job.Valid), Else: id})
	}
	return s, kit.Or(flushing.All(), kit.Not(due))
}

// later returns the steps a tick later, when their stream's state has been read.
func (s steps) later(c kit.Circuit) steps {
	t := steps{
		valid: c.Flag("step_d1", s.valid), whole: c.Flag("whole_d1", s.whole), ended: c.Data("ended_d1", s.ended),
		stream: c.Data("stream_d1", s.stream), comingStream: s.stream,
	}
	for _, ending := range s.endings {
		t.endings = append(t.endings, c.Data("ending_d1", ending))
	}
	for _, code := range s.codes {
		t.codes = append(t.codes, c.Data("code_d1", code))
	}
	if s.user.Bits > 0 {
		t.user = c.Data("user_d1", s.user)
	}
	return t
}

// count returns each block's number in its frame, from 1 and as far as it matters.
func (s steps) count(c kit.Circuit, settled int) netlist.Slice {
	bits, moves := engine.IndexBits(settled+1), kit.And(s.whole, kit.Or(s.ended, s.endings[0]))
	next := func(now netlist.Slice) netlist.Expr {
		return netlist.Mux{If: s.ended, Then: netlist.Number(1, bits), Else: netlist.Mux{If: kit.Equals(now, settled), Then: now, Else: kit.Plus(now, 1)}}
	}
	if s.stream.Bits == 0 {
		blocks := c.State("blocks", bits, 1, moves)
		blocks.Value = next(blocks.All())
		return kit.Noted(blocks.All(), "this block's number in its frame, as far as it matters")
	}
	saved := c.GroupRAM("blocks_saved", "each stream's place in its frame", 1<<s.stream.Bits, bits, true)
	blocks := c.Wire("blocks", netlist.Mux{If: c.Begun("stream_seen", s.stream, moves), Then: saved.Read(s.comingStream), Else: netlist.Number(1, bits)})
	saved.Write(s.stream, c.Wire("blocks_next", next(blocks)), moves)
	return blocks
}

// lagging returns the tuser that the stream had some blocks ago.
func (s steps) lagging(c kit.Circuit, lag int) netlist.Slice {
	user := s.user
	for range lag {
		if s.stream.Bits == 0 {
			user = c.Data("user_waiting", user, s.whole)
			continue
		}
		saved := c.GroupRAM("user_waiting", "tuser, for each stream", 1<<s.stream.Bits, user.Bits, true)
		saved.Write(s.stream, user, s.whole)
		user = saved.Read(s.comingStream)
	}
	return user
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
