package chain

import (
	"errors"
	"fmt"

	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// A tapPort takes sets of taps into two pages of RAM in turn. A block uses the last set
// that was whole when its last beat came, and until there is one, the design's.
type tapPort struct {
	*commutator
	always kit.Circuit // which no stall stops
	// using is the set of each beat's block: whether one was loaded, above its page.
	using word
	// A tap goes to an address on a clock with writes, in the RAMs of its class and its age.
	writes, address netlist.Expr
	class, age      kit.Counter
}

// loadTaps returns nil for a filter whose taps are fixed.
func (z *commutator) loadTaps() (*tapPort, error) {
	if z.TapBits == 0 {
		return nil, nil
	}
	if !z.job.Hardware.DSP {
		return nil, errors.New(`a tap that is reloaded is no constant, so it has no shifts and adds; set hardware.multipliers = "dsp", which the tools build in logic if they must`)
	}
	t, c, count := &tapPort{commutator: z}, z.Circuit, z.Channels/z.alike
	c.Tick = nil
	waits := c.State("taps_wait", 1, 0)
	kit.Settle(z.job.Taps.Ready, kit.Not(waits.All()))
	t.always, t.writes = c, c.Wire("tap_taken", kit.And(z.job.Taps.Valid, kit.Not(waits.All())))
	t.class = c.Counter("tap_class", z.alike, t.writes)
	rowEnds := c.Wire("tap_row_ends", kit.And(t.writes, t.class.Last))
	row := c.Counter("tap_row", z.Stride()/z.alike, rowEnds)
	t.age = c.Counter("tap_age", z.Depth(), kit.And(rowEnds, row.Last))
	whole := c.Wire("taps_whole", kit.And(rowEnds, row.Last, t.age.Last))
	set := c.State("tap_set", 2, 0, whole)
	spare := kit.Not(set.All().Bit(0))
	set.Value = netlist.Join(kit.Yes, spare)

	place := kit.Resize(c.Named("tap_row_now", row.Value), indexBits(count), false)
	if !z.Synthesis { // the newest sample meets the first tap
		down := c.State("tap_place", indexBits(count), z.Hop/z.alike-1, rowEnds)
		down.Value, place = kit.Choose(kit.Equals(down.All(), 0), netlist.Number(count-1, down.Bits), kit.Plus(down.All(), -1)), down.All()
	}
	t.address = c.Wire("tap_address", netlist.Join(place, spare))

	using, err := z.ofEarlyBlock("block_set", set.All(), z.turn.done)
	if err != nil {
		return nil, err
	}
	t.using = word{using, -1}
	// The other page is free once a beat reads the new one.
	reads := z.places[0].time
	switched := kit.And(z.Tick, z.validAt(reads), netlist.Equal{A: z.at(t.using, reads), B: set.All()})
	waits.Value = kit.Or(whole, kit.And(waits.All(), kit.Not(switched)))
	return t, nil
}

// tapsOf returns one lane's taps by age. columns are the design's.
func (t *tapPort) tapsOf(u *unit, lane int, columns [][]int64) (taps []word) {
	place, class := t.places[lane], t.classOf(lane)
	if !t.Synthesis {
		class = t.alike - 1 - class
	}
	time := u.entry.time + foldedTicks
	for age, column := range columns {
		name := fmt.Sprint("tap", age)
		ram := t.always.RAM(name+"_pages", "", 2*max(t.Channels/t.alike, 2), t.TapBits)
		ram.Write(t.address, t.job.Taps.Code, t.writes, t.class.At(class), t.age.At(age))
		stored := ram.Read(netlist.Join(place.Slice, t.at(t.using, place.time).Bit(0)), t.Tick, t.validAt(place.time))
		loaded := t.at(word{t.Wire(name+"_loaded", stored), place.time + 1}, time)
		taps = append(taps, t.register(name, kit.Choose(t.at(t.using, time).Bit(1), loaded, u.column(t.clockwork, name+"_designed", column, t.TapBits, time)), time))
	}
	return taps
}
