package kit

import "github.com/fbhdl/fbhdl/internal/hw/netlist"

// State for each of several groups, such as streams, is a memory with a word for
// each. Reset cannot clear a memory, so Begun says which words to take as zero.

// Begun returns whether a group has been marked since reset, on an earlier tick.
// It is logic, not a register. The group is marked when told.
func (c Circuit) Begun(name string, group netlist.Expr, when ...netlist.Expr) (begun netlist.Slice) {
	groups := 1 << group.Width()
	c.part(name, "flags", by(groups), func(p *part) {
		p.describe("A flag for each of %d groups, which reset clears and mark sets. marked is that of index.", groups)
		seen := p.State("seen", groups, 0, p.Input("mark", And(c.Enable(when...))))
		chosen := p.Wire("chosen", netlist.OneHot{Of: p.Input("index", group)})
		seen.Value = netlist.AnyOf(seen.All(), chosen)
		begun = p.Output("marked", name, netlist.NonZero(netlist.AllOf(seen.All(), chosen)))
	})
	return begun
}

// GroupRAM is a RAM for state that is read on every tick, and written back on the
// next. If a group may come twice running, a read gives the word that its tick
// writes. Its read register holds the address and not the word, which is smaller
// wherever the memory is too small for block RAM.
func (c Circuit) GroupRAM(name, comment string, groups, bits int, twiceRunning bool) RAM {
	kind, collision, rule := "state", netlist.AnyWord, anyWord
	if twiceRunning {
		kind, collision, rule = "state_through", netlist.NewWord, "A read in the clock of a write to its address gives the new word."
	}
	return c.ram(name, comment, kind, groups, bits, func(p *part, store *netlist.Memory, enable, address netlist.Expr) netlist.Expr {
		p.describe(heldWord + "\n" + rule + "\nThe core writes only while it reads.")
		store.Collision = collision
		return p.Wire("word", netlist.Read{Memory: store, Address: p.Data("address", address, enable)})
	})
}
