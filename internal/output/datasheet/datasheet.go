package datasheet

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	"strings"

	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/internal/output/chart"
	"github.com/fbhdl/fbhdl/internal/output/report"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/rtl"
)

//go:embed page.html.tmpl
var pageText string

// Sheet is a bank's datasheet. Its exported fields and methods feed the page.
type Sheet struct {
	*report.Report
	Bank *ir.Bank
	// Subbands holds every band, and Plotted those that the responses show.
	Subbands, Plotted                           []ir.Band
	Frequency, Adjacent, Impulse, Basis, Ladder []Figure
	// PrototypePlot is empty unless the bank is modulated.
	PrototypePlot Figure
	// Sweep is empty unless the bank has no inverse.
	Sweep Figure
	// Stages stands in for the Ladder of a transform in stages.
	Stages []Stage
}

// Figure is a drawing, or a note on why there is none.
type Figure struct {
	Name    string // in a file's name
	Caption string
	Note    string
	// SVG holds numbers and labels of our own, never the design's text.
	SVG template.HTML
}

// New draws the figures of a bank, given its report.
func New(bank *ir.Bank, figures *report.Report) (*Sheet, error) {
	s := &Sheet{Report: figures, Bank: cmp.Or(bank.Part, bank)}
	if bank.NoInverse {
		var err error
		if s.Sweep, err = sweepFigure(bank); err != nil {
			return nil, err
		}
	}
	if s.Stages = stagesOf(s.Bank.Analysis); figures.Prototype != nil {
		return s, s.drawFormula(measure.ModulatedOf(bank))
	}
	bank = measure.Plain(bank)
	s.Subbands = measure.Bands(bank)
	s.Plotted = spread(s.Subbands, maxPlotted)
	var curves [][][]float64
	for _, side := range s.Sides() {
		curves = append(curves, magnitudes(side.Filters, s.Plotted))
	}
	floor := min(floorOf(curves[0]), floorOf(curves[len(curves)-1]))
	crowded, lowest, ascending := len(s.Subbands) > maxPlotted, s.Subbands, byFrequency(s.Analysis.Filters, s.Subbands)
	if crowded {
		lowest = ascending[:maxPlotted]
	}
	for i, side := range bank.Present() {
		frequency, err := frequencyFigure(side, curves[i], s.Plotted, s.Cores()[i].Filters.Span(), floor)
		if err != nil {
			return nil, err
		}
		impulse, err := impulseFigure(side, s.Cores()[i].Filters, lowest)
		if err != nil {
			return nil, err
		}
		if crowded {
			impulse.Caption += fmt.Sprintf(": the lowest %d of %d subbands", len(lowest), len(s.Subbands))
		}
		if crowded || len(lowest) > closeBands && (bank.NoInverse || tooManyLobes(s.Analysis.Filters.Span(), len(lowest))) {
			adjacent, err := adjacentFigure(side, s.Cores()[i].Filters, ascending)
			if err != nil {
				return nil, err
			}
			s.Adjacent = append(s.Adjacent, adjacent)
		}
		s.Frequency, s.Impulse = append(s.Frequency, frequency), append(s.Impulse, impulse)
		if bank.NoInverse {
			continue // nobody iterates such a bank
		}
		basis, err := basisFigure(side, measure.Base(bank))
		if err != nil {
			return nil, err
		}
		s.Basis = append(s.Basis, basis)
	}
	if s.Stages == nil {
		s.Ladder = ladderFigures(measure.Base(bank).Analysis)
		if bank.NoInverse && len(s.Ladder) == 1 {
			s.Ladder[0].Caption = "The analysis steps"
		}
	}
	var err error
	s.PrototypePlot, err = prototypeFigure(measure.Base(bank))
	return s, err
}

// HTML returns the page. It runs no script and makes no request.
func (s *Sheet) HTML() ([]byte, error) {
	page, err := template.New("page").Funcs(template.FuncMap{
		"color":       chart.Color,
		"capital":     func(name string) string { return strings.ToUpper(name[:1]) + name[1:] },
		"decibels":    func(figure *float64) string { return fmt.Sprintf("%.1f dB", *figure) },
		"lanes":       report.Lanes,
		"span":        func(f measure.Filters, k int) int { return f[k:][:1].Span() },
		"top":         func(offset, bits int) int { return offset + bits - 1 },
		"tolerance":   func() float64 { return measure.Tolerance },
		"correlation": func() float64 { return measure.Correlation },
	}).Parse(pageText)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = page.Execute(&out, s)
	return out.Bytes(), err
}

// Plots returns the page's figures by the names of their files.
func (s *Sheet) Plots() map[string][]byte {
	files := map[string][]byte{}
	for _, group := range [][]Figure{s.Frequency, s.Adjacent, {s.PrototypePlot, s.Sweep}, s.Impulse, s.Basis, s.Ladder} {
		for _, figure := range group {
			if figure.SVG != "" {
				files[s.Name+"_"+figure.Name+".svg"] = []byte(figure.SVG)
			}
		}
	}
	return files
}

// Cores returns the sides, analysis first.
func (s *Sheet) Cores() []report.Side { return s.Sides() }

// A PortRow is a lane of a core at both its ports. With a hop, one of them may lack it.
type PortRow struct{ In, Out *report.Lane }

// PortRows returns a row for each lane of a block if it ListsBeats, and else of a beat.
func (s *Sheet) PortRows(core report.Side) (rows []PortRow) {
	listed := func(lanes []report.Lane, bus rtl.Bus, k int) *report.Lane {
		switch {
		case s.ListsBeats() && k < len(lanes):
			return &lanes[k]
		case !s.ListsBeats() && k < len(bus):
			return &report.Lane{Field: bus[k]}
		}
		return nil
	}
	for k := 0; ; k++ {
		row := PortRow{listed(core.InputLanes, core.Input, k), listed(core.OutputLanes, core.Output, k)}
		if row == (PortRow{}) {
			return rows
		}
		rows = append(rows, row)
	}
}

// ListsBeats reports whether the ports' table needs a row for each lane of a block.
func (s *Sheet) ListsBeats() bool { return s.InTurns() && s.Stages == nil }

// LinearPhase reports whether every filter is symmetric or antisymmetric.
func (s *Sheet) LinearPhase() bool {
	for _, side := range s.Cores() {
		for _, symmetry := range side.Symmetries {
			if symmetry == measure.Asymmetric {
				return false
			}
		}
	}
	return true
}

// spread returns at most limit items, evenly spaced from the first to the last.
func spread[T any](items []T, limit int) []T {
	if len(items) <= limit {
		return items
	}
	chosen := make([]T, limit)
	for i := range chosen {
		chosen[i] = items[i*(len(items)-1)/(limit-1)]
	}
	return chosen
}
