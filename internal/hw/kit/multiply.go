package kit

import "github.com/fbhdl/fbhdl/internal/hw/netlist"

// MultiplyTicks is the latency of MultiplyAdd from its factors.
const MultiplyTicks = 3

// MultiplyAdd returns a·b + addend, all signed, in the addend's width. The addend comes
// two ticks after the factors. The registers are those inside a DSP block.
func (c Circuit) MultiplyAdd(name string, a, b, addend netlist.Expr) (sum netlist.Slice) {
	c.part(name, "multiply", by(a.Width(), b.Width(), addend.Width()), func(p *part) {
		p.describe("Multiplies %d bits by %d, signed, and adds a word of %d that comes two enabled clocks later.", a.Width(), b.Width(), addend.Width())
		if c.Tick != nil {
			p.follow(c)
		}
		product := p.Data("product", netlist.Product{A: p.Data("a_held", p.Input("a", a)), B: p.Data("b_held", p.Input("b", b))})
		total := netlist.Binary{Op: netlist.Add, A: Resize(product, addend.Width(), true), B: p.Input("addend", addend)}
		sum = p.Output("sum", name, p.Data("total", total))
	})
	return sum
}
