package chain

import (
	"fmt"
	"math/bits"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// spaceBlocks returns the bit that keeps a block's first beat waiting, or nil.
func (f *folder) spaceBlocks() netlist.Expr {
	if !Spaces(f.job.Graph, f.in, f.out) || f.job.Advance == nil {
		return nil
	}
	first := f.State("block_starts", 1, 1, f.job.Valid)
	first.Value = f.Counter("beat_in_block", f.inBeats, f.job.Valid).Last
	return kit.And(first.All(), kit.Not(f.Pace("block_due", f.outBeats*f.out.Clocks, kit.And(first.All(), f.job.Valid))))
}

// enter takes the job's beats to the first stage. Lone codes are paired, and then the
// ticks slow down to the rate of the pairs.
func (f *folder) enter() stream {
	job := f.job
	if len(job.Sidebands) > 0 || job.Taps != nil {
		f.blockEnd = f.Wire("block_in", kit.And(f.Tick, job.Valid, f.Counter("in_beat", f.inBeats, job.Valid).Last))
	}
	valid, beat, ahead := job.Valid, packed(job.Codes), 1
	codes := len(job.Codes)
	if f.period > 1 {
		if f.period > f.in.Clocks {
			codes = 2
			valid, beat = kit.And(valid, f.toggle("second", valid)), netlist.Join(beat, f.Data("first", beat, valid))
			f.latency += f.in.Clocks
		}
		// The first beat sets the ticks' phase. Each beat then waits for less than a period.
		arrives := f.Wire("arrives", valid)
		started, never := f.until("started", arrives)
		never(kit.No)
		due := f.Wire("tick_due", kit.And(started, f.Pace("period_over", f.period, started)))
		held, taken := f.until("held", arrives)
		taken(due)
		valid, beat, ahead = held, f.Data("beat", beat, arrives), 0
		f.Tick = f.Wire("tick0", kit.And(f.Tick, due))
		f.latency++
	}
	f.wait(ahead + lead)
	return stream{f.flags("in_valid", valid, ahead)[ahead], kit.Split(f.delayed("in_codes", beat, ahead+lead).(netlist.Slice), codes), job.Graph.Inputs[0].Signed}
}

// leave takes the last stage's beats to the port, through a queue if that can stall.
func (f *folder) leave(s stream) (result engine.Result) {
	f.Circuit = f.Titled("Output")
	out := kit.Beat{Valid: f.flags("out_valid", s.valid, lead)[lead], Word: f.Named("out_codes", packed(s.codes))}
	if f.Tick != nil {
		f.cut()
		out.Valid = f.Wire("leaves", kit.And(f.Tick, out.Valid))
	}
	if f.Tick = nil; f.out.Codes < len(s.codes) {
		out = f.unpaired(out)
	}
	if f.job.Advance != nil {
		// After the level reaches a half, each segment's enable and the registers around
		// them let one more beat through. The other half hides the same delay at a restart.
		levelBits := bits.Len(uint(f.segments+5)) + 1
		result.Queued = 1 << levelBits
		taken := f.Later("out_taken", true)
		level := f.UpDown("out_level", levelBits, 0, out.Valid, taken)
		out = f.FIFO("out_head", result.Queued, out, taken)
		kit.Settle(taken, kit.And(out.Valid, f.job.Ready))
		room := f.State("room", 1, 1)
		room.Value, result.Advance = kit.Not(level.Bit(levelBits-1)), room.All()
		f.latency += 2
	}
	result.Valid = out.Valid
	for _, code := range kit.Split(out.Word, f.out.Codes) {
		result.Codes = append(result.Codes, code)
	}
	if len(f.job.Sidebands) > 0 {
		result.Sidebands = f.sidebands(kit.And(out.Valid, f.job.Ready), result.Queued)
	}
	return result
}

// unpaired gives a pair's codes a beat apart. The pair stays until the next tick.
func (f *folder) unpaired(pair kit.Beat) kit.Beat {
	second, sent := f.until("second_waits", pair.Valid)
	goes := f.Wire("code_goes", kit.Or(pair.Valid, second))
	if clocks := f.out.Clocks; clocks > 1 {
		goes = f.Wire("code_due", kit.And(goes, f.Pace("spaced", clocks, goes)))
	}
	sent(goes)
	codes := kit.Split(pair.Word, 2)
	f.latency++
	return kit.Beat{Valid: f.Flag("code_valid", goes), Word: f.Data("code", kit.Choose(second, codes[1], codes[0]))}
}

// ofBlock returns what came with the last input beat of the oldest block that is not
// done. A block is waited for only after that beat, and then for at most the latency
// so far and some queued beats. It is known two clocks after that beat.
func (f *folder) ofBlock(name string, word netlist.Expr, queued int, done netlist.Expr) netlist.Slice {
	c, clocks := f.Circuit, min(f.in.Clocks, f.out.Clocks)
	c.Tick = nil
	blocks := ((f.latency+f.segments*f.period)/clocks+queued)/min(f.inBeats, f.outBeats) + 4
	return c.FIFO(name, 1<<engine.IndexBits(blocks), kit.Beat{Valid: f.blockEnd, Word: c.Named(name+"_in", word)}, done).Word
}

// ofEarlyBlock is ofBlock for the beat that has its codes a tick from now.
func (f *folder) ofEarlyBlock(name string, word, done netlist.Expr) (netlist.Slice, error) {
	if late := f.latency - f.period - (f.inBeats-1)*f.in.Clocks; late < 2 {
		return netlist.Slice{}, fmt.Errorf("%w: it starts before a block's last beat has come, and so cannot know its stream", engine.ErrUnsuited)
	}
	return f.ofBlock(name, word, 0, kit.And(f.Tick, done)), nil
}

func (f *folder) sidebands(taken netlist.Expr, queued int) (bands []netlist.Expr) {
	var in []netlist.Slice
	for _, s := range f.job.Sidebands {
		in = append(in, s.Bits)
	}
	last := f.Counter("out_beat", f.outBeats, taken).Last
	word := f.ofBlock("sidebands", packed(in), queued, kit.And(taken, last))
	f.timing.Sidebands = word.Signal
	for _, s := range f.job.Sidebands {
		var band netlist.Expr = word.Part(0, s.Bits.Bits)
		if word = word.Part(s.Bits.Bits, word.Bits); s.Name == engine.Last {
			band = kit.And(band, last)
		}
		bands = append(bands, band)
	}
	return bands
}
