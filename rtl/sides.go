package rtl

import "github.com/fbhdl/fbhdl/ir"

// BuildAll returns the cores of a bank. synthesis is nil if its design has no such side.
func BuildAll(bank *ir.Bank) (analysis, synthesis *Core, err error) {
	if analysis, err = Build(bank, ir.Analysis); err == nil && (bank.Synthesis != nil || !bank.NoInverse) {
		synthesis, err = Build(bank, ir.Synthesis)
	}
	return analysis, synthesis, err
}
