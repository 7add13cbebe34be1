package rtl

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// levelShifted returns a layout for a centred bank as one whose samples are unsigned at
// the port. Half the range is the top bit, so the shift inverts that and needs no adder.
func (l layout) levelShifted(atInput bool) layout {
	port, inner := &l.out, l.engine
	if atInput {
		port = &l.in
	}
	port.formats = slices.Clone(port.formats)
	for i := range port.formats {
		port.formats[i].Signed = false
	}
	formats := port.formats
	l.engine = func(m *netlist.Module, job engine.Job) (engine.Result, error) {
		if atInput {
			c := kit.New(m, "Level shift: takes off half the range", nil)
			job.Codes = slices.Clone(job.Codes)
			for i, code := range job.Codes {
				job.Codes[i] = c.Wire("centred", topInverted(code))
			}
			return inner(m, job)
		}
		result, err := inner(m, job)
		c := kit.New(m, "Level shift: puts back half the range", nil)
		for i, code := range result.Codes {
			result.Codes[i] = c.Wire("unsigned_sample", topInverted(c.Wire("centred", netlist.Widen(code, formats[i].Bits, true))))
		}
		return result, err
	}
	return l
}

func topInverted(code netlist.Slice) netlist.Expr {
	top := netlist.Invert(code.Bit(code.Bits - 1))
	if code.Bits == 1 {
		return top
	}
	return netlist.Join(top, code.Part(0, code.Bits-1))
}

// signedness returns the header's lines on how a port holds samples, where that may surprise.
func signedness(bank *ir.Bank) []string {
	switch p := bank.Picture(); {
	case bank.LevelShift:
		return []string{"Samples  unsigned at the port; half their range is taken off before the transform, and put back after its inverse"}
	case p == nil:
		return nil
	case p.Pixel.Signed:
		return []string{
			fmt.Sprintf("Samples  SIGNED pixels, %v to %v. Unsigned ones, as a camera gives, would transform wrongly:", p.Pixel.Min(), p.Pixel.Max()),
			"         for those, generate the cores with --set input.level_shift=true",
		}
	}
	return []string{"Samples  unsigned pixels, transformed as they are, with no level shift"}
}
