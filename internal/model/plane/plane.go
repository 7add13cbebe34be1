// Package plane holds one component of a picture, or its subbands.
package plane

import (
	"fmt"
	"math/big"

	"github.com/fbhdl/fbhdl/ir"
)

// Plane is a rectangle of codes, row by row.
type Plane struct {
	Width, Height int
	Codes         []int64
}

// New returns a plane of zeros.
func New(width, height int) Plane { return Plane{width, height, make([]int64, width*height)} }

// Check refuses a plane of another size, or with a code outside a format.
func (p Plane) Check(what string, width, height int, f ir.Format) error {
	if p.Width != width || p.Height != height {
		return fmt.Errorf("the %s are %d wide and %d high, but the design's are %d and %d", what, p.Width, p.Height, width, height)
	}
	if len(p.Codes) != width*height {
		return fmt.Errorf("%d by %d %s are %d codes, not %d", width, height, what, width*height, len(p.Codes))
	}
	var code big.Int
	for i := range p.Codes {
		if !f.Holds(code.SetInt64(p.Codes[i])) {
			return fmt.Errorf("row %d, column %d: %v is outside the range of the %s, %v to %v", i/width, i%width, &code, what, f.Min(), f.Max())
		}
	}
	return nil
}

// Interleave returns new codes, with each place's from every plane side by side.
func Interleave(planes []Plane) []int64 {
	codes := make([]int64, len(planes)*len(planes[0].Codes))
	for c, p := range planes {
		for i, code := range p.Codes {
			codes[i*len(planes)+c] = code
		}
	}
	return codes
}

// Separate undoes Interleave. It may reuse the codes.
func Separate(codes []int64, width, height, count int) []Plane {
	if count == 1 {
		return []Plane{{width, height, codes}}
	}
	planes := make([]Plane, count)
	for c := range planes {
		planes[c] = New(width, height)
		for i := range planes[c].Codes {
			planes[c].Codes[i] = codes[i*count+c]
		}
	}
	return planes
}
