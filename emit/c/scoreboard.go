package c

import (
	"fmt"

	"github.com/fbhdl/fbhdl/internal/model/frame"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/rtl"
)

// scored is a core, as the templates read it.
type scored struct {
	*rtl.Core
	Lanes  []ir.Format
	Gives  int // the codes of a block that comes out
	IDBits int // 0 without tid
	// Blocks is how many the example sends, and Patience how many clocks it waits.
	Blocks, Patience int
}

// Scoreboard returns, by name, SystemVerilog modules that compare the Verilog
// cores with the model (<name>_scoreboard.sv), and an example testbench that
// uses them (<name>_dpi_tb.sv, with <name>_dpi_tb.cpp to clock it in Verilator).
// synthesis is nil for a bank with one side.
func Scoreboard(bank *ir.Bank, analysis, synthesis *rtl.Core) (map[string][]byte, error) {
	bank, err := frame.Plan(bank)
	if err != nil {
		return nil, err
	}
	if bank.IsImage() {
		return pictureScoreboard(bank, analysis, synthesis)
	}
	var cores []scored
	for _, core := range []*rtl.Core{analysis, synthesis} {
		if core == nil {
			continue
		}
		g, h := bank.Graph(core.Side), core.Hardware
		s := scored{Core: core, Lanes: g.Inputs, Gives: len(g.Outputs)}
		if bank.Frames != nil {
			s.Lanes = bank.Program(core.Side).Inputs[0].Formats
		}
		if h.Streams > 1 {
			s.IDBits = h.IDBits()
		}
		blocksPerBeat := max(len(core.Input)/g.Channels(), 1)
		s.Blocks = (200 + 2*g.Memory()*min(h.Streams, 16)) * blocksPerBeat
		s.Patience = 1000 + 10*(core.Latency+h.Rate.Clocks*g.Channels())
		cores = append(cores, s)
	}
	scoreboard := "scoreboard.sv"
	if bank.Frames != nil {
		scoreboard = "frame/" + scoreboard
	}
	return render(bank.Name, struct {
		*ir.Bank
		Cores []scored
	}{bank, cores}, scoreboard, "dpi_tb.sv", "dpi_tb.cpp")
}

func offsets(bus rtl.Bus) string {
	return list(bus, func(f rtl.Field) string { return fmt.Sprint(f.Offset) }, ",", "\n    ")
}

// fieldWidths is widths for a bus, with or without the padding.
func fieldWidths(bus rtl.Bus, padded bool) string {
	var formats []ir.Format
	for _, f := range bus {
		if padded {
			f.Bits = f.PaddedBits()
		}
		formats = append(formats, f.Format)
	}
	return widths(formats)
}
