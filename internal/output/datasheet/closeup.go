package datasheet

import (
	"cmp"
	"fmt"
	"html/template"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/internal/output/chart"
	"github.com/fbhdl/fbhdl/ir"
)

// closeBands is how many bands a close-up spans.
const closeBands = 6

// meanFrequency returns about where a filter's energy lies, from 0 to 1.
func meanFrequency(taps []float64) float64 {
	unit := floats.ScaleTo(make([]float64, len(taps)), 1/floats.Norm(taps, 2), taps)
	return math.Acos(max(-1, min(floats.Dot(unit[1:], unit[:len(unit)-1]), 1))) / math.Pi
}

// byFrequency returns the bands from the lowest up, which packets and DFTs are not.
func byFrequency(filters measure.Filters, bands []ir.Band) []ir.Band {
	frequencies := map[ir.Band]float64{}
	for _, band := range bands {
		frequencies[band] = meanFrequency(filters[band.First])
	}
	return slices.SortedStableFunc(slices.Values(bands), func(a, b ir.Band) int { return cmp.Compare(frequencies[a], frequencies[b]) })
}

// closeUp returns the start of a response that runs from 0 to 1, up to top, with
// its frequencies times scale.
func closeUp(curve []float64, top, scale float64) chart.Series {
	steps := float64(len(curve) - 1)
	return chart.Sampled(curve[:min(int(top*steps)+2, len(curve))], 0, scale/steps, curvePoints)
}

// gainChart fits a gain axis to responses in decibels.
func gainChart(x chart.Axis, series ...chart.Series) chart.Chart {
	var curves [][]float64
	for _, s := range series {
		curves = append(curves, s.Y)
	}
	floor := floorOf(curves)
	for _, curve := range curves {
		clipBelow(curve, floor-1)
	}
	return chart.Chart{X: x, Y: chart.Axis{Label: "Gain (dB)", Min: floor, Max: 3}, Series: series}
}

func clipBelow(curve []float64, floor float64) {
	for n, db := range curve {
		curve[n] = max(db, floor)
	}
}

func bandAxis(channels int, top float64) chart.Axis {
	return chart.Axis{Label: fmt.Sprintf("Frequency (× π/%d rad/sample)", channels), Max: top * float64(channels)}
}

// adjacentFigure shows how the lowest of many bands overlap. They come in order of frequency.
func adjacentFigure(side ir.Side, filters measure.Filters, bands []ir.Band) (Figure, error) {
	bands, lanes := bands[:closeBands], 0
	for _, band := range bands {
		lanes += band.Count
	}
	top := min(1, float64(lanes+bands[closeBands-1].Count)/float64(len(filters)))
	var series []chart.Series
	var names []string
	for i, curve := range magnitudes(filters, bands) {
		s := closeUp(curve, top, float64(len(filters)))
		s.Color = i
		series, names = append(series, s), append(names, bands[i].Name)
	}
	svg, err := gainChart(bandAxis(len(filters), top), series...).SVG(pageWidth/2, chartHeight)
	caption := fmt.Sprintf("%s filters of the lowest adjacent subbands: %s", title(side), strings.Join(names, ", "))
	return Figure{Name: string(side) + "_adjacent", Caption: caption, SVG: template.HTML(svg)}, err
}

// prototypeFigure is empty unless the bank is cosine-modulated.
func prototypeFigure(bank *ir.Bank) (Figure, error) {
	if bank.Synthesis == nil || bank.Hop > 0 {
		return Figure{}, nil
	}
	taps, channels := prototypeOf(measure.Analysis(bank.Analysis), measure.Synthesis(bank.Synthesis)), bank.Analysis.Channels()
	if taps == nil {
		return Figure{}, nil
	}
	figure, err := drawPrototype(taps, measure.Filters{taps}.Magnitudes()[0], channels, float64(channels), bank.StopbandEdge)
	figure.Caption = "The lowpass prototype, fitted to the filters as built" + figure.Caption
	return figure, err
}

// drawPrototype is for a bank whose channels have so many bands from 0 to π.
func drawPrototype(taps, curve []float64, channels int, bands, edge float64) (Figure, error) {
	figure := Figure{Name: "prototype", Caption: ": its taps and its response"}
	top := min(1, max(closeBands, 2*edge)/bands)
	near := gainChart(bandAxis(channels, top), closeUp(curve, top, float64(channels)))
	if edge *= float64(channels) / bands; edge != 0 {
		near.Series = append(near.Series, chart.Series{Color: 1, X: []float64{edge, edge}, Y: []float64{near.Y.Min, near.Y.Max}})
		figure.Caption += ". The orange line is the stopband's edge"
	}
	panels := []chart.Chart{{X: chart.Axis{Label: "Tap", Min: -1, Max: float64(len(taps))}, Series: []chart.Series{tapSeries(taps, 0)}}, near}
	if top < 1 {
		panels = append(panels, gainChart(frequencyAxis, responseSeries(curve, len(taps), 1)))
	}
	svg, err := chart.Grid(panels, len(panels), pageWidth, chartHeight)
	figure.SVG = template.HTML(svg)
	return figure, err
}
