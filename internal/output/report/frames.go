package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/rtl"
)

// Frame is what a frame block and an image block have in common.
type Frame struct {
	Boundary ir.Boundary `json:"boundary"`
	// HasCores is false where the boundary would take a frame buffer.
	HasCores bool `json:"has_cores"`
}

// Image is the transform of a picture.
type Image struct {
	Frame
	Width           int               `json:"width"`
	Height          int               `json:"height"`
	PaddedWidth     int               `json:"padded_width"`
	PaddedHeight    int               `json:"padded_height"`
	Levels          int               `json:"levels"`
	CoefficientBits int               `json:"coefficient_bits"`
	Subbands        []ir.Subband      `json:"subbands"`
	Order           string            `json:"order"`
	RowLevels       int               `json:"row_levels"`
	Shift           int               `json:"shift"`
	Components      int               `json:"components"`
	ColorTransform  ir.ColorTransform `json:"color_transform,omitempty"`
	// OwnRowSteps is set if the report's filters are only those of the columns.
	OwnRowSteps bool `json:"own_row_steps"`
	LevelShift  bool `json:"level_shift"`
	ClipsOnce   bool `json:"clips_once"`
	// Resizable makes the size the largest, from LeastWidth by LeastHeight.
	Resizable   bool   `json:"resizable"`
	LeastWidth  int    `json:"least_width,omitempty"`
	LeastHeight int    `json:"least_height,omitempty"`
	Sequence    string `json:"sequence"`
}

// finite is a bank with a frame block or an image block, short of its cores.
type finite struct {
	frame *Frame
	image *Image
	// The formats of one beat.
	samples, subbands []ir.Format
}

func newFinite(bank *ir.Bank) finite {
	f, p, plan := bank.Frames, bank.Program(ir.Analysis), bank.Picture()
	common := Frame{Boundary: bank.Frames.Boundary, HasCores: !p.Periodic()}
	if plan == nil {
		return finite{frame: &common, samples: p.Inputs[0].Formats, subbands: p.Outputs[0].Formats}
	}
	image := &Image{
		Frame: common, Width: plan.Width, Height: plan.Height, PaddedWidth: plan.Levels[0].Width, PaddedHeight: plan.Levels[0].Height,
		Levels: f.Levels, CoefficientBits: plan.Bits, Subbands: plan.Subbands,
		Order: "columns_first", RowLevels: f.RowLevels, Shift: f.Shift, Components: plan.Components, ColorTransform: f.Color,
		OwnRowSteps: f.RowLadder != nil, LevelShift: bank.LevelShift, ClipsOnce: f.ClipOnce, Resizable: f.Resizable, Sequence: "as_ready",
	}
	if f.RowsFirst {
		image.Order = "rows_first"
	}
	if f.Resizable {
		image.LeastWidth, image.LeastHeight = plan.Least.Width, plan.Least.Height
	}
	if bank.Hardware.CoarseFirst {
		image.Sequence = "coarse_first"
	}
	return finite{
		frame: &image.Frame, image: image,
		samples: slices.Repeat([]ir.Format{plan.Pixel}, plan.Components), subbands: slices.Repeat([]ir.Format{plan.Coefficient()}, plan.Components),
	}
}

// absentCores stand in for cores that cannot be built: formats, with no name or cost.
func (f finite) absentCores() (analysis, synthesis *rtl.Core) {
	const structure = "none, since a periodic boundary would take a frame buffer"
	h := ir.Hardware{Rate: ir.Rate{Samples: len(f.samples), Clocks: 1}, Streams: 1}
	if f.image != nil {
		h.Rate.Samples = 1
	}
	samples, subbands := busOf(f.samples), busOf(f.subbands)
	return &rtl.Core{Side: ir.Analysis, Hardware: h, Structure: structure, Input: samples, Output: subbands},
		&rtl.Core{Side: ir.Synthesis, Hardware: h, Structure: structure, Input: subbands, Output: samples}
}

func busOf(formats []ir.Format) rtl.Bus {
	var bus rtl.Bus
	offset := 0
	for _, format := range formats {
		bus = append(bus, rtl.Field{Offset: offset, Format: format})
		offset += (format.Bits + 7) / 8 * 8
	}
	return bus
}

// addFinite also replaces the figures that hold only for an endless signal.
func (r *Report) addFinite(f finite) {
	if r.Image = f.image; f.image == nil {
		r.Frame = f.frame
	}
	r.Delay = 0
	for _, side := range []*Side{&r.Analysis, &r.Synthesis} {
		side.FlushBlocks = 0
		side.InputLanes, side.OutputLanes = oneBeat(side.Input), oneBeat(side.Output)
	}
	if a, s := &r.Analysis, &r.Synthesis; f.image == nil {
		a.InputLanes, a.OutputLanes = lanesOf(f.samples, a.Input), lanesOf(f.subbands, a.Output)
		s.InputLanes, s.OutputLanes = lanesOf(f.subbands, s.Input), lanesOf(f.samples, s.Output)
	}
}

func oneBeat(bus rtl.Bus) []Lane {
	lanes := make([]Lane, len(bus))
	for k, field := range bus {
		lanes[k].Field = field
	}
	return lanes
}

// HasCores reports whether the bank can be built as hardware.
func (r *Report) HasCores() bool {
	return (r.Image == nil || r.Image.HasCores) && (r.Frame == nil || r.Frame.HasCores)
}

// SizeInWords returns the picture's size, and any padding.
func (m *Image) SizeInWords() string {
	size := fmt.Sprintf("%d×%d", m.Width, m.Height)
	if m.PaddedWidth != m.Width || m.PaddedHeight != m.Height {
		size += fmt.Sprintf(", padded to %d×%d", m.PaddedWidth, m.PaddedHeight)
	}
	return size
}

// Choice is a way in which a picture's transform differs from the default, in words.
type Choice struct{ Name, Value string }

// Choices returns those that the design makes.
func (m *Image) Choices() (choices []Choice) {
	add := func(made bool, name, value string) {
		if made {
			choices = append(choices, Choice{name, value})
		}
	}
	add(m.RowLevels > 0, "Row levels", fmt.Sprint(m.RowLevels, " more, along the rows only"))
	add(m.Order == "rows_first", "Order", "rows, then columns")
	add(m.OwnRowSteps, "Row steps", "their own; the filters and figures here are the columns'")
	add(m.Shift > 0, "Shift", fmt.Sprint("left by ", m.Shift, " before each level"))
	add(m.LevelShift, "Level shift", "half the range is taken off each pixel")
	add(m.Components > 1, "Components", fmt.Sprint(m.Components))
	add(m.ColorTransform != "", "Colour transform", string(m.ColorTransform))
	add(m.ClipsOnce, "Clipping", "once, at the end of synthesis")
	add(m.Resizable, "Resizable", fmt.Sprintf("down to %d×%d", m.LeastWidth, m.LeastHeight))
	add(m.Sequence == "coarse_first", "Sequence", "synthesis takes the coarse levels first")
	return choices
}

// FormatOf returns the format of a subband's codes.
func (m *Image) FormatOf(band ir.Subband) ir.Format {
	return ir.Format{Bits: m.CoefficientBits, Signed: true, FractionBits: band.FractionBits}
}

func (r *Report) finiteRows() []string {
	switch {
	case r.Image != nil:
		rows := []string{"picture\t" + r.Image.SizeInWords(), fmt.Sprint("levels\t", r.Image.Levels), "boundary\t" + string(r.Image.Boundary)}
		for _, choice := range r.Image.Choices() {
			rows = append(rows, strings.ToLower(choice.Name)+"\t"+choice.Value)
		}
		return rows
	case r.Frame != nil:
		return []string{"frames\twhole blocks, ending at tlast", "boundary\t" + string(r.Frame.Boundary)}
	}
	return nil
}

func (m *Image) subbandTable() string {
	rows := []string{"subband\tlevel\tvertical\thorizontal\tsize\ttile at x, y\tformat"}
	for _, s := range m.Subbands {
		rows = append(rows, fmt.Sprintf("%d\t%d\t%d\t%d\t%d×%d\t%d, %d\t%s",
			s.ID, s.Level, s.Vertical, s.Horizontal, s.Width, s.Height, s.X, s.Y, m.FormatOf(s)))
	}
	return columns(rows...)
}
