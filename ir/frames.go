package ir

// Boundary says how a finite signal goes on past its ends.
type Boundary string

// The boundaries.
const (
	Symmetric Boundary = "symmetric"
	Periodic  Boundary = "periodic"
	// Clamp gives a tap beyond the ends the nearest code of the lane that it reads.
	Clamp Boundary = "clamp"
)

// ColorTransform mixes a pixel's first three components, red, green and blue, reversibly.
type ColorTransform string

// The colour transforms. The zero value is none.
const (
	RCT    ColorTransform = "rct"
	YCoCgR ColorTransform = "ycocg_r"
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
	// Unbiased has synthesis round the FractionBits off with ties to odd.
	Unbiased bool
	// RowLadder, if set, takes Ladder's place along the rows.
	RowLadder *Graph
	// Cut is a picture's output block.
	Cut Cut
	Imaging
}

// Imaging is the choices in which picture standards differ. The zero value is JPEG 2000's.
type Imaging struct {
	RowsFirst bool
	// RowLevels follow the Levels, and filter only the rows.
	RowLevels int
	// Shift is the bits added before each level.
	Shift int
	// Pad repeats the last column and row until every level is whole blocks. A clamped
	// boundary, or more than two channels, always does.
	Pad bool
	// Components counts a pixel's planes; 0 means 1.
	Components int
	Color      ColorTransform
	// ClipOnce has synthesis keep every bit until the pixels. If not, it also clips
	// after each pass, to the range that analysis has there.
	ClipOnce bool
	// Resizable makes Width and Height the largest of many.
	Resizable bool
}

// Cut narrows every subband to Bits. Its zero value keeps them whole.
type Cut struct {
	Bits int
	// FractionBits is every subband's binary point, if Fixed. If not, each drops as
	// few bits as its worst case allows.
	FractionBits int
	Fixed        bool
	Rounding     Rounding
	Wrap         bool
}

// LadderAlong returns the ladder of a picture's columns, or of its rows.
func (f *Frames) LadderAlong(a Axis) *Graph {
	if a == Rows && f.RowLadder != nil {
		return f.RowLadder
	}
	return f.Ladder
}

// IsImage reports whether the bank transforms pictures.
func (b *Bank) IsImage() bool { return b.Frames != nil && b.Frames.Width > 0 }
