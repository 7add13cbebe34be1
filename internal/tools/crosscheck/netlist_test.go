package crosscheck

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/internal/output/bundle"
	"github.com/fbhdl/fbhdl/internal/tools/eda"
	"github.com/fbhdl/fbhdl/internal/tools/synth"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
	"github.com/fbhdl/fbhdl/rtl"
)

// gateLevelWaivers let Verilator take Yosys's models and a netlist of them.
const gateLevelWaivers = "`ifdef VERILATOR\n`verilator_config\n" +
	"lint_off -rule UNOPTFLAT\nlint_off -rule TIMESCALEMOD\nlint_off -rule PINMISSING\nlint_off -rule WIDTH\n" +
	"`verilog\n`endif\n"

// mapped returns a bundle whose cores are netlists of iCE40 cells. It skips the
// test if they are far too large for an HX8K.
func mapped(t *testing.T, design string, overrides ...string) *bundle.Bundle {
	t.Helper()
	testkit.Require(t, eda.Yosys)
	bank, b := build(t, catalogued(t, design), append([]string{"hardware.target=ice40"}, overrides...)...)
	if bits := min(b.Analysis.RegisterBits, b.Synthesis.RegisterBits); synth.FarBeyondHX8K(bits) || bank.Modulation != nil {
		t.Skipf("%d register bits do not fit an HX8K", bits)
	}
	for _, core := range []*rtl.Core{b.Analysis, b.Synthesis} {
		file := core.Module + ".v"
		netlist, models, err := synth.ICE40Netlist(t.Context(), b.Files[file])
		if err != nil {
			t.Fatal(err)
		}
		if net := netOnBothAdderInputs(netlist); net != "" {
			t.Errorf("%s feeds %s to both inputs of one bit of an adder, which can hang nextpnr's router", core.Module, net)
		}
		if core == b.Analysis {
			netlist = slices.Concat([]byte(gateLevelWaivers), models, netlist)
		}
		b.Files[file] = netlist
	}
	return b
}

var neighbouringInputs = regexp.MustCompile(`\.I0\((.*)\),\s+\.I1\((.*)\)(?:,\s+\.I2\((.*)\))?`)

// netOnBothAdderInputs looks at inputs 0 and 1 of each carry, and 1 and 2 of each LUT.
func netOnBothAdderInputs(netlist []byte) string {
	for _, pins := range neighbouringInputs.FindAllStringSubmatch(string(netlist), -1) {
		if net := pins[2]; (net == pins[1] || net == pins[3]) && !strings.HasPrefix(net, "1'h") {
			return net
		}
	}
	return ""
}

func TestNetlistPassesTheTestbench(t *testing.T) {
	t.Parallel()
	for _, c := range []string{
		"legall53",
		"legall53 hardware.backpressure=false",
		"tran4x8 input.bits=4",
		"legall53 hardware.target=generic hardware.backpressure=false hardware.reset=async_low hardware.adders_per_stage=2",
		"legall53 hardware.streams=32 hardware.tlast=true hardware.user_bits=2",
		"haar hardware.samples_per_clock=4 input.signed=false arithmetic.rounding=half_even",
	} {
		t.Run(c, func(t *testing.T) {
			t.Parallel()
			words := strings.Fields(c)
			verify(t, mapped(t, words[0], words[1:]...), "icarus")
		})
	}
}

func TestBrokenNetlistFailsTheTestbench(t *testing.T) {
	t.Parallel()
	b := mapped(t, "haar")
	// 0x6996 is the table of an adder's sum bit.
	b.Files["haar_synthesis.v"] = bytes.Replace(b.Files["haar_synthesis.v"], []byte("16'h6996"), []byte("16'h9669"), 1)
	if _, err := b.Verify(t.Context(), "icarus", io.Discard); !errors.As(err, new(*bundle.MismatchError)) {
		t.Errorf("got %v, want a mismatch", err)
	}
}

// Icarus would take many minutes on the larger netlists.
func TestCatalogueNetlists(t *testing.T) {
	t.Parallel()
	if !testkit.Long() {
		t.Skip("set FBHDL_LONG=1")
	}
	for _, name := range designs.Names() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			verify(t, mapped(t, name), "verilator")
		})
	}
}
