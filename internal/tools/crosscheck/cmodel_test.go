package crosscheck

import (
	"fmt"
	"io"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/emit/c"
	"github.com/fbhdl/fbhdl/internal/files/samples"
	"github.com/fbhdl/fbhdl/internal/output/bundle"
	"github.com/fbhdl/fbhdl/internal/output/stream"
	"github.com/fbhdl/fbhdl/internal/tools/eda"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
	"github.com/fbhdl/fbhdl/verilator"
)

var strictC = strings.Fields("-x c -std=c99 -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror -fsanitize=undefined -fno-sanitize-recover=all")

// quickModelOps is the size up to which a model compiles, sanitized, in a second.
const quickModelOps = 400

func loadModel(t *testing.T, source string, overrides ...string) *ir.Bank {
	t.Helper()
	testkit.Require(t, eda.Compiler)
	bank, err := lower.Load("design.hcl", []byte(source), overrides)
	if err != nil {
		t.Fatal(err)
	}
	return bank
}

func writeModel(t *testing.T, dir string, bank *ir.Bank) {
	t.Helper()
	files, err := c.Files(bank)
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), text, 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func compileModel(t *testing.T, bank *ir.Bank) (program string) {
	t.Helper()
	dir := t.TempDir()
	writeModel(t, dir, bank)
	// As one unit it compiles sooner.
	args := slices.Concat(strictC, []string{"-include", bank.Name + "_model.c", bank.Name + "_main.c", "-o", "model"})
	if output, err := (eda.Tool{Program: "gcc"}).Run(t.Context(), dir, args...); err != nil || output != "" {
		t.Fatalf("%v\n%s", err, output)
	}
	return filepath.Join(dir, "model")
}

func runModel(t *testing.T, program, input string, args ...string) (string, error) {
	command := exec.CommandContext(t.Context(), program, args...)
	command.Stdin = strings.NewReader(input)
	output, err := command.CombinedOutput()
	return string(output), err
}

// checkModel compares each side with sim, on any codes that its ports take.
func checkModel(t *testing.T, bank *ir.Bank) {
	t.Helper()
	program := compileModel(t, bank)
	forward, inverse := bank.Sides()
	for side, args := range map[ir.Side][]string{forward: nil, inverse: {"--inverse", "--align"}} {
		if bank.Graph(side) == nil {
			continue
		}
		g, layout := bank.Graph(side), samples.InputOf(bank, side)
		codes := bundle.ModelStimulus(g, 1)
		if !layout.Subbands {
			codes = append(codes, slices.Repeat([]*big.Int{new(big.Int)}, bank.Parts())...) // a block to pad
		}
		input, err := samples.EncodeCSV(layout, codes)
		if err != nil {
			t.Fatal(err)
		}
		want, err := stream.RunCSV(t.Context(), bank, side, input, map[ir.Side]int{inverse: bank.Delay}[side])
		if err != nil {
			t.Fatal(err)
		}
		if got, err := runModel(t, program, string(input), args...); err != nil || got != string(want) {
			t.Errorf("%s differs from sim (%v); it ends with\n%s", side, err, got[max(len(got)-300, 0):])
		}
	}
}

func TestCModelOfCatalogue(t *testing.T) {
	t.Parallel()
	for _, name := range designs.Names() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			bank := loadModel(t, catalogued(t, name))
			if bank.IsImage() {
				t.Skip("TestCModelOfFramesAndPictures has it")
			}
			if (len(bank.Analysis.Ops) > quickModelOps || name == "mpeg1") && !testkit.Long() {
				t.Skip("large; set FBHDL_LONG=1")
			}
			checkModel(t, bank)
		})
	}
}

func TestCModelOfRandomLadders(t *testing.T) {
	t.Parallel()
	count := 13
	if testkit.Long() {
		count = 100
	}
	for n := range count {
		t.Run(fmt.Sprint(n), func(t *testing.T) {
			t.Parallel()
			checkModel(t, loadModel(t, randomDesign(n)))
		})
	}
}

// Every operation and rounding, at the widths where the C types change.
func TestCModelAtTheEdgesOfItsTypes(t *testing.T) {
	t.Parallel()
	ops := "lift x0 += floor 1/2*x1@20 -1/4*x1@11\ndelay x1 9\n"
	for i, r := range strings.Fields("floor ceil half_up half_down half_to_zero half_from_zero half_even half_odd") {
		ops += fmt.Sprintf("lift x%d -= %s 1/4*x%d\nlift x%[3]d += %[2]s -1/6*x%[1]d@2 1/6*x%[1]d\nscale x%[1]d %[2]s -2/3\n", i%2, r, 1-i%2)
	}
	ops += "butterfly x0 x1\nunbutterfly x1 x0\npermute x0 x1 = x1 x0\nselect x0 if x2 1/2*x0@1\n"
	for _, format := range []string{"s8", "s32", "u32", "s64", "u64", "s96"} {
		t.Run(format, func(t *testing.T) {
			t.Parallel()
			testkit.Require(t, eda.Compiler)
			graph := func(ops string) *ir.Graph {
				g, err := ir.Parse(fmt.Sprintf("inputs %s %[1]s u1\n%swrap x0 %[1]s\nsaturate x1 %[1]s\noutputs %[1]s %[1]s u1", format, ops))
				if err != nil {
					t.Fatal(err)
				}
				return g
			}
			huge := "lift x0 += half_even 100000000000000000000000001/300000000000000000000000000*x1\n"
			checkModel(t, &ir.Bank{Name: "edge", Analysis: graph(ops), Synthesis: graph(huge)})
		})
	}
}

func TestCModelRefusesBadInput(t *testing.T) {
	t.Parallel()
	program := compileModel(t, loadModel(t, catalogued(t, "haar")))
	for input, cause := range map[string]string{
		"1\n128\n": "line 2: a code is outside", "-129": "outside", "4294967297": "outside", "1.5": "integer", "1,,2": "integer", "": "no codes",
	} {
		if got, err := runModel(t, program, input); err == nil || !strings.Contains(got, cause) {
			t.Errorf("%q gave %q, %v; want a failure with %q", input, got, err, cause)
		}
	}
	if got, err := runModel(t, program, "1,2,3", "--inverse"); err == nil || !strings.Contains(got, "lacks") {
		t.Errorf("half a block gave %q, %v", got, err)
	}
}

// The expected codes follow from the two lifts of JPEG 2000's 5/3 wavelet: a
// constant signal settles to itself in the lowpass and zero in the highpass.
func TestTwoCModelsLinkIntoCpp(t *testing.T) {
	t.Parallel()
	dir, hostile := t.TempDir(), "*/ #error /* ??/\n#error \\"
	for _, name := range []string{"legall53", "haar"} {
		bank := loadModel(t, catalogued(t, name))
		bank.Description, bank.Origin, bank.Analysis.Ops[0].Source = hostile, hostile, hostile
		writeModel(t, dir, bank)
	}
	if err := os.WriteFile(filepath.Join(dir, "use.cpp"), []byte(`#include "haar_model.h"
#include "legall53_model.h"
int main() {
    legall53_analysis_state state;
    haar_analysis_state other;
    legall53_code x[8] = {7, 7, 7, 7, 7, 7, 7 + 256, 7};
    haar_analysis_reset(&other);
    legall53_analysis_reset(&state);
    legall53_analysis_run(&state, x, x, 4);
    return !(x[6] == 7 && x[7] == 0);
}
`), 0o666); err != nil {
		t.Fatal(err)
	}
	if output, err := eda.Compiler.Run(t.Context(), dir, strings.Fields("-Wall -Werror -trigraphs use.cpp -x c haar_model.c legall53_model.c -o use")...); err != nil {
		t.Fatal(err, output)
	}
	if output, err := runModel(t, filepath.Join(dir, "use"), ""); err != nil {
		t.Error(err, output)
	}
}

// runScoreboard runs the DPI example as the Makefile does, but with Verilator's
// runtime from the cache.
func runScoreboard(t *testing.T, bank, modelled *ir.Bank) (string, error) {
	t.Helper()
	testkit.Require(t, eda.Verilator)
	b, err := bundle.Build(bank, bundle.Options{Verilog: true})
	if err == nil {
		err = b.AddModel(t.Context(), modelled, 1)
	}
	if err != nil {
		t.Fatal(err)
	}
	n := bank.Name
	b.Files["all.cpp"] = fmt.Appendf(nil, "#include \"%s_dpi_tb.cpp\"\n#include \"%[1]s_model.c\"\n#include \"%[1]s_dpi.c\"\n", n)
	sources := []string{n + "_dpi_pkg.sv", n + "_scoreboard.sv", n + "_dpi_tb.sv"}
	for _, side := range bank.Present() {
		sources = append(sources, n+"_"+string(side)+".v")
	}
	return verilator.Run(t.Context(), write(t, b), n+"_dpi_tb", sources, "all.cpp", io.Discard)
}

func TestDPIScoreboard(t *testing.T) {
	t.Parallel()
	cases := []string{"liftlt2", "legall53 hardware.streams=3 hardware.samples_per_clock=1/2 hardware.backpressure=false input.bits=64"}
	if testkit.Long() {
		cases = slices.Concat(cases[1:], designs.Names(), []string{
			"legall53 hardware.samples_per_clock=6 hardware.streams=2 hardware.reset=async_low hardware.tlast=true hardware.user_bits=3",
			"legall53 tree.levels=3 hardware.samples_per_clock=2 input.signed=false",
			"bindct8 role=transmultiplexer hardware.samples_per_clock=1/8 input.bits=40",
		})
	}
	for _, words := range cases {
		t.Run(words, func(t *testing.T) {
			t.Parallel()
			fields := strings.Fields(words)
			bank := loadModel(t, catalogued(t, fields[0]), fields[1:]...)
			if output, err := runScoreboard(t, bank, bank); err != nil || !strings.Contains(output, "PASS "+bank.Name) {
				t.Errorf("%v\n%s", err, output)
			}
		})
	}
}

func TestDPIScoreboardSeesAWrongRounding(t *testing.T) {
	if !testkit.Long() {
		t.Skip("set FBHDL_LONG=1")
	}
	t.Parallel()
	source := catalogued(t, "legall53")
	output, err := runScoreboard(t, loadModel(t, source), loadModel(t, source, "arithmetic.rounding=half_even"))
	if err == nil || !strings.Contains(output, "FAIL legall53_") {
		t.Errorf("%v\n%s", err, output)
	}
}

func TestCModelMakefile(t *testing.T) {
	testkit.Require(t, eda.Make)
	t.Parallel()
	bank, b := build(t, catalogued(t, "legall53"))
	if err := b.AddModel(t.Context(), bank, 1); err != nil {
		t.Fatal(err)
	}
	dir, targets := filepath.Join(t.TempDir(), "with space"), []string{"c"}
	if err := b.Write(dir); err != nil {
		t.Fatal(err)
	}
	if testkit.Long() {
		targets = append(targets, "dpi")
	}
	for _, target := range targets {
		if output, err := eda.Make.Run(t.Context(), dir, target); err != nil || !strings.Contains(output, "PASS legall53") {
			t.Errorf("make %s: %v\n%s", target, err, output)
		}
	}
}
