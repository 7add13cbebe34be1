package sequencer

import (
	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// The choices of an access's kind.
const (
	readAccess  = "read"
	storeAccess = "store a word"
	emitAccess  = "store a result"
)

// addressing is an access in the clock in which the memories see it.
type addressing struct {
	word                       netlist.Expr
	lane                       netlist.Slice
	reading, storing, emitting netlist.Expr
	// unborn is set if the word is from before the stream's first block. It is
	// kit.No in a unit without delays.
	unborn netlist.Expr
	limits map[home][]limiter
}

// address adds the table of accesses, and what turns its rows into addresses.
func (u *unit) address() addressing {
	laneBits, slotBits, ageBits := engine.IndexBits(max(u.from.lanes, u.gives)), engine.IndexBits(max(u.slots, 1)), 0
	if u.oldest > 0 {
		ageBits = engine.IndexBits(u.oldest + 1)
	}
	t := &table{rows: len(u.accesses), legend: accessLegend, notes: u.accessNotes()}
	place := t.field("place", "a lane of a buffer, or a word's slot", max(slotBits, laneBits))
	age := t.field("age", "how many blocks ago the word was written", ageBits)
	kind, limit := t.field("kind", "", 0), t.field("limit", "", 0)
	for row, a := range u.accesses {
		place.set(row, a.place)
		age.set(row, a.age)
		if a.home == inWords && u.oldest > 0 {
			place.set(row, 1<<slotBits-1-a.place-a.age)
		}
		switch {
		case a.writer == nil:
			kind.choose(row, readAccess)
		case a.home == inWords:
			kind.choose(row, storeAccess)
		default:
			kind.choose(row, emitAccess)
		}
	}
	u.chooseLimits(limit)

	u.Circuit = u.Titled("Accesses: where the steps read and write, in order")
	t.lookUp(u.Circuit, "access", u.Since("access_count", engine.IndexBits(t.rows), u.done, kit.Or(u.fetch, u.done)), u.fetch)
	fetched := u.Flag("access_valid", u.fetch)
	at := addressing{
		reading:  u.Flag("reading", kit.And(fetched, kind.is(readAccess))),
		emitting: u.Flag("emitting", kit.And(fetched, kind.is(emitAccess))),
		lane:     u.Data("lane", place.wire.Part(0, laneBits)),
		unborn:   kit.No,
		limits:   u.limiters(limit),
	}
	if u.slots == 0 {
		return at
	}
	at.storing = u.Flag("storing", kit.And(fetched, kind.is(storeAccess)))
	slot := place.wire.Part(0, slotBits)
	if u.oldest == 0 {
		at.word = u.Data("address", slot)
		return at
	}

	u.Circuit = u.Titled("Delays: the words turn by a slot a block, and read as zero until written")
	stream, blocks, warm := u.history(slotBits, ageBits)
	at.word = netlist.Join(stream, u.Data("address", add(slot, blocks)))
	wide := func(e netlist.Expr) netlist.Expr { return netlist.Widen(e, ageBits+1, false) }
	lead := u.Wire("blocks_less_age", netlist.Binary{Op: netlist.Sub, A: wide(blocks.Part(0, ageBits)), B: wide(age.wire)})
	at.unborn = kit.Noted(u.Data("unborn", kit.And(kit.Not(warm), lead.Bit(ageBits))), "the word is older than the first block")
	return at
}

// inBuffer returns the address of an access in a buffer for two blocks of some lanes.
func (u *unit) inBuffer(at addressing, lanes int) netlist.Expr {
	return netlist.Join(u.half, at.lane.Part(0, engine.IndexBits(lanes)))
}

// history returns the block's stream, if there are several; how many blocks it
// has had, modulo the slots; and whether that is enough for every age.
func (u *unit) history(slotBits, ageBits int) (stream netlist.Expr, blocks, warm netlist.Slice) {
	var seen netlist.Expr
	for _, s := range u.sidebands {
		switch s.Name {
		case engine.ID:
			stream = s.Bits
		case engine.Begun:
			seen = s.Bits
		}
	}
	var history *netlist.Signal
	if stream == nil {
		history = u.State("history", slotBits+1, 0, u.done)
	} else {
		history = u.Register("history", slotBits+1)
	}
	history.Comment = "the count of blocks, under a bit that is set once it has passed every age"
	blocks, warm = history.All().Part(0, slotBits), history.All().Bit(slotBits)
	next := netlist.Join(
		u.Wire("warm_next", kit.Or(warm, kit.Equals(blocks.Part(0, ageBits), 1<<ageBits-1))),
		u.Wire("blocks_next", kit.Plus(blocks, 1)))
	if stream == nil {
		history.Value = next
		return nil, blocks, warm
	}

	saved := u.RAM("history_saved", "one for each stream", 1<<stream.Width(), history.Bits)
	saved.Write(stream, next, u.done)
	if seen == nil {
		seen = u.Begun("stream_seen", stream, u.done)
	}
	begun := kit.Noted(u.Data("begun", seen), "this stream has had a block")
	history.Value = kit.Choose(begun, saved.Read(stream, u.running), netlist.Number(0, history.Bits))
	return stream, blocks, warm
}
