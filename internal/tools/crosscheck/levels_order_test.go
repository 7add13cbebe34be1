package crosscheck

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/emit/verilog"
	"github.com/fbhdl/fbhdl/internal/model/plane"
	"github.com/fbhdl/fbhdl/internal/tools/eda"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
	"github.com/fbhdl/fbhdl/rtl"
	"github.com/fbhdl/fbhdl/sim"
	"github.com/fbhdl/fbhdl/verilator"
)

// replayBench plays a line of beats.txt on each clock that the core is ready. It prints
// each pixel, "in" as a frame starts to enter, and "error" for frame_error.
const replayBench = `module tb (input wire clk, output reg done);
  reg rst = 1, valid = 0, last, first, next_valid, next_last, next_first;
  reg [%d:0] code, next_code;
  reg [%d:0] tag, next_tag;
  wire [%d:0] pixel;
  wire ready, error, gives, ends, starts;
  integer file = 0, fields, idle = 0;
  %s core (.clk(clk), .rst(rst), .s_axis_tdata(code), .s_axis_tvalid(valid), .s_axis_tlast(last), .s_axis_tuser(first), .s_axis_tid(tag),
    .m_axis_tdata(pixel), .m_axis_tvalid(gives), .m_axis_tlast(ends), .m_axis_tuser(starts)%s
  initial done = 0;
  always @(posedge clk) begin
    rst <= 0;
    if (file == 0) file = $fopen("beats.txt", "r");
    if (!rst && !done) begin
      if (!valid || ready) begin
        fields = $fscanf(file, "%%d %%h %%d %%d %%d", next_valid, next_code, next_tag, next_last, next_first);
        {valid, code, tag, last, first} <= {fields == 5 && next_valid, next_code, next_tag, next_last, next_first};
      end
      if (valid && ready && first && tag == 1) $display("in");
      if (error) $display("error");
      if (gives) $display("%%0d %%0d %%0d", $signed(pixel), ends, starts);
      idle <= gives || fields == 5 && ready ? 0 : idle + 1;
      done <= idle > %d;
    end
  end
endmodule
` + "`ifdef __ICARUS__" + `
module clocked;
  reg clk = 0;
  wire done;
  tb bench (.clk(clk), .done(done));
  initial while (done !== 1) #1 clk = !clk;
endmodule
` + "`endif\n"

const replayMain = `#include "Vtb.h"
double sc_time_stamp() { return 0; }
int main() {
    Vtb bench;
    for (bench.clk = 0, bench.eval(); !bench.done; bench.eval()) bench.clk = !bench.clk;
}
`

// A recording is what the first release's analysis core gave at the full rate: for each
// clock, the level of its beat from 1, or a dot.
type recording struct {
	design                string
	width, height, levels int
	free                  bool // of backpressure
}

func (r recording) String() string {
	return fmt.Sprintf("%s_%dx%d_%d%s", r.design, r.width, r.height, r.levels, map[bool]string{true: "_free"}[r.free])
}

func (r recording) read(t *testing.T) []byte {
	file, err := os.Open(fmt.Sprintf("testdata/first_release/%v.gz", r))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	unpacked, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	order, err := io.ReadAll(unpacked)
	if err != nil {
		t.Fatal(err)
	}
	return order
}

// promptOrder is a frame whose coarser stripes come just before the finer ones that complete them.
func promptOrder(p *ir.Picture, lead []int) (order []byte) {
	sent := make([]int, len(p.Levels))
	var send func(level int)
	send = func(level int) {
		for up := level + 1; up < len(sent) && sent[up] < p.Stripes(up) && min(sent[up]*p.Channels+lead[up], p.Levels[up].Height-1) <= sent[level]; {
			send(up)
		}
		for range p.Stripe(level, sent[level], 1) {
			order = append(order, byte('1'+level))
		}
		sent[level]++
	}
	for range p.Stripes(0) {
		send(0)
	}
	return order
}

// An outcome describes a frame that came out.
type outcome struct{ wrong, flagged bool }

// replay sends frames of noise in the recorded order, and after a rest one in the prompt order.
func (r recording) replay(t *testing.T, settings ...string) (frames []outcome, header string) {
	testkit.Require(t, eda.Verilator, eda.Compiler, eda.IVerilog, eda.VVP)
	bank, err := lower.Load("design.hcl", []byte(catalogued(t, r.design)), sized(r.width, r.height, r.levels, append(settings, fmt.Sprint("hardware.backpressure=", !r.free))...))
	if err != nil {
		t.Fatal(err)
	}
	model, modelErr := sim.NewPicture(bank)
	analysis, analysisErr := rtl.Build(bank, ir.Analysis)
	core, err := rtl.Build(bank, ir.Synthesis)
	if err := errors.Join(modelErr, analysisErr, err); err != nil {
		t.Fatal(err)
	}
	p, area, random := bank.Picture(), r.width*r.height, rand.New(rand.NewPCG(1, 2))
	order := slices.Concat(r.read(t), []byte(strings.Repeat(".", area)), promptOrder(p, analysis.Video.Lead))
	var pixels []int64
	beats := make([][]string, r.levels)
	for range (len(order) - strings.Count(string(order), ".")) / area {
		picture := plane.New(r.width, r.height)
		for i := range picture.Codes {
			picture.Codes[i] = random.Int64N(256) - 128
		}
		tiles, err := model.Analyse(picture)
		if err != nil {
			t.Fatal(err)
		}
		pixels = append(pixels, picture.Codes...)
		for level := range beats {
			for stripe := range p.Stripes(level) {
				for at := range p.Stripe(level, stripe, 1) {
					s := p.Subbands[at.Subband]
					code := uint64(tiles.Codes[(s.Y+at.Y)*tiles.Width+s.X+at.X]) % (1 << core.Input.Bits())
					beats[level] = append(beats[level], fmt.Sprintf("1 %x %d %d %d\n", code, s.ID, 1-min(s.Width-1-at.X, 1), 1-min(at.X+at.Y, 1)))
				}
			}
		}
	}
	var played []byte
	for _, level := range order {
		if level == '.' {
			played = append(played, "0 0 0 0 0\n"...)
		} else {
			played, beats[level-'1'] = append(played, beats[level-'1'][0]...), beats[level-'1'][1:]
		}
	}

	ports, ties := ", .s_axis_tready(ready), .m_axis_tready(1'b1)", ""
	if r.free {
		ports, ties = "", " assign ready = 1;"
	}
	if core.Video.FlagsFaults {
		ports += ", .frame_error(error)"
	} else {
		ties += " assign error = 0;"
	}
	bench := fmt.Appendf(nil, replayBench, core.Input.Bits()-1, p.TagBits()-1, core.Output.Bits()-1, core.Module, ports+");"+ties, area/2+1000)
	dir, sources := t.TempDir(), []string{"core.v", "replay.v"}
	for name, text := range map[string][]byte{"core.v": verilog.Print(core), "replay.v": bench, "main.cpp": []byte(replayMain), "beats.txt": played} {
		if err := os.WriteFile(filepath.Join(dir, name), text, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	var printed string
	if area > 64*64 {
		printed, err = verilator.Run(t.Context(), dir, "tb", sources, "main.cpp", io.Discard)
	} else {
		printed, err = eda.RunIcarus(t.Context(), dir, "clocked", sources)
	}
	if err != nil {
		t.Fatal(err)
	}

	frames = make([]outcome, len(pixels)/area)
	entered, got := 0, 0
	for line := range strings.Lines(printed) {
		switch {
		case line == "in\n":
			entered++
		case line == "error\n": // which may be of any frame in the core
			for i := got / area; i < entered; i++ {
				frames[i].flagged = true
			}
		case got == len(pixels):
			t.Fatalf("an extra beat came out: %s", line)
		default:
			var pixel int64
			var last, first int
			if _, err := fmt.Sscan(line, &pixel, &last, &first); err != nil || (first == 1) != (got%area == 0) {
				t.Fatalf("pixel %d, with its tlast and tuser, is %s", got, line)
			}
			frame, inverted := &frames[got/area], (last == 1) != (got%r.width == r.width-1)
			wrong := pixel != pixels[got]
			if inverted && core.Video.FlagsFaults || wrong && !inverted && !core.Video.FlagsFaults {
				t.Fatalf("pixel %d, with its tlast and tuser, is %s", got, line)
			}
			frame.wrong, frame.flagged = frame.wrong || wrong, frame.flagged || inverted
			got++
		}
	}
	if got != len(pixels) {
		t.Fatalf("%d pixels came out, of %d", got, len(pixels))
	}
	return frames, strings.Join(core.Netlist.Header, "\n")
}

func TestReleasedDesignsTakeTheFirstReleasesOrder(t *testing.T) {
	t.Parallel()
	cases := []recording{{"legall53", 21, 30, 3, false}, {"legall53", 16, 48, 3, true}, {"legall53", 32, 8, 3, false}}
	if testkit.Long() {
		cases = append(cases, recording{"cdf97", 24, 80, 3, false}, recording{"haar", 32, 32, 4, true}, recording{"tran4x8", 32, 48, 2, false},
			recording{"legall53", 32, 32, 4, false}, recording{"legall53", 512, 48, 3, false})
	}
	for _, r := range cases {
		t.Run(r.String(), func(t *testing.T) {
			t.Parallel()
			frames, header := r.replay(t)
			if slices.ContainsFunc(frames, func(o outcome) bool { return o != outcome{} }) || strings.Contains(header, "too late") {
				t.Errorf("the frames are %+v, and the header says\n%s", frames, header)
			}
		})
	}
}

func TestLevelsThatComeTooLateAreFlagged(t *testing.T) {
	t.Parallel()
	type lateCase struct {
		recording
		settings []string
	}
	withPort := []string{"image.sequence=as_ready"}
	cases := []lateCase{{recording{"legall53", 64, 32, 4, false}, withPort}}
	if large := (recording{"legall53", 1920, 192, 5, false}); testkit.Long() {
		short := recording{"legall53", 1920, 32, 5, false}
		cases = append(cases, lateCase{large, nil}, lateCase{large, withPort}, lateCase{short, nil})
	}
	for _, c := range cases {
		t.Run(fmt.Sprint(c.recording, c.settings), func(t *testing.T) {
			t.Parallel()
			frames, header := c.replay(t, c.settings...)
			t.Logf("%+v", frames)
			if slices.Contains(frames, outcome{wrong: true}) || !slices.Contains(frames, outcome{true, true}) || frames[len(frames)-1].wrong {
				t.Error("want spoiled frames, all flagged, and then a right one")
			}
			if c.settings == nil && !(strings.Contains(header, "too late") && strings.Contains(header, "m_axis_tlast is then inverted")) {
				t.Errorf("the header says\n%s", header)
			}
		})
	}
}
