package ir

import (
	"fmt"
	"strings"
)

var mnemonics = [...]string{
	Lift: "lift", Butterfly: "butterfly", Unbutterfly: "unbutterfly", Scale: "scale",
	Delay: "delay", Permute: "permute", Saturate: "saturate", Wrap: "wrap", Select: "select",
}

// String returns the operation's line of the text form, without its comment.
func (op Op) String() string {
	words := []string{mnemonics[op.Kind]}
	for _, lane := range op.Lanes {
		words = append(words, laneName(lane))
	}
	switch op.Kind {
	case Lift:
		sign := "+="
		if op.Subtract {
			sign = "-="
		}
		words = append(words, sign, string(op.Rounding))
		for _, t := range op.Terms {
			words = append(words, t.String())
		}
	case Select:
		words = append(words, "if")
		for _, lane := range op.When {
			words = append(words, laneName(lane))
		}
		for _, t := range op.Terms {
			words = append(words, t.String())
		}
	case Scale:
		words = append(words, string(op.Rounding), op.Factor.RatString())
	case Delay:
		words = append(words, fmt.Sprint(op.Blocks))
	case Permute:
		words = append(words, "=")
		for _, lane := range op.From {
			words = append(words, laneName(lane))
		}
	case Saturate, Wrap:
		words = append(words, op.Limit.String())
	}
	return strings.Join(words, " ")
}

// String returns the term as 3/8*x2, or 3/8*x2@1 for a block ago.
func (t Term) String() string {
	text := t.Coefficient.RatString() + "*" + laneName(t.Lane)
	if t.Age != 0 {
		text += fmt.Sprintf("@%d", t.Age)
	}
	return text
}

func laneName(lane int) string { return fmt.Sprintf("x%d", lane) }

// String returns the text form, which Parse reads back.
func (g *Graph) String() string {
	var text strings.Builder
	ports := func(word string, formats []Format) {
		text.WriteString(word)
		for _, f := range formats {
			text.WriteString(" " + f.String())
		}
		text.WriteString("\n")
	}
	ports("inputs", g.Inputs)
	for _, op := range g.Ops {
		if op.Source == "" {
			fmt.Fprintf(&text, "  %s\n", op)
		} else {
			fmt.Fprintf(&text, "  %-44s ; %s\n", op, op.Source)
		}
	}
	ports("outputs", g.Outputs)
	return text.String()
}
