package integration_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/internal/output/bundle"
	"github.com/fbhdl/fbhdl/internal/tools/eda"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
	"github.com/fbhdl/fbhdl/lower"
)

func generate(t *testing.T, opts bundle.Options, settings string) *bundle.Bundle {
	t.Helper()
	source, _ := designs.Source("haar")
	bank, err := lower.Load("haar.hcl", source, strings.Fields(settings))
	if err != nil {
		t.Fatal(err)
	}
	b, err := bundle.Build(bank, opts)
	if err == nil {
		err = b.AddProjectFiles(250)
	}
	if err != nil {
		t.Fatal(err)
	}
	return b
}

// runner writes the bundle, and runs tools on it that must not warn.
func runner(t *testing.T, b *bundle.Bundle) func(eda.Tool, ...string) string {
	dir := t.TempDir()
	if err := b.Write(dir); err != nil {
		t.Fatal(err)
	}
	return func(tool eda.Tool, args ...string) string {
		t.Helper()
		output, err := tool.Run(t.Context(), dir, args...)
		if err != nil || regexp.MustCompile(`(?i)warning|error`).MatchString(output) {
			t.Fatalf("%s: %v\n%s", tool.Program, err, output)
		}
		return output
	}
}

func TestTemplatesCompile(t *testing.T) {
	testkit.Require(t, eda.Verilator, eda.GHDL)
	for _, c := range []struct{ reset, settings string }{
		{"rst", ""},
		{"rst_n", "hardware.reset=async_low hardware.streams=2 hardware.tlast=true hardware.user_bits=1"},
		{"rst", "hardware.reset=async hardware.backpressure=false hardware.samples_per_clock=1"},
		{"rst", "frame.boundary=symmetric hardware.user_bits=2"},
		{"rst_n", "hardware.reset=sync_low image.width=8 image.height=8"},
	} {
		t.Run(c.settings, func(t *testing.T) {
			b := generate(t, bundle.Options{Verilog: true, VHDL: true}, c.settings)
			b.Files["top.v"] = fmt.Appendf(nil, "module top (input wire clk, input wire %s);\n%s%sendmodule\n",
				c.reset, b.Files["haar_analysis.veo"], b.Files["haar_synthesis.veo"])
			var declarations, statements string
			for _, name := range []string{"haar_analysis.vho", "haar_synthesis.vho"} {
				before, after, _ := strings.Cut(string(b.Files[name]), "-- After it:")
				declarations, statements = declarations+before, statements+after
			}
			b.Files["top.vhd"] = fmt.Appendf(nil, "library ieee; use ieee.std_logic_1164.all;\nentity top is port (clk, %s : in std_logic); end;\n"+
				"architecture a of top is\n%sbegin\n%send;\n", c.reset, declarations, statements)
			run := runner(t, b)
			// -Wall finds a missing port, a wrong width and an undeclared wire.
			run(eda.Verilator, "--lint-only", "-Wall", "-Wno-UNUSED", "-Wno-UNDRIVEN", "-F", "haar_verilog.f", "top.v")
			run(eda.GHDL, append(strings.Fields("-a --std=93 "+string(b.Files["haar_vhdl.f"])), "top.vhd")...)
			run(eda.GHDL, "--elab-run", "--std=93", "top", "--assert-level=warning")
		})
	}
}

func TestConstraintTimesEveryPort(t *testing.T) {
	const liberty = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib"
	sta := eda.Tool{Program: "sta", Debian: "opensta"}
	testkit.Require(t, eda.Yosys, sta)
	if _, err := os.Stat(liberty); err != nil {
		t.Skip(err)
	}
	for _, settings := range []string{
		"hardware.reset=async_low hardware.streams=2 hardware.tlast=true hardware.user_bits=1",
		"hardware.backpressure=false frame.boundary=symmetric",
		"image.width=2 image.height=2 input.bits=2",
	} {
		for _, module := range []string{"haar_analysis", "haar_synthesis"} {
			t.Run(module+" "+settings, func(t *testing.T) {
				b := generate(t, bundle.Options{Verilog: true}, settings)
				// check_setup warns of each port that has no delay.
				b.Files["time.tcl"] = []byte("read_liberty " + liberty + "\nread_verilog gates.v\nlink_design " + module + "\nread_sdc haar.sdc\n" +
					"report_clock_properties\ncheck_setup -verbose -no_input_delay -no_output_delay -no_clock\n")
				run := runner(t, b)
				run(eda.Yosys, "-qq", "-p", "synth -noabc -top "+module+"; dfflibmap -liberty "+liberty+"; abc -script +strash;map -liberty "+liberty+
					"; splitnets; opt_clean -purge; write_verilog -noattr -noexpr -simple-lhs gates.v", module+".v")
				if output := run(sta, "-no_splash", "-exit", "time.tcl"); !regexp.MustCompile(`clk\s+4\.00`).MatchString(output) {
					t.Errorf("250 MHz is 4 ns, but:\n%s", output)
				}
			})
		}
	}
}

func TestCoreFileNamesTheFilesOfItsLanguages(t *testing.T) {
	for _, opts := range []bundle.Options{{Verilog: true}, {VHDL: true}, {Verilog: true, VHDL: true}} {
		b := generate(t, opts, "")
		core := string(b.Files["haar.core"])
		named := map[string]bool{}
		for _, name := range regexp.MustCompile(`haar_\w+\.\w+`).FindAllString(core, -1) {
			if named[name] = true; b.Files[name] == nil {
				t.Errorf("%+v: there is no %s", opts, name)
			}
		}
		for name := range b.Files {
			if e := filepath.Ext(name); (e == ".v" || e == ".vhd" || e == ".vec") && !named[name] {
				t.Errorf("%+v: the core lacks %s", opts, name)
			}
		}
		for _, line := range regexp.MustCompile(`filesets: \[(.*)\]`).FindAllStringSubmatch(core, -1) {
			for _, fileset := range regexp.MustCompile(`\w+`).FindAllString(line[1], -1) {
				if !strings.Contains(core, "\n  "+fileset+":\n    file_type:") {
					t.Errorf("%+v: there is no fileset %s", opts, fileset)
				}
			}
		}
	}
}
