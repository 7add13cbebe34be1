package rtl

import (
	"math/big"

	"github.com/fbhdl/fbhdl/internal/datapath"
	"github.com/fbhdl/fbhdl/internal/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// port is one AXI4-Stream interface. ready is nil without backpressure.
type port struct {
	data, valid, ready *netlist.Signal
	sidebands          []*netlist.Signal
}

func sidebandsOf(h ir.Hardware) []datapath.Sideband {
	var sidebands []datapath.Sideband
	if h.TLast {
		sidebands = append(sidebands, datapath.Sideband{Name: "last", Bits: 1})
	}
	if h.UserBits > 0 {
		sidebands = append(sidebands, datapath.Sideband{Name: "user", Bits: h.UserBits})
	}
	return sidebands
}

func newPort(m *netlist.Module, prefix string, bus Bus, h ir.Hardware, forward, backward netlist.Role) port {
	p := port{data: m.Port(prefix+"_tdata", forward, bus.Bits()), valid: m.Port(prefix+"_tvalid", forward, 0)}
	if h.Backpressure {
		p.ready = m.Port(prefix+"_tready", backward, 0)
	}
	for _, s := range sidebandsOf(h) {
		if s.Name == "last" {
			s.Bits = 0
		}
		p.sidebands = append(p.sidebands, m.Port(prefix+"_t"+s.Name, forward, s.Bits))
	}
	return p
}

// words returns the port's fields and then its sidebands.
func (p port) words(bus Bus) []netlist.Slice {
	var words []netlist.Slice
	for _, f := range bus {
		words = append(words, p.data.All().Part(f.Offset, f.Offset+f.Bits))
	}
	for _, s := range p.sidebands {
		words = append(words, s.All())
	}
	return words
}

// drive connects the port to its fields and then its sidebands.
func (p port) drive(bus Bus, words []netlist.Expr) {
	var fields []netlist.Expr
	for i := len(bus) - 1; i >= 0; i-- {
		fields = append(fields, words[i])
	}
	p.data.Value = netlist.Concat(fields)
	for i, s := range p.sidebands {
		s.Value = words[len(bus)+i]
	}
}

// handshake builds the valid bits of a pipeline that stalls as one. It returns
// the pipeline's flow and its input words.
func handshake(m *netlist.Module, in, out port, words []netlist.Slice, names []string, latency int) (flow, []netlist.Slice) {
	section := m.Section("Handshake")
	valid := m.Register(section, "valid", latency)
	valid.Initial, valid.Comment = new(big.Int), "bit i: stage i+1 holds a block"
	out.valid.Value = valid.All().Bit(latency - 1)
	var offered netlist.Expr = in.valid.All()
	if in.ready != nil {
		advance := m.Wire(section, "advance", netlist.AnyOf(netlist.Invert(out.valid.Value), out.ready.All()))
		advance.Comment = "every stage moves on"
		valid.Enable = advance.All()
		offered, words = skid(m, in, advance.All(), words, names)
	}
	valid.Value = netlist.Join(valid.All().Part(0, latency-1), offered)
	return flow{valid.Enable, func(stage int) netlist.Expr {
		if stage == 0 {
			return offered
		}
		return valid.All().Bit(stage - 1)
	}}, words
}

// skid drives tready from a register. The beat that is accepted in the clock in
// which a stall begins waits in a spare register.
func skid(m *netlist.Module, in port, advance netlist.Expr, words []netlist.Slice, names []string) (netlist.Expr, []netlist.Slice) {
	section := m.Sections[len(m.Sections)-1]
	empty := m.Register(section, "skid_empty", 1)
	offered := m.Wire(section, "offered", netlist.AnyOf(in.valid.All(), netlist.Invert(empty.All())))
	offered.Comment = "a block waits at the input or in the skid buffer"
	empty.Value, empty.Initial = netlist.AnyOf(advance, netlist.Invert(offered.All())), big.NewInt(1)
	in.ready.Value = empty.All()

	section = m.Section("Skid buffer: holds the beat that arrives as a stall begins")
	chosen := make([]netlist.Slice, len(words))
	for i, w := range words {
		spare := m.Register(section, names[i]+"_skid", w.Bits)
		spare.Value, spare.Enable = w, empty.All()
		chosen[i] = m.Wire(section, names[i]+"_next", netlist.Mux{If: empty.All(), Then: w, Else: spare.All()}).All()
	}
	return offered.All(), chosen
}
