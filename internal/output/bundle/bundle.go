// Package bundle gathers what fbhdl generates for a bank: the cores, their
// testbenches and vectors, and a Makefile. It writes them, or runs them.
package bundle

import (
	_ "embed"
	"maps"
	"math/big"
	"strings"
	"text/template"

	"github.com/fbhdl/fbhdl/emit/verilog"
	"github.com/fbhdl/fbhdl/emit/vhdl"
	"github.com/fbhdl/fbhdl/internal/tools/eda"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/rtl"
	"github.com/fbhdl/fbhdl/testbench"
	"github.com/fbhdl/fbhdl/verilator"
)

// Options say what to generate.
type Options struct {
	Verilog, VHDL bool
	// Input is whole blocks of samples, or whole pictures in raster order, to play
	// besides the built-in stimuli.
	Input []*big.Int
	Seed  uint64
}

// Bundle is a bank's cores and files.
type Bundle struct {
	// Synthesis is nil for a bank with one side.
	Analysis, Synthesis *rtl.Core
	// Files are by name. Every name but Makefile starts with the bank's.
	Files map[string][]byte

	name  string
	bench *testbench.Bench
}

const makefileName = "Makefile"

//go:embed Makefile.tmpl
var makefileText string

var makefile = template.Must(template.New(makefileName).Parse(makefileText))

// Build generates a bank's bundle. With neither language it has no files.
func Build(bank *ir.Bank, opts Options) (*Bundle, error) {
	b := &Bundle{Files: map[string][]byte{}, name: bank.Name}
	var err error
	if b.Analysis, b.Synthesis, err = rtl.BuildAll(bank); err != nil {
		return nil, err
	}
	if !opts.Verilog && !opts.VHDL {
		return b, nil
	}
	if b.bench, err = testbench.New(bank, b.Analysis, b.Synthesis, testbench.Options{Input: opts.Input, Seed: opts.Seed}); err != nil {
		return nil, err
	}
	maps.Copy(b.Files, b.bench.Vectors)
	if opts.Verilog {
		b.addSources(".v", verilog.Print, b.bench.Verilog)
		b.Files[b.mainFile()] = b.bench.Main
	}
	if opts.VHDL {
		b.addSources(".vhd", vhdl.Print, b.bench.VHDL)
	}
	if err := b.addMakefile(opts); err != nil {
		return nil, err
	}
	return b, nil
}

// sources names the HDL files of one language, in the order of compilation.
func (b *Bundle) sources(extension string) (names []string) {
	for _, core := range b.cores() {
		names = append(names, core.Module+extension)
	}
	return append(names, b.bench.Top+extension)
}

func (b *Bundle) cores() []*rtl.Core {
	if b.Synthesis == nil {
		return []*rtl.Core{b.Analysis}
	}
	return []*rtl.Core{b.Analysis, b.Synthesis}
}

func (b *Bundle) mainFile() string { return b.bench.Top + ".cpp" }

func (b *Bundle) addSources(extension string, print func(*rtl.Core) []byte, bench []byte) {
	for _, core := range b.cores() {
		b.Files[core.Module+extension] = print(core)
	}
	b.Files[b.bench.Top+extension] = bench
}

func (b *Bundle) addMakefile(opts Options) error {
	var text strings.Builder
	err := makefile.Execute(&text, struct {
		Options
		Top, VerilogFiles, VHDLFiles, Main, VerilatorFlags, GHDLRunFlags string
	}{
		opts, b.bench.Top, strings.Join(b.sources(".v"), " "), strings.Join(b.sources(".vhd"), " "), b.mainFile(),
		strings.Join(verilator.Flags(), " "), strings.Join(eda.GHDLRunFlags, " "),
	})
	b.Files[makefileName] = []byte(text.String())
	return err
}
