// Package verilog prints a core as one self-contained file of Verilog-2005.
package verilog

import (
	"fmt"

	"github.com/fbhdl/fbhdl/internal/hw/hdltext"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/rtl"
)

type printer struct {
	hdltext.Writer
	core, module *netlist.Module
	early        map[*netlist.Signal]bool // declared before their sections
}

// Print returns the text of the core's file, <Module>.v.
func Print(core *rtl.Core) []byte {
	p := &printer{Writer: hdltext.Writer{CommentMark: "//"}, core: core.Netlist, early: map[*netlist.Signal]bool{}}
	p.Comments(p.core.Header)
	p.Line("\n`default_nettype none")
	// The core comes last: given a file on its command line and no top, Yosys takes the last module.
	if parts := p.core.Parts(); len(parts) > 0 {
		p.Line("\n%s", partsWaiver)
		for _, part := range parts {
			p.Blank()
			p.Comments(part.Header)
			p.heading(part)
			p.body()
		}
		p.Line("\n%s\n", hdltext.EndOfWaiver)
		p.Comment("The core.")
	}
	p.Line("\n%s", hdltext.TimescaleWaiver)
	p.heading(p.core)
	p.Line("%s", hdltext.EndOfWaiver)
	p.body()
	p.Line("\n`default_nettype wire")
	return p.Bytes()
}

const partsWaiver = `// The core's parts come first. They share its file, and like it set no timescale.
// The core is the last module.
// verilator lint_save
// verilator lint_off DECLFILENAME
// verilator lint_off TIMESCALEMOD`

// heading starts a module.
func (p *printer) heading(m *netlist.Module) {
	p.module = m
	p.Line("module %s (", m.Name)
	p.Indent(p.ports)
	p.Line(");")
}

func (p *printer) body() {
	p.Indent(func() {
		p.forwardDeclarations()
		for _, section := range p.module.Sections {
			p.section(section)
		}
		p.outputs()
		p.sink()
	})
	p.Blank()
	p.Line("endmodule")
}

func dimension(s *netlist.Signal) string {
	if s.Scalar {
		return ""
	}
	return fmt.Sprintf("[%d:0]", s.Bits-1)
}

func (p *printer) ports() {
	for i, port := range p.module.Ports {
		direction, separator := "input", ","
		if port.Role == netlist.Output {
			direction = "output"
		}
		if i == len(p.module.Ports)-1 {
			separator = ""
		}
		p.Line("%-6s wire %-7s %s%s", direction, dimension(port), port.Name, separator)
	}
}

// forwardDeclarations declares what is read above the place that drives it.
func (p *printer) forwardDeclarations() {
	declared := map[*netlist.Signal]bool{}
	var early []*netlist.Signal
	read := func(expressions ...netlist.Expr) {
		for _, e := range expressions {
			netlist.Walk(e, func(e netlist.Expr) {
				if s, ok := e.(netlist.Slice); ok && s.Signal.Role != netlist.Input && !declared[s.Signal] {
					declared[s.Signal], p.early[s.Signal], early = true, true, append(early, s.Signal)
				}
			})
		}
	}
	for _, section := range p.module.Sections {
		for _, s := range hdltext.WithRole(section.Signals, netlist.Register, netlist.FromPart) {
			declared[s] = true
		}
		for _, w := range hdltext.WithRole(section.Signals, netlist.Wire) {
			read(w.Value)
			declared[w] = true
		}
		for _, s := range hdltext.WithRole(section.Signals, netlist.Register, netlist.ToPart) {
			read(s.Value, s.Enable)
		}
		for _, m := range section.Memories {
			read(m.Enable, m.Address, m.Data)
		}
	}
	if len(early) > 0 {
		p.Blank()
		if p.module == p.core {
			p.Comment("These are read above the sections that drive them.")
		}
	}
	for _, s := range early {
		p.declare(s)
	}
}

func (p *printer) declare(s *netlist.Signal) {
	kind := "wire"
	if s.Role == netlist.Register {
		kind = "reg"
	}
	p.Line("%-4s %-6s %s;", kind, dimension(s), s.Name)
}

func (p *printer) section(section *netlist.Section) {
	if len(section.Signals)+len(section.Memories) == 0 {
		return
	}
	p.Blank()
	p.Title(section.Title)
	for _, m := range section.Memories {
		p.declareMemory(m)
	}
	for _, s := range hdltext.WithRole(section.Signals, netlist.Register, netlist.FromPart) {
		if !p.early[s] {
			p.declare(s)
		}
	}
	for _, w := range hdltext.WithRole(section.Signals, netlist.Wire) {
		opening := fmt.Sprintf("wire %-6s", dimension(w))
		if p.early[w] {
			opening = "assign"
		}
		p.Noted(fmt.Sprintf("%s %s = %s;", opening, w.Name, value(w.Value)), w.Comment)
	}
	for _, i := range section.Instances {
		p.instance(i)
	}
	for _, m := range section.Memories {
		p.writePort(m)
	}
	for _, process := range hdltext.Processes(section, value) {
		p.Blank()
		p.process(process)
	}
}

func (p *printer) instance(i *netlist.Instance) {
	p.Blank()
	var pins []string
	for _, c := range hdltext.Connections(i, func(s *netlist.Signal) string {
		// In a port map, Icarus would cut a product to the width of its factors.
		if _, isProduct := s.Value.(netlist.Product); isProduct {
			p.Line("wire %-6s %s = %s;", dimension(s), s.Name, value(s.Value))
		} else if s.Role == netlist.ToPart {
			return value(s.Value)
		}
		return s.Name
	}) {
		pins = append(pins, fmt.Sprintf(".%s(%s)", c.Port, c.Actual))
	}
	p.Noted(fmt.Sprintf("%s %s (", i.Of.Name, i.Name), i.Comment)
	p.Indent(func() { p.Line("%s", hdltext.Fill(pins)) })
	p.Line(");")
}

func (p *printer) process(process *hdltext.Process) {
	m := p.core // a part's clock and reset have the same names
	reset, edge := m.Reset.Name, "posedge"
	if m.ResetLow {
		reset, edge = "!"+reset, "negedge"
	}
	if process.Resets && m.ResetAsync {
		p.Line("always @(posedge %s or %s %s) begin", m.Clock.Name, edge, m.Reset.Name)
	} else {
		p.Line("always @(posedge %s) begin", m.Clock.Name)
	}
	width := hdltext.LongestName(process.Registers)
	load := func() {
		for _, r := range process.Registers {
			if read, ok := r.Value.(netlist.Read); ok && read.Memory.Contents != nil {
				p.lookUp(r, read)
			} else {
				p.Noted(fmt.Sprintf("%-*s <= %s;", width, r.Name, value(r.Value)), r.Comment)
			}
		}
	}
	p.Indent(func() {
		opening := "begin"
		if process.Enable != "" {
			opening = "if (" + process.Enable + ") begin"
		}
		switch {
		case process.Resets:
			p.Line("if (%s) begin", reset)
			p.Indent(func() {
				for _, r := range process.Registers {
					p.Line("%-*s <= %s;", width, r.Name, value(netlist.Const{Value: r.Initial, Bits: r.Bits}))
				}
			})
			opening = "end else " + opening
		case process.Enable == "":
			load()
			return
		}
		p.Line("%s", opening)
		p.Indent(load)
		p.Line("end")
	})
	p.Line("end")
}

func (p *printer) outputs() {
	p.Blank()
	if p.module == p.core {
		p.Title("Outputs")
	}
	for _, port := range hdltext.WithRole(p.module.Ports, netlist.Output) {
		p.Line("assign %s = %s;", port.Name, value(port.Value))
	}
}

// sink gathers the bits that nothing reads, so that lint needs no waiver for them.
func (p *printer) sink() {
	unused := p.module.Unused()
	if len(unused) == 0 {
		return
	}
	parts := netlist.Concat{netlist.Number(0, 1)}
	for _, bits := range unused {
		parts = append(parts, bits)
	}
	p.Blank()
	if p.module == p.core {
		p.Comment("Bits that nothing needs: padding, the low ends of rounded sums, spare outputs of parts.")
		p.Comment("Lint sees them read here; the constant spares simulators the work.")
	}
	p.Line("wire unused_bits = 1'b1 ? 1'b0 : &%s;", value(parts))
}
