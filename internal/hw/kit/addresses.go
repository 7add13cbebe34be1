package kit

import "github.com/fbhdl/fbhdl/internal/hw/netlist"

// Since counts steps, and wraps. A step with restart takes it back to 0.
func (c Circuit) Since(name string, bits int, restart, step netlist.Expr) (value netlist.Slice) {
	c.part(name, "since", by(bits), func(p *part) {
		p.describe("Counts enabled clocks in %d bits. With restart, an enabled clock makes it 0.", bits)
		p.Tick = p.Input("enable", And(c.Tick, step))
		r := p.State("count", bits, 0)
		r.Value = netlist.Mux{If: p.Input("restart", restart), Then: netlist.Number(0, bits), Else: Plus(r.All(), 1)}
		value = p.Output("value", name, r.All())
	})
	return value
}

// Halves passes over the lanes of a buffer that holds two blocks, one half after
// the other. The half is the address's top bit, and last is set at a block's last lane.
func (c Circuit) Halves(name string, lanes int, step netlist.Expr) (address, last netlist.Expr) {
	lane := c.Counter(name+"_lane", lanes, step)
	half := c.State(name+"_half", 1, 0, step)
	half.Value = Xor(half.All(), lane.Last)
	return netlist.Join(Noted(half.All(), "the half of the buffer in use"), lane.Value), lane.Last
}
