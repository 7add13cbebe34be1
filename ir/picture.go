package ir

import "math/bits"

// Picture is the shape of a picture's transform. Its analysis program takes the
// pixels and gives the Subbands of each component in turn, and its
// synthesis program does the reverse.
type Picture struct {
	Channels int
	Size
	Pixel Format
	// Bits is the width that holds every coefficient.
	Bits int
	// Levels is what each level transforms, the finest first. The first is padded to
	// a multiple of Unit, and the last RowLevels filter only the rows.
	Levels    []Size
	Unit      Size
	RowLevels int
	// Subbands are those of each of a pixel's Components.
	Subbands   []Subband
	Components int
	// Resizable lets each frame have any size from Least up to Size.
	Resizable bool
	Least     Size
}

// Subband is one tile of the transform. A very small picture has empty ones.
type Subband struct {
	// ID is the tag on tid: Level·M² + Vertical·M + Horizontal.
	ID           int `json:"id"`
	Level        int `json:"level"`
	Vertical     int `json:"vertical"`
	Horizontal   int `json:"horizontal"`
	X            int `json:"x"`
	Y            int `json:"y"`
	Width        int `json:"width"`
	Height       int `json:"height"`
	FractionBits int `json:"fraction_bits"`
}

// Coefficient returns the format of the field that carries every subband. Each
// has a binary point of its own.
func (p *Picture) Coefficient() Format { return Format{Bits: p.Bits, Signed: true} }

// TagBits returns the width of a subband's ID.
func (p *Picture) TagBits() int { return bits.Len(uint(len(p.Levels)*p.Channels*p.Channels - 1)) }

// Lengths returns that of the lines that each level filters along an axis. It is 1 where
// a level does not, since a lone sample passes unchanged too.
func (p *Picture) Lengths(a Axis) []int {
	lengths := make([]int, len(p.Levels))
	for i, size := range p.Levels {
		if lengths[i] = size.Along(a); a == Columns && p.Lines(i) == 1 {
			lengths[i] = 1
		}
	}
	return lengths
}
