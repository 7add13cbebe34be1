package main

import (
	"fmt"
	"math"
	"math/bits"
	"strings"

	"github.com/fbhdl/fbhdl/ir"
)

// fastFourier counts the catalogue's large transforms on Xilinx, and places a small one.
func fastFourier(t *table, design string) {
	rival := t.add(row{entry: t.yardstickEntry("plain_fft1024", ir.Xilinx)})
	for _, side := range sides {
		t.add(row{tuned(design, side, ir.Xilinx, ""), rival, shareOfLUTs})
	}
	if t.quick {
		return
	}
	counted(t, "mdct")
	for _, side := range sides {
		t.add(row{entry: tuned(design, side, ir.ICE40, ", 16 points", "var.points=16", "hardware.multipliers=shift_add")})
	}
}

func counted(t *table, design string) {
	for _, side := range sides {
		t.add(row{entry: tuned(design, side, ir.Xilinx, "")})
	}
}

func shareOfLUTs(e, against *entry) string {
	return fmt.Sprintf("%.2f of the LUTs of %s", e.size()/against.size(), against.label)
}

// A textbookFFT is radix-2² delay feedback on 16-bit I and Q, with no scaling, three
// multipliers for each rotation, and a RAM for the natural order. It takes a point every
// clock from reset on, and has no handshake and no inverse.
type textbookFFT struct {
	strings.Builder
	points, bits, latency, stage int
}

// plainFFT takes a power of four.
func plainFFT(name string, points int) yardstick {
	f := &textbookFFT{points: points, bits: 16}
	f.line("wire signed [15:0] re0 = x[15:0], im0 = x[31:16];")
	for size := points; size > 1; size /= 4 {
		f.butterfly(size / 2)
		f.quarterTurn(size)
		f.butterfly(size / 4)
		if size > 4 {
			f.rotate(size)
		}
	}
	f.reorder()
	head := fmt.Sprintf("module %s(input clk, input rst, input [31:0] x, output reg [%d:0] y);\n", name, 2*f.bits-1)
	return yardstick{verilog: head + f.String() + "endmodule\n", inputBits: 16, outputBits: []int{f.bits, f.bits}, stages: f.latency}
}

// line writes a statement, in which # is the stage's number, and $ the one before.
func (f *textbookFFT) line(format string, numbers ...int) {
	for _, n := range numbers {
		format = strings.Replace(format, "%d", fmt.Sprint(n), 1)
	}
	f.WriteString(strings.NewReplacer("#", fmt.Sprint(f.stage), "$", fmt.Sprint(f.stage-1)).Replace(format) + "\n")
}

// begin starts a stage with a counter n of its input's place, some clocks ahead.
func (f *textbookFFT) begin(period, ahead, growth int) (top int) {
	f.stage, f.bits, top = f.stage+1, f.bits+growth, bits.Len(uint(period))-2
	f.line("reg [%d:0] n#; always @(posedge clk) n# <= rst ? %d : n# + 1;", top, ((ahead-f.latency)%period+period)%period)
	f.line("reg signed [%d:0] re#, im#;", f.bits-1)
	return top
}

func (f *textbookFFT) butterfly(apart int) {
	top := f.begin(2*apart, 0, 1)
	f.line("reg signed [%d:0] a#, b#; wire signed [%d:0] c# = n#[%d] ? a# - re$ : re$, d# = n#[%d] ? b# - im$ : im$;", f.bits-1, f.bits-1, top, top)
	if apart == 1 {
		f.line("always @(posedge clk) {a#, b#} <= {c#, d#};")
	} else {
		f.line("(* no_rw_check *) reg [%d:0] line# [0:%d]; wire [%d:0] at# = n#, next# = n# + 1;", 2*f.bits-1, apart-1, top-1)
		f.line("always @(posedge clk) begin line#[at#] <= {c#, d#}; {a#, b#} <= line#[next#]; end")
	}
	f.line("always @(posedge clk) begin re# <= n#[%d] ? a# + re$ : a#; im# <= n#[%d] ? b# + im$ : b#; end", top, top)
	f.latency += apart + 1
}

func (f *textbookFFT) quarterTurn(size int) {
	top := f.begin(size, 0, 0)
	f.line("always @(posedge clk) if (&n#[%d:%d]) begin re# <= im$; im# <= -re$; end else begin re# <= re$; im# <= im$; end", top, top-1)
	f.latency++
}

// rotate multiplies by c + id: with u = c(a + b), that is u - b(c + d) + i(u + a(d - c)).
func (f *textbookFFT) rotate(size int) {
	growth := 0
	if size == f.points {
		growth = 1
	}
	f.begin(size, 1, growth)
	f.line("reg signed [17:0] c#, d#;\nalways @(posedge clk) case (n#)")
	for n := range size {
		sine, cosine := math.Sincos(-2 * math.Pi * float64(n%(size/4)*[]int{0, 2, 1, 3}[4*n/size]) / float64(size))
		f.line("  %d: {c#, d#} <= 36'd%d;", n, int(math.Round(cosine*65536))&(1<<18-1)<<18|int(math.Round(sine*65536))&(1<<18-1))
	}
	f.line("endcase\nreg signed [%d:0] a#, b#, sum#; reg signed [17:0] cosine#, plus#, minus#; reg signed [%d:0] u#, v#, w#;", f.bits-1, f.bits+17)
	f.line("always @(posedge clk) begin\n  a# <= re$; b# <= im$; sum# <= re$ + im$; cosine# <= c#; plus# <= c# + d#; minus# <= d# - c#;")
	f.line("  u# <= sum# * cosine# + 32768; v# <= b# * plus#; w# <= a# * minus#;\n  re# <= (u# - v#) >>> 16; im# <= (u# + w#) >>> 16;\nend")
	f.latency += 3
}

func (f *textbookFFT) reorder() {
	top := f.begin(2*f.points, 0, 0)
	var reversed []string
	for bit := range top {
		reversed = append(reversed, fmt.Sprintf("n#[%d]", bit))
	}
	f.line("reg [%d:0] block# [0:%d]; wire [%d:0] at# = n#[%d] ? {"+strings.Join(reversed, ", ")+"} : n#;", 2*f.bits-1, f.points-1, top-1, top)
	f.line("always @(posedge clk) begin y <= block#[at#]; block#[at#] <= {im$, re$}; end")
	f.latency += f.points + 1
}
