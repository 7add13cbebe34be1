package sequencer

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// A table is a ROM whose rows are made of fields.
type table struct {
	rows   int
	fields []*field
	legend []string
	notes  []string // by row
}

// A field holds numbers, or choices that are numbered as they first appear. One
// with a single choice takes no bits.
type field struct {
	name, meaning string
	bits          int
	numbers       map[int]*big.Int // by row; zero elsewhere
	choices       []string
	wire          netlist.Slice
}

func (t *table) field(name, meaning string, bits int) *field {
	f := &field{name: name, meaning: meaning, bits: bits, numbers: map[int]*big.Int{}}
	t.fields = append(t.fields, f)
	return f
}

func (f *field) set(row, number int) { f.numbers[row] = netlist.Number(number, f.bits).Value }

func (f *field) choose(row int, choice string) {
	if !slices.Contains(f.choices, choice) {
		if f.choices = append(f.choices, choice); len(f.choices) > 1 {
			f.bits = engine.IndexBits(len(f.choices))
		}
	}
	f.set(row, slices.Index(f.choices, choice))
}

// is returns the bit that says that the row holds a choice. It is a
// literal if no row does, or all do.
func (f *field) is(choice string) netlist.Expr {
	switch i := slices.Index(f.choices, choice); {
	case i < 0:
		return kit.No
	case f.bits == 0:
		return kit.Yes
	default:
		return kit.Equals(f.wire, i)
	}
}

func (f *field) comment() string {
	if f.choices == nil {
		return f.meaning
	}
	numbered := make([]string, len(f.choices))
	for i, choice := range f.choices {
		numbered[i] = fmt.Sprintf("%d: %s", i, choice)
	}
	return strings.Join(numbered, "; ")
}

// lookUp adds the ROM, and a wire for each field.
func (t *table) lookUp(c kit.Circuit, name string, address netlist.Expr, when ...netlist.Expr) {
	contents, bits, legend := make([]*big.Int, t.rows), 0, slices.Clone(t.legend)
	for row := range contents {
		contents[row] = new(big.Int)
	}
	for _, f := range t.fields {
		for row, number := range f.numbers {
			contents[row].Or(contents[row], new(big.Int).Lsh(number, uint(bits)))
		}
		if f.bits > 0 {
			legend = append(legend, fmt.Sprintf("  %-7s %-6s  %s", fmt.Sprintf("[%d:%d]", bits+f.bits-1, bits), f.name, f.comment()))
		}
		bits += f.bits
	}
	row, low := c.NotedROM(name+"_row", legend, contents, t.notes, bits, address, when...), 0
	for _, f := range t.fields {
		if f.bits > 0 {
			f.wire = kit.Noted(c.Wire(name+"_"+f.name, row.Part(low, low+f.bits)), f.comment())
			low += f.bits
		}
	}
}
