package kit

import (
	"fmt"

	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// ShiftQueue is a FIFO of a few registers, two or more, whose oldest word is always in the
// first. A word may come only while free is set, which is a register.
func (c Circuit) ShiftQueue(name string, words int, in Beat, taken netlist.Expr) (head Beat, free netlist.Expr) {
	c.part(name, "shift_queue", by(words, in.Word.Bits), func(p *part) {
		p.describe("A queue of %d registers of %d bits, which shift towards the output.", words, in.Word.Bits)
		p.follow(c)
		in, taken := p.beatIn(in), p.Input("out_taken", taken)
		empty := p.State("empty", words, -1, Xor(in.Valid, taken))
		empty.Value = netlist.Mux{If: taken, Then: netlist.Join(Yes, empty.All().Part(1, words)), Else: netlist.Join(empty.All().Part(0, words-1), No)}
		word := in.Word
		for i := words - 1; i >= 0; i-- {
			var next netlist.Expr = in.Word
			if i < words-1 {
				next = netlist.Mux{If: empty.All().Bit(i + 1), Then: in.Word, Else: word}
			}
			word = p.Data(fmt.Sprint("word", i), next, Or(taken, empty.All().Bit(i)))
		}
		head, free = p.beatOut(name, Beat{Not(empty.All().Bit(0)), word}), p.Output("in_ready", name+"_free", empty.All().Bit(words-1))
	})
	return head, free
}
