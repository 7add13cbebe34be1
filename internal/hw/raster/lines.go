package raster

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// A level has a line buffer for each line of a stripe: a ring of runs, each of M words.
// Jobs use all of them at once. On the other side, a cursor passes word by word along one
// line after another. Each line is one of M stores; but where a job is one tick, the only
// line is spread over all of them, with a word of each run in each.

var oneBit = ir.Format{Bits: 1}

// wordsOf returns the addresses that some runs take.
func (p *Plan) wordsOf(runs int) int { return runs * powerOfTwoFrom(p.span) }

// lineOf returns the line that a store holds.
func (p *Plan) lineOf(store int) int { return store % p.span }

// storeAxis is what the words that the stores give in one tick lie along.
func (p *Plan) storeAxis() ir.Axis {
	if p.span == 1 {
		return ir.Rows
	}
	return ir.Columns
}

// A cursor is the place of the next word in a level's line buffers.
type cursor struct {
	// turn and endsRun have an entry for each line, and picks and address for each store in use.
	turn, endsRun, picks, address []netlist.Expr
}

// newCursor moves on with step, which includes any tick. A line's last run may be short,
// and so may a frame's last stripe.
func (p *Plan) newCursor(c kit.Circuit, l *level, runs []int, step, endsLine, endsFrame netlist.Expr) (k cursor) {
	c.Tick = nil
	index := c.State(l.name("word"), engine.IndexBits(p.m), 0, step)
	endsRun := c.Wire(l.name("ends_run"), kit.Or(endsLine, kit.Equals(index.All(), p.m-1)))
	index.Value = netlist.Mux{If: endsRun, Then: netlist.Number(0, index.Bits), Else: kit.Plus(index.All(), 1)}
	k.turn = []netlist.Expr{kit.Yes}
	if l.lines > 1 {
		turn := c.State(l.name("line"), l.lines, 1, step, endsLine)
		turn.Value = netlist.Join(turn.All().Part(0, l.lines-1), turn.All().Bit(l.lines-1))
		if l.endsMidStripe() {
			turn.Value = kit.Choose(endsFrame, netlist.Number(1, l.lines), turn.Value)
		}
		k.turn = word{turn.All(), oneBit}.exprs()
	}
	for line, turn := range k.turn {
		k.endsRun = append(k.endsRun, c.Wire(l.name(fmt.Sprintf("line%d_run_done", line)), kit.And(step, turn, endsRun)))
		run := c.Counter(l.name(fmt.Sprintf("line%d_cursor", line)), runs[line], k.endsRun[line]).Value
		if p.span > 1 {
			k.picks, k.address = append(k.picks, turn), append(k.address, netlist.Join(run, index.All()))
			continue
		}
		for store := range p.m {
			k.picks, k.address = append(k.picks, kit.Equals(index.All(), store)), append(k.address, run)
		}
	}
	return k
}

// endsMidStripe reports whether a frame may end before its last stripe is whole.
func (l *level) endsMidStripe() bool {
	height := l.size[ir.Columns]
	return height.most%l.lines != 0 || !height.fixed() && height.unit%l.lines != 0
}

// byStore returns a note for each store, which those of one line share.
func (s *scheduler) byStore(of func(line int) *note) (notes []*note) {
	for store := range s.m {
		if line := s.lineOf(store); line == store {
			notes = append(notes, of(line))
		} else {
			notes = append(notes, notes[line])
		}
	}
	return notes
}

// A tally counts what a buffer holds, or has room for, less one. So its sign says that there is none.
type tally struct{ netlist.Slice }

// newTally works on every clock: up and down include their ticks.
func newTally(c kit.Circuit, name string, most, initial int, up, down netlist.Expr) tally {
	c.Tick = nil
	return tally{c.UpDown(name, engine.IndexBits(most)+1, initial-1, up, down)}
}

func (t tally) some() netlist.Expr { return kit.Not(t.Bit(t.Bits - 1)) }

func (t tally) over(n int) netlist.Expr {
	return kit.And(t.some(), kit.AtLeast(t.Part(0, t.Bits-1), n))
}

// lineStores returns the stores of the line buffers, for the first level or for the others.
func (p *Plan) lineStores(c kit.Circuit, runs [][]int, finest bool) (stores []*store) {
	c.Tick = nil
	for store := range p.m {
		shelves, line := make([]shelf, len(p.levels)), p.lineOf(store)
		for i, l := range p.levels {
			if (i == 0) == finest && line < l.lines {
				shelves[i] = shelf{p.wordsOf(runs[i][line]), slices.Repeat(cuts{cutOf(l.sample, l.shift)}, p.codes())}
			}
		}
		name, comment := fmt.Sprint("line", line), fmt.Sprintf("line %d of each stripe", line)
		if p.span == 1 {
			name, comment = fmt.Sprint("word", store), fmt.Sprintf("word %d of each run", store)
		}
		stores = append(stores, p.newStore(c, name, comment, shelves))
	}
	return stores
}
