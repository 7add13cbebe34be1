package samples

import (
	"cmp"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fbhdl/fbhdl/internal/files/text"
)

var (
	// The columns that an analyser adds to its probes.
	bookkeeping = regexp.MustCompile(`^(?i:sample in (buffer|window)|trigger|gap|time unit:.*)$`)
	busRange    = regexp.MustCompile(`\[(-?[0-9]{1,4})(?::|\.\.)(-?[0-9]{1,4})\]$`)
	validName   = regexp.MustCompile(`(?i)(valid|vld)(_[0-9]+)?$`)
)

// wordTable reads a table whose cells are words in some radix: a logic
// analyser's export, or any table with --radix.
type wordTable struct {
	reader *Reader
	rows   *text.Table
	text.Capture
	width int // in columns
	held  heldWords
}

// openWordTable takes a table at its first row.
func (r *Reader) openWordTable(rows *text.Table) error {
	t := wordTable{reader: r, rows: rows, width: len(rows.Cells), held: heldWords{name: r.name}}
	if rows.Capture != nil {
		t.Capture = *rows.Capture
		t.width = max(len(t.Names), len(t.Radixes))
	}
	if t.Names != nil && t.Radixes != nil && len(t.Names) != len(t.Radixes) {
		return fmt.Errorf("%s: the header has %d names but %d radixes; export the capture again", r.name, len(t.Names), len(t.Radixes))
	}
	picked, err := t.pick()
	if err != nil {
		return err
	}
	if err := t.read(picked); err != nil {
		return err
	}
	for i, column := range picked {
		c, err := t.describe(column, t.held.words[i:], len(picked))
		if err != nil {
			return err
		}
		t.held.columns = append(t.held.columns, c)
	}
	if rows.Capture == nil && len(picked) > 1 {
		r.runs = len(t.held.words) / len(picked)
	}
	r.takeLiterals(&t.held)
	return nil
}

func (t *wordTable) name(column int) string {
	if t.Names == nil {
		return ""
	}
	return t.Names[column]
}

func (t *wordTable) label(column int) string {
	if t.Names == nil {
		return fmt.Sprintf("--channel %d", column)
	}
	name := t.Names[column]
	return fmt.Sprintf("--channel %d (%s)", column, text.Shorten(name[strings.LastIndexAny(name, "/|")+1:]))
}

// pick returns the columns that hold the signal.
func (t *wordTable) pick() (columns []int, err error) {
	r := t.reader
	if pick := r.options.Channel; pick != nil {
		if err := r.settleColumns(int64(t.width), false); err != nil {
			return nil, fmt.Errorf("%s: %w", t.rows.Place(), err)
		}
		return []int{*pick, *pick + 1}[:r.Layout.parts()], nil
	}
	var labels []string
	for column := range t.width {
		if name := t.name(column); !bookkeeping.MatchString(name) && (name != "" || t.Names == nil) {
			columns, labels = append(columns, column), append(labels, t.label(column))
		}
	}
	isCapture := t.rows.Capture != nil
	switch {
	case len(columns) == 0:
		return nil, fmt.Errorf("%s: the capture has no probe; export it again with one", r.name)
	case !isCapture && t.rows.Index != nil:
		return nil, t.rows.Index
	case !isCapture && r.anyRows:
		return columns, nil
	case isCapture && len(columns) > 1 && r.anyRows:
		return nil, fmt.Errorf("%s: the capture has %d probes; keep only the column of the taps", r.name, len(columns))
	case isCapture && len(columns) > r.Layout.parts() && !r.Layout.Subbands && !r.options.AllChannels:
		return nil, fmt.Errorf("%s: the capture has %d probes; pick one: %s", r.name, len(columns), strings.Join(labels[:min(len(labels), 16)], ", "))
	}
	if err := r.settleColumns(int64(len(columns)), false); err != nil && isCapture {
		return nil, fmt.Errorf("%s: the probes are %w", r.name, err)
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", t.rows.Place(), err)
	}
	return columns, nil
}

func isUnknown(cell string) bool { return cell != "" && strings.Trim(cell, "xX") == "" }

// read holds the picked cells. Signal Tap fills the rows that it did not capture with X.
func (t *wordTable) read(picked []int) error {
	rows, valid := t.rows, slices.IndexFunc(t.Names, validName.MatchString)
	least := t.width // an ASCII cell may be empty
	for t.Radixes != nil && least-1 > slices.Max(picked) && t.Radixes[least-1] == "ASCII" {
		least--
	}
	var unknown, idle int
	var errGap error
	for err := error(nil); err != io.EOF; err = rows.Next() {
		switch {
		case err != nil:
			return err
		case len(rows.Cells) < least || len(rows.Cells) > t.width:
			return fmt.Errorf("%s: %s, but the table has %d; give every row the same number", rows.Place(), countColumns(int64(len(rows.Cells))), t.width)
		case rows.Capture != nil && !slices.ContainsFunc(picked, func(c int) bool { return !isUnknown(rows.Cells[c]) }):
			if unknown++; errGap == nil && len(t.held.words) > 0 {
				errGap = fmt.Errorf("%s: the sample is unknown, which leaves a gap in the signal; remove the row, or keep one side of it", rows.Place())
			}
			continue
		case errGap != nil:
			return errGap
		case len(t.held.words) >= maxHeldWords:
			return fmt.Errorf("%s: more than %d words are too many to hold at once; give a part of them", rows.Place(), maxHeldWords)
		case valid >= 0 && valid < len(rows.Cells) && rows.Cells[valid] == "0" && !slices.Contains(picked, valid):
			idle++
		}
		for _, column := range picked {
			if rows.Cells[column] == "" {
				return fmt.Errorf("%s: the cell is empty; write 0 for a zero", rows.CellPlace(column))
			}
			t.held.words = append(t.held.words, heldWord{strings.Clone(rows.Cells[column]), rows.Lines.Number})
		}
	}
	if len(t.held.words) == 0 {
		return fmt.Errorf("%s: every sample is unknown; capture it again", rows.Name)
	}
	if unknown > 0 {
		t.reader.note("skipped the rows of X at the ends, %d in all", unknown)
	}
	if idle > 0 {
		t.reader.note("%q is 0 in %d of the rows, which are read all the same; remove them if they hold no sample", text.Shorten(t.Names[valid]), idle)
	}
	return nil
}

// describe settles how a column is written. Its words lie stride apart.
func (t *wordTable) describe(column int, words []heldWord, stride int) (wordColumn, error) {
	r, c := t.reader, wordColumn{radix: t.reader.options.Radix}
	if t.rows.Capture == nil && c.radix == 0 {
		return c, fmt.Errorf("%s: --word-bits needs the radix of the words; add --radix 16, 10, 8 or 2", r.name)
	}
	if t.width > 1 {
		c.number = column + 1
	}
	if match := busRange.FindStringSubmatch(t.name(column)); match != nil {
		left, _ := strconv.Atoi(match[1])
		right, _ := strconv.Atoi(match[2])
		c.width = max(left-right, right-left) + 1
	}
	probe := strconv.Quote(text.Shorten(cmp.Or(t.name(column), fmt.Sprint("column ", column+1))))
	switch {
	case t.Radixes != nil:
		if c.radix = text.RadixOf(t.Radixes[column]); c.radix == 0 {
			return c, fmt.Errorf("%s: %s has the radix %.20q; export it as HEX, BINARY, OCTAL, SIGNED or UNSIGNED", r.name, probe, t.Radixes[column])
		}
	case c.radix == 0:
		if c.radix = radixShown(words, stride, c.width); c.radix == 0 {
			return c, fmt.Errorf("%s: the capture states no radix, and the words of %s fit several; add --radix 16, 10, 8 or 2", r.name, probe)
		}
		r.note("the capture states no radix; the digits of %s show it to be %d, and --radix names another", probe, c.radix)
	}
	return c, nil
}

// radixShown returns the only radix that explains a probe's words, or 0. An
// analyser pads them to the probe's width, except in decimal.
func radixShown(words []heldWord, stride, width int) int {
	even, binary, padded, letters, minus := true, true, false, false, false
	length := len(words[0].text)
	for i := 0; i < len(words); i += stride {
		text := words[i].text
		even, binary = even && len(text) == length, binary && strings.Trim(text, "01") == ""
		padded, letters, minus = padded || len(text) > 1 && text[0] == '0', letters || strings.ContainsAny(text, "abcdefABCDEF"), minus || text[0] == '-'
	}
	fills := func(radix int) bool { return even && length == (width+digitBits(radix)-1)/digitBits(radix) }
	switch {
	case minus, even && length == 1 && !letters:
		return 10
	case letters:
		return 16
	case binary && fills(2):
		return 2
	case padded || fills(16) || fills(8):
		return 0
	}
	return 10
}
