package datasheet

import (
	"fmt"
	"html/template"

	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/internal/output/chart"
	"github.com/fbhdl/fbhdl/ir"
)

// A Stage is a row of the table that stands in for the ladder of a transform in stages.
type Stage struct {
	Source       string
	Groups, Rows int // both 0 unless it is a kernel
	Format       ir.Format
}

func stagesOf(g *ir.Graph) (stages []Stage) {
	if g.Stages == nil {
		return nil
	}
	format := g.Inputs[0]
	for _, s := range g.Stages.Stages {
		row := Stage{Source: s.Source}
		if k, ok := s.Action.(*ir.Kernel); ok {
			row.Groups, row.Rows, format = k.Groups, max(len(k.Table), 1), k.Outputs()[0]
		} else if f, ok := s.Action.(*ir.Filter); ok {
			format = f.Out
		}
		row.Format = format
		stages = append(stages, row)
	}
	return stages
}

// drawFormula draws a bank whose filters are all its prototype, moved in frequency.
func (s *Sheet) drawFormula(m *measure.Modulated) (err error) {
	curve := measure.Filters{m.Prototype}.Magnitudes()[0]
	if s.PrototypePlot, err = drawPrototype(m.Prototype, curve, m.Channels, m.Bands(), s.StopbandEdge); err != nil {
		return err
	}
	s.PrototypePlot.Caption = "The formula's lowpass prototype" + s.PrototypePlot.Caption
	const shown, reach = 4, 3 // channels, and bands beyond them
	steps := float64(len(curve)-1) / m.Bands()
	var series []chart.Series
	for k := range shown {
		moved := chart.Series{Color: k}
		for i := range curvePoints {
			at := float64(i)*(shown-1+2*reach)/(curvePoints-1) - reach
			offset := int(max(at-float64(k), float64(k)-at)*steps+0.5) % (2*len(curve) - 2)
			moved.X, moved.Y = append(moved.X, at), append(moved.Y, curve[min(offset, 2*len(curve)-2-offset)])
		}
		series = append(series, moved)
	}
	svg, err := gainChart(chart.Axis{Label: "Channels from the centre of the first", Min: -reach, Max: shown - 1 + reach}, series...).SVG(pageWidth, chartHeight)
	s.Adjacent = []Figure{{Name: "analysis_adjacent", Caption: fmt.Sprintf("Any %d adjacent channels", shown), SVG: template.HTML(svg)}}
	return err
}
