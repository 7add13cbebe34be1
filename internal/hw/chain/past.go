package chain

import (
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// A turn is where a firing's delays lie in their memories, and whether an earlier block
// has written them: reset cannot clear a memory.
type turn struct {
	address, begun word
	words          int
}

func (w *clockwork) takeTurns() error {
	valid := w.validAt(-1)
	group := w.Counter("group", w.firings, valid)
	done, t := w.Wire("block_done", kit.And(valid, group.Last)), &turn{words: max(w.firings, 2)}
	if w.turn = t; w.job.Hardware.Streams == 1 {
		begun, never := w.until("begun", done)
		never(kit.No)
		t.address, t.begun = word{named(w.Circuit, "turn", group.Value), -1}, word{begun, -1}
		return nil
	}
	id, err := w.streamOf(done)
	if err == nil {
		t.address, t.begun, t.words = word{w.Wire("turn", netlist.Join(group.Value, id)), -1}, word{w.Begun("begun", id, done), -1}, t.words<<id.Bits
	}
	return err
}

// past returns what a lane held one block ago, two blocks ago, and so on.
func (w *clockwork) past(name string, x word, blocks int) (ago []word) {
	const comment = "each group's earlier blocks, the latest lowest"
	t, time, bits := w.turn, max(x.time, 1), blocks*x.Bits
	var store kit.RAM
	var earlier netlist.Slice
	if zero := netlist.Number(0, bits); w.firings > 2 {
		store = w.RAM(name+"_stored", comment, t.words, bits)
		earlier = w.Data(name+"_past", kit.Choose(w.at(t.begun, time-1), store.Read(w.at(t.address, time-2), w.validAt(time-2)), zero))
	} else { // a group comes again too soon for an output register
		store = w.GroupRAM(name+"_stored", comment, t.words, bits, true)
		earlier = w.Wire(name+"_past", kit.Choose(w.at(t.begun, time), store.Read(w.at(t.address, time-1)), zero))
	}
	store.Write(w.at(t.address, time), netlist.Join(earlier.Part(0, bits-x.Bits), w.at(x, time)), w.validAt(time))
	if w.firings <= 2 {
		earlier, time = w.Data(name+"_held", earlier), time+1
	}
	for _, bits := range kit.Split(earlier, blocks) {
		ago = append(ago, word{bits, time})
	}
	return ago
}
