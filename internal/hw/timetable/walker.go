package timetable

import (
	"math/bits"
	"slices"
	"strconv"

	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// A walker goes through a port's rows. A row's fields and tags stand in the clock after due.
type walker struct {
	kit.Circuit
	*port
	due netlist.Expr
	row kit.Counter
	// passOf says, for each row, in which pass a block meets it.
	passOf  []int
	frames  *frames
	start   netlist.Expr
	pass    netlist.Expr
	tags    map[string]netlist.Slice
	columns []kit.Column
	fields  []*netlist.Signal
}

// walk starts a pass over a port's rows in each frame.
func (b *builder) walk(p *port, title string) *walker {
	f := b.frames
	w := newWalker(b.Titled(p.name+": "+title), p)
	w.frames = f
	w.start = w.Flag(p.name+"_start", kit.And(f.step, f.phase.At((p.origin-soonest)%f.length)))
	walking := w.State(p.name+"_walking", 1, 0)
	w.due = w.Wire(p.name+"_wanted", kit.Or(w.start, walking.All()))
	wanted := w.due
	if p.spacing > 1 {
		w.due = w.Wire(p.name+"_due", kit.And(wanted, w.Pace(p.name+"_rested", p.spacing, wanted)))
	}
	w.row = w.Counter(p.name+"_row", p.rows, w.due)
	walking.Value = kit.And(wanted, kit.Not(kit.And(w.due, w.row.Last)))
	for _, s := range b.stores {
		for _, t := range s.transfers {
			for _, a := range []access{t.write, t.read} {
				if a.port == p {
					w.passOf[a.row()] = a.pass()
				}
			}
		}
	}
	return w
}

// follow walks a port's rows with some beats.
func follow(c kit.Circuit, p *port, name string, valid netlist.Expr) *walker {
	w := newWalker(c, p)
	w.due, w.row = valid, c.Counter(name, p.rows, valid)
	return w
}

func newWalker(c kit.Circuit, p *port) *walker {
	w := &walker{Circuit: c, port: p, tags: map[string]netlist.Slice{}}
	w.passOf = w.blank()
	return w
}

// blank returns a field that does not matter in any row.
func (w *walker) blank() []int { return slices.Repeat([]int{kit.Either}, w.rows) }

// field adds a number for each row to the table, in at least some bits.
func (w *walker) field(name string, values []int, width int) netlist.Expr {
	most := max(slices.Max(values), 0)
	width = max(width, bits.Len(uint(most)), 1)
	if !slices.ContainsFunc(values, func(v int) bool { return v != most && v != kit.Either }) {
		return netlist.Number(most, width)
	}
	for bit := range width {
		column := make(kit.Column, len(values))
		for row, v := range values {
			if column[row] = kit.Either; v != kit.Either {
				column[row] = int8(v >> bit & 1)
			}
		}
		w.columns = append(w.columns, column)
	}
	wire := w.Wire(name, netlist.Number(0, width))
	w.fields = append(w.fields, wire.Signal)
	return wire
}

// finish builds the table, once it has all its fields.
func (w *walker) finish() {
	if len(w.fields) == 0 {
		return
	}
	bits := w.Table(w.name+"_fields", w.columns, w.row.Value, w.due)
	for _, f := range w.fields {
		slices.Reverse(bits[:f.Bits])
		f.Value, bits = netlist.Join(bits[:f.Bits]...), bits[f.Bits:]
	}
}

// tag returns one of the block that the row serves.
func (w *walker) tag(name string) netlist.Slice {
	if _, known := w.tags[name]; !known {
		if w.pass == nil {
			w.pass = w.field(w.name+"_pass", w.passOf, 0)
		}
		passes, from := make([]netlist.Slice, w.passes), w.frames.tag(name, w.frames.frameOf(w.port))
		for pass := range passes {
			from = handOn(w.Circuit, w.name+"_pass"+strconv.Itoa(pass)+"_", name, from, w.start)
			passes[pass] = from
		}
		w.tags[name] = pick(w.Circuit, w.name+"_"+name, w.pass, passes)
	}
	return w.tags[name]
}

// pick is Pick for a number that may be a literal.
func pick(c kit.Circuit, name string, number netlist.Expr, words []netlist.Slice) netlist.Slice {
	if literal, ok := number.(netlist.Const); ok {
		return words[literal.Value.Int64()]
	}
	return c.Pick(name, number.(netlist.Slice), words)
}
