package kit

import "github.com/fbhdl/fbhdl/internal/hw/netlist"

// The two literal bits.
var (
	Yes netlist.Expr = netlist.Number(1, 1)
	No  netlist.Expr = netlist.Number(0, 1)
)

// Not is the complement.
func Not(e netlist.Expr) netlist.Expr { return netlist.Invert(e) }

// And is the AND of some bits; nil counts as true, and literals fold away.
func And(bits ...netlist.Expr) netlist.Expr { return fold(netlist.AllOf, 1, bits) }

// Or is the OR of some bits; nil counts as false, and literals fold away.
func Or(bits ...netlist.Expr) netlist.Expr { return fold(netlist.AnyOf, 0, bits) }

func fold(join func(...netlist.Expr) netlist.Expr, neutral int, bits []netlist.Expr) netlist.Expr {
	var open []netlist.Expr
	for _, bit := range bits {
		if c, literal := bit.(netlist.Const); literal && c.Value.Sign() != neutral {
			return c
		} else if bit != nil && !literal {
			open = append(open, bit)
		}
	}
	if len(open) == 0 {
		return netlist.Number(neutral, 1)
	}
	return join(open...)
}

// Never reports whether a bit is a literal zero.
func Never(bit netlist.Expr) bool {
	c, literal := bit.(netlist.Const)
	return literal && c.Value.Sign() == 0
}

// Equals is the bit that says that e is n.
func Equals(e netlist.Expr, n int) netlist.Expr {
	if e.Width() == 1 {
		return netlist.InvertIf(n == 0, e)
	}
	return netlist.Equal{A: e, B: netlist.Number(n, e.Width())}
}

// Plus is e + n, which wraps.
func Plus(e netlist.Expr, n int) netlist.Expr {
	return netlist.Binary{Op: netlist.Add, A: e, B: netlist.Number(n, e.Width())}
}

// Split cuts a block into lanes of one width, the lowest first.
func Split(block netlist.Slice, count int) (lanes []netlist.Slice) {
	for i, bits := 0, block.Bits/count; i < count; i++ {
		lanes = append(lanes, block.Part(i*bits, (i+1)*bits))
	}
	return lanes
}

// Xor is the exclusive OR of two words of one width.
func Xor(a, b netlist.Expr) netlist.Expr { return netlist.Binary{Op: netlist.Xor, A: a, B: b} }

// Choose is a Mux, unless its bit is a literal.
func Choose(bit, then, otherwise netlist.Expr) netlist.Expr {
	switch {
	case Never(bit):
		return otherwise
	case Never(Not(bit)):
		return then
	}
	return netlist.Mux{If: bit, Then: then, Else: otherwise}
}

// Resize returns the low bits of a word, extended if it has too few.
func Resize(word netlist.Slice, bits int, signed bool) netlist.Expr {
	return netlist.Widen(word.Part(0, min(word.Bits, bits)), bits, signed)
}
