package vhdl

import (
	"fmt"

	"github.com/fbhdl/fbhdl/internal/hw/hdltext"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// declareAttributes declares, once each, those that the module's RAMs have.
func (p *printer) declareAttributes() {
	declared := map[string]bool{}
	for _, m := range p.module.Memories() {
		for _, a := range hdltext.RAMAttributes[m.Collision] {
			if !declared[a.Name] {
				p.Line("attribute %s : string;", a.Name)
			}
			declared[a.Name] = true
		}
	}
}

func (p *printer) declareMemory(m *netlist.Memory) {
	word, words := p.subtype(&netlist.Signal{Bits: m.Bits, Scalar: m.Bits == 1}), m.Words
	if m.Contents != nil {
		words = 1 << m.AddressBits()
	}
	p.Line("type %s_type is array (0 to %d) of %s;", m.Name, words-1, word)
	if m.Contents == nil {
		p.Noted(fmt.Sprintf("signal %s : %[1]s_type;", m.Name), m.Comment)
		for _, a := range hdltext.RAMAttributes[m.Collision] {
			p.Line("attribute %s of %s : signal is %q;", a.Name, m.Name, a.Value)
		}
		return
	}
	p.Noted(fmt.Sprintf("constant %s : %[1]s_type := (", m.Name), m.Comment)
	p.Indent(func() {
		for address, content := range m.Contents {
			p.Noted(fmt.Sprintf("%d => %s,", address, literal(netlist.Const{Value: content, Bits: m.Bits})), m.Note(address))
		}
		p.Line("others => %s", literal(netlist.Number(0, m.Bits)))
	})
	p.Line(");")
}

func (p *printer) writePort(m *netlist.Memory) {
	if m.Contents != nil {
		return
	}
	// A delay line writes on every clock, even the first, before a reset has defined its address.
	write := branch{body: func() { p.Line("%s(%s) <= %s;", m.Name, p.idleIndex(m.Address), p.value(m.Data, plain)) }}
	if m.Enable != nil {
		write.condition = p.condition(m.Enable)
	}
	p.Blank()
	p.labelled("write_"+m.Name, p.module.Clock.Name, p.onEdge(write))
}

// idleIndex prints bits as an integer that may be undefined while nothing uses what it picks.
func (p *printer) idleIndex(e netlist.Expr) string {
	return "to_integer(to_01(" + p.number(e) + "))"
}

// number prints bits as an unsigned whose type shows without its context.
func (p *printer) number(e netlist.Expr) string {
	if e.Width() == 1 {
		return qualified("0 => "+p.value(e, unsigned), unsigned)
	}
	return p.value(e, unsigned)
}
