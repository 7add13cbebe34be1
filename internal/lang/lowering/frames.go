package lowering

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/lang/spec"
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/model/frame"
	"github.com/fbhdl/fbhdl/ir"
)

// oneLevel lowers the design as one level on an endless signal, after a change.
func (l *lowering) oneLevel(change func(*spec.Design)) (*ir.Bank, error) {
	single := *l.design
	single.Tree, single.Frames, single.Hardware.Rate = spec.Tree{Levels: 1}, spec.Frames{}, ir.Rate{}
	single.Input.Complex = false
	change(&single)
	base, err := run(&single, passes())
	if err != nil {
		return nil, err
	}
	return base.bank(), nil
}

// ladderOf lowers some steps as the frames' stages take them: whole, and without fraction bits.
func (l *lowering) ladderOf(steps []ladder.Step) (*ir.Graph, error) {
	base, err := l.oneLevel(func(d *spec.Design) {
		d.Steps, d.Arithmetic.FractionBits, d.Output = steps, 0, spec.Output{Normalize: d.Output.Normalize}
	})
	if err != nil {
		return nil, err
	}
	return base.Analysis, l.checkSize(base.Analysis)
}

// planFrames makes the stages of a frame or a picture, if the ladder suits the boundary.
func (l *lowering) planFrames() error {
	d := l.design
	if d.Frames.Boundary == "" {
		return nil
	}
	out := d.Output
	l.frames = &ir.Frames{
		Boundary: d.Frames.Boundary, Width: d.Frames.Width, Height: d.Frames.Height, Levels: d.Tree.Levels,
		FractionBits: d.Arithmetic.FractionBits, Unbiased: d.Arithmetic.Unbiased, Imaging: d.Frames.Imaging,
	}
	if out.Bits > 0 {
		l.frames.Cut = ir.Cut{Bits: out.Bits, Rounding: d.Arithmetic.Rounding, Wrap: out.Wrap}
		if out.FractionBits != nil {
			l.frames.Cut.FractionBits, l.frames.Cut.Fixed = *out.FractionBits, true
		}
	}
	var err error
	if l.frames.Ladder, err = l.ladderOf(d.Steps); err == nil && d.Frames.RowSteps != nil {
		l.frames.RowLadder, err = l.ladderOf(*d.Frames.RowSteps)
	}
	if err != nil {
		return err
	}
	block := "frame"
	if d.Frames.Width > 0 {
		block, l.forward.Excerpt, l.backward.Excerpt = "image", true, true
	}
	plan := func() (*ir.Bank, error) { return frame.Plan(l.bank()) }
	if l.tree != nil {
		plan = l.planFramesOfTree
	}
	planned, err := plan()
	refuse := func(cure string) error {
		return l.reject(block+".boundary", "No symmetric boundary",
			fmt.Sprintf(`This bank cannot be mirrored: %v. Set %s.boundary = "periodic", which sim can run, or %s.`, err, block, cure))
	}
	switch {
	case errors.Is(err, frame.ErrNoSymmetry) || errors.Is(err, frame.ErrHiddenSymmetry):
		return refuse("choose another bank")
	case errors.Is(err, frame.ErrNotLossless):
		return refuse("add a few arithmetic.fraction_bits, or overlap the blocks with butterfly steps in place of haar")
	case errors.Is(err, frame.ErrNotResizable):
		return l.reject("image.resizable", "Not resizable", fmt.Sprintf("This bank cannot change size at run time: %v. Set image.pad = true, or remove this.", err))
	case err != nil:
		return l.reject(block+".boundary", "Frames out of range", fmt.Sprintf("With this bank, %v. Use fewer levels or narrower samples.", err))
	}
	l.stages = planned.Stages
	return nil
}

// checkStages proves that each stream of an analysis fits the stage that reads it. Package
// frame has done so as it sized its own.
func (l *lowering) checkStages() (err error) {
	switch s := l.stages; {
	case s == nil:
	case l.frames != nil:
		err = cmp.Or(s.Analysis.Verify(), s.Synthesis.Verify())
	default:
		_, err = bounds.OfProgram(s.Analysis)
		err = cmp.Or(err, s.Synthesis.Verify())
	}
	if err != nil {
		return fmt.Errorf("internal error after pass stages: %w", err)
	}
	return nil
}
