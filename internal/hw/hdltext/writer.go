// Package hdltext is what the two HDL printers share: a writer that indents and
// breaks lines, the grouping of registers into processes, the attributes of a RAM,
// and the one lint waiver.
package hdltext

import (
	"bytes"
	"fmt"
	"strings"
)

// Width is the column past which a list is broken over lines.
const Width = 100

// Writer collects indented lines.
type Writer struct {
	// CommentMark starts a comment.
	CommentMark string
	text        bytes.Buffer
	depth       int
}

// Line writes code, and breaks it if it is too long. A value that spans lines stays indented.
func (w *Writer) Line(format string, args ...any) {
	for line := range strings.SplitSeq(fmt.Sprintf(format, args...), "\n") {
		code := strings.TrimSpace(line)
		indent := line[:strings.Index(line, code)]
		for _, piece := range wrapCode(code, "", w.room()-len(indent)) {
			w.write(indent + piece)
		}
	}
}

// room returns the columns that the indentation leaves.
func (w *Writer) room() int { return Columns - 2*w.depth }

func (w *Writer) write(line string) {
	w.text.WriteString(strings.TrimRight(strings.Repeat("  ", w.depth)+line, " "))
	w.text.WriteByte('\n')
}

// Blank writes an empty line.
func (w *Writer) Blank() { w.text.WriteByte('\n') }

// Comment writes a comment, on as many lines as it needs.
func (w *Writer) Comment(text string) {
	for _, line := range wrapText(text, w.room()-len(w.CommentMark+" ")) {
		w.write(w.CommentMark + " " + line)
	}
}

// Comments writes lines of comment.
func (w *Writer) Comments(lines []string) {
	for _, line := range lines {
		w.Comment(line)
	}
}

// Title writes a section's title, if it has one.
func (w *Writer) Title(title string) {
	if title != "" {
		w.Comment("== " + title)
	}
}

// Noted writes code and its comment, if it has one: beside it where both fit a line, or else above.
func (w *Writer) Noted(code, comment string) {
	if comment != "" {
		if both := code + "  " + w.CommentMark + " " + comment; len(both) <= w.room() && !strings.Contains(code, "\n") {
			w.write(both)
			return
		}
		w.Comment(comment)
	}
	w.Line("%s", code)
}

// Indent writes the body one level deeper.
func (w *Writer) Indent(body func()) {
	w.depth++
	body()
	w.depth--
}

// Bytes returns all that was written.
func (w *Writer) Bytes() []byte { return w.text.Bytes() }

// Fill joins items with commas, as many on a line as fit.
func Fill(items []string) string {
	text, line := "", items[0]
	for _, item := range items[1:] {
		if len(line+", "+item) > Width {
			text, line = text+line+",\n", item
		} else {
			line += ", " + item
		}
	}
	return text + line
}

// List joins items on one line if they are short, or else one a line.
func List(items []string, separator string) string {
	if line := strings.Join(items, separator+" "); len(line) <= Width {
		return line
	}
	return "\n  " + strings.Join(items, separator+"\n  ") + "\n"
}
