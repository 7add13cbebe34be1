// Package tapfile reads and writes the taps of filters.
package tapfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/fbhdl/fbhdl/internal/exact"
	"github.com/fbhdl/fbhdl/internal/npy"
	"github.com/fbhdl/fbhdl/internal/plaintext"
	"github.com/fbhdl/fbhdl/internal/samples"
	"github.com/fbhdl/fbhdl/internal/table"
	"github.com/fbhdl/fbhdl/internal/wav"
)

// These only stop an endless file; factoring has lower limits.
const (
	maxTaps      = 1 << 20
	maxFileBytes = 64 << 20
)

// The formats that only taps have.
const (
	JSON samples.Format = "json"
	COE  samples.Format = "coe"
	FCF  samples.Format = "fcf"
)

// Filters is a row of taps for each filter.
type Filters = [][]exact.Number

var (
	errTooMany = fmt.Errorf("more than %d taps are too many for a filter bank", maxTaps)

	tapNumber = regexp.MustCompile(`^[+-]?([0-9]{1,400}\.?[0-9]{0,400}|\.[0-9]{1,400})([eE][+-]?0*[0-9]{1,3})?$`)
	jsonMark  = regexp.MustCompile(`^\s*(\{\s*"|\[\s*[\[\-0-9])`)
	coeMark   = regexp.MustCompile(`(?im)^[ \t]*(radix|coefdata|memory_initialization_radix)[ \t]*=`)
	fcfMark   = regexp.MustCompile(`(?m)^(% Coefficient Format:|[ \t]*Numerator:\s*$)`)
)

// Read returns the filters in a file, exactly. One column is one filter. Errors
// start with name.
func Read(name string, r io.Reader, options samples.ReadOptions) (Filters, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxFileBytes+1))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if len(data) > maxFileBytes {
		return nil, fmt.Errorf("%s: a file of taps holds at most %d MiB; is this the right file?", name, maxFileBytes>>20)
	}
	var filters Filters
	text := plaintext.Decode(data)
	switch options.Format = formatOf(name, data, text, options.Format); options.Format {
	case samples.CSV:
		filters, err = readTable(table.NewReader(name, bytes.NewReader(data), options.Decimal, options.Notes))
	case COE:
		filters, err = readCOE(name, string(text))
	case FCF:
		filters, err = readFCF(name, string(text))
	case JSON:
		filters, err = readJSON(name, text)
	case samples.NPY:
		if filters, err = readNPY(bytes.NewReader(data)); err != nil {
			err = fmt.Errorf("%s: %w", name, err)
		}
	default:
		filters, err = readSignal(name, bytes.NewReader(data), options)
	}
	if err != nil {
		return nil, err
	}
	if len(filters) == 0 {
		return nil, fmt.Errorf("%s: no taps in the file; write each analysis filter as a row of numbers", name)
	}
	return joinColumn(filters), nil
}

func formatOf(name string, data, text []byte, named samples.Format) samples.Format {
	switch extension := samples.Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(name), "."))); {
	case npy.Marks(data):
		return samples.NPY
	case wav.Marks(data):
		return samples.WAV
	case named != "":
		return named
	case jsonMark.Match(text):
		return JSON
	case coeMark.Match(text):
		return COE
	case fcfMark.Match(text):
		return FCF
	case extension == JSON, extension == COE, extension == FCF:
		return extension
	}
	return samples.FormatOf(name, "")
}

func joinColumn(filters Filters) Filters {
	var column []exact.Number
	for _, filter := range filters {
		if len(filter) != 1 {
			return filters
		}
		column = append(column, filter[0])
	}
	return Filters{column}
}

func readTable(rows *table.Reader) (Filters, error) {
	var filters Filters
	for count := 0; ; {
		if err := rows.Next(); err == io.EOF {
			return filters, nil
		} else if err != nil {
			return nil, err
		}
		if rows.Index != nil {
			return nil, rows.Index
		}
		if count += len(rows.Cells); count > maxTaps {
			return nil, fmt.Errorf("%s: %w", rows.Place(), errTooMany)
		}
		filter := make([]exact.Number, len(rows.Cells))
		for i := range filter {
			text, err := rows.Number(i)
			if err != nil {
				return nil, err
			}
			if filter[i], err = parseTap(text); err != nil {
				return nil, fmt.Errorf("%s: %w", rows.CellPlace(i), err)
			}
		}
		filters = append(filters, filter)
	}
}

// parseTap reads a decimal or a fraction.
func parseTap(text string) (exact.Number, error) {
	above, below, isFraction := strings.Cut(strings.ReplaceAll(text, "−", "-"), "/")
	if !isFraction {
		below = "1"
	}
	var parts [2]big.Rat
	for i, part := range []string{above, below} {
		part = strings.TrimSpace(part)
		ok := tapNumber.MatchString(part)
		if ok {
			_, ok = parts[i].SetString(part)
		}
		if !ok {
			return exact.Number{}, fmt.Errorf("%q is not a number; write a tap as in -0.25, 2.5e-3 or 3/16", plaintext.Shorten(text))
		}
	}
	if parts[1].Sign() == 0 {
		return exact.Number{}, fmt.Errorf("%q divides by zero; write a denominator that is not 0", plaintext.Shorten(text))
	}
	return exact.FromRat(parts[0].Quo(&parts[0], &parts[1])), nil
}

// floatTap goes by the shortest decimal, so that binary and text files of the
// same floats give the same design.
func floatTap(value float64) (exact.Number, error) {
	return parseTap(strconv.FormatFloat(value, 'g', -1, 64))
}

// readSignal takes one filter from a format of samples: an impulse response.
func readSignal(name string, r io.Reader, options samples.ReadOptions) (Filters, error) {
	values, err := samples.ReadValues(name, r, 1, options)
	if err != nil {
		return nil, err
	}
	if len(values) > maxTaps {
		return nil, fmt.Errorf("%s: %w", name, errTooMany)
	}
	filter := make([]exact.Number, len(values))
	for i, value := range values {
		if filter[i], err = floatTap(value); err != nil || math.Abs(value) > 1<<53 {
			return nil, fmt.Errorf("%s: tap %d is too large to be read exactly; write the taps as CSV", name, i)
		}
	}
	return Filters{filter}, nil
}

// Split cuts one run of taps into filters of one length.
func Split(taps []exact.Number, count int) (Filters, error) {
	if count < 1 || len(taps) == 0 || len(taps)%count != 0 {
		return nil, fmt.Errorf("%d taps do not make %d filters of one length; pad each filter with zeros", len(taps), count)
	}
	filters := make(Filters, count)
	for i := range filters {
		filters[i] = taps[i*len(taps)/count : (i+1)*len(taps)/count]
	}
	return filters, nil
}

// parseWord reads a two's complement word. Bits above its width must be zeros or its sign.
func parseWord(text string, radix, width int) (*big.Int, error) {
	value, ok := new(big.Int), len(text) <= maxWordBits && !strings.ContainsAny(text, "+-")
	if ok {
		_, ok = value.SetString(text, radix)
	}
	if !ok {
		return nil, fmt.Errorf("%q is not a number in radix %d; mend it, or the radix", plaintext.Shorten(text), radix)
	}
	if value.BitLen() >= width {
		written := width
		if value.BitLen() > width {
			written = len(text) * digitBits(radix)
		}
		if value.Sub(value, new(big.Int).Lsh(big.NewInt(1), uint(written))); new(big.Int).Not(value).BitLen() >= width {
			return nil, errors.New(plaintext.Shorten(text) + " does not fit the stated width; mend it, or the width")
		}
	}
	return value, nil
}

const maxWordBits = 256

func digitBits(radix int) int { return big.NewInt(int64(radix - 1)).BitLen() }
