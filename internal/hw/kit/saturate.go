package kit

import (
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// Saturate returns the code of a format that is nearest to a signed word. It is
// logic in line, and must be a signal's whole value.
func (c Circuit) Saturate(name string, word netlist.Slice, to ir.Format) netlist.Expr {
	sign := word.Bit(word.Bits - 1)
	bound := Spread(Not(sign), to.Bits)
	if to.Signed {
		bound = netlist.Join(sign, Spread(Not(sign), to.Bits-1))
	}
	return netlist.Mux{If: c.Wire(name+"_clips", Beyond(word, to)), Then: bound, Else: Resize(word, to.Bits, true)}
}

// Beyond is the bit that says that a format cannot hold a signed word.
func Beyond(word netlist.Slice, f ir.Format) netlist.Expr {
	if !f.Signed {
		return netlist.NonZero(Above(word, f.Bits))
	}
	upper := Above(word, f.Bits-1)
	if upper.Bits <= 4 {
		return And(netlist.NonZero(upper), netlist.NonZero(Not(upper)))
	}
	// Past one LUT, keeping the sign apart lets the choice that follows take it in.
	sign, rest := word.Bit(word.Bits-1), upper.Part(0, upper.Bits-1)
	return Or(And(Not(sign), netlist.NonZero(rest)), And(sign, netlist.NonZero(Not(rest))))
}

// Above returns a signed word's bits from low up, or its sign if low is past its end.
func Above(word netlist.Slice, low int) netlist.Slice {
	return word.Part(min(low, word.Bits-1), word.Bits)
}

// Spread returns copies of a bit.
func Spread(bit netlist.Expr, bits int) netlist.Expr {
	if bits == 1 {
		return bit
	}
	return netlist.Repeat{Of: bit, Bits: bits}
}
