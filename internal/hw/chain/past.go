package chain

import (
	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// A turn is where a firing's delays lie in their memories, and whether an earlier block
// has written them: reset cannot clear a memory.
type turn struct {
	address, begun word
	stream         word         // zero if there is only one
	done           netlist.Expr // at the last firing of a block, a tick before its codes
	words          int
}

func (w *clockwork) takeTurns() error {
	valid := w.validAt(-1)
	group := w.Counter("group", w.firings, valid)
	done, t := w.Wire("block_done", kit.And(valid, group.Last)), &turn{words: max(w.firings, 2)}
	if w.turn, t.done = t, done; w.job.Hardware.Streams == 1 {
		begun, never := w.until("begun", done)
		never(kit.No)
		t.address, t.begun = word{w.Named("turn", group.Value), -1}, word{begun, -1}
		return nil
	}
	id, err := w.ofEarlyBlock("stream", w.job.Sideband(engine.ID), done)
	if t.stream = (word{id, -1}); err == nil {
		t.address, t.begun, t.words = word{w.Wire("turn", netlist.Join(group.Value, id)), -1}, word{w.Begun("begun", id, done), -1}, t.words<<id.Bits
	}
	return err
}

// past returns what a lane held one block ago, two blocks ago, and so on.
func (w *clockwork) past(name string, x word, blocks int) []word {
	time := max(x.time, 1)
	earlier, _ := w.remember(name, blocks*x.Bits, time, func(earlier netlist.Slice) netlist.Expr {
		return netlist.Join(earlier.Part(0, earlier.Bits-x.Bits), w.at(x, time))
	})
	return w.settled(name, earlier, blocks, time)
}

// window returns a group's latest words, the newest first. x joins them if shifts is set.
func (w *clockwork) window(name string, x, shifts word, words int) []word {
	time := max(x.time, 1)
	_, latest := w.remember(name, words*x.Bits, time, func(earlier netlist.Slice) netlist.Expr {
		return w.Wire(name+"_now", kit.Choose(w.at(shifts, time), netlist.Join(earlier.Part(0, earlier.Bits-x.Bits), w.at(x, time)), earlier))
	})
	return w.settled(name, latest.(netlist.Slice), words, time)
}

// remember gives each group a word, which starts as zero. At a time it reads that, and writes the next.
func (w *clockwork) remember(name string, bits, time int, next func(earlier netlist.Slice) netlist.Expr) (earlier netlist.Slice, written netlist.Expr) {
	const comment = "each group's earlier blocks, the latest lowest"
	var store kit.RAM
	if t, zero := w.turn, netlist.Number(0, bits); w.firings > 2 {
		store = w.RAM(name+"_stored", comment, t.words, bits)
		earlier = w.Data(name+"_past", kit.Choose(w.at(t.begun, time-1), store.Read(w.at(t.address, time-2), w.validAt(time-2)), zero))
	} else { // a group comes again too soon for an output register
		store = w.GroupRAM(name+"_stored", comment, t.words, bits, true)
		earlier = w.Wire(name+"_past", kit.Choose(w.at(t.begun, time), store.Read(w.at(t.address, time-1)), zero))
	}
	written = next(earlier)
	store.Write(w.at(w.turn.address, time), written, w.validAt(time))
	return earlier, written
}

// settled cuts what a memory gave into words, from a register if it had none.
func (w *clockwork) settled(name string, bits netlist.Slice, count, time int) (words []word) {
	if w.firings <= 2 {
		bits, time = w.Data(name+"_held", bits), time+1
	}
	for _, part := range kit.Split(bits, count) {
		words = append(words, word{part, time})
	}
	return words
}
