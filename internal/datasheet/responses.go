package datasheet

import (
	"fmt"
	"html/template"
	"math"
	"slices"
	"strings"

	"github.com/fbhdl/fbhdl/internal/chart"
	"github.com/fbhdl/fbhdl/internal/measure"
	"github.com/fbhdl/fbhdl/ir"
)

// These limits keep the page legible and small whatever the bank.
const (
	maxPlotted   = 16
	maxFunctions = 8
	maxStems     = 48
	maxLobedTaps = 200 // longer filters have lobes too narrow to draw
	curvePoints  = 700
	panelPoints  = 400
)

// Sizes are in points.
const (
	pageWidth   = 660
	panelHeight = 92
)

func title(side ir.Side) string { return strings.ToUpper(string(side[:1])) + string(side[1:]) }

func magnitudes(filters measure.Filters, bands []ir.Band) [][]float64 {
	var plotted measure.Filters
	for _, band := range bands {
		plotted = append(plotted, filters[band.First])
	}
	return plotted.Magnitudes()
}

func frequencyFigure(side ir.Side, curves [][]float64, taps int, floor float64) (Figure, error) {
	caption := title(side) + " filters"
	if taps > maxLobedTaps {
		caption += ": the tops of their lobes"
	}
	c := chart.Chart{
		X: chart.Axis{Label: "Frequency (× π rad/sample)", Max: 1},
		Y: chart.Axis{Label: "Gain (dB)", Min: floor, Max: 3},
	}
	for i, curve := range curves {
		for n, db := range curve {
			curve[n] = max(db, c.Y.Min-1)
		}
		series := chart.Sampled(curve, 0, 1/float64(len(curve)-1), curvePoints)
		if taps > maxLobedTaps {
			series = envelope(curve, min(taps/2, panelPoints))
		}
		series.Color = i
		c.Series = append(c.Series, series)
	}
	svg, err := c.SVG(pageWidth/2, 190)
	return Figure{Name: string(side) + "_frequency", Caption: caption, SVG: template.HTML(svg)}, err
}

// envelope joins the highest points of equal parts of a response from 0 to 1.
func envelope(curve []float64, parts int) (s chart.Series) {
	for i := range parts {
		first, end := i*len(curve)/parts, (i+1)*len(curve)/parts
		peak := slices.Max(curve[first:end])
		s.X = append(s.X, float64(first+slices.Index(curve[first:end], peak))/float64(len(curve)-1))
		s.Y = append(s.Y, peak)
	}
	return s
}

// floorOf returns a gain low enough to show most of the stopbands.
func floorOf(curves [][]float64) float64 {
	gains := slices.Concat(curves...)
	slices.Sort(gains)
	return max(-160, min(-40, 20*math.Floor(gains[len(gains)/4]/20-0.5)))
}

func impulseFigure(side ir.Side, filters measure.Filters, bands []ir.Band) (Figure, error) {
	letter := map[ir.Side]string{ir.Analysis: "h", ir.Synthesis: "f"}[side]
	var panels []chart.Chart
	for i, band := range bands {
		taps := filters[band.First]
		first := slices.IndexFunc(taps, func(tap float64) bool { return tap != 0 })
		taps = taps[first:][:filters[band.First:][:1].Span()]
		series := chart.Sampled(taps, float64(first), 1, panelPoints)
		series.Color = i
		if len(taps) <= maxStems {
			series.Style = chart.Stem
		}
		panels = append(panels, chart.Chart{
			Title:  letter + " " + band.Name,
			X:      chart.Axis{Min: float64(first) - 1, Max: float64(first + len(taps))},
			Series: []chart.Series{series},
		})
	}
	svg, err := drawPanels(panels)
	return Figure{Name: string(side) + "_impulse", Caption: title(side) + " taps, by index", SVG: svg}, err
}

// drawPanels fills half the page's width with a few panels, and all of it with more.
func drawPanels(panels []chart.Chart) (template.HTML, error) {
	columns := 4
	if len(panels) <= 4 {
		columns = 2
	}
	svg, err := chart.Grid(panels, columns, float64(columns)*pageWidth/4, panelHeight)
	return template.HTML(svg), err
}

func basisFigure(side ir.Side, bank *ir.Bank) (Figure, error) {
	figure := Figure{Name: string(side) + "_wavelets", Caption: "Synthesis functions"}
	filters, mark, other := measure.Of(bank, side), "", ir.Analysis
	if side == ir.Analysis {
		figure.Caption = "Analysis (dual) functions"
		filters, mark, other = filters.Reversed(), "dual ", ir.Synthesis
	}
	lowpass := max(1, bank.Multiplicity)
	cascade, err := measure.NewCascade(filters, lowpass)
	if err != nil {
		figure.Note = fmt.Sprintf("There is no cascade: %v.", err)
		return figure, nil
	}
	// A constant survives this side's cascade only if the other side keeps it
	// out of its highpass channels. A multiwavelet's constant is a vector.
	if leakage := measure.Of(bank, other).DCLeakage(measure.Lowpass(bank)); lowpass == 1 && leakage > 20*math.Log10(measure.Tolerance) {
		figure.Note = fmt.Sprintf("The %s side has DC leakage (%.1f dB), so the cascade has no limit: every level adds ripple. These are its first levels.", other, leakage)
	} else if converges, known := cascade.Converges(); !known {
		figure.Note = "The bank is too large to tell whether the cascade converges."
	} else if !converges {
		figure.Note = "The cascade does not converge. These are its first levels."
	}

	var panels []chart.Chart
	origin := 0.0
	for k := range min(len(filters), maxFunctions) {
		values, start, step := cascade.Function(k, panelPoints)
		if k == 0 {
			origin = math.Floor(start)
		}
		series := chart.Sampled(values, start-origin, step, 2*panelPoints)
		if slices.ContainsFunc(series.Y, func(y float64) bool { return math.IsNaN(y - y) }) {
			figure.Note = "The cascade overflows."
			return figure, nil
		}
		// The functions are zero outside their support.
		series.X = slices.Concat([]float64{start - origin}, series.X, []float64{start - origin + float64(len(values))*step})
		series.Y = slices.Concat([]float64{0}, series.Y, []float64{0})
		series.Color = k
		name := "ψ"
		if k < lowpass {
			name = "φ"
		}
		panels = append(panels, chart.Chart{Title: fmt.Sprintf("%s%s %d", mark, name, k), Series: []chart.Series{series}})
	}
	if len(filters) > maxFunctions {
		figure.Caption += fmt.Sprintf(": the first %d of %d", maxFunctions, len(filters))
	}
	figure.SVG, err = drawPanels(panels)
	return figure, err
}
