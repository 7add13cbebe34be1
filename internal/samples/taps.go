package samples

import (
	"errors"
	"fmt"
	"io"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/fbhdl/fbhdl/internal/exact"
)

// maxTaps only stops an endless file; factoring has a lower limit.
const maxTaps = 1 << 20

var (
	errNotTap = errors.New("is not a number; write a tap as in -0.25, 2.5e-3 or 3/16, with a point for decimals")

	tapNumber = regexp.MustCompile(`^[+-]?([0-9]{1,400}\.?[0-9]{0,400}|\.[0-9]{1,400})([eE][+-]?0*[0-9]{1,3})?$`)
)

// ReadTapsCSV reads a filter a row, exactly. Taps are decimals or fractions,
// and rows may differ in length. Errors start with name, and a header that is
// skipped is mentioned on notes.
func ReadTapsCSV(name string, r io.Reader, notes io.Writer) ([][]exact.Number, error) {
	var filters [][]exact.Number
	lines, count := newLineScanner(r), 0
	for line := 1; lines.Scan(); line++ {
		text := lines.Text()
		if strings.HasSuffix(text, "\x00") {
			return nil, fmt.Errorf("%s:%d: this is not text; save it as CSV, in UTF-8", name, line)
		}
		cells := splitRow(nil, text)
		if isRemark(text) || len(cells) == 0 {
			continue
		}
		if len(filters) == 0 && isHeader(cells) {
			fmt.Fprintf(notes, "%s:%d: skipped the header %q\n", name, line, shorten(text))
			continue
		}
		if count += len(cells); count > maxTaps {
			return nil, fmt.Errorf("%s:%d: too many taps for a filter bank", name, line)
		}
		filter, err := parseFilter(cells, text)
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, line, err)
		}
		filters = append(filters, filter)
	}
	if err := lines.Err(); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if len(filters) == 0 {
		return nil, fmt.Errorf("%s: no taps in the file; write each analysis filter as a row of numbers", name)
	}
	return filters, nil
}

func parseFilter(cells []string, text string) ([]exact.Number, error) {
	// An empty cell between tabs would vanish, and shift the taps after it.
	byTabs := strings.Split(strings.TrimRight(text, "\t "), "\t")
	if column := slices.Index(byTabs, ""); column >= 0 && !strings.ContainsAny(text, ",;") {
		return nil, fmt.Errorf("column %d: %s", column+1, emptyCell)
	}
	filter := make([]exact.Number, len(cells))
	for i, cell := range cells {
		if cell == "" {
			return nil, fmt.Errorf("column %d: %s", i+1, emptyCell)
		}
		tap, err := parseTap(cell)
		if err != nil {
			return nil, fmt.Errorf("column %d: %q %w", i+1, shorten(cell), err)
		}
		filter[i] = exact.FromRat(tap)
	}
	return filter, nil
}

func parseTap(cell string) (*big.Rat, error) {
	above, below, isFraction := strings.Cut(strings.ReplaceAll(cell, "−", "-"), "/")
	if !isFraction {
		below = "1"
	}
	var parts [2]big.Rat
	for i, text := range []string{above, below} {
		if text = strings.TrimSpace(text); !tapNumber.MatchString(text) {
			return nil, errNotTap
		}
		if _, ok := parts[i].SetString(text); !ok {
			return nil, errNotTap
		}
	}
	if parts[1].Sign() == 0 {
		return nil, errors.New("divides by zero; write a denominator that is not 0")
	}
	return parts[0].Quo(&parts[0], &parts[1]), nil
}
