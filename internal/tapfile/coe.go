package tapfile

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/fbhdl/fbhdl/internal/exact"
)

// The format has no keyword for the number of filters, so ours is a comment.
var setsComment = regexp.MustCompile(`(?m)^; Number of coefficient sets: ([0-9]{1,6})\b`)

// coe is a Xilinx coefficient file, as far as it has been read.
type coe struct {
	radix, width int
	words        []string
	lines        []int // of the words
}

func readCOE(name, text string) (Filters, error) {
	var c coe
	if err := c.scan(name, text); err != nil {
		return nil, err
	}
	if c.radix == 0 {
		return nil, fmt.Errorf("%s: the radix is missing; write radix=10; before the taps", name)
	}
	taps := make([]exact.Number, len(c.words))
	even := !slices.ContainsFunc(c.words, func(w string) bool { return len(w) != len(c.words[0]) })
	for i, word := range c.words {
		var err error
		if taps[i], err = c.tap(word, even); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, c.lines[i], err)
		}
	}
	sets := 1
	if match := setsComment.FindStringSubmatch(text); match != nil {
		sets, _ = strconv.Atoi(match[1])
	}
	filters, err := Split(taps, sets)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return filters, nil
}

// scan collects the settings and the words. A semicolon ends a statement, and
// starts a comment unless another statement of ours follows it.
func (c *coe) scan(name, text string) error {
	inData, done := false, false
	for i, line := range strings.Split(text, "\n") {
		place := fmt.Sprintf("%s:%d", name, i+1)
		isComment := strings.HasPrefix(strings.TrimSpace(line), ";")
		for rest, more := line, true; more; more = more && !isComment && coeStatement.MatchString(rest) {
			var statement string
			statement, rest, more = strings.Cut(rest, ";")
			if statement = strings.TrimSpace(statement); done && statement != "" {
				return fmt.Errorf("%s: text follows the semicolon that ends the taps; separate taps with commas, and put them last", place)
			}
			if key, value, found := strings.Cut(statement, "="); found && !inData {
				var err error
				if inData, err = c.set(strings.ToLower(strings.TrimSpace(key)), strings.TrimSpace(value)); err != nil {
					return fmt.Errorf("%s: %w", place, err)
				}
				statement = value
			}
			if !inData {
				continue
			}
			if emptyWord.MatchString(statement) {
				return fmt.Errorf("%s: a tap is missing between two commas; write 0 for a zero", place)
			}
			for word := range strings.FieldsFuncSeq(statement, func(c rune) bool { return c == ',' || unicode.IsSpace(c) }) {
				if c.words, c.lines = append(c.words, word), append(c.lines, i+1); len(c.words) > maxTaps {
					return fmt.Errorf("%s: %w", place, errTooMany)
				}
			}
			// A semicolon after a comma, or at the start of a line of text, is only a comment.
			done = done || more && !strings.HasSuffix(statement, ",") && (statement != "" || strings.TrimSpace(rest) == "" && len(c.words) > 0)
		}
	}
	if len(c.words) == 0 {
		return fmt.Errorf("%s: no taps in the file; list them after coefdata=", name)
	}
	return nil
}

var (
	coeStatement = regexp.MustCompile(`^[ \t]*(?i:coefficient_width|coefdata|memory_initialization_vector)[ \t]*=`)
	emptyWord    = regexp.MustCompile(`,\s*,`)
)

func (c *coe) set(key, value string) (startsData bool, err error) {
	switch key {
	case "radix", "memory_initialization_radix":
		if c.radix, _ = strconv.Atoi(value); c.radix != 2 && c.radix != 10 && c.radix != 16 {
			return false, fmt.Errorf("the radix cannot be %.20q; write 2, 10 or 16", value)
		}
	case "coefficient_width":
		if c.width, _ = strconv.Atoi(value); c.width < 1 || c.width > maxWordBits {
			return false, fmt.Errorf("the width cannot be %.20q; write 1 to %d", value, maxWordBits)
		}
	}
	return key == "coefdata" || key == "memory_initialization_vector", nil
}

// tap takes a word's width from its digits, if the file states none and all have as many.
func (c *coe) tap(word string, even bool) (exact.Number, error) {
	if c.radix == 10 {
		return parseTap(word)
	}
	width := c.width
	if width == 0 {
		width = len(word) * digitBits(c.radix)
	}
	value, err := parseWord(word, c.radix, width)
	if err != nil {
		return exact.Number{}, err
	}
	if c.width == 0 && !even && value.Sign() < 0 {
		return exact.Number{}, fmt.Errorf("%s may be negative or not, since the words differ in length; state coefficient_width", word)
	}
	return exact.FromRat(new(big.Rat).SetInt(value)), nil
}

// EncodeCOE writes filters one after another, as the FIR Compiler's coefficient
// sets. It takes reals in radix 10 only, with a decimal place and no exponent.
func EncodeCOE(title string, filters [][]float64) []byte {
	var words []string
	for _, tap := range slices.Concat(filters...) {
		word := strconv.FormatFloat(tap, 'f', -1, 64)
		if !strings.Contains(word, ".") {
			word += ".0"
		}
		words = append(words, word)
	}
	return fmt.Appendf(nil, "; %s\n; Number of coefficient sets: %d, of %d taps each\nradix=10;\ncoefdata=\n%s;\n",
		title, len(filters), len(filters[0]), strings.Join(words, ",\n"))
}
