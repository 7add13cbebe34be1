package main

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/fbhdl/fbhdl/ir"
)

// The files of figures, from the root of the checkout. A run records only the first.
const (
	figuresFile = "bench/figures.csv"
	peersFile   = "bench/peers.csv"
)

var figureColumns = []string{"module", "target", "size", "flip_flops", "ram_blocks", "dsp_blocks", "mhz", "samples_per_clock"}

// A figure is what was measured of one module. What is not known is 0.
type figure struct {
	module                               string
	target                               ir.Target
	size, flipFlops, ram, dsp, mhz, rate float64
	source, remark                       string // of a peer
}

func (f *figure) numbers() []*float64 {
	return []*float64{&f.size, &f.flipFlops, &f.ram, &f.dsp, &f.mhz, &f.rate}
}

// merit is million samples a second for each 1000 units of size.
func (f figure) merit() float64 { return f.mhz * f.rate * 1000 / f.size }

func (e *entry) figure() figure {
	return figure{
		module: e.label, target: e.target, size: e.size(), mhz: e.MHz, rate: e.SamplesPerClock,
		flipFlops: float64(e.FlipFlops), ram: float64(e.RAMBlocks), dsp: float64(e.DSPBlocks),
	}
}

func indexOf(figures []figure, module string, target ir.Target) int {
	return slices.IndexFunc(figures, func(f figure) bool { return f.module == module && f.target == target })
}

func readFigures(path string) ([]figure, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	lines, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	columns := len(figureColumns)
	if len(lines) == 0 || len(lines[0]) < columns || !slices.Equal(lines[0][:columns], figureColumns) {
		return nil, fmt.Errorf("%s must start with the columns %v", path, figureColumns)
	}
	figures := make([]figure, len(lines)-1)
	for i, cells := range lines[1:] {
		f := &figures[i]
		f.module, f.target = cells[0], ir.Target(cells[1])
		for k, number := range f.numbers() {
			if *number, err = strconv.ParseFloat(cells[2+k], 64); err != nil {
				return nil, fmt.Errorf("%s:%d: %w", path, i+2, err)
			}
		}
		if len(cells) == columns+2 {
			f.source, f.remark = cells[columns], cells[columns+1]
		}
	}
	return figures, nil
}

// record puts fresh figures in place of their modules' old ones, and rewrites the pages.
func record(root string, fresh []figure) error {
	path := filepath.Join(root, figuresFile)
	figures, err := readFigures(path)
	if err != nil {
		return err
	}
	figures = slices.DeleteFunc(figures, func(f figure) bool { return indexOf(fresh, f.module, f.target) >= 0 })
	figures = append(figures, fresh...)
	slices.SortFunc(figures, func(a, b figure) int {
		return cmp.Or(cmp.Compare(a.target, b.target), cmp.Compare(a.module, b.module))
	})
	lines := [][]string{figureColumns}
	for _, f := range figures {
		cells := []string{f.module, string(f.target)}
		for _, number := range f.numbers() {
			cells = append(cells, strconv.FormatFloat(*number, 'f', -1, 64))
		}
		lines = append(lines, cells)
	}
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(lines); err != nil {
		return err
	}
	if err := os.WriteFile(path, text.Bytes(), 0o644); err != nil {
		return err
	}
	return rewritePages(root)
}
