package picture

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/fbhdl/fbhdl/internal/files/image"
	"github.com/fbhdl/fbhdl/internal/model/plane"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/sim"
)

// Input is a file of pixels or of subbands, as errors and notes know it.
type Input struct {
	Name  string
	Notes io.Writer
}

// Fit is Image.Fit, with its note printed.
func (in Input) Fit(m image.Image, bits int, rescale bool) image.Image {
	m, note := m.Fit(bits, rescale)
	if note != "" {
		fmt.Fprintf(in.Notes, "%s: %s\n", in.Name, note)
	}
	return m
}

// Pixels returns a picture's planes as frames for a bank with an image block.
func (in Input) Pixels(bank *ir.Bank, m image.Image, rescale bool) ([]plane.Plane, error) {
	pixel := bank.Analysis.Inputs[0]
	planes, err := in.Fit(m, pixel.Bits, rescale).Codes(pixel)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", in.Name, err)
	}
	return planes, in.checkPlanes(bank, planes)
}

// Frames returns the codes of a picture's frames, one after another: a frame for each
// plane, or one with all the bank's components side by side.
func (in Input) Frames(bank *ir.Bank, m image.Image, rescale bool) (codes []int64, err error) {
	planes, err := in.Pixels(bank, m, rescale)
	if err != nil {
		return nil, err
	}
	for frame := range slices.Chunk(planes, bank.Picture().Components) {
		codes = append(codes, plane.Interleave(frame)...)
	}
	return codes, in.checkSize(bank.Picture().Size, planes[0])
}

// checkPlanes lets a bank of one component take any number, each as a frame.
func (in Input) checkPlanes(bank *ir.Bank, planes []plane.Plane) error {
	if components := bank.Picture().Components; components > 1 && components != len(planes) {
		cure := fmt.Sprintf("add --set image.components=%d", len(planes))
		if bank.Frames.Color != "" && len(planes) < 3 {
			cure += " --set image.color_transform=none"
		}
		return fmt.Errorf("%s has %s, but the design has %d components; %s", in.Name, inWords(len(planes)), components, cure)
	}
	return nil
}

func inWords(planes int) string {
	if planes == 1 {
		return "one plane"
	}
	return fmt.Sprint(planes, " planes")
}

func (in Input) checkSize(f ir.Size, pixels plane.Plane) error {
	if w, h := pixels.Width, pixels.Height; w != f.Width || h != f.Height {
		return fmt.Errorf("%s is %d×%d, but the design's image is %d×%d; add %s", in.Name, w, h, f.Width, f.Height, SizeFlags(w, h))
	}
	return nil
}

// SizeFlags returns the flags that give a design a size.
func SizeFlags(width, height int) string {
	return fmt.Sprintf("--set image.width=%d --set image.height=%d", width, height)
}

// Transform takes each plane of an input through a bank.
type Transform struct {
	Plan *sim.Picture

	bank  *ir.Bank
	input Input
}

// Through returns the transform of a bank with an image block. A resizable one takes the
// input's size, unless that is its own after padding.
func (in Input) Through(bank *ir.Bank, input plane.Plane, inverse bool) (Transform, error) {
	plan, err := sim.NewPicture(bank)
	if size := (ir.Size{Width: input.Width, Height: input.Height}); err == nil && plan.Resizable && !(inverse && size == plan.Levels[0]) {
		if plan, err = plan.At(size); err != nil {
			err = fmt.Errorf("%s: %w; set image.width and image.height to hold it, or use fewer levels", in.Name, err)
		}
	}
	return Transform{plan, bank, in}, err
}

// Analyse returns each plane's subbands as tiles.
func (t Transform) Analyse(ctx context.Context, pixels []plane.Plane) ([]plane.Plane, error) {
	if err := t.input.checkSize(t.Plan.Size, pixels[0]); err != nil {
		return nil, err
	}
	return t.eachFrame(ctx, pixels, t.Plan.AnalysePlanes, "set input.bits and input.signed to suit them")
}

// Synthesise undoes Analyse.
func (t Transform) Synthesise(ctx context.Context, tiles []plane.Plane) ([]plane.Plane, error) {
	return t.eachFrame(ctx, tiles, t.Plan.SynthesisePlanes, "use the design and settings that made these subbands")
}

func (t Transform) eachFrame(ctx context.Context, planes []plane.Plane, transform func([]plane.Plane) ([]plane.Plane, error), cure string) (results []plane.Plane, _ error) {
	if err := t.input.checkPlanes(t.bank, planes); err != nil {
		return nil, err
	}
	for frame := range slices.Chunk(planes, t.Plan.Components) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		result, err := transform(frame)
		if err != nil {
			place := t.input.Name
			if len(planes) > len(frame) {
				place += fmt.Sprintf(", plane %d", len(results))
			}
			return nil, fmt.Errorf("%s: %w; %s", place, err, cure)
		}
		results = append(results, result...)
	}
	return results, nil
}
