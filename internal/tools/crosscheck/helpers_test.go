package crosscheck

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/internal/output/bundle"
	"github.com/fbhdl/fbhdl/internal/tools/eda"
	"github.com/fbhdl/fbhdl/internal/tools/formal"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
)

// quickSimulators are one for each language that need no C++ compiler.
var quickSimulators = []string{"icarus", "ghdl"}

func catalogued(t *testing.T, name string) string {
	t.Helper()
	source, ok := designs.Source(name)
	if !ok {
		t.Fatalf("the catalogue has no %s", name)
	}
	return string(source)
}

func build(t *testing.T, source string, overrides ...string) (*ir.Bank, *bundle.Bundle) {
	t.Helper()
	testkit.Require(t, eda.Verilator, eda.Compiler, eda.IVerilog, eda.VVP, eda.GHDL)
	bank, err := lower.Load("design.hcl", []byte(source), overrides)
	if err != nil {
		t.Fatal(err)
	}
	b, err := bundle.Build(bank, bundle.Options{Verilog: true, VHDL: true, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	return bank, b
}

func write(t *testing.T, b *bundle.Bundle) (dir string) {
	t.Helper()
	dir = t.TempDir()
	if err := b.Write(dir); err != nil {
		t.Fatal(err)
	}
	return dir
}

func verify(t *testing.T, b *bundle.Bundle, simulators ...string) {
	t.Helper()
	for _, simulator := range simulators {
		var progress strings.Builder
		if _, err := b.Verify(t.Context(), simulator, &progress); err != nil {
			t.Error(err)
		}
		if strings.Contains(progress.String(), simulator+" warned") {
			t.Error(progress.String())
		}
	}
}

// verilatorSummary is what newer versions print after every run.
var verilatorSummary = regexp.MustCompile(`(?m)^- (V e r i l a t i o n|Verilator:) .*\n`)

// silent fails the test if a tool has anything to say.
func silent(t *testing.T, dir string, tool eda.Tool, args ...string) {
	t.Helper()
	if output, err := tool.Run(t.Context(), dir, args...); err != nil || verilatorSummary.ReplaceAllString(output, "") != "" {
		t.Errorf("%s %v is not clean: %v\n%s", tool.Program, args, err, output)
	}
}

// verilators returns each one on the PATH: with make's TOOLS, the system's too.
func verilators() (all []eda.Tool) {
	for _, dir := range filepath.SplitList(os.Getenv("PATH")) {
		path, err := filepath.EvalSymlinks(filepath.Join(dir, eda.Verilator.Program))
		if tool := (eda.Tool{Program: path}); err == nil && !slices.Contains(all, tool) {
			all = append(all, tool)
		}
	}
	return all
}

// lint fails the test on any warning about a core, or about the VHDL testbench.
func lint(t *testing.T, bank *ir.Bank, b *bundle.Bundle) {
	t.Helper()
	dir := write(t, b)
	var vhdl []string
	for _, side := range bank.Present() {
		core := bank.Name + "_" + string(side)
		for _, verilator := range verilators() {
			silent(t, dir, verilator, "--lint-only", "-Wall", core+".v")
		}
		vhdl = append(vhdl, core+".vhd")
		review(t, b, core)
	}
	for _, standard := range []string{"--std=93", "--std=08"} {
		silent(t, dir, eda.GHDL, slices.Concat([]string{"-a", standard}, vhdl, []string{bank.Name + "_tb.vhd"})...)
	}
}

// prove requires every claim of verify --formal to hold for all time.
func prove(t *testing.T, bank *ir.Bank) {
	t.Helper()
	testkit.Require(t, eda.Yosys, eda.GHDL)
	for _, side := range bank.Present() {
		results, err := formal.Prove(t.Context(), bank, side, 5*time.Minute, io.Discard)
		if err != nil || len(results) < 3 {
			t.Errorf("%s: got %v, %v", side, results, err)
		}
		for _, r := range results {
			if r.Bound != 0 || r.Gap != "" {
				t.Error(r)
			}
		}
	}
}
