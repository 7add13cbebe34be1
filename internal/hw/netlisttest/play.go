// Package netlisttest prints a small netlist in both languages, lints it, and
// plays numbers through it in real simulators.
package netlisttest

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/emit/verilog"
	"github.com/fbhdl/fbhdl/emit/vhdl"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/internal/tools/eda"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
	"github.com/fbhdl/fbhdl/rtl"
)

// Unknown stands for an output with a bit that is neither 0 nor 1.
const Unknown = -1

// A Clock is what some ports, of up to 62 bits, hold just before an edge.
type Clock map[*netlist.Signal]int

// Module returns a module with only a clock and a reset.
func Module(name string, asyncLow bool) *netlist.Module {
	m := &netlist.Module{Name: name, ResetLow: asyncLow, ResetAsync: asyncLow}
	m.Clock, m.Reset = m.Port("clk", netlist.Input, 0), m.Port(map[bool]string{false: "rst", true: "rst_n"}[asyncLow], netlist.Input, 0)
	return m
}

// Play resets the module, drives its inputs, and returns each language's outputs.
func Play(t *testing.T, m *netlist.Module, inputs []Clock) map[string][]Clock {
	t.Helper()
	testkit.Require(t, eda.Verilator, eda.IVerilog, eda.VVP, eda.GHDL)
	if err := m.Check(); err != nil {
		t.Fatal(err)
	}
	b, core, dir := newBench(m), &rtl.Core{Netlist: m}, t.TempDir()
	v, vhd := m.Name+".v", m.Name+".vhd"
	for name, text := range map[string][]byte{
		v: verilog.Print(core), vhd: vhdl.Print(core), "bench.v": b.verilog(), "bench.vhd": b.vhdl(), "inputs.txt": b.encode(inputs),
	} {
		if err := os.WriteFile(filepath.Join(dir, name), text, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	must := func(output string, err error) string {
		t.Helper()
		if err != nil || strings.Contains(output, "assertion warning") {
			t.Fatalf("%v\n%s", err, output)
		}
		return output
	}
	must(eda.Verilator.Run(t.Context(), dir, "--lint-only", "-Wall", v))
	must(eda.GHDL.Run(t.Context(), dir, "-a", "--std=08", "--warn-error", vhd))
	outputs := map[string][]Clock{
		"Verilog": b.decode(must(eda.RunIcarus(t.Context(), dir, "bench", []string{v, "bench.v"}))),
		"VHDL":    b.decode(must(eda.TraceGHDL(t.Context(), dir, "bench", []string{vhd, "bench.vhd"}, ""))),
	}
	for language, clocks := range outputs {
		if len(clocks) != 1+len(inputs) {
			t.Fatalf("the %s ran for %d clocks, not %d", language, len(clocks), 1+len(inputs))
		}
		outputs[language] = clocks[1:]
	}
	return outputs
}

// encode writes a line for reset, and one for each clock.
func (b bench) encode(inputs []Clock) (text []byte) {
	for i, clock := range append([]Clock{nil}, inputs...) {
		for _, port := range b.ports[netlist.Input] {
			value := clock[port]
			if port == b.module.Reset && (i == 0) != b.module.ResetLow {
				value = 1
			}
			text = fmt.Appendf(text, "%0*b", port.Bits, value)
		}
		text = append(text, '\n')
	}
	return text
}

var outputLine = regexp.MustCompile(`(?m)^y=\w+`)

func (b bench) decode(printed string) (outputs []Clock) {
	for _, line := range outputLine.FindAllString(printed, -1) {
		clock, digits := Clock{}, strings.TrimPrefix(line, "y=")
		for _, port := range b.ports[netlist.Output] {
			value, err := strconv.ParseInt(digits[:port.Bits], 2, 64)
			if err != nil {
				value = Unknown
			}
			clock[port], digits = int(value), digits[port.Bits:]
		}
		outputs = append(outputs, clock)
	}
	return outputs
}
