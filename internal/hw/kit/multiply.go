package kit

import "github.com/fbhdl/fbhdl/internal/hw/netlist"

// MultiplyTicks is the latency of MultiplyAdd from its factors.
const MultiplyTicks = 3

// MultiplyAdd returns a·b + addend, all signed, in the addend's width; or with a nil addend
// the whole product. The addend comes two ticks after the factors. The registers are those
// inside a DSP block.
func (c Circuit) MultiplyAdd(name string, a, b, addend netlist.Expr) (sum netlist.Slice) {
	c.part(name, "multiply", by(a.Width(), b.Width()), func(p *part) {
		p.describe("Multiplies %d bits by %d, signed, in three enabled clocks.", a.Width(), b.Width())
		if c.Tick != nil {
			p.follow(c)
		}
		product := p.Data("product", netlist.Product{A: p.Data("a_held", p.Input("a", a)), B: p.Data("b_held", p.Input("b", b))})
		var total netlist.Expr = product
		if addend != nil {
			p.describe("It adds a word of %d bits that comes two clocks after the factors.", addend.Width())
			total = netlist.Binary{Op: netlist.Add, A: Resize(product, addend.Width(), true), B: p.Input("addend", addend)}
		}
		sum = p.Output("sum", name, p.Data("total", total))
	})
	return sum
}
