// Package kit is what engines are built from. A Circuit writes logic in line, and
// adds parts: counters, memories, queues and gearboxes, each a module of its own
// in the core's file.
//
// A method's name argument names the wire that it returns. Its when arguments are
// bits that must all be set, beside the circuit's tick, for anything to change.
package kit

import "github.com/fbhdl/fbhdl/internal/hw/netlist"

// A Circuit is a section whose registers all move on one tick.
type Circuit struct {
	Module  *netlist.Module
	Section *netlist.Section
	Tick    netlist.Expr // nil for every clock
}

// New returns a circuit in a new section of a module.
func New(m *netlist.Module, title string, tick netlist.Expr) Circuit {
	return Circuit{m, m.Section(title), tick}
}

// Titled returns the circuit in a new section.
func (c Circuit) Titled(title string) Circuit { return New(c.Module, title, c.Tick) }

// StalledBy returns a circuit that also stops while something after it is busy.
func (c Circuit) StalledBy(busy netlist.Expr) Circuit {
	c.Tick = And(c.Tick, Not(busy))
	return c
}

// Enable returns the AND of the tick and some bits, or nil if it is always set.
func (c Circuit) Enable(when ...netlist.Expr) netlist.Expr {
	if bit := And(append([]netlist.Expr{c.Tick}, when...)...); !Never(Not(bit)) {
		return bit
	}
	return nil
}

// Wire names a value.
func (c Circuit) Wire(name string, value netlist.Expr) netlist.Slice {
	return c.Module.Wire(c.Section, name, value).All()
}

// Named returns a value as bits of a signal, which is a new wire if need be.
func (c Circuit) Named(name string, value netlist.Expr) netlist.Slice {
	if s, ok := value.(netlist.Slice); ok {
		return s
	}
	return c.Wire(name, value)
}

// Later returns a wire for a bit that Settle drives further on, or No if it can
// never be set.
func (c Circuit) Later(name string, possible bool) netlist.Expr {
	if !possible {
		return No
	}
	return c.Wire(name, No)
}

// Settle gives a wire its value. It leaves a literal as it is.
func Settle(wire, value netlist.Expr) {
	if w, ok := wire.(netlist.Slice); ok {
		w.Signal.Value = value
	}
}

// Register returns a register without a reset. The caller sets its Value.
func (c Circuit) Register(name string, bits int, when ...netlist.Expr) *netlist.Signal {
	r := c.Module.Register(c.Section, name, bits)
	r.Enable = c.Enable(when...)
	return r
}

// Data returns a value a tick later, from a register without a reset.
func (c Circuit) Data(name string, value netlist.Expr, when ...netlist.Expr) netlist.Slice {
	r := c.Register(name, value.Width(), when...)
	r.Value = value
	return r.All()
}

// State returns a register with a reset. The caller sets its Value.
func (c Circuit) State(name string, bits, initial int, when ...netlist.Expr) *netlist.Signal {
	r := c.Register(name, bits, when...)
	r.Initial = netlist.Number(initial, bits).Value
	return r
}

// Flag returns a bit a tick later, cleared by reset.
func (c Circuit) Flag(name string, value netlist.Expr) netlist.Slice {
	r := c.State(name, 1, 0)
	r.Value = value
	return r.All()
}

// Noted puts a comment beside a wire or register, and returns it.
func Noted(s netlist.Slice, comment string) netlist.Slice {
	s.Signal.Comment = comment
	return s
}

// A Beat is a word that counts when Valid is set.
type Beat struct {
	Valid netlist.Expr
	Word  netlist.Slice
}
