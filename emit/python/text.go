package python

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/fbhdl/fbhdl/internal/num/lists"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/rtl"
)

const (
	columns = 120
	tab     = "    "
)

// An expression is some items between brackets, which may take several lines.
type expression struct {
	open  string
	items []string
	close string
}

func call(function string, arguments ...string) expression {
	return expression{function + "(", arguments, ")"}
}

func sequence(items []string) expression { return expression{"[", items, "]"} }

func (e expression) String() string { return e.open + strings.Join(e.items, ", ") + e.close }

// lines returns the expression, with some text on either side, at a depth of indentation.
func (e expression) lines(depth int, before, after string) string {
	margin := strings.Repeat(tab, depth)
	if line := margin + before + e.String() + after; len(line) <= columns {
		return line
	}
	words := lists.Map(e.items, func(item string) string { return item + "," })
	inside := fill(margin+tab, words)
	if slices.ContainsFunc(words, func(word string) bool { return len(margin+tab+word) > columns }) {
		inside = strings.Join(lists.Map(words, func(word string) string { return alone(margin+tab, word) }), "\n")
	}
	return margin + before + e.open + "\n" + inside + "\n" + margin + e.close + after
}

// alone puts an item, with its comma, on lines of its own. If it is too long for one, it has brackets.
func alone(margin, item string) string {
	if len(margin+item) <= columns {
		return margin + item
	}
	start, end := strings.IndexAny(item, "[(")+1, len(item)-len("],")
	inside := breaks(item[start:end])
	if item[start] == '(' { // a list of tuples, which stay whole
		inside = strings.Split(strings.ReplaceAll(item[start:end], "), ", "),\n"), "\n")
	}
	return margin + item[:start] + "\n" + fill(margin+tab, inside) + ",\n" + margin + item[end:]
}

func bracket(open string, items []string, close string) string {
	return expression{open, items, close}.lines(0, "", "")
}

// element returns an item of a list on lines of its own, under a comment.
func element(depth int, remark string, e expression) string {
	return comment(depth, remark) + e.lines(depth, "", ",")
}

// assignment returns a statement, whose sides take brackets if they need several lines.
func assignment(depth int, target, operator, value string) string {
	margin := strings.Repeat(tab, depth)
	enclose := func(text string) string { return "(\n" + fill(margin+tab, breaks(text)) + "\n" + margin + ")" }
	rest := len(margin + target + operator + value + "  ")
	if len(margin+target) > columns-len(" += (") {
		target, rest = enclose(target), rest-len(target)+1
	}
	if rest > columns {
		value = enclose(value)
	}
	return fmt.Sprintf("%s%s %s %s\n", margin, target, operator, value)
}

var breakPoints = strings.NewReplacer(", ", ",\n", " + ", "\n+ ", " - ", "\n- ")

// breaks cuts code wherever a line may end inside brackets.
func breaks(code string) []string { return strings.Split(breakPoints.Replace(code), "\n") }

func fill(margin string, words []string) string {
	lines := []string{margin + words[0]}
	for _, word := range words[1:] {
		if last := &lines[len(lines)-1]; len(*last)+1+len(word) <= columns {
			*last += " " + word
		} else {
			lines = append(lines, margin+word)
		}
	}
	return strings.Join(lines, "\n")
}

// comment returns whole lines that stay comments whatever the text holds, or nothing.
func comment(depth int, text string) string {
	words := strings.FieldsFunc(text, func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) })
	if len(words) == 0 {
		return ""
	}
	return fill(strings.Repeat(tab, depth)+"# ", words) + "\n"
}

func numbers[T int | int64](all []T) expression {
	return sequence(lists.Map(all, func(n T) string { return fmt.Sprint(n) }))
}

// tuple needs brackets only for one item.
func tuple(items []string) string {
	if len(items) == 1 {
		return "(" + items[0] + ",)"
	}
	return strings.Join(items, ", ")
}

func boolean(b bool) string {
	if b {
		return "True"
	}
	return "False"
}

func size(s ir.Size) string { return fmt.Sprintf("Size(%d, %d)", s.Width, s.Height) }

func format(f ir.Format) string {
	e := call("Format", fmt.Sprint(f.Bits))
	if f.FractionBits != 0 {
		e.items = append(e.items, fmt.Sprint(f.FractionBits))
	}
	if !f.Signed {
		e.items = append(e.items, "signed=False")
	}
	return e.String()
}

func formats(all []ir.Format) expression {
	if len(all) > 1 && len(slices.Compact(slices.Clone(all))) == 1 {
		return expression{"[", []string{format(all[0])}, fmt.Sprint("] * ", len(all))}
	}
	return sequence(lists.Map(all, format))
}

func bus(b rtl.Bus) expression {
	var fields []ir.Format
	for _, f := range b {
		fields = append(fields, f.Format)
	}
	e := formats(fields)
	return expression{"Bus(" + e.open, e.items, e.close + ")"}
}
