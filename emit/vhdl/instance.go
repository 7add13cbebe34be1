package vhdl

import (
	"fmt"

	"github.com/fbhdl/fbhdl/internal/hw/hdltext"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// fitsPortMap reports whether a part's input needs no signal of its own. VHDL-93
// takes only a name, the conversion of one, or a literal.
func fitsPortMap(s *netlist.Signal) bool {
	switch s.Value.(type) {
	case netlist.Slice, netlist.Const:
		return s.Role == netlist.ToPart
	}
	return false
}

func (p *printer) instance(i *netlist.Instance) {
	p.Blank()
	for _, pin := range i.Pins {
		if s := pin.Signal; s.Role == netlist.ToPart && !fitsPortMap(s) {
			p.Line("%s <= %s;", s.Name, p.choice(s, s.Value))
		}
	}
	var pins []string
	for _, c := range hdltext.Connections(i, func(s *netlist.Signal) string {
		if fitsPortMap(s) {
			return p.assigned(s, s.Value)
		}
		return s.Name
	}) {
		pins = append(pins, c.Port+" => "+c.Actual)
	}
	p.Noted(fmt.Sprintf("%s : entity work.%s port map (", i.Name, i.Of.Name), i.Comment)
	p.Indent(func() { p.Line("%s", hdltext.Fill(pins)) })
	p.Line(");")
}
