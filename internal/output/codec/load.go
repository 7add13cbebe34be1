package codec

import (
	"errors"
	"fmt"

	"github.com/fbhdl/fbhdl/internal/lang/spec"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
)

// Load fits a design to pictures of one shape. The size is always the picture's;
// in all else the overrides have the last word.
func Load(file spec.File, shape Shape) (*Codec, error) {
	suggest := func(path, value string) bool {
		free := file.Settings(path) == nil
		if free {
			file = file.With(path, value)
		}
		return free
	}
	file = file.With("image.width", fmt.Sprint(shape.Width)).With("image.height", fmt.Sprint(shape.Height))
	// No code depends on the width of the input, or on how fast the core is.
	suggest("input.bits", fmt.Sprint(shape.Bits))
	suggest("hardware.samples_per_clock", "null")
	suggest("hardware.streams", "null")
	suggest("hardware.user_bits", "null")
	suggest("image.resizable", "null")
	design, err := file.Parse()
	if err != nil {
		return nil, err
	}
	if design.Frames.Components > 1 {
		return nil, errors.New("the codec takes each plane through the bank alone, and has a colour transform of its own; " +
			"add --set image.components=1 --set image.color_transform=none")
	}
	if design.Channels == 2 && design.Tree.Levels == 1 && design.Frames.RowLevels == 0 && !design.Tree.All {
		suggest("tree.levels", fmt.Sprint(max(levelsFor(shape.Width, shape.Height, octaves), 1)))
	}
	var notes []string
	bank, err := lower.Load(file.Name, file.Source, file.Overrides)
	if err != nil && suggest("image.boundary", string(ir.Periodic)) {
		notes = append(notes, "the bank cannot be mirrored, so the boundary is periodic")
		bank, err = lower.Load(file.Name, file.Source, file.Overrides)
	}
	if err != nil {
		return nil, err
	}
	c, err := newCodec(bank, shape)
	if err != nil {
		return nil, err
	}
	if padded := c.plan.Levels[0]; padded.Width != shape.Width || padded.Height != shape.Height {
		notes = append(notes, fmt.Sprintf("the picture is padded to whole blocks, %d×%d", padded.Width, padded.Height))
	}
	c.Notes = notes
	return c, nil
}
