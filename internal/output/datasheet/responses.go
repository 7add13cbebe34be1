package datasheet

import (
	"html/template"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/internal/output/chart"
	"github.com/fbhdl/fbhdl/ir"
)

// These limits keep the page legible and small whatever the bank.
const (
	maxPlotted   = 16
	maxFunctions = 8
	maxStems     = 48
	maxLobedTaps = 200  // longer filters have lobes too narrow to draw
	maxLobedSum  = 1600 // and so have this many taps in one chart
	curvePoints  = 700
	panelPoints  = 400
)

// Sizes are in points.
const (
	pageWidth   = 660
	panelHeight = 92
	chartHeight = 190
)

var frequencyAxis = chart.Axis{Label: "Frequency (× π rad/sample)", Max: 1}

func title(side ir.Side) string { return strings.ToUpper(string(side[:1])) + string(side[1:]) }

func magnitudes(filters measure.Filters, bands []ir.Band) [][]float64 {
	var plotted measure.Filters
	for _, band := range bands {
		plotted = append(plotted, filters[band.First])
	}
	return plotted.Magnitudes()
}

// hiddenCurves says which responses lie under a later one, as those of mirrored filters do.
func hiddenCurves(curves [][]float64, bands []ir.Band) string {
	var pairs []string
	for i, curve := range curves {
		for j := len(curves) - 1; j > i; j-- {
			if floats.Distance(curve, curves[j], math.Inf(1)) < 0.01 {
				pairs = append(pairs, bands[i].Name+" lies under "+bands[j].Name)
				break
			}
		}
	}
	return strings.Join(pairs, ", ")
}

func frequencyFigure(side ir.Side, curves [][]float64, bands []ir.Band, taps int, floor float64) (Figure, error) {
	caption := title(side) + " filters"
	if tooManyLobes(taps, len(curves)) {
		caption += ": the tops of their lobes"
	}
	c := chart.Chart{
		X: frequencyAxis,
		Y: chart.Axis{Label: "Gain (dB)", Min: floor, Max: 3},
	}
	for i, curve := range curves {
		clipBelow(curve, c.Y.Min-1)
		series := responseSeries(curve, taps, len(curves))
		series.Color = i
		c.Series = append(c.Series, series)
	}
	if hidden := hiddenCurves(curves, bands); hidden != "" {
		caption += "; " + hidden
	}
	svg, err := c.SVG(pageWidth/2, chartHeight)
	return Figure{Name: string(side) + "_frequency", Caption: caption, SVG: template.HTML(svg)}, err
}

func tooManyLobes(taps, curves int) bool { return taps > maxLobedTaps || taps*curves > maxLobedSum }

// responseSeries draws one of a chart's curves.
func responseSeries(curve []float64, taps, curves int) chart.Series {
	if tooManyLobes(taps, curves) {
		return envelope(curve, min(taps/2, panelPoints))
	}
	return chart.Sampled(curve, 0, 1/float64(len(curve)-1), curvePoints)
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
		first := max(slices.IndexFunc(taps, func(tap float64) bool { return tap != 0 }), 0)
		taps = taps[first:][:max(filters[band.First:][:1].Span(), 1)]
		series := tapSeries(taps, first)
		series.Color = i
		panels = append(panels, chart.Chart{
			Title:  letter + " " + band.Name,
			X:      chart.Axis{Min: float64(first) - 1, Max: float64(first + len(taps))},
			Series: []chart.Series{series},
		})
	}
	svg, err := drawPanels(panels)
	return Figure{Name: string(side) + "_impulse", Caption: title(side) + " taps, by index", SVG: svg}, err
}

func tapSeries(taps []float64, first int) chart.Series {
	series := chart.Sampled(taps, float64(first), 1, panelPoints)
	if len(taps) <= maxStems {
		series.Style = chart.Stem
	}
	return series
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
