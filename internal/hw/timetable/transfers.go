package timetable

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

func (b *builder) declareStores() {
	c := b.Titled("Stores")
	alike := map[string]int{}
	for _, s := range b.stores {
		alike[s.name()]++
		name, words := fmt.Sprint(s.name(), "_store", alike[s.name()]), s.words(b.streams)
		comment := fmt.Sprintf("carries %d of each block's codes", len(s.transfers))
		if !b.inRegisters(s) {
			s.ram = c.RAM(name, comment, words, s.format.Bits)
			continue
		}
		widths, each := slices.Repeat([]int{1}, words), words/s.addresses
		for _, t := range s.transfers {
			bits := t.format.Bits
			if s.format.Signed && !t.format.Signed {
				bits++
			}
			for word := t.address * each; word < (t.address+1)*each; word++ {
				widths[word] = max(widths[word], bits)
			}
		}
		s.ram = c.Registers(name, comment, widths, s.format.Bits, s.format.Signed)
	}
}

// place returns the address of a row's transfer, whose block came age blocks before the row's.
func (b *builder) place(w *walker, s *store, name string, addresses []int, age netlist.Expr) netlist.Expr {
	var parts []netlist.Expr
	if s.addresses > 1 {
		parts = append(parts, w.field(name+"_word", addresses, engine.IndexBits(s.addresses)))
	}
	counter := serialTag
	if s.streamBits(b.streams) > 0 {
		parts, counter = append(parts, w.tag(engine.ID)), countTag
	}
	if s.copyBits > 0 {
		turn := w.tag(counter).Part(0, s.copyBits)
		if !kit.Never(age) {
			turn = w.Wire(name+"_copy", netlist.Binary{Op: netlist.Sub, A: turn, B: kit.Resize(w.Wire(name+"_back", age), s.copyBits, false)})
		}
		parts = append(parts, turn)
	}
	if len(parts) == 0 {
		return kit.No
	}
	return netlist.Join(parts...)
}

// write sends the beats of a port to its stores.
func (b *builder) write(w *walker, valid netlist.Expr, codes []netlist.Expr, formats []ir.Format) {
	var lanes []netlist.Slice
	for lane, code := range codes {
		lanes = append(lanes, w.Wire(fmt.Sprintf("%s_lane%d", w.name, lane), code))
	}
	stores := slices.DeleteFunc(slices.Clone(b.stores), func(s *store) bool { return s.from != w.port })
	idle := w.blank() // no beat comes in these rows
	for _, s := range stores {
		for _, t := range s.transfers {
			idle[t.write.row()] = 0
		}
	}
	for _, s := range stores {
		name, writes, addresses, sources := s.ram.Word.Signal.Name+"_write", slices.Clone(idle), w.blank(), w.blank()
		var used []int
		for _, t := range s.transfers {
			used = append(used, t.write.lane)
		}
		slices.Sort(used)
		used = slices.Compact(used)
		for _, t := range s.transfers {
			row := t.write.row()
			writes[row], addresses[row], sources[row] = 1, t.address, slices.Index(used, t.write.lane)
		}
		var words []netlist.Slice
		for _, lane := range used {
			words = append(words, w.Wire(fmt.Sprintf("%s_lane%d", name, lane), kit.Resize(lanes[lane], s.format.Bits, formats[lane].Signed)))
		}
		word := pick(w.Circuit, name+"_code", w.field(name+"_lane", sources, 0), words)
		s.ram.Write(b.place(w, s, name, addresses, kit.No), word, valid, w.field(name+"s", writes, 0))
	}
	w.finish()
}

// read takes a row's codes from the stores when told to, and returns them a clock later.
// A code from before its stream's first block is zero.
func (b *builder) read(w *walker, when netlist.Expr, formats []ir.Format) (codes []netlist.Slice) {
	sources := make([][]netlist.Expr, w.lanes)
	for _, s := range b.stores {
		if s.to != w.port {
			continue
		}
		name, addresses, ages, goes := s.ram.Word.Signal.Name+"_read", w.blank(), w.blank(), make([][]int, w.lanes)
		for _, t := range s.transfers {
			if goes[t.read.lane] == nil {
				goes[t.read.lane] = make([]int, w.rows)
			}
			addresses[t.read.row()], ages[t.read.row()], goes[t.read.lane][t.read.row()] = t.address, t.age, 1
		}
		age, exists := w.field(name+"_age", ages, 0), kit.Yes
		if s.aged {
			exists = atMost(w.Circuit, name+"_exists", age, w.tag(pastTag))
		}
		var wanted []netlist.Expr
		for lane, rows := range goes {
			if rows == nil {
				continue
			}
			chosen := w.field(fmt.Sprintf("%s_for%d", name, lane), rows, 0)
			word := kit.Resize(s.ram.Word, formats[lane].Bits, s.format.Signed)
			if counts := kit.And(chosen, exists); !kit.Never(kit.Not(counts)) {
				word = netlist.AllOf(kit.Spread(w.Data(fmt.Sprintf("%s_feeds%d", name, lane), counts), formats[lane].Bits), word)
			}
			wanted, sources[lane] = append(wanted, chosen), append(sources[lane], word)
		}
		s.ram.Read(b.place(w, s, name, addresses, age), when, kit.Or(wanted...))
	}
	for lane, words := range sources {
		codes = append(codes, w.Wire(fmt.Sprintf("%s_lane%d", w.name, lane), netlist.AnyOf(words...)))
	}
	return codes
}

// atMost is the bit that says that one number is no more than another, which is no narrower.
func atMost(c kit.Circuit, name string, a netlist.Expr, b netlist.Slice) netlist.Expr {
	if b.Bits == 1 {
		return kit.Or(kit.Not(a), b)
	}
	difference := c.Wire(name+"_by", netlist.Binary{Op: netlist.Sub, A: netlist.Widen(b, b.Bits+1, false), B: netlist.Widen(a, b.Bits+1, false)})
	return kit.Not(difference.Bit(b.Bits))
}
