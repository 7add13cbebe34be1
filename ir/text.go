package ir

import (
	"fmt"
	"strings"
)

// String returns the operation's line of the text form, without its comment.
func (op Op) String() string {
	words := append([]string{op.Kind.String()}, laneNames(op.Lanes)...)
	if op.Kind.known() {
		for _, o := range kinds[op.Kind].operands {
			words = append(words, o.print(op)...)
		}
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

func laneNames(lanes []int) []string { return wordsOf("x%d", lanes) }

func wordsOf[T any](format string, items []T) (words []string) {
	for _, item := range items {
		words = append(words, fmt.Sprintf(format, item))
	}
	return words
}

func commented(code, comment string) string {
	if comment == "" {
		return code
	}
	return fmt.Sprintf("%-46s ; %s", code, comment)
}

// String returns the text form, which Parse reads back. A graph of Stages has
// that of its program.
func (g *Graph) String() string {
	if g.Stages != nil {
		return g.Stages.String()
	}
	var text strings.Builder
	fmt.Fprintln(&text, strings.Join(append([]string{"inputs"}, wordsOf("%v", g.Inputs)...), " "))
	if g.Spare > 0 {
		fmt.Fprintln(&text, "spare", g.Spare)
	}
	for _, op := range g.Ops {
		fmt.Fprintln(&text, commented("  "+op.String(), op.Source))
	}
	fmt.Fprintln(&text, strings.Join(append([]string{"outputs"}, wordsOf("%v", g.Outputs)...), " "))
	return text.String()
}
