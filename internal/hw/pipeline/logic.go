package pipeline

import (
	"github.com/fbhdl/fbhdl/internal/hw/datapath"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// A reader returns bits of an operand in the current stage, or their complement.
type reader func(r datapath.Read, complement bool) netlist.Expr

func (read reader) bits(o datapath.Operand, low, end int) netlist.Expr {
	return read(datapath.Read{Operand: o, Bits: datapath.Bits{Low: low, End: end}}, false)
}

type chainReader func(r datapath.ChainRead, complement bool) netlist.Expr

// chain returns an adder's carry chain. Its lowest spare bits only make the
// carry input, and belong to no bit of the result.
func chain(n *datapath.Node, read chainReader, complement bool) (sum netlist.Binary, spare int) {
	first, second, carry := n.Chain()
	cancelled := 0
	if n.Plan().SameSign {
		cancelled, first.Bits.End, second.Bits.End = 1, first.Bits.End-1, second.Bits.End-1
	}
	a := netlist.Join(zeros(cancelled, complement), read(first, complement))
	b := netlist.Join(zeros(cancelled, false), read(second, false))
	op, bias := netlist.Add, n.Carry.Bias
	if n.Subtract != complement {
		op, bias = netlist.Sub, ^bias
	}
	if spare = n.Carry.Bits; spare > 0 {
		a, b = netlist.Join(a, netlist.Number(bias, spare)), netlist.Join(b, read(carry, false))
	}
	return netlist.Binary{Op: op, A: a, B: b}, spare
}

// roundsUp returns the bit that a rounding adds to the floor.
func roundsUp(n *datapath.Node, read reader) netlist.Expr {
	if n.Rounding == ir.Ceil {
		return netlist.NonZero(read.bits(n.A, 0, n.Fraction))
	}
	var beyondHalf, tieGoesUp netlist.Expr
	if n.Fraction > 1 {
		beyondHalf = netlist.NonZero(read.bits(n.A, 0, n.Fraction-1))
	}
	if bit, upWhenSet, ok := n.TieBit(); ok {
		tieGoesUp = netlist.InvertIf(!upWhenSet, read.bits(n.A, bit, bit+1))
	}
	return netlist.AllOf(read.bits(n.A, n.Fraction-1, n.Fraction), netlist.AnyOf(beyondHalf, tieGoesUp))
}

// saturated returns a limiter's needed bits, or their complement. The bound comes
// from the sign: a constant would become the flip-flops' set and reset, which are
// slow to reach.
func saturated(c kit.Circuit, n *datapath.Node, read reader, complement bool) netlist.Expr {
	value := read.bits(n.A, 0, n.A.Span().SignedBits())
	word, isWord := value.(netlist.Slice)
	if !isWord {
		word = c.Wire(n.Name+"_wide", value)
	}
	limited := c.Saturate(n.Name, word, n.Limit)
	if n.Needed.Count() == n.Limit.Bits && !complement {
		return limited
	}
	return netlist.InvertIf(complement, c.Wire(n.Name+"_limited", limited).Part(n.Needed.Low, n.Needed.End))
}
