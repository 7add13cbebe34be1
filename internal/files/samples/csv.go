package samples

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fbhdl/fbhdl/internal/files/text"
	"github.com/fbhdl/fbhdl/ir"
)

type csvSource struct {
	reader      *Reader
	rows        *text.Table
	column, end int // the cells of the row that are still to read
	first, last rowShape
	// single, if not nil, is the error for a second row: the first was a whole signal.
	single error
	doubts doubts
}

type rowShape struct {
	line, width int
	commas      bool
}

// Table returns a reader of a text file's rows.
func (o ReadOptions) Table(name string, in io.Reader) *text.Table {
	rows := text.NewTable(name, in, o.Decimal, o.Notes)
	rows.Radix = o.Radix
	return rows
}

// HoldsWords reports whether a table, at its first row, is of words and not of plain numbers.
func (o ReadOptions) HoldsWords(rows *text.Table) bool { return rows.HoldsWords() || o.WordBits != 0 }

func (r *Reader) openCSV(in io.Reader) error {
	rows := r.options.Table(r.name, in)
	s := &csvSource{reader: r, rows: rows}
	if err := rows.Next(); err == io.EOF {
		return r.errEmpty()
	} else if err != nil {
		return err
	}
	if err := r.heedParts(rows); err != nil {
		return err
	}
	if r.options.HoldsWords(rows) {
		return r.openWordTable(rows)
	}
	r.misread = rows.ErrBinary
	width := len(rows.Cells)
	switch {
	case r.options.Channel != nil:
	case rows.Index != nil && r.Layout.Subbands:
		return rows.Index
	case rows.Index != nil:
		return fmt.Errorf("%w, or pick the samples with --channel 1", rows.Index)
	}
	if width < len(rows.Header) {
		return fmt.Errorf("%s: %s, but the header names %d; fill every column, or remove the header", rows.Place(), countColumns(int64(width)), len(rows.Header))
	}
	s.take()
	s.first, r.source = s.last, s
	if err := r.settleColumns(int64(width), false); err != nil {
		if s.single = fmt.Errorf("%s: %w%s", rows.Place(), err, s.first.hint()); r.settleColumns(int64(width), true) != nil {
			return s.single
		}
	}
	return nil
}

var (
	namesI = regexp.MustCompile(`^(?i:i|re|real)_?0?$`)
	namesQ = regexp.MustCompile(`^(?i:q|im|imag|imaginary)_?0?$`)
)

// heedParts reads a header that names the parts of complex samples.
func (r *Reader) heedParts(rows *text.Table) error {
	if !r.Layout.Complex {
		return nil
	}
	switch i, q := slices.IndexFunc(rows.Header, namesI.MatchString), slices.IndexFunc(rows.Header, namesQ.MatchString); {
	case i < 0 || q < 0:
	case q != i+1 && !namesI.MatchString(rows.Header[max(q-1, 0)]):
		return fmt.Errorf("%s: the header has %q in column %d and %q in column %d; put Q right after I", r.name, rows.Header[i], i+1, rows.Header[q], q+1)
	case q == 1:
		rows.Index = nil // this i counts no rows
	}
	return nil
}

func (row rowShape) hint() string {
	if !row.commas {
		return ""
	}
	return ". If a comma is a decimal mark, add --decimal comma; if it groups thousands, remove it"
}

func (s *csvSource) take() {
	s.last = rowShape{s.rows.Lines.Number, len(s.rows.Cells), s.rows.SplitAtCommas()}
	s.column, s.end = 0, s.last.width
	if pick := s.reader.options.Channel; pick != nil {
		s.column, s.end = *pick, *pick+s.reader.Layout.parts()
	} else {
		s.doubts.see(s.rows)
	}
}

// nextRow refuses rows that would shift codes into the wrong lanes. Whether a
// short row was the last shows only when another follows it.
func (s *csvSource) nextRow() error {
	previous, l := s.last, s.reader.Layout
	if err := s.rows.Next(); err != nil {
		if err == io.EOF {
			s.doubts.tell(s.reader)
		}
		return err
	}
	s.take()
	row := s.last
	switch {
	case s.single != nil:
		return s.single
	case previous.width != s.first.width:
		row = previous
	case row.width == s.first.width:
		return nil
	case l.Subbands && l.Streams <= 1:
		return fmt.Errorf("%s: %w", s.rows.Place(), l.errNoBlock(int64(row.width)))
	case row.width < s.first.width && row.width%l.parts() == 0 && l.Streams <= 1 && s.reader.options.Channel == nil:
		return nil
	}
	return fmt.Errorf("%s:%d: %s, but line %d has %d; give every row the same number%s", s.rows.Name, row.line,
		countColumns(int64(row.width)), s.first.line, s.first.width, rowShape{commas: row.commas || s.first.commas}.hint())
}

func (s *csvSource) cell() (string, error) {
	if s.column == s.end {
		if err := s.nextRow(); err != nil {
			return "", err
		}
	}
	s.column++
	return s.rows.Number(s.column - 1)
}

func (s *csvSource) place() string { return s.rows.CellPlace(s.column - 1) }

func (s *csvSource) code(ir.Format) (Code, error) {
	content, err := s.cell()
	if err != nil {
		return Code{}, err
	}
	code, err := parseCode(content)
	if err != nil {
		return code, fmt.Errorf("%s: %q %w", s.place(), text.Shorten(s.rows.Cells[s.column-1]), err)
	}
	return code, nil
}

func (s *csvSource) value() (float64, error) {
	text, err := s.cell()
	if err != nil {
		return 0, err
	}
	return parseValue(text, s)
}

func parseValue(content string, s source) (float64, error) {
	value, err := strconv.ParseFloat(content, 64)
	if err != nil || strings.ContainsAny(content, "nNxX_") { // NaN, Inf and Go's own spellings
		return 0, fmt.Errorf("%s: %q is not a finite number; write each sample as in -3, 0.25 or 2.5e-3", s.place(), text.Shorten(content))
	}
	return value, nil
}
