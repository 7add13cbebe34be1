package kit

import (
	"fmt"

	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// longestShift is the most steps of a delay line that registers hold.
const longestShift = 8

// A Line delays words by some steps. Push once.
type Line struct {
	// Oldest is the word that was pushed so many steps before the coming one.
	Oldest   netlist.Slice
	instance *netlist.Instance
}

// Line adds a delay line. A long one is a RAM and its output register.
func (c Circuit) Line(name string, steps, bits int, step netlist.Expr) (l Line) {
	l.instance = c.part(name, "line", by(steps, bits), func(p *part) {
		p.describe("Delays words of %d bits by %d steps.", bits, steps)
		p.Tick = p.Input("step", And(c.Tick, step))
		word := p.Input("in_data", netlist.Number(0, bits))
		if steps <= longestShift {
			for age := 1; age < steps; age++ {
				word = p.Data(fmt.Sprint("age", age), word)
			}
		} else {
			store, next := p.RAM("stored", "", steps-1, bits), p.Counter("read_at", steps-1, nil)
			before := p.State("write_at", store.AddressBits, steps-2)
			before.Value = next.Value
			store.Write(before.All(), word)
			word = store.Read(next.Value)
		}
		l.Oldest = p.Output("out_data", name, p.Data("oldest", word))
	})
	return l
}

// Push gives the line the word that each step takes.
func (l Line) Push(word netlist.Expr) { l.instance.At("in_data").Value = word }
