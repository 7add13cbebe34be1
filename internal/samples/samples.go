// Package samples reads and writes streams of integer codes of any size, and
// runs them through the golden model.
package samples

import (
	"io"
	"math/big"

	"github.com/fbhdl/fbhdl/ir"
)

// Reader is a source of codes, block after block, lane 0 first.
type Reader interface {
	// Read sets code to the next one, which fits its lane's format. After the
	// last it returns io.EOF. Any other error names the place in the file.
	Read(code *big.Int) error
}

// Writer is a sink of codes, in a Reader's order.
type Writer interface {
	// Write does not keep code.
	Write(code *big.Int) error
	// Flush ends the stream. It does not close the file.
	Flush() error
}

// Layout says what a stream holds.
type Layout struct {
	// Formats has the format of each lane of a block.
	Formats []ir.Format
	// Subbands is true when the lanes are channels, so that blocks must be
	// whole, and false when they are consecutive samples of one signal.
	Subbands bool
}

// InputOf returns the layout of what one side of a bank takes.
func InputOf(bank *ir.Bank, side ir.Side) Layout {
	return Layout{bank.Graph(side).Inputs, side == ir.Synthesis}
}

// OutputOf returns the layout of what one side of a bank gives.
func OutputOf(bank *ir.Bank, side ir.Side) Layout {
	return Layout{bank.Graph(side).Outputs, side == ir.Analysis}
}

// ReadBlocks returns all of a stream, padded with zeros to whole blocks.
func ReadBlocks(r Reader, channels int) ([]*big.Int, error) {
	var codes []*big.Int
	for {
		block := zeros(channels)
		n, err := fill(r, block)
		if err != nil {
			return nil, err
		}
		if n > 0 {
			codes = append(codes, block...)
		}
		if n < channels {
			return codes, nil
		}
	}
}

// fill reads until codes is full or the stream ends, and zeroes the rest.
func fill(r Reader, codes []*big.Int) (int, error) {
	for n, code := range codes {
		if err := r.Read(code); err == io.EOF {
			for _, rest := range codes[n:] {
				rest.SetInt64(0)
			}
			return n, nil
		} else if err != nil {
			return n, err
		}
	}
	return len(codes), nil
}

func zeros(n int) []*big.Int {
	codes := make([]*big.Int, n)
	for i := range codes {
		codes[i] = new(big.Int)
	}
	return codes
}

// Skip returns a Writer that drops the first n codes.
func Skip(w Writer, n int) Writer { return &skipper{w, n} }

type skipper struct {
	Writer
	left int
}

func (s *skipper) Write(code *big.Int) error {
	if s.left > 0 {
		s.left--
		return nil
	}
	return s.Writer.Write(code)
}
