// Package table reads rows of numbers from text, however people separate,
// head and spell them. It refuses what could be read in two ways.
package table

import (
	"cmp"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/fbhdl/fbhdl/internal/plaintext"
)

const maxHeaderRows = 32

// Decimal is the mark before a fraction.
type Decimal string

// With no mark given, the file has to show which it uses.
const (
	Point Decimal = "point"
	Comma Decimal = "comma"
)

// Reader gives a table a row at a time.
type Reader struct {
	*plaintext.Lines
	// Cells is the latest row, without the empty cells at its end.
	Cells []string
	// Header is the last row of names, if it has separators.
	Header []string
	// Index, if not nil, says why the first column seems not to be data.
	Index error

	notes     io.Writer
	given     Decimal // by the user
	shown     Decimal // by the cells so far
	declared  byte    // by a sep= line
	separator byte    // of the latest row
	headers   int
	rows      int
}

// NewReader mentions on notes each header row that it skips.
func NewReader(name string, r io.Reader, decimal Decimal, notes io.Writer) *Reader {
	return &Reader{Lines: plaintext.NewLines(name, r), given: decimal, notes: notes}
}

var (
	// What programs write for a missing value: never a comment or a column's name.
	missingValue = regexp.MustCompile(`^(?i:nan|na|n/a|null|none|inf|infinity)$`)
	cellError    = regexp.MustCompile(`^#(N/A|DIV/0!|REF!|VALUE!|NUM!|NAME\?|NULL!|#{2,}\s*([,;]|$))`)

	numberLike  = regexp.MustCompile(`^([+\-–－＋(=$'~<>≈]*\.?\p{Nd}|#[A-Z#])`)
	indexName   = regexp.MustCompile(`^(?i:|n|t|i|#|no\.?|id|idx|index|row|block|time|timestamp|time[ _(\[s].*|unnamed: 0)$`)
	declaration = regexp.MustCompile(`^"?(?i:sep)=([,;|\t ])"?[,;\t]*$`)
)

// Next loads the next row of numbers into Cells, or returns io.EOF.
func (r *Reader) Next() error {
	var missing error // unless a header follows it
	for {
		line, err := r.Lines.Next()
		if err != nil {
			return cmp.Or(missing, err)
		}
		plain := isPlain(line)
		if !plain {
			if match := declaration.FindStringSubmatch(line); match != nil {
				r.declared = match[1][0]
				continue
			}
			if line == `""` { // how pandas writes a missing value in a lone column
				missing = fmt.Errorf("%s: %w", r.Place(), errEmpty)
				continue
			}
			line = tidy(line)
		}
		if r.split(line, plain); len(r.Cells) == 0 {
			continue
		}
		if r.rows == 0 && r.headers < maxHeaderRows && r.isHeader() {
			r.skipHeader(line)
			missing = nil
			continue
		}
		if missing != nil {
			return missing
		}
		r.rows++
		return r.checkMarks(plain)
	}
}

// isHeader reports whether a row is mostly words. A cell that starts as a
// number does counts as one, so that a mistyped row is refused and not skipped.
func (r *Reader) isHeader() bool {
	words, numbers, counts := 0, 0, r.Cells[0] == ""
	for i, cell := range r.Cells {
		counts = counts && (i == 0 || cell == strconv.Itoa(i-1))
		if numberLike.MatchString(cell) || missingValue.MatchString(cell) {
			numbers++
		} else if cell != "" {
			words++
		}
	}
	title := r.headers == 0 && r.separator == ' ' && words == numbers && len(r.Cells[0]) > 2 && !numberLike.MatchString(r.Cells[0]) && !missingValue.MatchString(r.Cells[0])
	return words > numbers || title || counts // pandas numbers the columns beside its index
}

func (r *Reader) skipHeader(line string) {
	r.headers++
	r.Header = nil
	if r.separator != ' ' && len(r.Cells) > 1 {
		r.Header = append(r.Header, r.Cells...)
		if indexName.MatchString(r.Cells[0]) && (r.headers == 1 || r.Cells[0] != "" || r.Cells[1] == "0") {
			r.Index = fmt.Errorf("%s: the first column, %q, looks like an index; remove it, or rename it if it holds data", r.Place(), r.Cells[0])
		}
	}
	fmt.Fprintf(r.notes, "%s: skipped the header %q\n", r.Place(), plaintext.Shorten(strings.TrimSpace(line)))
}

// SplitAtCommas reports whether the latest row's separator could be a decimal
// mark or a thousands separator, for all that the user and the file have said.
func (r *Reader) SplitAtCommas() bool {
	return r.separator == ',' && len(r.Cells) > 1 && r.given == "" && r.declared == 0 && r.shown != Point && r.Header == nil
}

// CellPlace names a cell of the latest row, counted from 0.
func (r *Reader) CellPlace(column int) string {
	if len(r.Cells) == 1 {
		return r.Place()
	}
	return fmt.Sprintf("%s: column %d", r.Place(), column+1)
}
