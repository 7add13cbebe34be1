package samples

import (
	"bufio"
	"bytes"
	"io"
	"regexp"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const maxLineBytes = 1 << 28

// newLineScanner decodes text by its byte-order mark and splits it at LF, CRLF
// or CR. It also stops after a NUL, so that a binary file fails at once.
func newLineScanner(r io.Reader) *bufio.Scanner {
	lines := bufio.NewScanner(transform.NewReader(r, unicode.BOMOverride(transform.Nop)))
	lines.Buffer(make([]byte, 1<<16), maxLineBytes)
	searched := 0 // keeps a signal written on one long line from costing its square
	lines.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		end := len(data)
		if i := bytes.IndexAny(data[searched:], "\n\r\x00"); i >= 0 {
			end = searched + i
		}
		rest := data[end:]
		if !atEOF && (len(rest) == 0 || string(rest) == "\r") {
			searched = end
			return 0, nil, nil
		}
		searched = 0
		switch {
		case len(data) == 0:
			return 0, nil, nil
		case bytes.HasPrefix(rest, []byte("\r\n")):
			return end + 2, data[:end], nil
		case len(rest) > 0 && rest[0] == 0:
			return end + 1, data[:end+1], nil
		}
		return min(end+1, len(data)), data[:end], nil
	})
	return lines
}

var (
	// What programs write for a missing value: never a comment or a column's name.
	missingValue = regexp.MustCompile(`^(?i:nan|na|n/a|null|none|inf|infinity)$`)
	cellError    = regexp.MustCompile(`^#(N/A|DIV/0!|REF!|VALUE!|NUM!|NAME\?|NULL!|#{2,}\s*([,;]|$))`)

	columnName = regexp.MustCompile(`^[^0-9+\-−.#]`)
	indexName  = regexp.MustCompile(`^(?i:|n|t|i|id|idx|index|row|block|time|time[ _(\[s].*)$`)
)

// isRemark reports whether a line is a comment or Excel's sep= directive.
func isRemark(line string) bool {
	line = strings.TrimSpace(line)
	return strings.HasPrefix(line, "#") && !cellError.MatchString(line) ||
		strings.HasPrefix(line, "sep=") && len(line) <= len("sep=;")
}

// splitRow appends a line's cells, without the empty ones at its end. A line
// has one kind of separator, so 1,5;2,5 is two bad cells and not four good ones.
func splitRow(cells []string, line string) []string {
	separator := ";"
	if !strings.Contains(line, separator) {
		separator = ","
	}
	if strings.Contains(line, separator) {
		for cell := range strings.SplitSeq(line, separator) {
			cells = append(cells, unquote(strings.TrimSpace(cell)))
		}
	} else {
		for cell := range strings.FieldsSeq(line) {
			cells = append(cells, unquote(cell))
		}
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func unquote(cell string) string {
	if len(cell) >= 2 && cell[0] == '"' && cell[len(cell)-1] == '"' {
		return strings.TrimSpace(cell[1 : len(cell)-1])
	}
	return cell
}

// isHeader reports whether no cell could be a number, even a mistyped one.
func isHeader(cells []string) bool {
	for _, cell := range cells {
		cell = strings.Trim(cell, `"'`)
		if cell != "" && (!columnName.MatchString(cell) || missingValue.MatchString(cell)) {
			return false
		}
	}
	return true
}
