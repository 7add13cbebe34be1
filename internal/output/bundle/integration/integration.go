// Package integration writes the files that fit a bank's cores into a project:
// a FuseSoC core, file lists, a clock constraint and instantiation templates.
// They hold checked names and numbers only, and none of a design's free text.
package integration

import (
	"bytes"
	"embed"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"text/template"

	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/internal/tools/eda"
)

// Project is what gen writes for a bank.
type Project struct {
	Name                string
	Analysis, Synthesis *netlist.Module // Synthesis may be nil
	Verilog, VHDL       bool
	// Bench is the testbench's top module, and Vectors the files that it reads.
	Bench    string
	Vectors  []string
	ClockMHz float64
}

//go:embed *.tmpl
var templateFiles embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{
	"join":         strings.Join,
	"decimal":      func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) },
	"period":       func(mhz float64) string { return fmt.Sprintf("%.3f", 1000/mhz) },
	"ghdlRunFlags": func() []string { return eda.GHDLRunFlags },
}).ParseFS(templateFiles, "*.tmpl"))

// Files returns the files by name. Every name starts with the bank's.
func (p Project) Files() (map[string][]byte, error) {
	files := map[string][]byte{}
	for _, extension := range []string{".core", ".sdc"} {
		var text bytes.Buffer
		if err := templates.ExecuteTemplate(&text, "bank"+extension+".tmpl", p); err != nil {
			return nil, err
		}
		files[p.Name+extension] = text.Bytes()
	}
	add := func(language, source, suffix string, instance func(*netlist.Module, string) []byte) {
		// Not every tool takes comments in a list.
		list := p.Analysis.Name + source + "\n"
		files[p.Analysis.Name+suffix] = instance(p.Analysis, "analysis")
		if p.Synthesis != nil {
			list += p.Synthesis.Name + source + "\n"
			files[p.Synthesis.Name+suffix] = instance(p.Synthesis, "synthesis")
		}
		files[p.Name+"_"+language+".f"] = []byte(list)
	}
	if p.Verilog {
		add("verilog", ".v", ".veo", verilogInstance)
	}
	if p.VHDL {
		add("vhdl", ".vhd", ".vho", vhdlInstance)
	}
	return files, nil
}

// Inputs lists the input ports that both cores have, but the clock.
func (p Project) Inputs() (names []string) {
	for _, port := range p.Analysis.Ports {
		if port.Role == netlist.Input && port != p.Analysis.Clock {
			names = append(names, port.Name)
		}
	}
	return names
}

// OnlySynthesisTakesID is true of a picture's cores, and is the one way in which
// the inputs of two cores differ.
func (p Project) OnlySynthesisTakesID() bool {
	isID := func(port *netlist.Signal) bool { return port.Name == "s_axis_tid" }
	return p.Synthesis != nil && slices.ContainsFunc(p.Synthesis.Ports, isID) && !slices.ContainsFunc(p.Analysis.Ports, isID)
}
