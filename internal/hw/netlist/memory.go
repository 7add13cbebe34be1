package netlist

import "math/big"

// Memory is an array with one write port, or a table of constants. Words that
// were never written are X.
type Memory struct {
	Name        string
	Words, Bits int
	// Contents makes it a table; words past its end are zero.
	Contents []*big.Int
	// On a clock edge with Enable set, Data goes to Address.
	Enable, Address, Data Expr
	// Collision is what the circuit relies on, if it is not a table.
	Collision Collision
	// Notes, if a table has them, say what each word does.
	Notes   []string
	Comment string
}

// Collision is what a read gives in the clock of a write to its address.
type Collision string

const (
	// AnyWord promises that such a read is never used, which spares block RAM a bypass.
	AnyWord Collision = "undefined"
	// NewWord is the word that is written.
	NewWord Collision = "new_data"
)

// Note returns what a word of a table does, or nothing.
func (m *Memory) Note(address int) string {
	if address < len(m.Notes) {
		return m.Notes[address]
	}
	return ""
}

// Read is a word of a memory, before this clock's write. It may only be a
// signal's whole value. The tools infer block RAM if that signal is a register
// without a reset, as it must be for a table, or if the address is a register.
// The address has AddressBits bits, and is always below Words.
type Read struct {
	Memory  *Memory
	Address Expr
}

func (e Read) Width() int       { return e.Memory.Bits }
func (e Read) operands() []Expr { return []Expr{e.Address} }

// AddressBits returns the width of the memory's addresses.
func (m *Memory) AddressBits() int { return big.NewInt(int64(m.Words - 1)).BitLen() }

// Memory adds a memory of at least two words to a section. The caller sets its
// contents or its write port.
func (m *Module) Memory(s *Section, name string, words, bits int) *Memory {
	memory := &Memory{Name: m.claim(name), Words: max(words, 2), Bits: bits}
	s.Memories = append(s.Memories, memory)
	return memory
}

// Memories returns every section's memories.
func (m *Module) Memories() []*Memory {
	var all []*Memory
	for _, section := range m.Sections {
		all = append(all, section.Memories...)
	}
	return all
}

// MemoryBits counts the bits of the memories and tables, those of the instances too.
func (m *Module) MemoryBits() int {
	bits := 0
	for _, memory := range m.Memories() {
		bits += memory.Words * memory.Bits
	}
	for _, i := range m.Instances() {
		bits += i.Of.MemoryBits()
	}
	return bits
}
