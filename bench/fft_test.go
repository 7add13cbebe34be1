package main

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/fbhdl/fbhdl/internal/tools/eda"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
)

func TestPlainFFTComputesTheTransform(t *testing.T) {
	testkit.Require(t, eda.IVerilog, eda.VVP)
	const points, blocks = 64, 3
	y, random := plainFFT("dut", points), rand.New(rand.NewPCG(1, 2))
	bench := y.verilog + fmt.Sprintf("module bench; reg clk = 0, rst = 1; reg [31:0] x; wire signed [%d:0] i, q; dut d(clk, rst, x, {q, i});\n", y.outputBits[0]-1) +
		"task tick(input [15:0] a, b); begin x = {b, a}; #1 clk = 1; #1 clk = 0; rst = 0; $display(i, \" \", q); end endtask\ninitial begin tick(0, 0);\n"
	x := make([]complex128, blocks*points+y.stages)
	for n := range x {
		x[n] = complex(float64(random.IntN(1<<16)-1<<15), float64(random.IntN(1<<16)-1<<15))
		bench += fmt.Sprintf("tick(%g, %g);\n", real(x[n]), imag(x[n]))
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "bench.v"), []byte(bench+"end endmodule\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	output, err := eda.RunIcarus(t.Context(), dir, "bench", []string{"bench.v"})
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	var signal, noise float64
	for block, lines := 0, strings.Split(output, "\n")[y.stages:]; block < blocks; block++ {
		for k, want := range fourier.NewCmplxFFT(points).Coefficients(nil, x[block*points:][:points]) {
			var i, q float64
			if _, err := fmt.Sscan(lines[block*points+k], &i, &q); err != nil {
				t.Fatalf("block %d, bin %d: %v", block, k, err)
			}
			signal, noise = signal+math.Pow(cmplx.Abs(want), 2), noise+math.Pow(cmplx.Abs(complex(i, q)-want), 2)
		}
	}
	if db := 10 * math.Log10(signal/noise); db < 93 {
		t.Errorf("the yardstick reaches %.1f dB", db)
	}
}
