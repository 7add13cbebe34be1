package bundle

import (
	_ "embed"
	"text/template"

	"github.com/fbhdl/fbhdl/emit/python"
	"github.com/fbhdl/fbhdl/ir"
)

//go:embed cocotb.mk.tmpl
var cocotbRulesText string

var cocotbRules = template.Must(template.New("cocotb").Parse(cocotbRulesText))

// AddPython adds the Python model; and, if the bundle has Verilog, the cocotb test and
// its target in the Makefile. The bundle need have no cores.
func (b *Bundle) AddPython(bank *ir.Bank, seed uint64) (err error) {
	if b.Analysis == nil {
		b.Files[bank.Name+"_model.py"], err = python.Model(bank)
		return err
	}
	if b.Files[bank.Name+"_model.py"], err = python.Model(bank, b.cores()...); err != nil || b.Files[makefileName] == nil {
		return err
	}
	if b.has(".v") {
		if b.Files[bank.Name+"_cocotb.py"], err = python.Cocotb(bank, seed, b.cores()...); err != nil {
			return err
		}
	}
	return addRules(b, cocotbRules, struct {
		Name    string
		Verilog bool
	}{bank.Name, b.has(".v")})
}
