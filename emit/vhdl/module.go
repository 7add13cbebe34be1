// Package vhdl prints a core as one self-contained file of VHDL-93 that is also
// valid VHDL-2008.
package vhdl

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/hdltext"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/rtl"
)

type printer struct {
	hdltext.Writer
	core, module *netlist.Module
	types        types  // of the module
	labels       labels // likewise
}

const libraries = "\nlibrary ieee;\nuse ieee.std_logic_1164.all;\nuse ieee.numeric_std.all;"

// Print returns the text of the core's file, <Module>.vhd.
func Print(core *rtl.Core) []byte {
	p := &printer{Writer: hdltext.Writer{CommentMark: "--"}, core: core.Netlist}
	p.Comments(p.core.Header)
	p.functions()
	if parts := p.core.Parts(); len(parts) > 0 {
		p.Blank()
		p.Comment("The core's parts come first, as VHDL needs. The core is the last entity.")
		for _, part := range parts {
			p.Blank()
			p.Comments(part.Header)
			p.unit(part)
		}
		p.Blank()
		p.Comment("The core.")
	}
	p.unit(p.core)
	return p.Bytes()
}

// unit prints an entity and its architecture.
func (p *printer) unit(m *netlist.Module) {
	p.module, p.types, p.labels = m, typesOf(m), labelsOf(m)
	p.Line(libraries)
	if functionsOf(m) != nil {
		p.Line("use work.%s.all;", p.packageName())
	}
	p.Line("\nentity %s is", m.Name)
	p.Indent(func() {
		p.Line("port (")
		p.Indent(p.ports)
		p.Line(");")
	})
	p.Line("end entity;\n\narchitecture rtl of %s is", m.Name)
	p.Indent(func() {
		p.declareAttributes()
		for _, section := range m.Sections {
			p.declarations(section)
		}
	})
	p.Line("\nbegin")
	p.Indent(func() {
		for _, section := range m.Sections {
			p.section(section)
		}
		p.outputs()
	})
	p.Line("\nend architecture;")
}

func (p *printer) subtype(s *netlist.Signal) string {
	if s.Scalar {
		return "std_logic"
	}
	return fmt.Sprintf("%s(%d downto 0)", p.types.of(s.All()), s.Bits-1)
}

func (p *printer) ports() {
	width := hdltext.LongestName(p.module.Ports)
	for i, port := range p.module.Ports {
		direction, separator := "in", ";"
		if port.Role == netlist.Output {
			direction = "out"
		}
		if i == len(p.module.Ports)-1 {
			separator = ""
		}
		p.Line("%-*s : %-3s %s%s", width, port.Name, direction, p.subtype(port), separator)
	}
}

func (p *printer) declarations(section *netlist.Section) {
	if len(section.Signals)+len(section.Memories) == 0 {
		return
	}
	p.Blank()
	if section.Title != "" {
		p.Comment(section.Title)
	}
	for _, m := range section.Memories {
		p.declareMemory(m)
	}
	signals := slices.DeleteFunc(slices.Clone(section.Signals), fitsPortMap)
	width := hdltext.LongestName(signals)
	for _, s := range signals {
		p.Line("signal %-*s : %s;", width, s.Name, p.subtype(s))
	}
}

func (p *printer) section(section *netlist.Section) {
	if len(section.Signals)+len(section.Memories) == 0 {
		return
	}
	p.Blank()
	p.Title(section.Title)
	wires := hdltext.WithRole(section.Signals, netlist.Wire)
	for _, w := range wires {
		p.Noted(fmt.Sprintf("%s <= %s;", w.Name, p.choice(w, w.Value)), w.Comment)
	}
	for _, i := range section.Instances {
		p.instance(i)
	}
	for _, m := range section.Memories {
		p.writePort(m)
	}
	for i, process := range hdltext.Processes(section, p.condition) {
		if i+len(wires)+len(section.Memories)+len(section.Instances) > 0 {
			p.Blank()
		}
		p.process(stem(section, process.Registers), process)
	}
}

// branch is one arm of an if statement; the last may have no condition.
type branch struct {
	condition string
	body      func()
}

func (p *printer) branches(arms ...branch) {
	for i, arm := range arms {
		switch {
		case i == 0 && arm.condition == "":
			arm.body()
			return
		case i == 0:
			p.Line("if %s then", arm.condition)
		case arm.condition == "":
			p.Line("else")
		default:
			p.Line("elsif %s then", arm.condition)
		}
		p.Indent(arm.body)
	}
	p.Line("end if;")
}

func (p *printer) onEdge(arms ...branch) branch {
	return branch{"rising_edge(" + p.module.Clock.Name + ")", func() { p.branches(arms...) }}
}

func (p *printer) process(stem string, process *hdltext.Process) {
	m := p.core // a part's clock and reset have the same names
	width := hdltext.LongestName(process.Registers)
	reset := branch{p.condition(netlist.InvertIf(m.ResetLow, m.Reset.All())), func() {
		for _, r := range process.Registers {
			p.Line("%-*s <= %s;", width, r.Name, p.assigned(r, netlist.Const{Value: r.Initial, Bits: r.Bits}))
		}
	}}
	load := branch{process.Enable, func() {
		for _, r := range process.Registers {
			p.load(r, width)
		}
	}}
	sensitivity, arms := m.Clock.Name, []branch{p.onEdge(load)}
	switch {
	case process.Resets && m.ResetAsync:
		sensitivity, arms = sensitivity+", "+m.Reset.Name, []branch{reset, p.onEdge(load)}
	case process.Resets:
		arms = []branch{p.onEdge(reset, load)}
	}
	p.labelled(stem, sensitivity, arms...)
}

// labelled prints a process.
func (p *printer) labelled(stem, sensitivity string, arms ...branch) {
	label := p.labels.claim(stem)
	p.Line("%s : process (%s)\nbegin", label, sensitivity)
	p.Indent(func() { p.branches(arms...) })
	p.Line("end process %s;", label)
}

// load assigns a register. VHDL-93 has no when-else inside a process.
func (p *printer) load(r *netlist.Signal, width int) {
	e, comment := r.Value, r.Comment
	if _, chooses := e.(netlist.Mux); chooses && comment != "" {
		p.Comment(comment)
		comment = ""
	}
	var arms []branch
	arm := func(when string, e netlist.Expr) {
		arms = append(arms, branch{when, func() {
			p.Noted(fmt.Sprintf("%-*s <= %s;", width, r.Name, p.assigned(r, e)), comment)
		}})
	}
	for mux, ok := e.(netlist.Mux); ok; mux, ok = e.(netlist.Mux) {
		arm(p.condition(mux.If), mux.Then)
		e, width = mux.Else, 0
	}
	arm("", e)
	p.branches(arms...)
}

func (p *printer) outputs() {
	p.Blank()
	if p.module == p.core {
		p.Title("Outputs")
	}
	for _, port := range hdltext.WithRole(p.module.Ports, netlist.Output) {
		fields, ok := port.Value.(netlist.Concat)
		if !ok {
			p.Line("%s <= %s;", port.Name, p.choice(port, port.Value))
			continue
		}
		end := port.Bits
		for _, field := range fields {
			p.Line("%s <= %s;", selected(port.All().Part(end-field.Width(), end)), p.assigned(port, field))
			end -= field.Width()
		}
	}
}
