package chain

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// columns is what a unit looks up. Its ROM has an entry for each row of the kernel's
// table if their order can be computed, and otherwise one for each tick.
type columns struct {
	entries   []int // the row in each
	addresses kit.Sequence
	entry     *word // if set, stands in for the addresses
	asked     []request
}

type request struct {
	kit.Field
	time int
	wire netlist.Slice
}

func newColumns(rows []int, tableRows int) *columns {
	c := &columns{entries: rows, addresses: kit.Sequence{Values: rows, Below: tableRows}}
	if tableRows > 0 && tableRows < len(rows) && c.addresses.Computable() {
		c.entries = slices.Repeat(rows[:1], tableRows) // so that rows which never come do not count
		for _, row := range rows {
			c.entries[row] = row
		}
		return c
	}
	c.addresses = kit.Sequence{Values: make([]int, len(rows)), Below: len(rows)}
	for tick := range rows {
		c.addresses.Values[tick] = tick
	}
	return c
}

// met turns columns by row into columns by entry.
func (c *columns) met(byRow [][]int64) [][]int64 {
	byEntry := make([][]int64, len(byRow))
	for i, column := range byRow {
		for _, row := range c.entries {
			byEntry[i] = append(byEntry[i], column[row])
		}
	}
	return byEntry
}

// column returns the bits that hold, at some time, the value of a beat's entry.
func (c *columns) column(w *clockwork, name string, values []int64, bits, time int) netlist.Expr {
	if slices.Min(values) == slices.Max(values) {
		return netlist.Number(int(values[0]), bits)
	}
	r := request{Field: kit.Field{Values: values, Bits: bits}, time: time}
	if i := slices.IndexFunc(c.asked, func(other request) bool { return other.time == time && sameColumn(other.Field, r.Field) }); i >= 0 {
		return c.asked[i].wire
	}
	r.wire = w.Wire(name, netlist.Number(0, bits))
	c.asked = append(c.asked, r)
	return r.wire
}

func sameColumn(a, b kit.Field) bool { return a.Bits == b.Bits && slices.Equal(a.Values, b.Values) }

// lookUp builds the ROM, once every column is known. A short one is read anew for each
// time that is asked for, which costs less than the registers to hold its words.
func (c *columns) lookUp(w *clockwork) {
	if len(c.asked) == 0 {
		return
	}
	if c.entry == nil {
		c.entry = &word{w.Sequences("entry", w.validAt(-lead), c.addresses)[0], 1 - lead}
	}
	slices.SortStableFunc(c.asked, func(a, b request) int { return cmp.Compare(a.time, b.time) })
	for asked := c.asked; len(asked) > 0; {
		time, count := asked[0].time, len(asked)
		if later := slices.IndexFunc(asked, func(r request) bool { return r.time > time }); later >= 0 && len(c.entries) <= kit.ShortTable {
			count = later
		}
		var distinct []kit.Field
		find := func(r request) int {
			return slices.IndexFunc(distinct, func(d kit.Field) bool { return sameColumn(d, r.Field) })
		}
		for _, r := range asked[:count] {
			if find(r) < 0 {
				distinct = append(distinct, r.Field)
			}
		}
		fields := c.read(w, time, distinct)
		for _, r := range asked[:count] {
			field := &fields[find(r)]
			if r.time > time && !field.Whole() {
				*field = w.Wire(w.Module.Unscoped(r.wire.Signal)+"_read", *field)
			}
			kit.Settle(r.wire, w.at(word{*field, time}, r.time))
		}
		asked = asked[count:]
	}
}

// foldedTicks is the latency of a table that is stored by halves.
const foldedTicks = 3

// read returns some fields at a time. If each is another one backwards, as a symmetric
// prototype's branches are, only the first half of the entries is stored.
func (c *columns) read(w *clockwork, time int, fields []kit.Field) []netlist.Slice {
	name, entries := fmt.Sprint("row_t", time), len(c.entries)
	var mirrors []int
	for _, field := range fields {
		field.Values = slices.Clone(field.Values)
		slices.Reverse(field.Values)
		mirrors = append(mirrors, slices.IndexFunc(fields, func(other kit.Field) bool { return sameColumn(other, field) }))
	}
	if entries <= kit.ShortTable || slices.Contains(mirrors, -1) || c.entry.time+foldedTicks > time {
		return w.FieldROM(name, w.at(*c.entry, time-1), fields...)
	}
	half, entry := (entries+1)/2, w.at(*c.entry, time-foldedTicks)
	fields = slices.Clone(fields)
	for i := range fields {
		fields[i].Values = fields[i].Values[:half]
	}
	early, low := w.Wire(name+"_early", w.below(name, entry, half)), entry.Part(0, indexBits(half))
	address := w.Data(name+"_address", kit.Choose(early, low, netlist.Binary{Op: netlist.Sub, A: netlist.Number(entries-1, low.Bits), B: low}))
	stored, forwards := w.FieldROM(name, address, fields...), w.delayed(name+"_early", early, foldedTicks-1)
	var values []netlist.Slice
	for i, mirror := range mirrors {
		values = append(values, w.Data(fmt.Sprintf("%s_field%d", name, i), kit.Choose(forwards, stored[i], stored[mirror])))
	}
	return values
}
