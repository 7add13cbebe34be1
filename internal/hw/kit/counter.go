package kit

import (
	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// A Counter runs from 0 to Count-1 and starts again.
type Counter struct {
	Value netlist.Expr
	Count int
	Last  netlist.Expr // a register, so that it adds nothing to a path
}

// Counter adds a counter that moves on with step. A count of one takes no logic.
func (c Circuit) Counter(name string, count int, step netlist.Expr) Counter {
	k := Counter{No, count, Yes}
	if count == 1 {
		return k
	}
	c.part(name, "counter", by(count), func(p *part) {
		p.describe("Counts steps from 0 to %[1]d, and starts again. last is set at %[1]d.", count-1)
		p.Tick = p.Input("step", And(c.Tick, step))
		value := p.State("count", engine.IndexBits(count), 0)
		value.Value = Plus(value.All(), 1)
		last := value.All()
		if count > 2 {
			last = p.Flag("at_last", Equals(value.All(), count-2))
		}
		if count&(count-1) != 0 {
			value.Value = netlist.Mux{If: last, Then: netlist.Number(0, value.Bits), Else: value.Value}
		}
		k.Value, k.Last = p.Output("value", name, value.All()), p.Output("last", name+"_last", last)
	})
	return k
}

// At is the bit that says that the counter is at n.
func (k Counter) At(n int) netlist.Expr {
	if n == k.Count-1 {
		return k.Last
	}
	return Equals(k.Value, n)
}

// UpDown counts two events against each other, and wraps.
func (c Circuit) UpDown(name string, bits, initial int, up, down netlist.Expr) (value netlist.Slice) {
	c.part(name, "updown", by(bits), func(p *part) {
		p.describe("Counts up and down in %d bits, from %d. Both at once cancel.", bits, initial)
		p.follow(c)
		up, down := p.Input("up", up), p.Input("down", down)
		r := p.State("count", bits, initial, Xor(up, down))
		change := Yes
		if bits > 1 {
			change = netlist.Join(netlist.Widen(down, bits-1, true), Yes)
		}
		r.Value = netlist.Binary{Op: netlist.Add, A: r.All(), B: change}
		value = p.Output("value", name, r.All())
	})
	return value
}

// Pace returns a register that is set once the last beat is some ticks ago, two or
// more. A beat is a tick on which both it and wanted are set.
func (c Circuit) Pace(name string, ticks int, wanted netlist.Expr) (due netlist.Slice) {
	c.part(name, "pace", by(ticks), func(p *part) {
		p.describe("Keeps beats %d enabled clocks apart. A beat is a clock with enable, wanted and due.", ticks)
		p.follow(c)
		// Counting down past zero makes the top bit the flag, with no comparison.
		bits := engine.IndexBits(ticks-1) + 1
		timer := p.State("timer", bits, -1)
		expired := timer.All().Bit(bits - 1)
		timer.Enable = p.Enable(Or(Not(expired), p.Input("wanted", wanted)))
		timer.Value = netlist.Mux{If: expired, Then: netlist.Number(ticks-2, bits), Else: netlist.Binary{Op: netlist.Sub, A: timer.All(), B: netlist.Number(1, bits)}}
		due = p.Output("due", name, expired)
	})
	return due
}

// A Turn is a one-hot register that passes over the lanes of a block.
type Turn struct{ netlist.Slice }

// Turn starts at lane 0, and moves on with step.
func (c Circuit) Turn(name string, lanes int, step netlist.Expr) Turn {
	r := c.State(name, lanes, 1, step)
	r.Value = netlist.Join(r.All().Part(0, lanes-1), r.All().Bit(lanes-1))
	return Turn{r.All()}
}

// Last is set at the last lane.
func (t Turn) Last() netlist.Expr { return t.Bit(t.Bits - 1) }
