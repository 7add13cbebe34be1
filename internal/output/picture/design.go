// Package picture fits a design and a picture to each other, and takes the picture's
// planes through the bank.
package picture

import (
	"slices"
	"strconv"

	"github.com/fbhdl/fbhdl/internal/files/image"
	"github.com/fbhdl/fbhdl/internal/lang/spec"
)

// Stated is what a design and its overrides say of a picture. The picture's file
// supplies the rest.
type Stated struct {
	Image bool // there is an image block
	Sized bool // with a width and a height that the user chose
	Bits  int  // input.bits, or its default

	hasBits, builtIn bool
}

// StatedBy reads a design. builtIn says that it is the catalogue's.
func StatedBy(file spec.File, builtIn bool) (Stated, error) {
	parsed, err := file.Parse()
	whole := err == nil
	if !whole {
		// An image block may lack only its size.
		var stillErr error
		if parsed, stillErr = (Stated{}).WithSize(file, 1, 1).Parse(); stillErr != nil {
			return Stated{}, err
		}
	}
	names := func(path string) bool { return parsed.Place(path) != parsed.Place("") }
	sized := whole && parsed.Frames.Width > 0
	return Stated{
		Image: sized || !whole && slices.ContainsFunc(spec.PictureChoices(), names),
		// Nobody chose a catalogue design's own size, so that yields to the picture's.
		Sized: sized && (!builtIn || overrides(file, "image.width") && overrides(file, "image.height")),
		Bits:  parsed.Input.Bits, hasBits: names("input.bits"), builtIn: builtIn,
	}, nil
}

// WithSize gives the design a picture's size, unless it has one.
func (s Stated) WithSize(file spec.File, width, height int) spec.File {
	if s.Sized {
		return file
	}
	return with(with(file, "image.width", width), "image.height", height)
}

// WithDepth gives the design a picture's depth, unless it has one. Nobody chose a
// catalogue design's own, so that yields to a deeper picture.
func (s Stated) WithDepth(file spec.File, m image.Image) spec.File {
	if s.hasBits && !(s.builtIn && m.Bits > s.Bits) {
		return file
	}
	return with(file, "input.bits", m.Bits)
}

// OverriddenDepth returns the input.bits that an override gives, or else the picture's.
func OverriddenDepth(file spec.File, m image.Image) int {
	if stated, err := StatedBy(file, false); err == nil && overrides(file, "input.bits") {
		return stated.Bits
	}
	return m.Bits
}

func overrides(file spec.File, path string) bool {
	return slices.ContainsFunc(file.Settings(path), func(value string) bool { return value != "null" })
}

// with adds an override, unless the user has given one.
func with(file spec.File, path string, value int) spec.File {
	if overrides(file, path) {
		return file
	}
	return file.With(path, strconv.Itoa(value))
}
