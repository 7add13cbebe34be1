package datasheet

import (
	"html/template"
	"math"
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/probe"
	"github.com/fbhdl/fbhdl/internal/output/chart"
	"github.com/fbhdl/fbhdl/ir"
)

// sweepFigure shows what a full-scale tone leaves in the channels of the integer model.
func sweepFigure(bank *ir.Bank) (Figure, error) {
	const near = 3 // channel spacings
	traces, err := probe.New(bank).Sweep()
	if err != nil {
		return Figure{}, err
	}
	// The channels come in order of frequency, so that their peaks make a line.
	slices.SortFunc(traces, func(a, b probe.Trace) int { return int(math.Round(a.Offsets[0] - b.Offsets[0])) })
	var close []chart.Series
	var peaks []float64
	reach := 0.0
	for _, trace := range traces {
		if middle := trace.Offsets[len(trace.Offsets)/2]; math.Abs(middle) < near+0.5 {
			close = append(close, unwrapped(trace, len(close))...)
			reach = max(reach, -slices.Min(trace.Offsets), slices.Max(trace.Offsets))
		}
		peaks = append(peaks, slices.Max(trace.DB))
	}
	const label = "Channel spacings from the channel's centre to the tone"
	figure := Figure{Name: "sweep", Caption: "A full-scale tone swept through the integer model, with all its roundings. Each colour is what one channel shows"}
	panels := []chart.Chart{gainChart(chart.Axis{Label: label, Min: -reach, Max: reach}, close...)}
	if len(traces) > 4*near {
		first := math.Round(traces[0].Offsets[len(traces[0].Offsets)/2])
		panels = append(panels, gainChart(chart.Axis{Label: label, Min: first, Max: first + float64(len(peaks)-1)}, chart.Sampled(peaks, first, 1, curvePoints)))
		figure.Caption += ". On the right, the most that each of the channels shows"
	}
	svg, err := chart.Grid(panels, len(panels), pageWidth, chartHeight)
	figure.SVG = template.HTML(svg)
	return figure, err
}

// unwrapped parts a trace where the tone passes half the sample rate from its channel.
func unwrapped(trace probe.Trace, color int) []chart.Series {
	wrap := slices.Index(trace.Offsets, slices.Min(trace.Offsets))
	return []chart.Series{
		{Color: color / 2, X: trace.Offsets[:wrap], Y: trace.DB[:wrap]},
		{Color: color / 2, X: trace.Offsets[wrap:], Y: trace.DB[wrap:]},
	}
}
