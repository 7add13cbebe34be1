package rtl

import (
	"errors"

	"github.com/fbhdl/fbhdl/ir"
)

// unbuilt refuses the pictures that sim runs but no engine builds.
func unbuilt(bank *ir.Bank) error {
	switch f, h := bank.Frames, bank.Hardware; {
	case f.ClipOnce:
		return errors.New("no core takes this picture's order, boundary, levels, shift, colour transform or output block; run it with fbhdl sim")
	case f.Components > 1:
		return errors.New("no core takes several components; remove image.components")
	case f.Resizable:
		return errors.New("no core changes size; remove image.resizable")
	case h.CoarseFirst:
		return errors.New("no core takes that sequence; remove image.sequence")
	case h.Rate.Samples > 1:
		return errors.New("no core takes several pixels a clock; remove hardware.samples_per_clock")
	}
	return nil
}
