package rtl

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// port is one AXI4-Stream interface. ready is nil without backpressure.
type port struct {
	bus                Bus
	data, valid, ready *netlist.Signal
	sidebands          []engine.Sideband
}

// A shape is what a port carries in one beat.
type shape struct {
	formats []ir.Format
	bands   []band
}

// A band is a sideband's name and width, which is 0 for a scalar.
type band struct {
	name string
	bits int
}

func bandsOf(h ir.Hardware) (bands []band) {
	if h.TLast {
		bands = append(bands, band{engine.Last, 0})
	}
	if h.UserBits > 0 {
		bands = append(bands, band{engine.User, h.UserBits})
	}
	if h.Streams > 1 {
		bands = append(bands, band{engine.ID, h.IDBits()})
	}
	return bands
}

func newPort(m *netlist.Module, prefix string, s shape, backpressure bool, forward, backward netlist.Role) port {
	p := port{bus: newBus(s.formats)}
	p.data, p.valid = m.Port(prefix+"_tdata", forward, p.bus.Bits()), m.Port(prefix+"_tvalid", forward, 0)
	if backpressure {
		p.ready = m.Port(prefix+"_tready", backward, 0)
	}
	for _, b := range s.bands {
		p.sidebands = append(p.sidebands, engine.Sideband{Name: b.name, Bits: m.Port(portName(prefix, b.name), forward, b.bits).All()})
	}
	return p
}

// feed returns a job whose beats come from the port, at no more than the rate.
// If the engine may be busy, the caller drives the wire that says that it is not.
func (p port) feed(m *netlist.Module, out port, h ir.Hardware, mayBeBusy bool) (job engine.Job, free *netlist.Signal) {
	job = engine.Job{Hardware: h, Valid: p.valid.All(), Sidebands: append([]engine.Sideband(nil), p.sidebands...)}
	for _, f := range p.bus {
		job.Codes = append(job.Codes, p.data.All().Part(f.Offset, f.Offset+f.Bits))
	}
	if p.ready != nil {
		c := kit.New(m, "Handshake", nil)
		job.Advance = kit.Noted(c.Wire("advance", out.ready.All()), "everything moves on") // drive completes it
		c.Tick, job.Ready = job.Advance, out.ready.All()
		var due netlist.Expr
		if mayBeBusy {
			free = c.Wire("core_free", job.Advance).Signal
			due = free.All()
		}
		p.skid(c, &job, due)
	}
	return job, free
}

// drive connects the port to an engine's beats.
func (p port) drive(job engine.Job, result engine.Result) {
	var fields netlist.Concat
	for i := len(p.bus) - 1; i >= 0; i-- {
		fields = append(fields, netlist.Widen(result.Codes[i], p.bus[i].PaddedBits(), p.bus[i].Signed))
	}
	p.data.Value, p.valid.Value = fields, result.Valid
	if len(fields) == 1 {
		p.data.Value = fields[0]
	}
	for i, s := range p.sidebands {
		s.Bits.Signal.Value = result.Sidebands[i]
	}
	if advance, stalls := job.Advance.(netlist.Slice); stalls {
		advance.Signal.Value = cmp.Or(result.Advance, netlist.AnyOf(netlist.Invert(result.Valid), p.ready.All()))
	}
}

// skid drives tready from a register, and holds each beat until it is due. Reset
// itself gates tready: a register would still be high at the first edge of a
// synchronous reset.
func (p port) skid(c kit.Circuit, job *engine.Job, due netlist.Expr) {
	offered := kit.Noted(c.Wire("offered", kit.No), "a beat waits at the input or in the skid buffer")
	if clocks := job.Hardware.Rate.Clocks; clocks > 1 {
		due = netlist.AllOf(due, c.Pace("due", clocks, kit.And(offered, due)))
	}
	job.Valid = offered
	if due != nil {
		job.Valid = c.Wire("taken", kit.And(offered, due))
	}
	var fields []field
	for i := range job.Codes {
		fields = append(fields, field{fmt.Sprintf("field%d_next", i), &job.Codes[i]})
	}
	for i, s := range job.Sidebands {
		fields = append(fields, field{s.Name + "_next", &job.Sidebands[i].Bits})
	}
	valid, ready := throughSkid(c, "in_beat", p.valid.All(), fields, c.Enable(due), true)
	kit.Settle(offered, valid)
	p.ready.Value = kit.And(ready, netlist.InvertIf(!c.Module.ResetLow, c.Module.Reset.All()))
}

// rest puts a skid buffer before a driven port, so that advance comes from a
// register. An engine that gates its enables further then has the whole clock to do so.
func (p port) rest(m *netlist.Module, advance *netlist.Signal) {
	c := kit.New(m, "Skid buffer: holds the beat that leaves as a stall begins", nil)
	ports := []*netlist.Signal{p.data}
	for _, s := range p.sidebands {
		ports = append(ports, s.Bits.Signal)
	}
	var fields []field
	for _, port := range ports {
		name := "out_" + strings.TrimPrefix(port.Name, "m_axis_t")
		fields = append(fields, field{name, new(c.Wire(name+"_next", port.Value))})
	}
	p.valid.Value, advance.Value = throughSkid(c, "out_beat", p.valid.Value, fields, p.ready.All(), false)
	for i, port := range ports {
		port.Value = *fields[i].bits
	}
}

// A field is some bits of a beat, and their name once past a skid buffer.
type field struct {
	name string
	bits *netlist.Slice
}

// throughSkid moves each field to the far side of one skid buffer.
func throughSkid(c kit.Circuit, name string, valid netlist.Expr, fields []field, taken netlist.Expr, registered bool) (offered, ready netlist.Expr) {
	var parts []netlist.Expr
	for _, f := range slices.Backward(fields) {
		parts = append(parts, *f.bits)
	}
	out, ready := c.Skid(name, kit.Beat{Valid: valid, Word: c.Wire(name+"_fields", netlist.Join(parts...))}, taken, registered)
	low := 0
	for _, f := range fields {
		*f.bits = c.Wire(f.name, out.Word.Part(low, low+f.bits.Bits))
		low += f.bits.Bits
	}
	return out.Valid, ready
}
