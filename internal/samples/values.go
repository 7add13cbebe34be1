package samples

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/fbhdl/fbhdl/ir"
)

// maxValues only stops an endless file.
const maxValues = 1 << 26

// ReadValues returns a signal whose samples need not be integers, laid out as
// NewCSVReader takes it for a bank of so many channels.
func ReadValues(name string, in io.Reader, channels int, notes io.Writer) ([]float64, error) {
	r := &csvReader{name: name, layout: Layout{Formats: make([]ir.Format, channels)}, notes: notes, lines: newLineScanner(in)}
	var values []float64
	for {
		if err := r.nextLine(); errors.Is(err, io.EOF) {
			return values, nil
		} else if err != nil {
			return nil, err
		}
		for i, cell := range r.cells {
			r.column = i + 1
			value, err := strconv.ParseFloat(strings.ReplaceAll(cell, "−", "-"), 64)
			switch {
			case cell == "":
				return nil, r.cellError(emptyCell)
			case err != nil || strings.ContainsAny(cell, "nNxX_"): // NaN, Inf and Go's own spellings
				return nil, r.cellError(fmt.Sprintf("%q is not a finite number; write each sample as in -3, 0.25 or 2.5e-3", shorten(cell)))
			case len(values) == maxValues:
				return nil, r.errorAt(r.line, fmt.Sprintf("more than %d samples; give a part of the signal", maxValues))
			}
			values = append(values, value)
		}
	}
}
