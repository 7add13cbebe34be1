package timetable

import (
	"fmt"
	"math/bits"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// A block's tags go with it from frame to frame. Beside these, each sideband is one.
const (
	validTag = "valid"
	// serialTag counts all blocks, and countTag those of the block's stream. Both wrap.
	serialTag, countTag = "serial", "count"
	// pastTag counts the stream's earlier blocks, as far as the oldest wire.
	pastTag = "past"
)

// frames is the clock of the timetable.
type frames struct {
	kit.Circuit
	length int
	// turn starts a frame, step is set in all its clocks, and phase counts them.
	turn, step netlist.Expr
	phase      kit.Counter
	// tags has each tag of the block that waits to start, and then of that in each frame.
	tags map[string][]netlist.Slice
}

// startFrames runs frames for as long as a block is inside. whole marks a block's last beat.
func (b *builder) startFrames(whole netlist.Expr) *frames {
	f := &frames{Circuit: b.Titled("Frames: a block waits for the next, and then moves on with each"), length: b.frame, tags: map[string][]netlist.Slice{}}
	turn := f.Later("turn", true)
	waiting, between := f.State("waiting", 1, 0), f.State("between", 1, 1)
	f.turn, f.step = turn, f.Wire("running", kit.Or(turn, kit.Not(between.All())))
	f.phase = f.Counter("phase", b.frame, f.step)
	waiting.Value, between.Value = kit.Or(whole, kit.And(waiting.All(), kit.Not(turn))), kit.Or(f.phase.Last, kit.Not(f.step))
	f.tags[validTag] = []netlist.Slice{kit.Noted(waiting.All(), "a whole block has yet to start")}

	last := f.frameOf(b.exit)
	for _, u := range b.units {
		last = max(last, f.frameOf(u.out)+u.out.passes-1)
	}
	var more []netlist.Expr
	for frame := range last + 1 {
		more = append(more, f.tag(validTag, frame-1))
	}
	kit.Settle(turn, kit.And(between.All(), kit.Or(more...)))

	for _, s := range b.job.Sidebands {
		f.tags[s.Name] = []netlist.Slice{f.Data("waiting_"+s.Name, s.Bits, whole)}
	}
	b.countBlocks(f, whole)
	return f
}

// countBlocks gives the waiting block the tags that count those before it.
func (b *builder) countBlocks(f *frames, whole netlist.Expr) {
	copyBits, oldest := 1, 1
	for _, s := range b.stores {
		copyBits = max(copyBits, s.copyBits)
		for _, t := range s.transfers {
			oldest = max(oldest, t.age)
		}
	}
	pastBits := bits.Len(uint(oldest))
	later := func(past netlist.Slice) netlist.Expr {
		return f.Wire("past_next", netlist.Mux{If: kit.Equals(past, oldest), Then: past, Else: kit.Plus(past, 1)})
	}
	starts := kit.And(f.turn, f.tag(validTag, -1))
	serial := f.State("serial", copyBits, 0, starts)
	serial.Value, f.tags[serialTag] = kit.Plus(serial.All(), 1), []netlist.Slice{serial.All()}
	if b.streams == 1 {
		past := f.State("past", pastBits, 0, starts)
		past.Value, f.tags[pastTag] = later(past.All()), []netlist.Slice{past.All()}
		return
	}
	stream, arrived := b.job.Sideband(engine.ID), f.Flag("arrived", whole)
	counts := f.RAM("counts_saved", "each stream's count of blocks", 1<<stream.Bits, pastBits+copyBits)
	begun := f.Data("begun", f.Begun("stream_seen", stream, whole), whole)
	word := f.Wire("counts", netlist.Mux{If: begun, Then: counts.Read(stream, whole), Else: netlist.Number(0, pastBits+copyBits)})
	count, past := word.Part(0, copyBits), word.Part(copyBits, word.Bits)
	counts.Write(f.tag(engine.ID, -1), netlist.Join(later(past), f.Wire("count_next", kit.Plus(count, 1))), arrived)
	f.tags[countTag], f.tags[pastTag] = []netlist.Slice{count}, []netlist.Slice{past}
}

// frameOf returns the frame in which a port starts on a block, a clock before its first row.
func (f *frames) frameOf(p *port) int { return (p.origin - soonest) / f.length }

// tag returns one of the block that is in some frame. Frame -1 is the wait before the first.
func (f *frames) tag(name string, frame int) netlist.Slice {
	for chain := f.tags[name]; len(chain) <= frame+1; chain = f.tags[name] {
		f.tags[name] = append(chain, handOn(f.Circuit, fmt.Sprintf("frame%d_", len(chain)-1), name, chain[len(chain)-1], f.turn))
	}
	return f.tags[name][frame+1]
}

func handOn(c kit.Circuit, prefix, tag string, from netlist.Slice, when netlist.Expr) netlist.Slice {
	if tag != validTag {
		return c.Data(prefix+tag, from, when)
	}
	r := c.State(prefix+tag, 1, 0, when)
	r.Value = from
	return r.All()
}
