package ir

// Pyramid is one side of a picture's transform, by its parts. The side's Program
// joins the same parts as stages. Analysis runs Pixel, Levels and Bands in that
// order, and synthesis the other way. Pixels have had any level shift.
type Pyramid struct {
	// Pixel acts on each pixel alone, with a lane for each component: the colour
	// transform, and in synthesis the final rounding and clip. It may be nil.
	Pixel *Graph
	// Levels has the finest first. Every component goes through the same.
	Levels []Level
	// Bands is nil, or has a graph of one lane for each of the picture's Subbands,
	// which cuts it to output.bits or restores its binary point.
	Bands []*Graph
	// Shared has, for each Axis, one kernel that does what every pass along that axis
	// does, but for its Shift and its limit, at any size that the picture may have. Its
	// inputs hold those of every pass. It is nil if no kernel does.
	Shared [2]*Kernel
}

// Level transforms the lowpass that the one before it leaves.
type Level struct {
	Size
	// Passes are in the order of this side's flow. A level along rows only has one.
	Passes []Pass
}

// Axis is what a pass filters.
type Axis int

// The axes.
const (
	Columns Axis = iota
	Rows
)

// String returns "columns" or "rows".
func (a Axis) String() string { return [...]string{"columns", "rows"}[a] }

// Along returns the length of a column, or of a row.
func (s Size) Along(a Axis) int { return [...]int{s.Height, s.Width}[a] }

// Pass is a level's work along one axis. All its lanes have one width in, and one out.
type Pass struct {
	Axis Axis
	// Kernel is all of it: the shift, the ladder with its boundary, and the limit. In a
	// resizable picture its controls hold for any length.
	Kernel *Kernel
	// Shift is the bits that analysis adds before the ladder, or that synthesis
	// rounds off after it, half up.
	Shift int
	// Clips says that the result saturates to its format. If not, it is proven to fit.
	Clips bool
}

// Block returns the samples that give one coefficient of each band.
func (l Level) Block() Size {
	lanes := l.Passes[0].Kernel.Takes
	if len(l.Passes) == 1 {
		return Size{lanes, 1}
	}
	return Size{lanes, lanes}
}

// Blocks returns how many blocks cover the level, which is the size of its lowpass.
func (l Level) Blocks() Size {
	return Size{Blocks(l.Width, l.Block().Width), Blocks(l.Height, l.Block().Height)}
}

// Whole returns the level's size with its last blocks filled.
func (l Level) Whole() Size { return l.RoundedUp(l.Block()) }

// RoundedUp returns the least multiple of a unit that holds the size.
func (s Size) RoundedUp(unit Size) Size {
	return Size{Blocks(s.Width, unit.Width) * unit.Width, Blocks(s.Height, unit.Height) * unit.Height}
}

// Pyramid returns the parts of one side of a planned picture, or else nil.
func (b *Bank) Pyramid(side Side) *Pyramid {
	if !b.Planned() {
		return nil
	}
	return b.Stages.Pyramids[side]
}
