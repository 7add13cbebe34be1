package kit

import (
	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// Transpose takes squares of codes row by row, and gives each column by column once it is
// whole. Codes come and go at least some ticks apart. whole marks a square's last code in,
// and last its last code out.
func (c Circuit) Transpose(name string, in Beat, side, ticks int) (out Beat, whole, last netlist.Expr) {
	c.part(name, "transpose", by(side, in.Word.Bits, ticks), func(p *part) {
		p.describe("Takes squares of %[1]d by %[1]d codes of %d bits by rows, and gives them by columns.", side, in.Word.Bits)
		p.describe("One half of the RAM is read while the other is written.")
		p.follow(c)
		in := p.beatIn(in)
		scan := func(name string, step netlist.Expr) (half, line, place Counter, ends netlist.Expr) {
			place = p.Counter(name+"_place", side, step)
			line = p.Counter(name+"_line", side, And(step, place.Last))
			ends = p.Wire(name+"_ends", And(step, place.Last, line.Last))
			return p.Counter(name+"_half", 2, ends), line, place, ends
		}
		store := p.RAM("code", "two squares", 2<<(2*engine.IndexBits(side)), in.Word.Bits)
		half, row, column, written := scan("write", in.Valid)
		store.Write(netlist.Join(half.Value, row.Value, column.Value), in.Word, in.Valid)

		reading := p.State("reading", 1, 0)
		var step netlist.Expr = reading.All()
		if ticks > 1 {
			step = p.Wire("reads", And(step, p.Pace("due", ticks, step)))
		}
		half, column, row, read := scan("read", step)
		reading.Value = Or(written, And(reading.All(), Not(read)))
		out = p.beatOut(name, Beat{p.Flag("valid", step), store.Read(netlist.Join(half.Value, row.Value, column.Value))})
		whole, last = p.Output("in_last", name+"_whole", written), p.Output("out_last", name+"_last", p.Flag("last", read))
	})
	return out, whole, last
}
