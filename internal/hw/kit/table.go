package kit

import (
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// A Column is one bit of each row of a table: 0, 1, or Either where it does not matter.
type Column []int8

// Either is a bit that may be anything.
const Either = -1

// gatesPerIndexBit is what a column may cost as logic, before it goes in a ROM.
const gatesPerIndexBit = 2

// Table returns the bits of a row a tick later, which hold until the next look-up.
// A regular column, such as a bit of the row's number, is a few gates, however long
// the table is. Only the others lie in a ROM. Columns that are constant are literals.
func (c Circuit) Table(name string, columns []Column, row netlist.Expr, when ...netlist.Expr) []netlist.Expr {
	bits := row.Width()
	diagrams := []*diagram{newDiagram(bits, true), newDiagram(bits, false)}
	var gates []*gate
	var stored []Column
	results, gateOf, storedAt := make([]netlist.Expr, len(columns)), map[int]int{}, map[int]int{}
	for i, column := range columns {
		switch g := cheapest(diagrams, column, gatesPerIndexBit*bits); {
		case g == nil:
			if storedAt[i] = slices.IndexFunc(stored, func(s Column) bool { return slices.Equal(s, column) }); storedAt[i] < 0 {
				storedAt[i], stored = len(stored), append(stored, column)
			}
		case g.low == nil:
			results[i] = g.value
		default:
			if gateOf[i] = slices.Index(gates, g); gateOf[i] < 0 {
				gateOf[i], gates = len(gates), append(gates, g)
			}
		}
	}
	if len(gates)+len(stored) == 0 {
		return results
	}
	var word netlist.Slice
	c.part(name, "table", by(len(columns[0]), len(gates)+len(stored)), func(p *part) {
		p.describe("A table of %d rows. word follows a clock after enable: %d bits from gates, and above them %d from a ROM.", len(columns[0]), len(gates), len(stored))
		p.Tick = p.Input("enable", And(c.Enable(when...)))
		row := p.Input("row", row)
		var logic, parts []netlist.Expr
		for _, g := range slices.Backward(gates) {
			logic = append(logic, g.build(p.Circuit, row))
		}
		if len(stored) > 0 {
			parts = append(parts, p.ROM("stored", wordsOf(stored), len(stored), row))
		}
		if len(logic) > 0 {
			parts = append(parts, p.Data("decoded", netlist.Join(logic...)))
		}
		word = p.Output("word", name, netlist.Join(parts...))
	})
	for i := range columns {
		if at, ok := gateOf[i]; ok {
			results[i] = word.Bit(at)
		} else if at, ok := storedAt[i]; ok {
			results[i] = word.Bit(len(gates) + at)
		}
	}
	return results
}

func wordsOf(columns []Column) (words []*big.Int) {
	for row := range columns[0] {
		word := new(big.Int)
		for i, column := range columns {
			word.SetBit(word, i, uint(max(column[row], 0)))
		}
		words = append(words, word)
	}
	return words
}

// A gate chooses between two others by one bit of the row's number. A literal has neither.
type gate struct {
	bit       int
	low, high *gate
	value     netlist.Expr // once it is built
}

var zeroGate, oneGate = &gate{value: No}, &gate{value: Yes}

func (g *gate) build(c Circuit, row netlist.Slice) netlist.Expr {
	if g.value == nil {
		bit, low, high := row.Bit(g.bit), g.low.build(c, row), g.high.build(c, row)
		if g.value = Or(And(bit, high), And(Not(bit), low)); !g.isWire() {
			g.value = c.Wire("gate", g.value)
		}
	}
	return g.value
}

func (g *gate) isWire() bool { return g.low.low == nil && g.high.low == nil }

// A diagram is a binary decision diagram that several columns share. It decides on
// the lowest bit first, or on the highest.
type diagram struct {
	bits        int
	lowestFirst bool
	// known has, for each number of bits decided, the functions of the other bits.
	known  [][]function
	budget int
}

type function struct {
	values Column
	gate   *gate
}

func newDiagram(bits int, lowestFirst bool) *diagram {
	d := &diagram{bits: bits, lowestFirst: lowestFirst}
	for depth := range bits + 1 {
		rows := 1 << (bits - depth)
		d.known = append(d.known, []function{{make(Column, rows), zeroGate}, {slices.Repeat(Column{1}, rows), oneGate}})
	}
	return d
}

// cheapest adds a column to the diagram in which it takes the fewest new gates. It
// returns nil if that is more than a budget.
func cheapest(diagrams []*diagram, column Column, budget int) (best *gate) {
	column = append(slices.Clone(column), slices.Repeat(Column{Either}, 1<<diagrams[0].bits-len(column))...)
	var chosen, grown *diagram
	for _, d := range diagrams {
		trial := &diagram{d.bits, d.lowestFirst, slices.Clone(d.known), budget}
		if f, ok := trial.find(column, 0); ok && (grown == nil || trial.budget > grown.budget) {
			best, chosen, grown = f.gate, d, trial
		}
	}
	if chosen != nil {
		*chosen = *grown
	}
	return best
}

func (d *diagram) find(column Column, depth int) (f function, ok bool) {
	for _, f := range d.known[depth] {
		if agree(f.values, column) {
			return f, true
		}
	}
	half, bit := len(column)/2, d.bits-1-depth
	at := func(i, side int) int { return side*half + i }
	if d.lowestFirst {
		bit, at = depth, func(i, side int) int { return 2*i + side }
	}
	sides := [2]Column{make(Column, half), make(Column, half)}
	for i := range half {
		sides[0][i], sides[1][i] = column[at(i, 0)], column[at(i, 1)]
	}
	if agree(sides[0], sides[1]) { // so this bit need not matter
		for i := range half {
			sides[0][i] = max(sides[0][i], sides[1][i])
		}
		sides[1] = sides[0]
	}
	var found [2]function
	f.values = make(Column, len(column))
	for side := range sides {
		if found[side], ok = d.find(sides[side], depth+1); !ok {
			return f, false
		}
		for i, value := range found[side].values {
			f.values[at(i, side)] = value
		}
	}
	if f.gate = found[0].gate; found[0].gate != found[1].gate {
		if f.gate = (&gate{bit: bit, low: found[0].gate, high: found[1].gate}); !f.gate.isWire() {
			d.budget--
		}
	}
	d.known[depth] = append(d.known[depth], f)
	return f, d.budget >= 0
}

func agree(a, b Column) bool {
	for i := range a {
		if a[i] != b[i] && a[i] != Either && b[i] != Either {
			return false
		}
	}
	return true
}
