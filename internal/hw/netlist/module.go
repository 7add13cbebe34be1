// Package netlist is a single-clock circuit that both HDLs can state
// word for word. It knows nothing of filter banks.
package netlist

import (
	"fmt"
	"math/big"
	"strings"
)

// Role says what drives a signal.
type Role int

// The roles of a signal.
const (
	Input Role = iota
	Output
	Wire
	Register
	ToPart   // an instance's input, which nothing else reads
	FromPart // an instance's output
)

// Signal is a named vector of bits, or one scalar bit.
type Signal struct {
	Name   string
	Role   Role
	Bits   int
	Scalar bool
	// Value drives an output, a wire or a part, and is a register's next value.
	Value Expr
	// Enable, if set, is the bit that lets a register change.
	Enable Expr
	// Initial, if set, is what reset gives a register.
	Initial *big.Int
	Comment string
}

// Section is a titled run of logic, printed together.
type Section struct {
	Title     string
	Signals   []*Signal
	Memories  []*Memory
	Instances []*Instance
}

// Module is a whole core, or a part of one. A part has a Clock and a Reset only
// if it uses them.
type Module struct {
	Name       string
	Header     []string
	Ports      []*Signal
	Sections   []*Section
	Clock      *Signal
	Reset      *Signal
	ResetLow   bool
	ResetAsync bool

	names                   map[string]bool
	namePrefix, titlePrefix string
	outerNames, outerTitles string
	core                    *Module              // nil in the core itself
	parts                   map[string][]*Module // by the name that they asked for
}

// Scope sets what the names and titles from here on start with.
func (m *Module) Scope(names, titles string) {
	m.namePrefix, m.titlePrefix = m.outerNames+names, m.outerTitles+titles
}

// Within builds something inside the present scope and one more, whatever scopes it sets.
func (m *Module) Within(names, titles string, build func()) {
	before := [...]string{m.namePrefix, m.titlePrefix, m.outerNames, m.outerTitles}
	m.outerNames, m.outerTitles = m.namePrefix+names, m.titlePrefix+titles
	m.Scope("", "")
	build()
	m.namePrefix, m.titlePrefix, m.outerNames, m.outerTitles = before[0], before[1], before[2], before[3]
}

// Unscoped returns a signal's name as it would be asked for in the present scope.
func (m *Module) Unscoped(s *Signal) string { return strings.TrimPrefix(s.Name, m.namePrefix) }

// Port adds a port. A width of 0 makes it a scalar.
func (m *Module) Port(name string, role Role, bits int) *Signal {
	port := &Signal{Name: m.claim(name), Role: role, Bits: max(bits, 1), Scalar: bits == 0}
	m.Ports = append(m.Ports, port)
	return port
}

// Section starts a new run of logic.
func (m *Module) Section(title string) *Section {
	section := &Section{Title: m.titlePrefix + title}
	m.Sections = append(m.Sections, section)
	return section
}

// Wire adds a combinational signal to a section.
func (m *Module) Wire(s *Section, name string, value Expr) *Signal {
	wire := m.add(s, name, Wire, value.Width())
	wire.Value = value
	return wire
}

// Register adds a register to a section. The caller sets its Value.
func (m *Module) Register(s *Section, name string, bits int) *Signal {
	return m.add(s, name, Register, bits)
}

func (m *Module) add(s *Section, name string, role Role, bits int) *Signal {
	signal := &Signal{Name: m.claim(name), Role: role, Bits: bits, Scalar: bits == 1}
	s.Signals = append(s.Signals, signal)
	return signal
}

func (m *Module) claim(wanted string) string { return m.claimUnscoped(m.namePrefix + wanted) }

// claimUnscoped returns a free name near the wanted one. VHDL ignores case.
func (m *Module) claimUnscoped(wanted string) string {
	if m.names == nil {
		m.names = map[string]bool{strings.ToLower(m.Name): true}
	}
	name := wanted
	for n := 2; m.names[strings.ToLower(name)]; n++ {
		name = fmt.Sprintf("%s_%d", wanted, n)
	}
	m.names[strings.ToLower(name)] = true
	return name
}

// Signals returns the ports and then every section's signals.
func (m *Module) Signals() []*Signal {
	all := append([]*Signal(nil), m.Ports...)
	for _, section := range m.Sections {
		all = append(all, section.Signals...)
	}
	return all
}

// RegisterBits counts the flip-flops, those of the instances too.
func (m *Module) RegisterBits() int {
	bits := 0
	for _, s := range m.Signals() {
		if s.Role == Register {
			bits += s.Bits
		}
	}
	for _, i := range m.Instances() {
		bits += i.Of.RegisterBits()
	}
	return bits
}
