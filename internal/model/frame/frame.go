// Package frame makes the stages that run a bank on a finite signal or a picture,
// losslessly and with as many subband codes as samples.
//
// A symmetric boundary cannot just mirror the signal and the subbands: a ladder
// rounds the two sides of a mirror differently. Instead, wherever the ladder
// would read beyond the frame, it reads the value inside that is the same linear
// function of the mirrored signal. Those pairs are found by experiment, so any
// ladder will do, and the round trip is then proven, rounding included.
package frame

import (
	"errors"
	"fmt"

	"github.com/fbhdl/fbhdl/ir"
)

// Plan returns a bank whose Frames have their Stages. Package lower returns such
// banks, so this does work only for one that a program has made or changed.
func Plan(bank *ir.Bank) (*ir.Bank, error) {
	if bank.Frames == nil || bank.Planned() {
		return bank, nil
	}
	stages, planned := frameStages, *bank
	if bank.IsImage() {
		stages = pictureStages
	} else if bank.Tree != nil && bank.Frames.Ladder.Channels() != bank.Analysis.Channels() {
		return nil, errors.New("the frames of a tree are planned with its levels; change the design, and lower it again")
	}
	var err error
	if planned.Stages, err = stages(*bank.Frames, bank.Centred().Analysis.Inputs[0]); err != nil {
		return nil, err
	}
	return &planned, nil
}

func frameStages(f ir.Frames, sample ir.Format) (*ir.Stages, error) {
	pair, err := NewBuilder(f.Ladder).Pair(Spec{Boundary: f.Boundary, Sample: sample, FractionBits: f.FractionBits, Unbiased: f.Unbiased})
	if err != nil {
		return nil, err
	}
	return &ir.Stages{Analysis: pair.Analysis.Alone(), Synthesis: pair.Synthesis.Alone(), For: f}, nil
}

// Resized returns a resizable picture's bank for frames of another size. Its formats
// are the same at every size.
func Resized(bank *ir.Bank, size ir.Size) (*ir.Bank, error) {
	switch p := bank.Picture(); {
	case size == p.Size:
		return bank, nil
	case !p.Resizable:
		return nil, fmt.Errorf("the design's image is %v, not %v, and is not resizable", p.Size, size)
	case size.Width < p.Least.Width || size.Height < p.Least.Height || size.Width > p.Width || size.Height > p.Height:
		return nil, fmt.Errorf("the design's image may be from %v to %v, but not %v", p.Least, p.Size, size)
	}
	resized := *bank
	resized.Frames = new(*bank.Frames)
	resized.Frames.Width, resized.Frames.Height = size.Width, size.Height
	return Plan(&resized)
}
