package ir

// Boundary says how a finite signal goes on past its ends.
type Boundary string

// The boundaries.
const (
	Symmetric Boundary = "symmetric"
	Periodic  Boundary = "periodic"
)

// Frames describes a bank that works on finite signals: pictures, or runs of
// blocks that end at tlast. The bank's own graphs then describe one level in one
// dimension, away from any boundary.
type Frames struct {
	Boundary Boundary
	// Width and Height are a picture's size, and 0 for frames of one dimension.
	Width, Height int
	Levels        int
	// Ladder is the analysis graph without the FractionBits that start it.
	Ladder       *Graph
	FractionBits int
}

// IsImage reports whether the bank transforms pictures.
func (b *Bank) IsImage() bool { return b.Frames != nil && b.Frames.Width > 0 }
