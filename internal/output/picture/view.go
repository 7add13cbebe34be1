package picture

import (
	"iter"
	"math"

	"github.com/fbhdl/fbhdl/internal/files/image"
	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/internal/model/plane"
	"github.com/fbhdl/fbhdl/ir"
)

const (
	viewBits = 8
	white    = 1<<viewBits - 1
	midGrey  = 1 << (viewBits - 1)
	// contrast is how many times a subband's RMS shows as white.
	contrast = 4
)

// View returns tiles as a picture to look at, without any alpha plane: the lowpass at
// the pixels' brightness, and each other subband scaled about mid grey.
func (t Transform) View(tiles []plane.Plane) (image.Image, error) {
	if err := image.CheckPlanes(len(tiles)); err != nil {
		return image.Image{}, err
	}
	plan, gain := t.Plan.Picture, t.lowpassGain()
	if (image.Image{Planes: tiles}).HasAlpha() {
		tiles = tiles[:len(tiles)-1]
	}
	view := image.Image{Bits: viewBits}
	for _, codes := range tiles {
		view.Planes = append(view.Planes, plane.New(codes.Width, codes.Height))
	}
	for _, band := range plan.Subbands {
		details := detailScale(band, tiles)
		for i, plane := range tiles {
			scale, offset := details, float64(midGrey)
			if band.Vertical == 0 && band.Horizontal == 0 && gain != 0 {
				perPixel := white / (math.Ldexp(1, plan.Pixel.Bits) - 1)
				scale = math.Ldexp(perPixel/gain, -band.FractionBits)
				if i == 0 || t.bank.Frames.Color == "" { // a difference of colours stays about mid grey
					offset = perPixel * float64(image.LevelShift(t.bank.Centred().Picture().Pixel))
				}
			}
			for at := range places(band, plane.Width) {
				view.Planes[i].Codes[at] = int64(min(max(math.Round(float64(scale*float64(plane.Codes[at]))+offset), 0), white))
			}
		}
	}
	return view, nil
}

// lowpassGain returns 0 if the lowpass passes no DC.
func (t Transform) lowpassGain() float64 {
	gain := 1.0
	for _, axis := range []ir.Axis{ir.Columns, ir.Rows} {
		dcGain := measure.Analysis(t.bank.Frames.LadderAlong(axis)).DCGains()[0]
		if math.Abs(dcGain) <= 1e-6 {
			return 0
		}
		for _, length := range t.Plan.Lengths(axis) {
			if length > 1 {
				gain *= dcGain
			}
		}
	}
	return gain
}

func detailScale(band ir.Subband, tiles []plane.Plane) float64 {
	var energy, peak float64
	for _, plane := range tiles {
		for at := range places(band, plane.Width) {
			code := float64(plane.Codes[at])
			energy, peak = energy+float64(code*code), max(peak, math.Abs(code))
		}
	}
	if peak == 0 {
		return 0
	}
	return (white - midGrey) / min(peak, contrast*math.Sqrt(energy/float64(len(tiles)*band.Width*band.Height)))
}

// places yields the indexes of a subband's codes in a plane of some width.
func places(band ir.Subband, width int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := range band.Width * band.Height {
			if !yield((band.Y+i/band.Width)*width + band.X + i%band.Width) {
				return
			}
		}
	}
}
