package sim

import (
	"iter"

	"github.com/fbhdl/fbhdl/ir"
)

// Beat is one transfer of coefficients to a picture's synthesis core.
type Beat struct {
	// ID is tid. First and Last are tuser and tlast.
	ID          int
	First, Last bool
	// X and Y place the first coefficient in its subband.
	X, Y int
	// Codes are tdata's fields, lowest first: each coefficient's components side by side.
	// Those past the end of a line are zero.
	Codes []int64
}

// Beats lists some tiles in the order of image.sequence = "coarse_first", at the bank's rate.
func (p *Picture) Beats(tiles []Plane) (iter.Seq[Beat], error) {
	abreast := max(p.bank.Hardware.Rate.Samples, 1)
	return func(yield func(Beat) bool) {
		for at := range p.CoarseFirst(p.bank.Pyramid(ir.Synthesis), abreast) {
			s := p.Subbands[at.Subband]
			beat := Beat{s.ID, at.X == 0 && at.Y == 0, at.X+abreast >= s.Width, at.X, at.Y, make([]int64, abreast*len(tiles))}
			for i := range min(abreast, s.Width-at.X) * len(tiles) {
				plane := tiles[i%len(tiles)]
				beat.Codes[i] = plane.Codes[(s.Y+at.Y)*plane.Width+s.X+at.X+i/len(tiles)]
			}
			if !yield(beat) {
				return
			}
		}
	}, p.check("coefficients", tiles, p.Levels[0], p.Coefficient())
}
