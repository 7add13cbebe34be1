package chain

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// A butterfly takes a, and later b. It gives a ± b, and later one of b + a, b - a and a - b.
type butterfly struct {
	first, second [2]int // the signs of a and b
	halves        int    // bits dropped from both results
}

// butterflyOf reports whether a kernel is one butterfly between its runs, on every lane alike.
func butterflyOf(k *ir.Kernel, run int) (b butterfly, ok bool) {
	if k.Table != nil || k.Graph.Channels() != 2*run || k.Takes != 2*run {
		return b, false
	}
	type mix struct {
		lane, halves int
		signs        [2]int
	}
	lanes := make([]mix, k.Takes)
	for i := range lanes {
		lanes[i].lane, lanes[i].signs[i/run] = i%run, 1
	}
	for _, op := range k.Graph.Ops {
		if op.Kind == ir.Permute {
			ir.Reorder(op, lanes)
			continue
		}
		if op.Kind != ir.Butterfly && op.Kind != ir.Unbutterfly {
			return b, false
		}
		x, y := &lanes[op.Lanes[0]], &lanes[op.Lanes[1]]
		if x.lane != y.lane || !slices.Contains(x.signs[:], 0) || !slices.Contains(y.signs[:], 0) {
			return b, false
		}
		if op.Kind == ir.Unbutterfly {
			x.halves, y.halves = 1, 1
		}
		x.signs, y.signs = [2]int{x.signs[0] + y.signs[0], x.signs[1] + y.signs[1]}, [2]int{x.signs[0] - y.signs[0], x.signs[1] - y.signs[1]}
	}
	b = butterfly{lanes[0].signs, lanes[run].signs, lanes[0].halves}
	for i := range run {
		if lanes[i] != (mix{i, b.halves, b.first}) || lanes[run+i] != (mix{i, b.halves, b.second}) {
			return b, false
		}
	}
	return b, b.first[0] == 1 && b.first[1] != 0
}

// blockRAMBeats is the delay from which a RAM is likely a block, with an output register.
const blockRAMBeats = 128

// feedback is the delay-feedback butterfly. One memory holds the first half of a span
// until the second comes, and then the second results until they have left. They leave
// at the full rate, so the next span's first half always finds its words free.
func (f *folder) feedback(b butterfly, apart, bits int, in stream) stream {
	taken := f.Counter("taken", apart, in.valid)
	second := f.toggle("second_half", kit.And(in.valid, taken.Last))
	fires := f.Wire("fires", kit.And(in.valid, second))
	draining, drained := f.until("draining", kit.And(fires, taken.Last))
	emits := f.flags("emits", f.Wire("emits", kit.Or(fires, draining)), 1)
	given := f.Counter("given", apart, emits[0])
	drained(given.Last)

	wide, arrives := bits+b.halves, f.flags("arrives", in.valid, lead)[lead]
	var earlier netlist.Slice
	var store func(netlist.Expr)
	if apart == 1 {
		r := f.Register("earlier", wide*f.beat, arrives)
		earlier, store = r.All(), func(word netlist.Expr) { r.Value = word }
	} else {
		written, address, reads := f.Counter("written", apart, arrives).Value, given.Value, emits[0]
		if apart < blockRAMBeats {
			address, reads = f.delayed("given", address, 1), emits[1]
		}
		rams := f.memories("stored", "a first half, and then the second results", apart, wide*f.beat)
		var words []netlist.Slice
		for _, ram := range rams {
			words = append(words, ram.Read(address, reads))
		}
		if earlier = f.Named("read", packed(words)); apart >= blockRAMBeats {
			earlier = f.Data("earlier", earlier)
		}
		store = func(word netlist.Expr) {
			rest := f.Named("kept", word)
			for _, ram := range rams {
				ram.Write(written, rest.Part(0, ram.Word.Bits), arrives)
				rest = rest.Part(ram.Word.Bits, rest.Bits)
			}
		}
	}

	both := f.delayed("second_half", second, lead)
	gated := func(word netlist.Expr) netlist.Expr { return netlist.AllOf(word, kit.Spread(both, wide)) }
	out, kept := stream{valid: emits[1], signed: true}, make([]netlist.Slice, f.beat)
	for i, a := range kit.Split(earlier, f.beat) {
		x := kit.Resize(in.codes[i], wide, true)
		if name := fmt.Sprint("kept", i); b.second[1] < 0 {
			kept[i] = f.Wire(name, kit.Choose(both, netlist.Binary{Op: netlist.Sub, A: a, B: x}, x))
		} else {
			kept[i] = f.Wire(name, f.plusGated(name, x, b.second[0], gated(a)))
		}
		result := f.Data(fmt.Sprint("result", i), f.plusGated(fmt.Sprint("result", i), a, b.first[1], gated(x)))
		out.codes = append(out.codes, result.Part(b.halves, wide))
	}
	store(packed(kept))
	f.hold(apart, 2*apart)
	f.wait(1)
	return out
}

// plusGated returns a ± b. On Xilinx the gate of b shares the adder's LUT only if a feeds
// the carry chain, and Yosys keeps the operands' order only in a subtraction.
func (f *folder) plusGated(name string, a netlist.Expr, sign int, b netlist.Expr) netlist.Expr {
	if sign < 0 {
		return netlist.Binary{Op: netlist.Sub, A: a, B: b}
	} else if f.job.Hardware.Target != ir.Xilinx {
		return netlist.Binary{Op: netlist.Add, A: a, B: b}
	}
	doubled := f.Wire(name+"_doubled", netlist.Binary{Op: netlist.Sub, A: netlist.Join(a, kit.No), B: netlist.Join(kit.Not(b), kit.Yes)})
	return kit.Noted(doubled, "a sum, and a bit below it: one LUT for each bit").Part(1, doubled.Bits)
}

// memories returns RAMs that hold words side by side. On Xilinx a few bits beyond a
// block's 36 go apart, so that they take LUTs and not another block.
func (f *folder) memories(name, comment string, words, bits int) []kit.RAM {
	const blockWords, blockBits, fewBits = 512, 36, 12
	few := bits % blockBits
	if f.job.Hardware.Target != ir.Xilinx || words < blockRAMBeats || words > blockWords || bits < blockBits || few == 0 || few > fewBits {
		return []kit.RAM{f.RAM(name, comment, words, bits)}
	}
	return []kit.RAM{f.RAM(name, comment, words, bits-few), f.RAM(name+"_top", "", words, few)}
}
