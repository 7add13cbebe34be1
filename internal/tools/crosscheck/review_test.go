package crosscheck

import (
	"regexp"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/output/bundle"
	"github.com/fbhdl/fbhdl/internal/tools/eda"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
)

var unlabelled = regexp.MustCompile(`(?m)^ *process\b`)

// review fails the test on what a reader of a core would object to, and no linter does.
func review(t *testing.T, b *bundle.Bundle, core string) {
	t.Helper()
	for _, file := range []string{core + ".v", core + ".vhd"} {
		for line := range strings.SplitSeq(string(b.Files[file]), "\n") {
			if len(line) > 120 {
				t.Errorf("%s has a line of %d columns:\n%s", file, len(line), line)
				break
			}
		}
	}
	before, _, _ := strings.Cut(string(b.Files[core+".v"]), "\nmodule ")
	if !strings.Contains(before, "\n`default_nettype none\n") || !strings.HasSuffix(string(b.Files[core+".v"]), "\n`default_nettype wire\n") {
		t.Errorf("%s.v allows implicit nets, or forbids them to the files after it", core)
	}
	if unlabelled.Match(b.Files[core+".vhd"]) {
		t.Errorf("%s.vhd has a process with no label", core)
	}
}

// TestCatalogue does the same for every design in the long tests.
func TestEachKindOfCorePassesReview(t *testing.T) {
	t.Parallel()
	const rate = " hardware.samples_per_clock="
	for _, c := range []struct{ structure, design string }{
		{"a pipeline", "bindct8"},
		{"a pipeline", "legall53 frame.boundary=symmetric input.bits=64"},
		{"3-bit digits", "legall53 input.bits=18" + rate + "1/4"},
		{"digits", "legall53 input.bits=18" + rate + "1"},
		{"shift-and-add unit", "cdf97 hardware.streams=3" + rate + "1/256"},
		{"the levels share", "legall53 tree.levels=5" + rate + "1"},
		{"line buffers", "legall53 image.width=9 image.height=6 tree.levels=2"},
		{"a chain", "fft var.points=16"},
		{"a chain", "mdct var.channels=8"},
		{"a chain", "pfb var.channels=8 var.taps=2"},
		{"transposition", "jpeg_dct"},
	} {
		t.Run(c.design, func(t *testing.T) {
			t.Parallel()
			words := strings.Fields(c.design)
			// The longest name that a bank may have, and a description with no place to break.
			source := strings.Replace(catalogued(t, words[0]), `bank "`+words[0], `bank "`+strings.Repeat("n", 64), 1)
			bank, b := build(t, source, append(words[1:], "description="+strings.Repeat("é", 150))...)
			if !strings.Contains(b.Analysis.Structure, c.structure) {
				t.Errorf("the core is %s, not of the kind %q", b.Analysis.Structure, c.structure)
			}
			lint(t, bank, b)
			if testkit.Long() {
				verify(t, b, "ghdl")
				return
			}
			// Registers are undefined only until the first blocks have passed.
			dir := write(t, b)
			analyse := []string{"-a", "--std=93"}
			for _, side := range bank.Present() {
				analyse = append(analyse, bank.Name+"_"+string(side)+".vhd")
			}
			silent(t, dir, eda.GHDL, append(analyse, bank.Name+"_tb.vhd")...)
			run := append([]string{"--elab-run", "--std=93", bank.Name + "_tb", "--assert-level=warning", "--stop-time=4us"}, eda.GHDLRunFlags...)
			if _, err := eda.GHDL.Run(t.Context(), dir, run...); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestOnlyICE40HoldsComplements(t *testing.T) {
	t.Parallel()
	complement := regexp.MustCompile(`\w_n\b|_n_|[-+] ~`)
	for _, rate := range []string{"8", "4"} {
		for target, want := range map[string]bool{"generic": false, "xilinx": false, "ice40": true} {
			_, b := build(t, catalogued(t, "bindct8"), "input.bits=12", "hardware.target="+target, "hardware.samples_per_clock="+rate)
			text := b.Files["bindct8_analysis.v"]
			if has, says := complement.Match(text), strings.Contains(string(text), "held as its complement"); has != want || says != want {
				t.Errorf("%s, %s a clock: has complements: %v; says so: %v", target, rate, has, says)
			}
		}
	}
}
