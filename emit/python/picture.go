package python

import (
	"fmt"
	"strings"

	"github.com/fbhdl/fbhdl/internal/num/lists"
	"github.com/fbhdl/fbhdl/ir"
)

// walk is a picture's transform by its parts, as the templates read it.
type walk struct {
	*ir.Picture
	// Smallest is the picture's own size unless it is resizable.
	Smallest ir.Size
	Bands    string
	Sides    []walkedSide
	// The rest is empty without cores.
	PixelBus, CoefficientBus, Lags, Leads string
	Abreast                               int
	Filler                                int64
}

type walkedSide struct {
	Name        string
	Pixel, Cuts string
	Levels      [][]string // the passes of each
}

func (m *model) walk() *walk {
	p := m.Picture()
	w := &walk{Picture: p, Smallest: p.Size, Bands: bracket("_SUBBANDS = [", lists.Map(p.Subbands, func(s ir.Subband) string {
		return fmt.Sprintf("(%d, %d, %d, %d)", s.Level, s.Vertical, s.Horizontal, s.FractionBits)
	}), "]")}
	if p.Resizable {
		w.Smallest = p.Least
	}
	for _, name := range m.Present() {
		w.Sides = append(w.Sides, m.walkSide(name))
	}
	if core := m.core(ir.Analysis); core != nil {
		w.PixelBus, w.CoefficientBus = bus(core.Input).lines(0, "PIXEL_BUS = ", ""), bus(core.Output).lines(0, "COEFFICIENT_BUS = ", "")
		lags := lists.Map(m.Pyramid(ir.Synthesis).Levels, func(l ir.Level) string { return fmt.Sprint(l.Lag(ir.Columns)) })
		w.Lags, w.Leads, w.Abreast = sequence(lags).String(), numbers(core.Video.Lead).String(), core.Hardware.Rate.Samples
		if m.LevelShift {
			w.Filler = 1 << (p.Pixel.Bits - 1)
		}
	}
	return w
}

func (m *model) walkSide(name ir.Side) walkedSide {
	pyramid, s := m.Pyramid(name), walkedSide{Name: strings.ToUpper(string(name))}
	pointwise := func(label string, g *ir.Graph) string {
		graph, _ := m.graph(fmt.Sprint(name, "_", label), ir.Pointwise(g))
		return graph
	}
	if g := m.PixelGraph(name); g != nil {
		s.Pixel = pointwise("pixel", g)
	}
	for i, l := range pyramid.Levels {
		s.Levels = append(s.Levels, lists.Map(l.Passes, func(p ir.Pass) string {
			frame := m.frame(fmt.Sprintf("%s_%v%d", name, p.Axis, i), p.Kernel)
			return element(3, "", expression{fmt.Sprintf("(%q, %s", p.Axis, frame.open), frame.items, "))"})
		}))
	}
	var cuts []string
	for i, g := range pyramid.Bands {
		cuts = append(cuts, pointwise(fmt.Sprint("subband", m.Picture().Subbands[i].ID), g))
	}
	if cuts != nil {
		s.Cuts = sequence(cuts).lines(1, "bands=", ",")
	}
	return s
}
