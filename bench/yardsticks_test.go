package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/tools/eda"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
)

// binDCT is the transform on plain numbers, with a given way to round products.
func binDCT(x [8]float64, round func(float64) float64) [8]float64 {
	s0, s1, s2, s3 := x[0]+x[7], x[1]+x[6], x[2]+x[5], x[3]+x[4]
	d0, d1, d2, d3 := x[0]-x[7], x[1]-x[6], x[2]-x[5], x[3]-x[4]
	var y [8]float64
	y[0] = s0 + s1 + s2 + s3
	y[4] = s1 + s2 - round(y[0]/2)
	y[6] = s1 - s2 - round((s0-s3)*3/8)
	y[2] = s0 - s3 + round(y[6]*3/8)
	d2 -= round(d1 * 7 / 16)
	d1 += round(d2 * 11 / 16)
	d2 -= round(d1 * 3 / 8)
	y[7] = d3 - d2 - round((d0+d1)*3/16)
	y[1] = d0 + d1 + round(y[7]*3/16)
	y[5] = d3 + d2 + round((d0-d1)*7/8)
	y[3] = d0 - d1 - round(y[5]/2)
	return y
}

// simulate runs a block a clock through Icarus and returns a line for each.
func simulate(t *testing.T, y yardstick, blocks [][8]float64) []string {
	t.Helper()
	testkit.Require(t, eda.IVerilog, eda.VVP)
	var fields []string
	width := 0
	for _, bits := range y.outputBits {
		fields = append(fields, fmt.Sprintf(`$signed(y[%d +: %d]), " "`, width, bits))
		width += bits
	}
	var bench strings.Builder
	fmt.Fprintf(&bench, "%smodule bench; reg clk = 0; reg [127:0] x; wire [%d:0] y; dut d(clk, x[%d:0], y);\n", y.verilog, width-1, 8*y.inputBits-1)
	fmt.Fprintf(&bench, "task tick(input [127:0] v); begin x = v; #1 clk = 1; #1 clk = 0; $display(%s); end endtask\ninitial begin\n", strings.Join(fields, ", "))
	for n := range len(blocks) + y.stages - 1 {
		packed := ""
		for _, sample := range blocks[n%len(blocks)] {
			packed = fmt.Sprintf("%0*b", y.inputBits, int(sample)&(1<<y.inputBits-1)) + packed
		}
		fmt.Fprintf(&bench, "tick(128'b%s);\n", packed)
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "bench.v"), []byte(bench.String()+"end endmodule\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	output, err := eda.RunIcarus(t.Context(), dir, "bench", []string{"bench.v"})
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return strings.Split(output, "\n")[y.stages-1:]
}

func TestPlainBinDCTComputesTheTransform(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	blocks := make([][8]float64, 2000)
	for n := range blocks {
		for i := range blocks[n] {
			blocks[n][i] = float64(random.IntN(256) - 128)
			if n < 256 { // every pattern of extremes
				blocks[n][i] = float64(n>>i&1*255 - 128)
			}
		}
	}
	lines := simulate(t, plainBinDCT8("dut"), blocks)
	for n, block := range blocks {
		var got [8]float64
		if _, err := fmt.Sscan(lines[n], &got[0], &got[1], &got[2], &got[3], &got[4], &got[5], &got[6], &got[7]); err != nil {
			t.Fatalf("block %d: %q: %v", n, lines[n], err)
		}
		if want := binDCT(block, func(v float64) float64 { return math.Floor(v + 0.5) }); got != want {
			t.Fatalf("%v gives %v, want %v", block, got, want)
		}
	}
}

// The coarsest lift, 7/8 for tan(3π/16), is 7.4° out: a correlation of 0.992.
func TestBinDCTIsNearlyTheDCT(t *testing.T) {
	var products, energies [8]float64
	for i := range 8 {
		var impulse [8]float64
		impulse[i] = 1
		for k, tap := range binDCT(impulse, func(v float64) float64 { return v }) {
			products[k] += tap * math.Cos(math.Pi*float64(k*(2*i+1))/16) / 2
			energies[k] += tap * tap
		}
	}
	products[0] /= math.Sqrt2
	for k, product := range products {
		if cosine := math.Abs(product) / math.Sqrt(energies[k]); cosine < 0.99 {
			t.Errorf("filter %d and the DCT's have a correlation of %.4f", k, cosine)
		}
	}
}
