package bundle

import (
	"maps"
	"slices"

	"github.com/fbhdl/fbhdl/internal/output/bundle/integration"
)

// AddProjectFiles adds a FuseSoC core, file lists, a clock constraint and
// instantiation templates, if the bundle has HDL.
func (b *Bundle) AddProjectFiles(clockMHz float64) error {
	if b.bench == nil {
		return nil
	}
	p := integration.Project{
		Name: b.name, Analysis: b.Analysis.Netlist,
		Verilog: b.has(".v"), VHDL: b.has(".vhd"),
		Bench: b.bench.Top, Vectors: slices.Sorted(maps.Keys(b.bench.Vectors)), ClockMHz: clockMHz,
	}
	if b.Synthesis != nil {
		p.Synthesis = b.Synthesis.Netlist
	}
	if !p.Verilog && !p.VHDL {
		return nil
	}
	files, err := p.Files()
	maps.Copy(b.Files, files)
	return err
}

func (b *Bundle) has(extension string) bool { return b.Files[b.Analysis.Module+extension] != nil }
