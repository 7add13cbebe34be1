package kit_test

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/internal/output/bundle"
	"github.com/fbhdl/fbhdl/internal/tools/eda"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
	"github.com/fbhdl/fbhdl/lower"
	"github.com/fbhdl/fbhdl/rtl"
)

// An SRAM that does no more than the manifest asks must do as well as the RAM.
func TestAnSRAMCanReplaceEachRAM(t *testing.T) {
	testkit.Require(t, eda.IVerilog, eda.VVP)
	for _, settings := range []string{
		"hardware.streams=3",
		"hardware.streams=2 hardware.samples_per_clock=1/4",
		"hardware.streams=2 hardware.samples_per_clock=1/64",
		"image.width=7 image.height=5 tree.levels=2",
	} {
		t.Run(settings, func(t *testing.T) {
			t.Parallel()
			source, _ := designs.Source("legall53")
			bank, err := lower.Load("legall53.hcl", source, strings.Fields(settings))
			if err != nil {
				t.Fatal(err)
			}
			b, err := bundle.Build(bank, bundle.Options{Verilog: true})
			if err != nil {
				t.Fatal(err)
			}
			for _, core := range []*rtl.Core{b.Analysis, b.Synthesis} {
				file, bits := core.Module+".v", 0
				for _, m := range core.Memories() {
					if bits += m.Words * m.Bits; m.Kind == "ram" {
						b.Files[file] = withSRAM(b.Files[file], m)
					}
				}
				if text := b.Files[file]; !bytes.Contains(text, []byte("collides")) || bytes.Contains(text, []byte(" words [")) {
					t.Errorf("%s has no RAM, or one that is not listed", file)
				}
				if bits != core.MemoryBits {
					t.Errorf("the memories of %s hold %d bits, not %d", file, bits, core.MemoryBits)
				}
			}
			if _, err := b.Verify(t.Context(), "icarus", io.Discard); err != nil {
				t.Error(err)
			}
		})
	}
}

// withSRAM replaces the body of a memory's module.
func withSRAM(core []byte, m rtl.Memory) []byte {
	collision := map[string]string{"undefined": "'bx", "new_data": "write_data"}[m.ReadDuringWrite]
	module := regexp.MustCompile(`(?s)(module ` + m.Module + ` \(.*?\n\);).*?endmodule`)
	return module.ReplaceAll(core, fmt.Appendf(nil, `$1
  reg [%d:0] cells [0:%d], word;
  wire collides = write_enable && write_address == read_address;
  always @(posedge clk) begin
    if (write_enable) cells[write_address] <= write_data;
    if (read_enable) word <= collides ? %s : cells[read_address];
  end
  assign read_data = word;
endmodule`, m.Bits-1, m.Words-1, collision))
}
