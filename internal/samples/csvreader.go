package samples

import (
	"bufio"
	"fmt"
	"io"
	"math/big"
	"strings"
)

const emptyCell = "the cell is empty; write 0 for a zero"

type csvReader struct {
	name   string
	layout Layout
	notes  io.Writer
	lines  *bufio.Scanner

	line   int
	cells  []string
	column int // of the next cell
	lane   int
	// The shapes of the header, of the first row of codes and of the latest.
	header, first, last rowShape
}

type rowShape struct{ line, width int }

// NewCSVReader reads text whose rows hold a block each. Samples may also come
// one a row, or all in one row. Errors start with name, and a header that is
// skipped is mentioned on notes. docs/commands.md lists the spellings.
func NewCSVReader(name string, r io.Reader, layout Layout, notes io.Writer) Reader {
	return &csvReader{name: name, layout: layout, notes: notes, lines: newLineScanner(r)}
}

func (r *csvReader) Read(code *big.Int) error {
	for r.column >= len(r.cells) {
		if err := r.nextLine(); err != nil {
			return err
		}
	}
	cell := r.cells[r.column]
	r.column++
	if cell == "" {
		return r.cellError(emptyCell)
	}
	if err := parseCode(code, cell); err != nil {
		return r.cellError(fmt.Sprintf("%q %v", shorten(cell), err))
	}
	if format := r.layout.Formats[r.lane]; !format.Holds(code) {
		lane, cure := "the input's", "scale the signal, or set input.bits and input.signed"
		if r.layout.Subbands {
			lane, cure = fmt.Sprintf("channel %d's", r.lane), "use the design and settings that made these subbands"
		}
		return r.cellError(fmt.Sprintf("%s is outside %s range, %v to %v (%v); %s",
			shorten(cell), lane, format.Min(), format.Max(), format, cure))
	}
	r.lane = (r.lane + 1) % len(r.layout.Formats)
	return nil
}

// nextLine loads the cells of one line, or none if it holds no codes.
func (r *csvReader) nextLine() error {
	r.cells, r.column = r.cells[:0], 0
	more := r.lines.Scan()
	if err := r.lines.Err(); err != nil {
		return fmt.Errorf("%s: %w", r.name, err)
	}
	if !more {
		if r.first.width == 0 {
			return fmt.Errorf("%s: no codes in the file; write decimal integers, a sample or a block a row", r.name)
		}
		return io.EOF
	}
	r.line++
	text := r.lines.Text()
	if strings.HasSuffix(text, "\x00") {
		return r.errorAt(r.line, "this is not text; save it as CSV, in UTF-8")
	}
	if isRemark(text) {
		return nil
	}
	if text == `""` { // how pandas writes a missing value in a lone column
		return r.errorAt(r.line, emptyCell)
	}
	if r.cells = splitRow(r.cells, text); len(r.cells) == 0 {
		return nil
	}
	if r.first.width == 0 && r.header.line == 0 && isHeader(r.cells) {
		return r.skipHeader(text)
	}
	return r.checkShape(text)
}

func (r *csvReader) skipHeader(text string) error {
	r.header = rowShape{r.line, 1} // spaces alone may be part of one name
	if strings.ContainsAny(text, ",;\t") {
		r.header.width = len(r.cells)
	}
	if r.header.width > 1 && indexName.MatchString(r.cells[0]) {
		return r.errorAt(r.line, fmt.Sprintf("the first column, %q, looks like an index; remove it, or rename it if it holds codes", r.cells[0]))
	}
	fmt.Fprintf(r.notes, "%s:%d: skipped the header %q\n", r.name, r.line, shorten(text))
	r.cells = r.cells[:0]
	return nil
}

// checkShape refuses rows that would shift codes into the wrong lanes. Whether
// a lone or short row was the last shows only when another follows it.
func (r *csvReader) checkShape(text string) error {
	channels := len(r.layout.Formats)
	previous, row := r.last, rowShape{r.line, len(r.cells)}
	if r.last = row; r.first.width == 0 {
		r.first = row
	}
	ragged := func(row rowShape) error {
		return r.errorAt(row.line, fmt.Sprintf("%s, but line %d has %d; give every row the same number",
			countColumns(row.width), r.first.line, r.first.width))
	}
	switch {
	case r.layout.Subbands && row.width != channels:
		return r.errorAt(row.line, fmt.Sprintf("%s, but the bank has %d channels; write a block of subbands a row",
			countColumns(row.width), channels))
	case row == r.first && row.width < r.header.width:
		return r.errorAt(row.line, fmt.Sprintf("%s, but the header names %d; fill every column, or remove the header",
			countColumns(row.width), r.header.width))
	case row == r.first:
		return nil
	case r.first.width != 1 && r.first.width != channels:
		return r.errorAt(r.first.line, fmt.Sprintf("%s; write one sample a row, or a block of %d a row",
			countColumns(r.first.width), channels))
	case previous.width != r.first.width:
		return ragged(previous)
	case row.width > r.first.width, row.width < r.first.width && strings.Contains("\t"+strings.TrimRight(text, "\t"), "\t\t"):
		return ragged(row)
	}
	return nil
}

func (r *csvReader) errorAt(line int, message string) error {
	return fmt.Errorf("%s:%d: %s", r.name, line, message)
}

func (r *csvReader) cellError(message string) error {
	if len(r.cells) > 1 {
		message = fmt.Sprintf("column %d: %s", r.column, message)
	}
	return r.errorAt(r.line, message)
}

func countColumns(n int) string {
	if n == 1 {
		return "1 column"
	}
	return fmt.Sprintf("%d columns", n)
}

func shorten(text string) string {
	const limit = 40
	if len(text) <= limit {
		return text
	}
	return strings.ToValidUTF8(text[:limit], "") + "…"
}
