package rtl

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/raster"
	"github.com/fbhdl/fbhdl/ir"
)

// Video is what a picture's core adds to the facts of any other.
type Video struct {
	// FlagsFaults is set if the core has the port frame_error. Any other inverts tlast on the pixels that a fault spoils.
	FlagsFaults bool
	// Lead has an entry for each level of analysis. Its stripe s leaves with the stripe
	// of the level before that makes its line s·lines + Lead, or its last line.
	Lead []int
	// Rows is the most rows of a block's coefficients that wait before the port of analysis.
	Rows int
}

func foldPicture(bank *ir.Bank, side ir.Side) ([]layout, error) {
	picture, h := bank.Picture(), bank.Hardware
	plan, err := raster.New(bank, side)
	switch {
	case err != nil:
		return nil, err
	case h.Backpressure:
	case picture.Resizable:
		return nil, errors.New("a core must stop its input while it drains for a new size; leave hardware.backpressure on, or remove image.resizable")
	case plan.Pauses != "":
		return nil, needsBackpressure(plan.Pauses)
	}
	h.Rate, h.Streams = ir.Rate{Samples: max(h.Rate.Samples, 1), Clocks: 1}, 1
	codes, marks := h.Rate.Samples*picture.Components, []band{{engine.Last, 0}, {engine.User, 1}}
	video := &Video{Lead: plan.Lead(), Rows: plan.OutputRows(), FlagsFaults: plan.FlagsFaults()}
	l := layout{
		hardware: h, engine: plan.Engine(), mayBeBusy: true, pauses: plan.Pauses != "", restsOutput: true, blocks: 1,
		video: video, describe: describeImage(picture, plan.NeedsItsOwnAnalysis),
		in:  shape{slices.Repeat([]ir.Format{picture.Pixel}, codes), marks},
		out: shape{slices.Repeat([]ir.Format{picture.Coefficient()}, codes), append(slices.Clone(marks), band{engine.ID, picture.TagBits()})},
	}
	if side == ir.Synthesis {
		l.in, l.out = l.out, l.in
	}
	if picture.Resizable {
		for _, axis := range []ir.Axis{ir.Rows, ir.Columns} {
			l.in.bands = append(l.in.bands, band{raster.SizePorts[axis], bits.Len(uint(picture.Along(axis)))})
		}
	}
	return []layout{l}, nil
}

// portName returns that of a sideband. A frame's size travels like one, on ports of its own.
func portName(prefix, band string) string {
	if slices.Contains(raster.SizePorts[:], band) {
		return band
	}
	return prefix + "_t" + band
}

func describeImage(plan *ir.Picture, needsItsOwnAnalysis bool) func(*Core) []string {
	return func(core *Core) []string {
		pixels := core.Hardware.Rate.Samples
		lines := []string{
			fmt.Sprintf("Pixels   %d by %d of %d bits, %d a clock in raster order; tuser starts a frame, tlast ends a line", plan.Width, plan.Height, plan.Pixel.Bits, pixels),
			fmt.Sprintf("Subbands %v, tagged on tid; each is in raster order, with a tuser and tlast of its own", plan.Coefficient()),
		}
		if pixels*plan.Components > 1 {
			lines = append(lines, fmt.Sprintf("Beats    %d neighbours in a line of the picture or of one subband; field %d*n + c is component c of the nth", pixels, plan.Components))
		}
		if plan.Resizable {
			lines = append(lines, fmt.Sprintf("Size     width and height are read with a frame's first beat: from %d by %d up to that size", plan.Least.Width, plan.Least.Height))
		}
		if core.Side == ir.Synthesis && core.Hardware.CoarseFirst {
			lines = append(lines, "Order    coarse first, as fbhdl sim --beats lists it; not as the analysis core gives it")
		} else if needsItsOwnAnalysis {
			lines = append(lines, "Order    as the analysis core generated with it gives it; one from the first release sends the coarse levels too late")
		}
		if core.Side == ir.Synthesis && core.Video.FlagsFaults {
			lines = append(lines, "Faults   a beat out of order spoils its frame, and raises frame_error")
		} else if core.Side == ir.Synthesis {
			lines = append(lines, "Faults   a beat out of order spoils its frame: m_axis_tlast is then inverted to the end of that frame",
				"         for a port frame_error instead, set image.sequence = \"as_ready\"")
		}
		lines = append(lines, fmt.Sprintf("Latency  about %d clocks for the finest level", core.Latency))
		if padded := plan.Levels[0]; padded != plan.Size {
			lines = append(lines, fmt.Sprintf("Padding  to %d by %d, by repeating the last column and row", padded.Width, padded.Height))
		}
		lines = append(lines, "", fieldRule)
		for _, s := range plan.Subbands {
			lines = append(lines, fmt.Sprintf("  tid %3d  level %d, vertical channel %d, horizontal %d: %d by %d, %d fraction bits",
				s.ID, s.Level, s.Vertical, s.Horizontal, s.Width, s.Height, s.FractionBits))
		}
		return lines
	}
}
