package samples

import (
	"math/big"
	"strconv"

	"github.com/fbhdl/fbhdl/internal/files/binary"
	"github.com/fbhdl/fbhdl/ir"
)

// Layout says what a file holds. It is rows of one column for each signal or,
// for subbands, of one block for each signal.
type Layout struct {
	// Formats has the format of each lane of a block.
	Formats []ir.Format
	// Subbands is true when the lanes are channels, so that blocks must be
	// whole, and false when they are consecutive samples of one signal.
	Subbands bool
	// Streams is how many signals lie side by side; 0 means 1.
	Streams int
	// Complex is set if the lanes are pairs, I and then Q, which lie side by side.
	Complex bool
}

// InputOf returns the layout of what one side of a bank takes.
func InputOf(bank *ir.Bank, side ir.Side) Layout {
	return Layout{bank.Graph(side).Inputs, side == ir.Synthesis, bank.Hardware.Streams, bank.Complex}
}

// OutputOf returns the layout of what one side of a bank gives for so many signals.
func OutputOf(bank *ir.Bank, side ir.Side, streams int) Layout {
	return Layout{bank.Graph(side).Outputs, side == ir.Analysis, streams, bank.Complex}
}

// Signals returns how many signals lie side by side.
func (l Layout) Signals() int { return max(l.Streams, 1) }

// run is how many codes of one signal lie together.
func (l Layout) run() int {
	if l.Subbands {
		return len(l.Formats)
	}
	return l.parts()
}

// parts is how many codes make a sample.
func (l Layout) parts() int { return binary.Word{Complex: l.Complex}.Parts() }

// span is how many samples of a signal a row stands for.
func (l Layout) span() int { return l.run() / l.parts() }

func (l Layout) columns() int { return l.run() * l.Signals() }

// At returns the place in a file of code i of a signal.
func (l Layout) At(stream, i int) int {
	if l.Streams <= 1 {
		return i
	}
	run := l.run()
	return (i/run*l.Streams+stream)*run + i%run
}

// widest returns the narrowest format that holds every lane's codes.
func (l Layout) widest() ir.Format {
	var all ir.Format
	for _, f := range l.Formats {
		all.Signed = all.Signed || f.Signed
	}
	for _, f := range l.Formats {
		if all.Signed && !f.Signed {
			f.Bits++
		}
		all.Bits = max(all.Bits, f.Bits)
	}
	return all
}

// cursor follows the lane of each code of a file.
type cursor struct {
	lane, lanes     int
	column, columns int
	run, runEnd     int
}

func (l Layout) cursor() cursor {
	return cursor{lanes: len(l.Formats), columns: l.columns(), run: l.run(), runEnd: l.run()}
}

func (c *cursor) advance() {
	switch c.lane, c.column = c.lane+1, c.column+1; {
	case c.column == c.columns:
		if c.column, c.runEnd = 0, c.run; c.lane == c.lanes {
			c.lane = 0
		}
	case c.column == c.runEnd: // the next signal's turn
		c.lane, c.runEnd = c.lane-c.run, c.runEnd+c.run
	}
}

// Code is an integer. Only one that does not fit an int64 costs an allocation.
type Code struct {
	small int64
	large *big.Int
}

// CodeOf keeps n, which must not change afterwards.
func CodeOf(n *big.Int) Code {
	if n.IsInt64() {
		return Code{small: n.Int64()}
	}
	return Code{large: n}
}

// SmallCode returns n as a code.
func SmallCode(n int64) Code { return Code{small: n} }

// Int64 returns a code that is known to fit.
func (c Code) Int64() int64 { return c.small }

// Big returns the code, which the caller must not change.
func (c Code) Big() *big.Int {
	if c.large != nil {
		return c.large
	}
	return big.NewInt(c.small)
}

func (c Code) fits(f ir.Format) bool {
	switch {
	case c.large != nil:
		return f.Holds(c.large)
	case f.Signed:
		return c.small>>(f.Bits-1) == c.small>>63
	}
	return c.small>>f.Bits == 0
}

func (c Code) appendDecimal(text []byte) []byte {
	if c.large != nil {
		return c.large.Append(text, 10)
	}
	return strconv.AppendInt(text, c.small, 10)
}
