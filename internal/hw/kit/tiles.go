package kit

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// TurnTiles takes a square of words, a row on each tick, and gives its columns while it
// takes the next. last marks a square's last row; the squares follow with no gap.
func (c Circuit) TurnTiles(name string, row []netlist.Slice, last netlist.Expr) (column []netlist.Slice) {
	n, bits := len(row), row[0].Bits
	c.part(name, "turn_tiles", by(n, bits), func(p *part) {
		p.describe("Transposes squares of %[1]d by %[1]d words of %d bits, which shift through it downwards and sideways in turn.", n, bits)
		p.follow(c)
		sideways := p.State("sideways", 1, 0, p.Input("last", last))
		sideways.Value = Not(sideways.All())
		var in []netlist.Expr
		held := make([][]netlist.Expr, n+1)
		for i := range n {
			in = append(in, p.Input(fmt.Sprint("in", i), row[i]))
			for j := range n {
				held[i] = append(held[i], p.Register(fmt.Sprintf("word%d_%d", i, j), bits).All())
			}
			held[i] = append(held[i], in[i])
		}
		held[n] = slices.Clone(in)
		for i := range n {
			for j := range n {
				Settle(held[i][j], either(sideways.All(), held[i][j+1], held[i+1][j]))
			}
			column = append(column, p.Output(fmt.Sprint("out", i), fmt.Sprint(name, i), either(sideways.All(), held[i][0], held[0][i])))
		}
	})
	return column
}

func either(bit, then, otherwise netlist.Expr) netlist.Expr {
	if then == otherwise {
		return then
	}
	return netlist.Mux{If: bit, Then: then, Else: otherwise}
}
