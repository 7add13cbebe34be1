package crosscheck

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/internal/output/bundle"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
	"github.com/fbhdl/fbhdl/lower"
	"github.com/fbhdl/fbhdl/rtl"
)

func sized(width, height, levels int, more ...string) []string {
	return append(more, fmt.Sprint("image.width=", width), fmt.Sprint("image.height=", height), fmt.Sprint("tree.levels=", levels))
}

// A finiteCase runs in its simulator, or in none, and in all under the long tests.
type finiteCase struct {
	design, simulator string
	settings          []string
}

func (c finiteCase) run(t *testing.T) {
	if c.simulator == "" && !testkit.Long() {
		return
	}
	t.Run(c.design+" "+strings.Join(c.settings, " "), func(t *testing.T) {
		t.Parallel()
		bank, b := build(t, catalogued(t, c.design), c.settings...)
		lint(t, bank, b)
		if testkit.Long() {
			verify(t, b, bundle.Simulators()...)
		} else {
			verify(t, b, c.simulator)
		}
	})
}

const noBackpressure = "hardware.backpressure=false"

func TestImages(t *testing.T) {
	t.Parallel()
	for _, c := range []finiteCase{
		{"legall53", "ghdl", sized(1, 1, 2)},
		{"legall53", "ghdl", sized(1, 6, 2, "hardware.reset=async")},
		{"legall53", "icarus", sized(7, 1, 2, "hardware.reset=sync_low", "input.signed=false")},
		{"legall53", "ghdl", sized(5, 3, 3, "hardware.reset=async_low", "hardware.adders_per_stage=0")},
		{"legall53", "ghdl", sized(8, 4, 2, noBackpressure)},
		{"haar", "ghdl", sized(4, 2, 1, noBackpressure, "input.bits=32")},
		{"haar", "icarus", sized(36, 30, 2, "hardware.adders_per_stage=0")},
		{"cdf97", "icarus", sized(5, 6, 1, "hardware.adders_per_stage=0")},
		{"tran4x8", "ghdl", sized(6, 5, 1, "hardware.adders_per_stage=0")},
		{"legall53", "icarus", sized(64, 2, 0, "tree.row_levels=2", noBackpressure, "hardware.adders_per_stage=0")},
		{"jpegxs", "", sized(640, 16, 0, "tree.row_levels=5", noBackpressure)},
		{"legall53", "", sized(32, 128, 3, noBackpressure)},
		{"legall53", "", sized(30, 127, 3, "image.sequence=coarse_first")},
		{"dct", "", sized(13, 11, 1, "var.channels=4", "image.resizable=true", "image.order=rows_first", "output.bits=9")},
		{"cdf97", "", sized(19, 22, 3, "arithmetic.fraction_bits=2")},
		{"legall53", "", sized(64, 48, 4, noBackpressure)},
		{"legall53", "", sized(256, 192, 5, "input.bits=10", "image.sequence=as_ready")},
		{"tran4x8", "", sized(32, 32, 2, noBackpressure)},
		{"dct", "", sized(20, 10, 2, "var.channels=3", "hardware.samples_per_clock=2")},
		{"tran4x8", "", sized(18, 15, 2)},
		{"bindct8", "ghdl", sized(16, 8, 1, noBackpressure)},
		{"liftlt2", "", sized(20, 17, 1)},
	} {
		c.run(t)
	}
}

func TestFrames(t *testing.T) {
	t.Parallel()
	framed := func(more ...string) []string { return append(more, "frame.boundary=symmetric") }
	for _, c := range []finiteCase{
		{"legall53", "icarus", framed("hardware.user_bits=3", "hardware.reset=async_low")},
		{"haar", "ghdl", framed(noBackpressure, "input.bits=64")},
		{"cdf97", "icarus", framed("hardware.adders_per_stage=0", "hardware.user_bits=1")},
		{"tran4x8", "ghdl", framed("arithmetic.fraction_bits=2", "input.signed=false")},
		{"bindct8", "", framed(noBackpressure)},
		{"liftlt2", "", framed()},
	} {
		c.run(t)
	}
}

func TestPictureComesBack(t *testing.T) {
	t.Parallel()
	side, levels, simulator := 12, map[string]int{"haar": 2}, "ghdl"
	if testkit.Long() {
		side, levels, simulator = 512, map[string]int{"legall53": 3, "bindct8": 1, "liftlt2": 1}, "verilator"
	}
	var rings []*big.Int
	for i := range side * side {
		x, y := i%side, i/side
		rings = append(rings, big.NewInt(int64((x*x+y*y)%256-128)))
	}
	for design, levels := range levels {
		t.Run(design, func(t *testing.T) {
			t.Parallel()
			bank, _ := build(t, catalogued(t, design), sized(side, side, levels)...)
			b, err := bundle.Build(bank, bundle.Options{Verilog: true, VHDL: true, Input: rings})
			if err != nil {
				t.Fatal(err)
			}
			if run := fmt.Sprintf("\n%d 25 25 0 0 0 0 input\n80 0 1\n81 0 0\n84 0 0\n", side*side); !strings.Contains(string(b.Files[design+"_loop_in.vec"]), run) {
				t.Errorf("the loop does not play %q", run)
			}
			verify(t, b, simulator)
		})
	}
}

func TestVeryLargePicturePlaysItsTop(t *testing.T) {
	if !testkit.Long() {
		t.Skip("set FBHDL_LONG=1")
	}
	_, b := build(t, catalogued(t, "legall53"), sized(1023, 16383, 3)...)
	verify(t, b, "verilator")
}

func TestImageFaultsFail(t *testing.T) {
	t.Parallel()
	invert := func(name string) func(*rtl.Core) {
		return func(core *rtl.Core) { port(core, name).Value = netlist.Invert(port(core, name).Value) }
	}
	tie := func(name string, level int) func(*rtl.Core) {
		return func(core *rtl.Core) { port(core, name).Value = netlist.Number(level, 1) }
	}
	for _, fault := range []struct {
		name, reason string
		mutate       func(*rtl.Core)
	}{
		{"one subband", `frame 0, subband 6, row 0, column 1, tdata: expected -?\d+, got -?\d+$`, func(core *rtl.Core) {
			data, tag := port(core, "m_axis_tdata"), port(core, "m_axis_tid")
			hit := netlist.AllOf(netlist.Equal{A: tag.Value, B: netlist.Number(6, tag.Bits)}, port(core, "m_axis_tlast").Value)
			data.Value = netlist.Mux{If: hit, Then: netlist.Number(-1, data.Bits), Else: data.Value}
		}},
		{"tlast", "frame 0, subband 1, row 0, column 0, tlast: expected 0, got 1", invert("m_axis_tlast")},
		{"tuser", "tuser: expected 1, got 0", invert("m_axis_tuser")},
		{"false alarm", "frame_error rose with no fault", tie("frame_error", 1)},
		{"no alarm", "run missing_tuser: .*frame_error missed a fault", tie("frame_error", 0)},
		{"no output", "never came out", tie("m_axis_tvalid", 0)},
	} {
		t.Run(fault.name, func(t *testing.T) {
			t.Parallel()
			_, b := build(t, catalogued(t, "haar"), sized(8, 4, 2)...)
			fault.mutate(b.Analysis)
			caught(t, b, fault.reason, quickSimulators...)
		})
	}
}

func TestImageErrors(t *testing.T) {
	for _, c := range []struct {
		design, want string
		settings     []string
		input        []*big.Int
	}{
		{"db4", "would need a frame buffer", sized(8, 8, 1, "image.boundary=periodic"), nil},
		{"db4", "would need a frame buffer", []string{"frame.boundary=periodic"}, nil},
		{"haar", "3 pixels are not whole frames of 2 by 2", sized(2, 2, 1), slices.Repeat([]*big.Int{big.NewInt(1)}, 3)},
		{"haar", "pixel 0 is 128, outside", sized(1, 1, 1), []*big.Int{big.NewInt(128)}},
	} {
		bank, err := lower.Load("design.hcl", []byte(catalogued(t, c.design)), c.settings)
		if err == nil {
			_, err = bundle.Build(bank, bundle.Options{Verilog: true, Input: c.input})
		}
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s %v: want an error with %q, got %v", c.design, c.settings, c.want, err)
		}
	}
}
