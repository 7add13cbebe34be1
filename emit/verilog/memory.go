package verilog

import (
	"fmt"
	"strings"

	"github.com/fbhdl/fbhdl/internal/hw/hdltext"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// declareMemory leaves a table out: each register that reads it is a case.
func (p *printer) declareMemory(m *netlist.Memory) {
	if m.Contents != nil {
		return
	}
	var attributes []string
	if m.Collision == netlist.AnyWord {
		attributes = append(attributes, "no_rw_check") // older versions of Yosys know only this form
	}
	for _, a := range hdltext.RAMAttributes[m.Collision] {
		attributes = append(attributes, fmt.Sprintf("%s = %q", a.Name, a.Value))
	}
	if attributes != nil {
		p.Line("(* %s *)", strings.Join(attributes, ", "))
	}
	p.Noted(fmt.Sprintf("reg  %-6s %s [0:%d];", fmt.Sprintf("[%d:0]", m.Bits-1), m.Name, m.Words-1), m.Comment)
}

func (p *printer) writePort(m *netlist.Memory) {
	if m.Contents != nil {
		return
	}
	p.Blank()
	p.Line("always @(posedge %s) begin", p.module.Clock.Name)
	p.Indent(func() {
		write := fmt.Sprintf("%s[%s] <= %s;", m.Name, index(m.Address), value(m.Data))
		if m.Enable != nil {
			write = "if (" + value(m.Enable) + ") " + write
		}
		p.Line("%s", write)
	})
	p.Line("end")
}

// index keeps arithmetic at its own width, which an index would otherwise lose.
func index(address netlist.Expr) string {
	switch address.(type) {
	case netlist.Slice, netlist.Concat, netlist.Const:
		return value(address)
	}
	return "{" + value(address) + "}"
}

func (p *printer) lookUp(r *netlist.Signal, read netlist.Read) {
	table := read.Memory
	p.Noted("case ("+index(read.Address)+")", table.Comment)
	p.Indent(func() {
		for address, word := range table.Contents {
			p.Noted(fmt.Sprintf("%d'd%d: %s <= %s;", read.Address.Width(), address, r.Name, value(netlist.Const{Value: word, Bits: r.Bits})), table.Note(address))
		}
		p.Line("default: %s <= %s;", r.Name, value(netlist.Number(0, r.Bits)))
	})
	p.Line("endcase")
}
