package report

import (
	"bytes"
	"encoding/json"
	"strconv"

	"github.com/fbhdl/fbhdl/internal/model/measure"
)

// JSON returns a report as indented JSON, with each list of numbers on one line.
func JSON[T *Report | *Taps | []Summary](value T) ([]byte, error) {
	if r, ok := any(value).(*Report); ok {
		value = any(r.abridged()).(T)
	}
	var indented bytes.Buffer
	encoder := json.NewEncoder(&indented)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(value); err != nil {
		return nil, err
	}
	var out []byte
	inNumbers := false
	for line := range bytes.Lines(indented.Bytes()) {
		item := bytes.TrimLeft(line, " ")
		isNumber := item[0] == '-' || '0' <= item[0] && item[0] <= '9'
		if isNumber || inNumbers {
			out, line = out[:len(out)-1], item
		}
		if isNumber && inNumbers {
			out = append(out, ' ')
		}
		out, inNumbers = append(out, line...), isNumber
	}
	return out, nil
}

// abridged leaves out the filters of a tree that has too many to list.
func (r *Report) abridged() *Report {
	short := *r
	for _, side := range []*Side{&short.Analysis, &short.Synthesis} {
		if r.Bands == nil || len(side.Filters)*len(side.Filters[0]) <= measure.MaxTaps {
			continue
		}
		for _, band := range r.Bands {
			side.BandFilters = append(side.BandFilters, side.Filters[band.First])
		}
		side.Filters = nil
	}
	return &short
}

// CSV returns a row for each filter, in the fewest digits that read back as
// the same floats.
func CSV(filters measure.Filters) []byte {
	var out []byte
	for _, taps := range filters {
		for i, tap := range taps {
			if i > 0 {
				out = append(out, ',')
			}
			out = strconv.AppendFloat(out, tap, 'g', -1, 64)
		}
		out = append(out, '\n')
	}
	return out
}
