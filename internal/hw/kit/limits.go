package kit

import (
	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// AtLeast is the bit that says that an unsigned word is n or more. It takes gates and no carry chain.
func AtLeast(word netlist.Slice, n int) netlist.Expr {
	if n <= 0 {
		return Yes
	} else if n>>word.Bits > 0 {
		return No
	}
	enough := Yes
	for i := range word.Bits {
		if n>>i&1 == 1 {
			enough = And(word.Bit(i), enough)
		} else {
			enough = Or(word.Bit(i), enough)
		}
	}
	return enough
}

// CounterTo adds a counter that runs from 0 to a limit, which changes only while it is at 0.
// Its Last is logic, and its Count is not known.
func (c Circuit) CounterTo(name string, limit netlist.Slice, step netlist.Expr) (k Counter) {
	c.part(name, "counter_to", by(limit.Bits), func(p *part) {
		p.describe("Counts steps from 0 to a limit of %d bits, and starts again. last is set at the limit.", limit.Bits)
		p.Tick = p.Input("step", And(c.Tick, step))
		value := p.State("count", limit.Bits, 0)
		last := p.Wire("at_last", netlist.Equal{A: value.All(), B: p.Input("limit", limit)})
		value.Value = netlist.Mux{If: last, Then: netlist.Number(0, value.Bits), Else: Plus(value.All(), 1)}
		k.Value, k.Last = p.Output("value", name, value.All()), p.Output("last", name+"_last", last)
	})
	return k
}

// Timer returns a register that is set once some ticks, at least, have passed since restart.
// Reset restarts it too. A tick counts when told to, but restart acts on any.
func (c Circuit) Timer(name string, ticks int, restart netlist.Expr, when ...netlist.Expr) (expired netlist.Slice) {
	bits := engine.IndexBits(ticks) + 1
	c.part(name, "timer", by(1<<(bits-1)), func(p *part) {
		p.describe("Sets expired once it has counted %d clocks since restart.", 1<<(bits-1))
		p.follow(c)
		restart, counts := p.Input("restart", restart), p.Input("counts", And(when...))
		timer := p.State("timer", bits, 0)
		top := timer.All().Bit(bits - 1)
		timer.Enable = p.Enable(Or(restart, And(counts, Not(top))))
		timer.Value = netlist.Mux{If: restart, Then: netlist.Number(0, bits), Else: Plus(timer.All(), 1)}
		expired = p.Output("expired", name, top)
	})
	return expired
}
