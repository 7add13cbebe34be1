package chain

import (
	"fmt"
	"math/big"

	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/model/table"
	"github.com/fbhdl/fbhdl/ir"
)

// addTables orders each table by its sums' first taps, so that a symmetric prototype gives a
// symmetric table.
func (z *commutator) addTables() {
	count, rows := z.Channels/z.alike, z.Stride()/z.alike
	for lane, entry := range z.places {
		if lane > 0 && z.classOf(lane) > 0 {
			continue
		}
		if name := fmt.Sprint("entry", lane); z.Synthesis {
			entry.Slice = entry.Part(0, indexBits(rows)) // past the hop, no result is kept
		} else if z.Hop < z.Channels {
			entry = z.register(name, z.modulo(name, entry.Slice, netlist.Number(count-z.Hop/z.alike, entry.Bits), count), entry.time)
		}
		z.tables = append(z.tables, &columns{entries: make([]int, rows), entry: &entry})
	}
}

// sums builds one lane: its past, and a sum of products for each part. shifts, if set, says
// whether the point is new.
func (z *commutator) sums(lane int, point, shifts word, loaded *tapPort, reach bounds.Range) []word {
	u := &unit{clockwork: z.clockwork, columns: z.tables[(z.classOf(0)+lane)/z.alike], lanes: make([]word, z.Parts)}
	sum := table.Op{Op: ir.Op{Kind: ir.Lift, Rounding: z.Rounding}, Shift: z.Shift, Columns: make([][]int64, z.Depth())}
	for entry := range u.entries {
		first := entry*z.alike + z.classOf(lane)
		if !z.Synthesis {
			first = z.Channels - 1 - first
		}
		for age := range sum.Columns {
			sum.Columns[age] = append(sum.Columns[age], z.Tap(first, age))
		}
	}
	time := max(point.time, u.entry.time+foldedTicks)
	point = word{z.at(point, time), time}
	taps := []word{point}
	if !shifts.isZero() {
		taps = z.window("taps", point, shifts, z.Depth())
	} else if z.Depth() > 1 {
		taps = append(taps, z.past("taps", point, z.Depth()-1)...)
	}
	if loaded != nil {
		u.loaded = loaded.tapsOf(u, lane, sum.Columns)
	}
	u.pool = newPool(z.Parts*z.Depth(), z.period)
	for part := range z.Parts {
		u.name, sum.Lanes, sum.Terms, u.ranges = fmt.Sprint("sum", part), []int{part}, nil, append(u.ranges, reach)
		for age, tap := range taps {
			sum.Terms = append(sum.Terms, ir.Term{Lane: len(u.lanes), Coefficient: big.NewRat(1, 1)})
			u.lanes = append(u.lanes, word{z.Wire(fmt.Sprintf("x%d_z%d", part, age), kit.Split(tap.Slice, z.Parts)[part]), tap.time})
		}
		if u.lanes[part] = u.sum(sum); z.Clips {
			u.operate(table.Op{Op: ir.Op{Kind: ir.Saturate, Lanes: []int{part}, Limit: z.Out}}, reach)
		}
	}
	u.multiplyInTurn()
	z.adders += u.spent.adders * z.firings
	return u.lanes[:z.Parts]
}
