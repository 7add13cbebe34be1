package verilog

import (
	"fmt"

	"github.com/fbhdl/fbhdl/internal/hw/hdltext"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

var operators = [...]string{netlist.Add: "+", netlist.Sub: "-", netlist.And: "&", netlist.Or: "|", netlist.Xor: "^"}

// value prints an expression that stands alone. Every operand is unsigned and as
// wide as its result, so Verilog's rules for extension never apply.
func value(e netlist.Expr) string {
	switch e := e.(type) {
	case netlist.Slice:
		return slice(e)
	case netlist.Const:
		return literal(e)
	case netlist.Concat:
		parts := make([]string, len(e))
		for i, part := range e {
			parts[i] = value(part)
			if extend, ok := part.(netlist.Extend); ok {
				parts[i] = extension(extend)
			}
		}
		return "{" + hdltext.List(parts, ",") + "}"
	case netlist.Extend:
		return "{" + extension(e) + "}"
	case netlist.Repeat:
		return fmt.Sprintf("{%d{%s}}", e.Bits, value(e.Of))
	case netlist.Not:
		return "~" + primary(e.Of)
	case netlist.Any:
		return "|" + primary(e.Of)
	case netlist.Binary:
		right := operand
		if e.Op == netlist.Add || e.Op == netlist.Sub {
			right = number
		}
		if left, ok := e.A.(netlist.Binary); ok && left.Op == e.Op {
			return value(left) + " " + operators[e.Op] + " " + right(e.B)
		}
		return operand(e.A) + " " + operators[e.Op] + " " + right(e.B)
	case netlist.Product:
		return "$signed(" + value(e.A) + ") * $signed(" + value(e.B) + ")"
	case netlist.OneHot:
		return fmt.Sprintf("%d'd1 << %s", e.Width(), primary(e.Of))
	case netlist.Read:
		return e.Memory.Name + "[" + index(e.Address) + "]"
	case netlist.Equal:
		return operand(e.A) + " == " + number(e.B)
	case netlist.Mux:
		if _, chained := e.Else.(netlist.Mux); chained {
			return operand(e.If) + " ? " + operand(e.Then) + " :\n    " + value(e.Else)
		}
		return operand(e.If) + " ? " + operand(e.Then) + " : " + operand(e.Else)
	}
	panic(fmt.Sprintf("verilog: no form for %T", e))
}

// longestLiteral is the most bits whose digits are sure to fit a line.
const longestLiteral = 256

func literal(e netlist.Const) string {
	switch {
	case e.Bits <= 4:
		return fmt.Sprintf("%d'b%0*b", e.Bits, e.Bits, e.Value)
	case e.Value.BitLen() > longestLiteral:
		return value(hdltext.Split(e, longestLiteral))
	}
	return fmt.Sprintf("%d'h%x", e.Bits, e.Value)
}

// number prints an operand that is added or compared, and so reads best in decimal.
func number(e netlist.Expr) string {
	if c, ok := e.(netlist.Const); ok && c.Bits > 1 && c.Value.IsInt64() {
		return fmt.Sprintf("%d'd%d", c.Bits, c.Value)
	}
	return operand(e)
}

// operand prints an expression beside a binary operator.
func operand(e netlist.Expr) string {
	if _, ok := e.(netlist.Not); ok {
		return value(e)
	}
	return primary(e)
}

// primary prints an expression after a unary operator.
func primary(e netlist.Expr) string {
	switch e.(type) {
	case netlist.Slice, netlist.Const, netlist.Concat, netlist.Extend, netlist.Repeat:
		return value(e)
	}
	return "(" + value(e) + ")"
}

func slice(e netlist.Slice) string {
	switch {
	case e.Whole():
		return e.Signal.Name
	case e.Bits == 1:
		return fmt.Sprintf("%s[%d]", e.Signal.Name, e.Low)
	}
	return fmt.Sprintf("%s[%d:%d]", e.Signal.Name, e.Low+e.Bits-1, e.Low)
}

// extension prints the parts of a sign extension, for use inside braces.
func extension(e netlist.Extend) string {
	sign := slice(e.Of.Bit(e.Of.Bits - 1))
	if extra := e.Bits - e.Of.Bits; extra > 1 {
		sign = fmt.Sprintf("{%d{%s}}", extra, sign)
	}
	return sign + ", " + slice(e.Of)
}
