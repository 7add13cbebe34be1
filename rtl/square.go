package rtl

import (
	"github.com/fbhdl/fbhdl/internal/hw/square"
	"github.com/fbhdl/fbhdl/ir"
)

// foldSquare shares one kernel among a block's rows and one among its columns, where a
// beat is a sample. At other rates the flat graph suits any engine.
func foldSquare(bank *ir.Bank, side ir.Side) ([]layout, error) {
	layouts, err := foldKernel(bank, side, ir.Streams(bank.Graph(side), max(bank.Hardware.Streams, 1)).Kernels()[0])
	if err != nil || layouts[0].hardware.Rate.Samples > 1 {
		return layouts, err
	}
	shared := layouts[0]
	shared.engine = square.Engine(bank.Program(side))
	if shared.hardware.Rate.Clocks == 1 {
		return []layout{shared}, nil
	}
	return append(layouts, shared), nil
}
