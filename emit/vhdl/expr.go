package vhdl

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fbhdl/fbhdl/internal/hw/hdltext"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

var operators = [...]string{netlist.Add: "+", netlist.Sub: "-", netlist.And: "and", netlist.Or: "or", netlist.Xor: "xor"}

// value prints an expression that stands alone: a std_logic if it is one bit, and
// otherwise a vector of the type as. resize only ever widens, since it would keep
// the sign bit when narrowing.
func (p *printer) value(e netlist.Expr, as vectorType) string {
	if own, fixed := p.fixedType(e, as); fixed && own != as {
		return fmt.Sprintf("%s(%s)", as, p.value(e, own))
	}
	switch e := e.(type) {
	case netlist.Slice:
		return selected(e)
	case netlist.Const:
		if e.Bits == 1 {
			return literal(e)
		}
		return qualified(literal(e), as)
	case netlist.Concat:
		return p.concat(e, as)
	case netlist.Extend:
		if e.Of.Bits == 1 {
			return p.value(netlist.Repeat{Of: e.Of, Bits: e.Bits}, as)
		}
		return fmt.Sprintf("resize(%s, %d)", p.value(e.Of, signed), e.Bits)
	case netlist.Repeat:
		return qualified(fmt.Sprintf("0 to %d => %s", e.Bits-1, p.value(e.Of, as)), as)
	case netlist.Not:
		return "not " + p.operand(e.Of, as)
	case netlist.Any:
		return "any_set(" + p.value(e.Of, plain) + ")"
	case netlist.Binary:
		return p.binary(e, as)
	case netlist.Product:
		return p.operand(e.A, signed) + " * " + p.operand(e.B, signed)
	case netlist.OneHot:
		return fmt.Sprintf("shift_left(to_unsigned(1, %d), %s)", e.Width(), p.idleIndex(e.Of))
	case netlist.Read:
		return e.Memory.Name + "(" + p.idleIndex(e.Address) + ")"
	case netlist.Equal:
		if e.A.Width() == 1 {
			return p.operand(e.A, as) + " xnor " + p.operand(e.B, as)
		}
		right, isInteger := integer(e.B, unsigned)
		if !isInteger {
			right = p.value(e.B, unsigned)
		}
		return fmt.Sprintf("is_equal(%s, %s)", p.value(e.A, unsigned), right)
	}
	panic(fmt.Sprintf("vhdl: no form for %T", e))
}

// fixedType returns the type of an expression that cannot simply be written in the one that is wanted.
func (p *printer) fixedType(e netlist.Expr, wanted vectorType) (own vectorType, fixed bool) {
	if e.Width() == 1 {
		return wanted, false
	}
	switch e := e.(type) {
	case netlist.Slice, netlist.Product, netlist.Read:
		return p.types.of(e), true
	case netlist.Extend:
		return signed, e.Of.Bits > 1
	case netlist.OneHot:
		return unsigned, true
	case netlist.Binary:
		return p.types.of(e), isArithmetic(e) && wanted == plain
	}
	return wanted, false
}

func (p *printer) binary(e netlist.Binary, as vectorType) string {
	op, left, right := e.Op, p.operand, ""
	if a, ok := e.A.(netlist.Binary); ok && a.Op == e.Op {
		left = p.value
	}
	if n, isInteger := integer(e.B, as); isArithmetic(e) && isInteger {
		right = n
	} else if right = p.operand(e.B, as); isArithmetic(e) && e.Width() == 1 {
		op = netlist.Xor
	}
	return left(e.A, as) + " " + operators[op] + " " + right
}

// operand prints an expression beside an operator.
func (p *printer) operand(e netlist.Expr, as vectorType) string {
	own, fixed := p.fixedType(e, as)
	bare := fixed && own != as
	switch e := e.(type) {
	case netlist.Slice, netlist.Const, netlist.Extend, netlist.Repeat, netlist.Any:
		bare = true
	case netlist.Equal:
		bare = e.A.Width() > 1
	case netlist.Concat:
		bare = !hasTypedPart(e)
	}
	if bare {
		return p.value(e, as)
	}
	return "(" + p.value(e, as) + ")"
}

// integer prints a literal vector as a number, if it is one that VHDL's integers and the type both hold.
func integer(e netlist.Expr, as vectorType) (text string, ok bool) {
	c, ok := e.(netlist.Const)
	if !ok || c.Bits == 1 || c.Value.BitLen() > 31 || as == signed && c.Value.BitLen() == c.Bits {
		return "", false
	}
	return c.Value.String(), true
}

// longestLiteral is the most bits that are sure to fit a line.
const longestLiteral = 64

func literal(e netlist.Const) string {
	if e.Bits == 1 {
		return fmt.Sprintf("'%b'", e.Value)
	}
	var pieces []string
	for _, piece := range hdltext.Split(e, longestLiteral) {
		pieces = append(pieces, fmt.Sprintf(`"%0*b"`, piece.Width(), piece.(netlist.Const).Value))
	}
	return strings.Join(pieces, " & ")
}

func qualified(text string, as vectorType) string { return fmt.Sprintf("%s'(%s)", as, text) }

// hasTypedPart reports whether some part shows the type of the whole.
func hasTypedPart(e netlist.Concat) bool {
	return slices.ContainsFunc(e, func(part netlist.Expr) bool {
		_, isLiteral := part.(netlist.Const)
		return !isLiteral && part.Width() > 1
	})
}

func (p *printer) concat(e netlist.Concat, as vectorType) string {
	parts := make([]string, len(e))
	for i, part := range e {
		if c, ok := part.(netlist.Const); ok {
			parts[i] = literal(c)
		} else {
			parts[i] = p.operand(part, as)
		}
	}
	if hasTypedPart(e) {
		return hdltext.List(parts, " &")
	}
	return qualified(hdltext.List(parts, " &"), as)
}

// selected names some bits of a signal, in the signal's own type.
func selected(e netlist.Slice) string {
	switch {
	case e.Signal.Scalar || e.Whole() && e.Bits > 1:
		return e.Signal.Name
	case e.Bits == 1:
		return fmt.Sprintf("%s(%d)", e.Signal.Name, e.Low)
	}
	return fmt.Sprintf("%s(%d downto %d)", e.Signal.Name, e.Low+e.Bits-1, e.Low)
}

// assigned prints a value for all or part of a signal.
func (p *printer) assigned(to *netlist.Signal, e netlist.Expr) string {
	c, isLiteral := e.(netlist.Const)
	as := p.types.of(to.All())
	switch {
	case e.Width() == 1 && to.Bits == 1 && !to.Scalar:
		return "(0 => " + p.value(e, as) + ")"
	case !isLiteral:
		return p.value(e, as)
	case c.Bits > 1 && c.Value.Sign() == 0:
		return "(others => '0')"
	}
	if n, isInteger := integer(c, as); isInteger && as == unsigned {
		return fmt.Sprintf("to_unsigned(%s, %d)", n, c.Bits)
	}
	return literal(c)
}

// choice prints the right side of a concurrent assignment.
func (p *printer) choice(to *netlist.Signal, e netlist.Expr) string {
	mux, ok := e.(netlist.Mux)
	if !ok {
		return p.assigned(to, e)
	}
	separator := " "
	if _, chained := mux.Else.(netlist.Mux); chained {
		separator = "\n    "
	}
	return p.assigned(to, mux.Then) + " when " + p.condition(mux.If) + " else" + separator + p.choice(to, mux.Else)
}

// condition prints a bit as a boolean.
func (p *printer) condition(e netlist.Expr) string {
	switch e := e.(type) {
	case netlist.Const:
		return fmt.Sprint(e.Value.Sign() != 0)
	case netlist.Not:
		return p.operand(e.Of, plain) + " = '0'"
	case netlist.Binary:
		if e.Op == netlist.And {
			return p.condition(e.A) + " and " + p.condition(e.B)
		}
	}
	return p.operand(e, plain) + " = '1'"
}
