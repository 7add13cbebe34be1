package spec

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/ir"
)

const (
	maxImageSide   = 1 << 14
	maxImagePixels = 1 << 26
	maxPixelBits   = 32
	maxComponents  = 8
	maxShift       = 8
)

// Frames is the image block, or the frame block. Its zero value is an endless signal.
type Frames struct {
	Boundary      ir.Boundary
	Width, Height int
	// RowSteps is nil if the rows take the same steps as the columns.
	RowSteps *[]ladder.Step
	ir.Imaging
}

func boundary(path string) attribute {
	return oneOf(path, func(d *Design, b ir.Boundary) { d.Frames.Boundary = b }, ir.Symmetric, ir.Periodic, ir.Clamp)
}

const noColor ir.ColorTransform = "none"

func setColor(d *Design, transform ir.ColorTransform) {
	if transform != noColor {
		d.Frames.Color, d.Frames.Components = transform, cmp.Or(d.Frames.Components, 3)
	}
}

// ofPictures returns a count that only a picture can have above zero.
func ofPictures(a arg, most int) int {
	count := a.between(0, most)
	if count > 0 {
		a.needs("image.width")
	}
	return count
}

func readPixelRate(d *Design, a arg) {
	for pixels := 1; pixels <= 8; pixels *= 2 {
		if a.number().Rat().Cmp(big.NewRat(int64(pixels), 1)) == 0 {
			d.Hardware.Rate = ir.Rate{Samples: pixels, Clocks: 1}
			return
		}
	}
	a.fail("Not with an image block", "Its cores take 1, 2, 4 or 8 pixels a clock. Remove or change %s.", a.role)
}

func readLevelShift(d *Design, a arg) {
	if d.Input.LevelShift = a.bool(); !d.Input.LevelShift {
		return
	}
	if a.e.given("input.signed") && d.Input.Signed {
		a.fail("Level shift of signed samples", "Only unsigned samples have half their range taken off. Remove input.signed, or this.")
	}
	d.Input.Signed = true
}

func readHeight(d *Design, a arg) {
	a.needs("image.width")
	d.Frames.Height = a.between(1, maxImageSide)
}

func readWidth(d *Design, a arg) {
	a.needs("image.height")
	d.Frames.Width, d.Frames.Boundary = a.between(1, maxImageSide), ir.Symmetric
	if d.Frames.Width*d.Frames.Height > maxImagePixels {
		a.fail("Image too large", "A picture has at most %d million pixels. Transform it in tiles.", maxImagePixels>>20)
	}
}

// checkFrames reports the settings that make no sense with finite signals.
func (e *evaluator) checkFrames(d *Design) {
	if d.Frames.Boundary == "" {
		return
	}
	block := "a frame"
	if d.Frames.Width > 0 {
		block = "an image"
	}
	refuse := func(conflicts bool, path, why string) {
		if conflicts {
			e.report(d.Place(path), "Not with "+block+" block", "%s Remove or change %s.", why, path)
		}
	}
	refuse(d.Transmultiplexer, "role", "A transmultiplexer's signal has no end.")
	if d.Frames.Boundary == ir.Clamp {
		const why = "A clamped boundary acts on the offsets of taps, and could not undo a delay step."
		refuse(hasDelay(d.Steps), "steps", why)
		refuse(d.Frames.RowSteps != nil && hasDelay(*d.Frames.RowSteps), "image.row_steps", why)
	}
	if d.Frames.Width == 0 {
		refuse(d.Output.Bits > 0, "output.bits", "Its subbands are always lossless; cut them after the core.")
		refuse(d.Tree.Levels > 1 && d.Output.Normalize, "output.normalize", "The bands of a tree keep their own gains; scale them after the core.")
		refuse(d.Tree.Levels > 1 && d.Multiplicity > 1, "tree.levels", "A multiwavelet has one level on frames.")
		refuse(d.Tree.Levels > 1 && d.Tree.Prefilter != nil && len(*d.Tree.Prefilter) > 0, "tree.prefilter", "It would have no boundary.")
		d.Hardware.TLast = true
		return
	}
	f, levels := &d.Frames, d.Tree.Levels+d.Frames.RowLevels
	refuse(d.Hardware.Streams > 1, "hardware.streams", "A core takes one picture at a time.")
	refuse(e.given("frame.boundary"), "frame.boundary", "A picture's boundary is image.boundary.")
	refuse(d.Tree.All && levels > 1, "tree.split", "A picture's levels split only the lowpass.")
	refuse(d.Multiplicity > 1 && d.Tree.Levels > 1, "tree.levels", "A multiwavelet has one level in two dimensions.")
	refuse(d.Multiplicity > 1 && f.RowLevels > 0, "tree.row_levels", "A multiwavelet has one level in two dimensions.")
	refuse(f.RowLevels > 0 && math.Pow(float64(d.Channels), float64(levels)) > maxTreeLanes, "tree.row_levels",
		fmt.Sprintf("With %d levels in all, a coefficient would stand for more than %d pixels of a row.", levels, maxTreeLanes))
	refuse(d.Hardware.UserBits > 0, "hardware.user_bits", "tuser marks the start of a frame.")
	refuse(d.Input.Bits > maxPixelBits, "input.bits", "A pixel has at most 32 bits.")
	refuse(e.given("image.pad") && !f.Pad && (f.Boundary == ir.Clamp || d.Channels > 2), "image.pad",
		"A clamped boundary, or more than two channels, needs whole blocks at every level.")
	refuse(f.Color != "" && f.Components < 3, "image.color_transform", "It mixes red, green and blue, and so needs image.components = 3 or more.")
	refuse(f.Resizable && f.Boundary == ir.Periodic, "image.resizable", "A periodic boundary has no cores.")
	// Each of these comes from a standard whose decoder clips once.
	f.ClipOnce = f.RowsFirst || f.RowLevels > 0 || f.Shift > 0 || f.Pad && d.Channels == 2 || f.Color != "" || f.RowSteps != nil ||
		f.Boundary == ir.Clamp || d.Input.LevelShift || d.Output.Bits > 0
}

func hasDelay(steps []ladder.Step) bool {
	return slices.ContainsFunc(steps, func(s ladder.Step) bool { return s.Blocks != 0 })
}

// PictureChoices returns the paths of the image block, but for its size.
func PictureChoices() []string {
	return slices.DeleteFunc(attributePaths(), func(path string) bool {
		return !strings.HasPrefix(path, "image.") || path == "image.width" || path == "image.height"
	})
}
