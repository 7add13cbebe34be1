package kit

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"strings"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// A Sequence is numbers from 0 to Below-1 that repeat: addresses, or a table's rows.
type Sequence struct {
	Values []int
	Below  int
}

// ShortTable is the most words that a table can have, and take a LUT for each bit.
const ShortTable = 64

// Period returns the shortest start of a list that repeats along it.
func Period(values []int) []int {
	for length := 1; length < len(values); length++ {
		if len(values)%length == 0 && slices.Equal(values[length:], values[:len(values)-length]) {
			return values[:length]
		}
	}
	return values
}

// Computable reports whether a sequence needs no long table.
func (s Sequence) Computable() bool {
	s.Values = Period(s.Values)
	return len(s.Values) <= ShortTable || s.isAffine() || s.loops() != nil || s.ramps() != nil
}

// isAffine reports whether each bit is the exclusive OR of some bits of the position.
func (s Sequence) isAffine() bool {
	for at, value := range s.Values[1:] {
		lowest := (at + 1) & -(at + 1)
		if value != s.Values[at+1-lowest]^s.Values[lowest]^s.Values[0] {
			return false
		}
	}
	return bits.OnesCount(uint(len(s.Values))) == 1
}

// Sequences gives, from the tick after each step, the next number of each sequence.
// They have one length. Each is computed if it has a pattern, and else looked up.
func (c Circuit) Sequences(name string, step netlist.Expr, all ...Sequence) []netlist.Slice {
	if len(all) == 0 {
		return nil
	}
	values, all := make([]netlist.Slice, len(all)), slices.Clone(all)
	c.part(name, "sequence", by(len(all[0].Values), len(all)), func(p *part) {
		p.describe("Gives numbers that repeat every %d steps. They follow an enabled clock after each step.", len(all[0].Values))
		p.follow(c)
		step := p.Input("step", step)
		inside := make([]netlist.Expr, len(all))
		var counted, listed []int // those that the position gives; and of them, those that a table does
		count := 1
		for i := range all {
			all[i].Values = Period(all[i].Values)
			s, label := all[i], fmt.Sprint("number", i)
			long := len(s.Values) > ShortTable && !s.isAffine()
			if loops := s.loops(); long && loops != nil {
				inside[i] = p.nestedLoops(label, s, loops, step)
			} else if ramps := s.ramps(); long && ramps != nil {
				inside[i] = p.rampsOf(label, s, ramps, step)
			} else {
				for shorter := count; count%len(s.Values) != 0; count += shorter {
				}
				counted = append(counted, i)
			}
		}
		position := p.Counter("position", count, step).Value
		for _, i := range counted {
			if s := all[i]; len(s.Values) == 1 {
				inside[i] = netlist.Number(s.Values[0], engine.IndexBits(s.Below))
			} else if s.isAffine() {
				inside[i] = p.Data(fmt.Sprint("held", i), s.affine(position.(netlist.Slice)))
			} else {
				listed = append(listed, i)
			}
		}
		var columns []Field
		for _, i := range listed {
			column := Field{Bits: engine.IndexBits(all[i].Below)}
			for at := range count {
				column.Values = append(column.Values, int64(all[i].Values[at%len(all[i].Values)]))
			}
			columns = append(columns, column)
		}
		for j, word := range p.FieldROM("listed", position, columns...) {
			inside[listed[j]] = word
		}
		for i, value := range inside {
			suffix := ""
			if len(all) > 1 {
				suffix = fmt.Sprint(i)
			}
			values[i] = p.Output("value"+suffix, name+suffix, value)
		}
	})
	return values
}

// OfPosition returns the number at the place that a counter gives, if a few gates find it, and else nil.
func (s Sequence) OfPosition(position netlist.Expr) netlist.Expr {
	if counted, ok := position.(netlist.Slice); ok && s.isAffine() {
		return s.affine(counted)
	}
	return nil
}

func (s Sequence) affine(position netlist.Slice) netlist.Expr {
	var word []netlist.Expr
	for bit := engine.IndexBits(s.Below) - 1; bit >= 0; bit-- {
		var sum netlist.Expr
		for i := 0; 1<<i < len(s.Values); i++ {
			if (s.Values[1<<i]^s.Values[0])>>bit&1 == 0 {
				continue
			} else if sum == nil {
				sum = position.Bit(i)
			} else {
				sum = Xor(sum, position.Bit(i))
			}
		}
		word = append(word, netlist.InvertIf(s.Values[0]>>bit&1 == 1, Or(sum)))
	}
	return netlist.Join(word...)
}

// A Field is some bits of a table's words. Negative values wrap.
type Field struct {
	Values []int64
	Bits   int
}

// FieldROM is a ROM whose words are some fields of one length, the first lowest.
func (c Circuit) FieldROM(name string, address netlist.Expr, columns ...Field) (fields []netlist.Slice) {
	if len(columns) == 0 {
		return nil
	}
	words, width := make([]*big.Int, len(columns[0].Values)), 0
	var notes, widths []string
	for at := range words {
		words[at], width = new(big.Int), 0
		var values []string
		for _, column := range columns {
			values = append(values, fmt.Sprint(column.Values[at]))
			field := new(big.Int).SetUint64(uint64(column.Values[at]) & (1<<column.Bits - 1))
			words[at].Or(words[at], field.Lsh(field, uint(width)))
			width += column.Bits
		}
		notes = append(notes, strings.Join(values, ", "))
	}
	for _, column := range columns {
		widths = append(widths, fmt.Sprint(column.Bits))
	}
	legend := "A word's comment gives its fields in decimal, the lowest first. Their bits: " + strings.Join(widths, ", ") + "."
	word := c.NotedROM(name, []string{legend}, words, notes, width, address)
	for _, column := range columns {
		fields, word = append(fields, word.Part(0, column.Bits)), word.Part(column.Bits, word.Bits)
	}
	return fields
}
