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

// TurnSlowTiles is TurnTiles in a RAM, for rows that each hold for as many ticks as they have
// words. next counts those ticks, one early. A column is good in the last of them. first is
// the row of its square that comes after a reset.
func (c Circuit) TurnSlowTiles(name string, row []netlist.Slice, next Counter, first int) (column []netlist.Slice) {
	n, bits := len(row), row[0].Bits
	c.part(name, "turn_slow_tiles", by(n, bits, first), func(p *part) {
		p.describe("Transposes squares of %[1]d by %[1]d words of %d bits, a word a clock.", n, bits)
		p.describe("One half of the RAM is read while the other is written, and a clock ahead of it.")
		p.follow(c)
		place, endsLine := p.Input("next_word", next.Value), p.Input("next_is_last", next.Last)
		var in []netlist.Slice
		for i := range n {
			in = append(in, p.Input(fmt.Sprint("in", i), row[i]))
		}
		line := p.State("line", place.Bits, first, endsLine)
		endsSquare := p.Wire("ends_square", Equals(line.All(), n-1))
		line.Value = netlist.Mux{If: endsSquare, Then: netlist.Number(0, line.Bits), Else: Plus(line.All(), 1)}
		half := p.State("half", 1, 0, endsLine, endsSquare)
		half.Value = Not(half.All())
		at := p.State("write_at", 2*place.Bits+1, 0)
		at.Value = netlist.Join(half.All(), line.All(), place)

		store := p.RAM("word", "two squares", 2<<(2*place.Bits), bits)
		store.Write(at.All(), p.Pick("chosen", at.All().Part(0, place.Bits), in))
		column = make([]netlist.Slice, n)
		word := store.Read(netlist.Join(Not(half.All()), place, line.All()))
		for i := n - 1; i >= 0; i-- {
			if column[i] = p.Output(fmt.Sprint("out", i), fmt.Sprint(name, i), word); i > 0 {
				word = p.Data(fmt.Sprint("word", i-1), word)
			}
		}
	})
	return column
}
