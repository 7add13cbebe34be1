package crosscheck

import (
	"bytes"
	"fmt"
	"math/big"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/output/bundle"
	"github.com/fbhdl/fbhdl/internal/tools/eda"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
	"github.com/fbhdl/fbhdl/rtl"
)

// randomPicture returns design n of a sweep over all that a picture's cores can do.
func randomPicture(n int) finiteCase {
	random := rand.New(rand.NewPCG(uint64(n), 15))
	pick := func(values ...string) string { return values[random.IntN(len(values))] }
	banks := []string{"legall53", "vc2", "jpegxs", "haar", "ccsds122", "cdf97", "vc2", "tran4x8", "legall53", "bindct8"}
	c := finiteCase{design: banks[n%len(banks)]}
	set := func(name, value string) {
		if value != "" {
			c.settings = append(c.settings, name+"="+value)
		}
	}
	levels, rowLevels, span := 1+random.IntN(3), max(random.IntN(5)-2, 0), 1
	switch c.design {
	case "vc2":
		set("var.wavelet", pick("0", "1", "2", "3", "4", "5", "6"))
		set("var.row_wavelet", pick("", "", "1", "3", "6"))
	case "tran4x8":
		levels, rowLevels = 1, min(rowLevels, 1)
	case "bindct8":
		levels, rowLevels = 1, 0
	case "legall53", "haar":
		set("image.order", pick("", "", "rows_first"))
		set("tree.shift", pick("", "", "", "1"))
		set("output.bits", pick("", "", "", "9"))
		set("input.signed", pick("", "", "false"))
	}
	if rowLevels > 0 && random.IntN(4) == 0 {
		levels = 0
	}
	if resizable := random.IntN(4) == 0; resizable {
		span = 1<<(levels+rowLevels-1) + 1
		set("image.resizable", "true")
	}
	set("tree.row_levels", fmt.Sprint(rowLevels))
	set("input.bits", pick("", "", "10", "16"))
	set("hardware.samples_per_clock", pick("", "", "2", "4", "8"))
	if color := pick("", "", "", "", "rct", "ycocg_r"); color != "" {
		set("image.components", "3")
		set("image.color_transform", color)
	} else {
		set("image.components", pick("", "", "2"))
	}
	set("image.sequence", pick("", "as_ready", "coarse_first"))
	set("hardware.reset", pick("", "async", "sync_low", "async_low"))
	set("hardware.adders_per_stage", pick("", "0", "2"))
	set("hardware.target", pick("", "ice40", "xilinx"))
	width, height := span+random.IntN(40), span+random.IntN(40)
	if random.IntN(3) == 0 { // whole blocks, so that the full rate is checked
		width, height = 32*(1+random.IntN(3)), 8*(span/8+1+random.IntN(4))
	}
	c.settings = sized(width, height, levels, c.settings...)
	return c
}

// The model, the Verilog and the VHDL agree on pictures with random options.
func TestRandomPictures(t *testing.T) {
	t.Parallel()
	count := 2
	if testkit.Long() {
		count = 20
	}
	for n := range count {
		t.Run(fmt.Sprint(n), func(t *testing.T) {
			t.Parallel()
			c := randomPicture(n)
			t.Log(c.design, c.settings)
			bank, b := build(t, catalogued(t, c.design), c.settings...)
			lint(t, bank, b)
			verify(t, b, "verilator")
			// The others show X, but take long over many codes.
			if testkit.Long() && bank.Picture().Levels[0].Area()*len(b.Analysis.Input) < 200 {
				verify(t, b, quickSimulators...)
			}
		})
	}
}

func TestColourPictureAt4K(t *testing.T) {
	if !testkit.Long() {
		t.Skip("set FBHDL_LONG=1")
	}
	const width, height = 3840, 2160
	testkit.Require(t, eda.Verilator, eda.Compiler)
	bank, err := lower.Load("design.hcl", []byte(catalogued(t, "jpegxs")), sized(width, height, 2, "image.color_transform=rct", "hardware.samples_per_clock=4"))
	if err != nil {
		t.Fatal(err)
	}
	var levels [256]*big.Int
	for i := range levels {
		levels[i] = big.NewInt(int64(i))
	}
	random, pixels := rand.New(rand.NewPCG(4, 0)), make([]*big.Int, 0, 3*width*height)
	for i := range width * height {
		x, y := i%width, i/width
		pixels = append(pixels, levels[(x*x+y*y)/64%256], levels[(x+3*y)%256], levels[random.IntN(256)])
	}
	b, err := bundle.Build(bank, bundle.Options{Verilog: true, Input: pixels})
	if err != nil {
		t.Fatal(err)
	}
	// The testbench then fails on any stall, in a run that has no pauses of its own.
	run := fmt.Appendf(nil, "\n%d 0 0 0 0 0 0 input\n", width*height/4)
	if b.Analysis.Pauses || b.Synthesis.Pauses || !bytes.Contains(b.Files["jpegxs_loop_in.vec"], run) {
		t.Fatalf("the loop does not play %q at the full rate", run)
	}
	verify(t, b, "verilator")
}

func TestResizedFramesFollowEachOther(t *testing.T) {
	t.Parallel()
	_, b := build(t, catalogued(t, "legall53"), sized(40, 27, 3, "image.resizable=true", "hardware.samples_per_clock=2")...)
	_, run, _ := strings.Cut(string(b.Files["legall53_analysis_in.vec"]), " sizes\n")
	run, _, _ = strings.Cut(run, " wrong_size\n")
	sizes := map[string]bool{}
	for _, beat := range regexp.MustCompile(`(?m) 1 (\w\w \w\w)$`).FindAllStringSubmatch(run, -1) {
		sizes[beat[1]] = true
	}
	if len(sizes) < 3 {
		t.Errorf("the frames have the sizes %v", sizes)
	}
	verify(t, b, "verilator")
}

// The limits are the project's targets.
func TestMemoryOfFiveLevels(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		side     ir.Side
		sequence string
		most     int
	}{{ir.Analysis, "as_ready", 160_000}, {ir.Synthesis, "as_ready", 3_000_000}, {ir.Synthesis, "coarse_first", 220_000}} {
		bank, err := lower.Load("design.hcl", []byte(catalogued(t, "legall53")), sized(1920, 1080, 5, "input.bits=10", "image.sequence="+c.sequence))
		if err != nil {
			t.Fatal(err)
		}
		core, err := rtl.Build(bank, c.side)
		if err != nil {
			t.Fatal(err)
		}
		if bits := core.MemoryBits + core.RegisterBits; bits > c.most {
			t.Errorf("%s, %s: %d bits, over %d", c.side, c.sequence, bits, c.most)
		}
	}
}

// gapBench sends frames at the full rate, each gap a little longer than the last.
const gapBench = `module tb;
  localparam WIDTH = 64, AREA = WIDTH * 16, FRAMES = 40;
  reg clk = 0, rst = 1;
  integer sent = 0, got = 0, rest = 0, idle = 0;
  wire valid = !rst && rest == 0 && sent < FRAMES * AREA;
  wire [15:0] code;
  wire [7:0] pixel;
  wire [3:0] tag;
  wire coded, last, first, done;
  function [7:0] pattern(input integer n); pattern = 8'(n * n * 13 >> 3); endfunction
  legall53_analysis there (.clk, .rst, .s_axis_tdata(pattern(sent)), .s_axis_tvalid(valid), .s_axis_tlast(sent % WIDTH == WIDTH - 1), .s_axis_tuser(sent % AREA == 0),
    .m_axis_tdata(code), .m_axis_tvalid(coded), .m_axis_tlast(last), .m_axis_tuser(first), .m_axis_tid(tag));
  legall53_synthesis back (.clk, .rst, .s_axis_tdata(code), .s_axis_tvalid(coded), .s_axis_tlast(last), .s_axis_tuser(first), .s_axis_tid(tag),
    .m_axis_tdata(pixel), .m_axis_tvalid(done));
  always #1 clk = !clk;
  always @(posedge clk) begin
    rst <= 0;
    sent <= sent + valid;
    rest <= valid && sent % AREA == AREA - 1 ? 40 + sent / AREA * 9 : rest - (rest > 0);
    idle <= valid || done === 1 ? 0 : idle + 1;
    if (!rst && done && pixel === pattern(got)) got <= got + 1;
    if (idle > AREA || !rst && done && pixel !== pattern(got)) begin
      $display("%0d frames", got / AREA);
      $finish(0);
    end
  end
endmodule`

// A gap that just lets the levels start to end their frame alone leaves them furthest behind.
func TestAnyGapBetweenFramesWithoutBackpressure(t *testing.T) {
	if !testkit.Long() {
		t.Skip("set FBHDL_LONG=1")
	}
	_, b := build(t, catalogued(t, "legall53"), sized(64, 16, 3, noBackpressure)...)
	b.Files["gaps.v"] = []byte(gapBench)
	dir := write(t, b)
	if _, err := eda.IVerilog.Run(t.Context(), dir, "-g2012", "-o", "gaps", "gaps.v", "legall53_analysis.v", "legall53_synthesis.v"); err != nil {
		t.Fatal(err)
	}
	if got, err := eda.VVP.Run(t.Context(), dir, "gaps"); err != nil || got != "40 frames\n" {
		t.Errorf("%q came back, of 40 frames: %v", got, err)
	}
}
