package kit

import (
	"fmt"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// Registers is a RAM of flip-flops, for a few words that would waste a block of RAM. Each
// word keeps only so many of the low bits, and is extended as it is read. A word is
// good only in the tick after its read, and must not be written in the tick before that.
func (c Circuit) Registers(name, comment string, widths []int, bits int, signed bool) RAM {
	r := RAM{AddressBits: engine.IndexBits(len(widths)), circuit: c}
	r.instance = c.part(name, "registers", by(len(widths), bits), func(p *part) {
		p.describe("%d registers of up to %d bits, with a write port and a read port.\nread_data is good in the clock after read_enable.", len(widths), bits)
		address := netlist.Number(0, r.AddressBits)
		writes, at, data := p.Input("write_enable", No), p.Input("write_address", address), p.Input("write_data", netlist.Number(0, bits))
		var words []netlist.Slice
		for i, width := range widths {
			chosen := Yes
			if len(widths) > 1 {
				chosen = Equals(at, i)
			}
			word := p.Data(fmt.Sprintf("word%d", i), data.Part(0, width), writes, chosen)
			if width < bits {
				word = p.Wire(fmt.Sprintf("word%d_extended", i), Resize(word, bits, signed))
			}
			words = append(words, word)
		}
		reads, word := p.Input("read_enable", No), p.Pick("chosen", p.Input("read_address", address), words)
		if len(words) > 1 {
			word = p.Data("word", word, reads)
		}
		r.Word = p.Output("read_data", name, word)
	})
	r.instance.Comment = comment
	return r
}

// Pick returns the word with some number, from a tree of multiplexers.
func (c Circuit) Pick(name string, number netlist.Slice, words []netlist.Slice) netlist.Slice {
	if len(words) == 1 {
		return words[0]
	}
	top := engine.IndexBits(len(words)) - 1
	return c.Wire(name, netlist.Mux{If: number.Bit(top), Then: c.Pick(name, number, words[1<<top:]), Else: c.Pick(name, number, words[:1<<top])})
}
