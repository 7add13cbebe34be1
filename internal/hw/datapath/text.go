package datapath

import (
	"fmt"
	"strings"
)

// String returns a line for each node, and one for the outputs.
func (g *Graph) String() string { return g.Text(func(*Node) string { return "" }) }

// Text is String with something before each node.
func (g *Graph) Text(before func(*Node) string) string {
	var text strings.Builder
	for _, n := range g.Nodes {
		fmt.Fprintf(&text, "%s%-44s ; %s\n", before(n), fmt.Sprintf("n%d %v = %s", n.ID, n.Format, n.formula()), n.Name)
	}
	var outputs []string
	for _, out := range g.Outputs {
		outputs = append(outputs, out.text())
	}
	return text.String() + "outputs " + strings.Join(outputs, " ") + "\n"
}

func (n *Node) formula() string {
	a, b := n.A.text(), n.B.text()
	switch n.Kind {
	case Input:
		return "input"
	case Adder:
		sign := " + "
		if n.Subtract {
			sign = " - "
		}
		if n.Carry.Of.Node != nil {
			b += sign + fmt.Sprintf("carry(%s, %d bits)", n.Carry.Of.text(), n.Carry.Bits)
		}
		if n.Jams {
			return "jam(" + a + sign + b + ")"
		}
		return a + sign + b
	case Rounder:
		return fmt.Sprintf("rounds_up(%s, %d bits, %s)", a, n.Fraction, n.Rounding)
	case Memory:
		return a + "@1"
	case Multiplier:
		return fmt.Sprintf("%s * %v", a, n.Factor)
	case Limiter:
		return fmt.Sprintf("saturate(%s, %v)", a, n.Limit)
	case Selector:
		return fmt.Sprintf("%s ? %s : %s", n.Carry.Of.text(), b, a)
	case Wrapper:
		return fmt.Sprintf("wrap(%s, %v)", a, n.Limit)
	default:
		panic(fmt.Sprintf("datapath: no text for kind %d", n.Kind))
	}
}

func (o Operand) text() string {
	if o.Node == nil {
		return "0"
	}
	text := fmt.Sprintf("n%d", o.Node.ID)
	if o.Drop != 0 {
		text += fmt.Sprintf(">>%d", o.Drop)
	}
	if o.Shift != 0 {
		text += fmt.Sprintf("<<%d", o.Shift)
	}
	if o.Fill != 0 {
		text += fmt.Sprintf("|%d", o.Fill)
	}
	return text
}
