package report

import (
	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/ir"
)

// codingGain is that of one line for a square block, whose lanes are not one signal.
func codingGain(bank *ir.Bank, taps *Taps) float64 {
	analysis, synthesis := taps.Analysis, taps.Synthesis
	if bank.IsSquare() {
		analysis, synthesis = measure.Analysis(bank.Stages.Analysis.Kernels()[0].Graph), measure.Synthesis(bank.Stages.Synthesis.Kernels()[0].Graph)
	}
	if bank.NoInverse {
		analysis, synthesis = measure.Paired(analysis, synthesis)
	}
	return fourDecimals(measure.CodingGain(analysis, synthesis))
}
