package spec

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/exact"
)

// Square is the block of that name. Its zero value is a bank of one dimension.
type Square struct {
	// Side counts the rows of a block, and the lanes of the steps.
	Side int
	// GainBits is log₂ of the gain after both passes.
	GainBits int
	// FractionBits are kept between the passes; nil keeps arithmetic.fraction_bits.
	FractionBits *int
}

func readSquareSide(d *Design, a arg) {
	side := a.between(2, 16)
	a.must(d.Channels == 0 || d.Channels == side*side, fmt.Sprintf("the square root of the %d channels", d.Channels))
	d.Square.Side = side
}

func readSquareGain(d *Design, a arg) {
	const wanted = "a power of two, from 2^-64 to 2^64"
	a.must(a.number().Sign() > 0 && !a.number().Irrational(), wanted)
	mantissa, exponent := exact.Frexp(a.number().Rat())
	a.must(exact.IsUnit(mantissa) && max(exponent, -exponent) <= 64, wanted)
	d.Square.GainBits = exponent
}

// checkSquare refuses what needs a lossless ladder, or a signal of one dimension.
func (e *evaluator) checkSquare(d *Design) {
	refuse := func(conflicts bool, path, why string) {
		if conflicts && d.Square.Side > 0 {
			e.report(d.Place(path), "Not with a square block", "%s Remove or change %s.", why, path)
		}
	}
	const whole = "Blocks come one after another; cut a picture into them first."
	refuse(d.Frames.Width > 0, "image.width", whole)
	refuse(d.Frames.Width == 0 && d.Frames.Boundary != "", "frame.boundary", whole)
	refuse(d.Transmultiplexer, "role", "Its round trip is close, but not exact.")
	refuse(d.Multiplicity > 1, "multiplicity", "It has one lowpass channel.")
	refuse(d.Tree.Levels > 1, "tree.levels", "It has one level.")
	refuse(d.Output.Normalize, "output.normalize", "Its gain is that of the steps, and square.gain.")
	refuse(d.Input.Complex, "input.complex", "Its samples are real.")
	refuse(d.Chain != nil, "steps", "Its rows need a ladder of steps, such as dct2.")
	refuse(slices.ContainsFunc(d.Steps, hasMemory), "steps", "Each block is transformed alone, so no step may delay, and no tap have an offset.")
}

func hasMemory(s ladder.Step) bool {
	return s.Blocks != 0 || slices.ContainsFunc(s.Taps, func(t ladder.Tap) bool { return t.Offset != 0 })
}
