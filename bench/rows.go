package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/emit/verilog"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
	"github.com/fbhdl/fbhdl/rtl"
)

// row sets the analysis core of a catalogue design against a yardstick.
type row struct {
	name            string
	design          string
	overrides       []string
	samplesPerClock float64
	yardstick       string
	write           func(name string) yardstick
}

var rows = []row{
	{
		name: "bindct8", design: "bindct8", overrides: []string{"hardware.backpressure=false"},
		samplesPerClock: 8, yardstick: "plain_bindct8", write: plainBinDCT8,
	},
}

func (r row) core() ([]byte, error) {
	source, found := designs.Source(r.design)
	if !found {
		return nil, fmt.Errorf("the catalogue has no design %q", r.design)
	}
	bank, err := lower.Load(r.design+".hcl", source, r.overrides)
	if err != nil {
		return nil, err
	}
	core, err := rtl.Build(bank, ir.Analysis)
	if err != nil {
		return nil, err
	}
	return verilog.Print(core), nil
}

// rival returns the yardstick's Verilog, from a folder if one is named.
func (r row) rival(folder string) ([]byte, error) {
	if folder != "" {
		return os.ReadFile(filepath.Join(folder, r.yardstick+".v"))
	}
	return []byte(r.write(r.yardstick).verilog), nil
}
