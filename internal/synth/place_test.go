package synth

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/eda"
	"github.com/fbhdl/fbhdl/internal/eda/edatest"
)

func place(t *testing.T, verilog string, seeds ...int) ([]Result, error) {
	t.Helper()
	edatest.Require(t, eda.Yosys, nextpnr)
	file := filepath.Join(t.TempDir(), "a core; $x.v")
	if err := os.WriteFile(file, []byte(verilog), 0o644); err != nil {
		t.Fatal(err)
	}
	return Place(t.Context(), file, seeds...)
}

// Each flip-flop takes one logic cell, and nextpnr adds up to two for constants.
func TestCountsCellsWithAndWithoutEnoughPins(t *testing.T) {
	for _, bits := range []int{8, 150, 300} {
		t.Run(fmt.Sprint(bits), func(t *testing.T) {
			t.Parallel()
			results, err := place(t, fmt.Sprintf(`module delay(input clk, input [%d:0] x, output reg [%[1]d:0] y);
				reg [%[1]d:0] held;
				always @(posedge clk) begin held <= x; y <= held; end
				endmodule`, bits-1), 1, 1)
			if err != nil {
				t.Fatal(err)
			}
			r := results[0]
			if r.LogicCells < 2*bits || r.LogicCells > 2*bits+2 || r.RAMBlocks != 0 || r.MHz < 100 || r != results[1] {
				t.Errorf("got %+v, want twice the same, with %d cells", results, 2*bits)
			}
		})
	}
}

// One block holds 256 words of 16 bits.
func TestCountsRAMBlocks(t *testing.T) {
	t.Parallel()
	results, err := place(t, `module ram(input clk, input [15:0] x, output reg [15:0] y);
		reg [15:0] words [0:511];
		reg [8:0] at;
		always @(posedge clk) begin at <= at + 9'd1; words[at] <= x; y <= words[~at]; end
		endmodule`, 1)
	if err != nil || results[0].RAMBlocks != 2 {
		t.Errorf("got %+v, %v; want 2 RAM blocks", results, err)
	}
}

func TestExplainsBadDesigns(t *testing.T) {
	t.Parallel()
	for verilog, want := range map[string]string{
		"module broken(;": "syntax error",
		"module gate(input a, output b); assign b = ~a; endmodule": "no clock rate",
	} {
		if _, err := place(t, verilog, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", verilog, err, want)
		}
	}
}

func TestGivesUpWhenEverySeedRunsOutOfTime(t *testing.T) {
	edatest.Require(t, nextpnr)
	if _, err := route(t.Context(), t.TempDir(), 1, 0); err == nil || !strings.Contains(err.Error(), "any of 4 seeds") {
		t.Errorf("got %v", err)
	}
}
