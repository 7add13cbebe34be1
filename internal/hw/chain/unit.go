package chain

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/model/table"
	"github.com/fbhdl/fbhdl/ir"
)

// A unit is one copy of a kernel whose coefficients change from tick to tick. Each
// operation starts as soon as its lanes are ready.
type unit struct {
	*clockwork
	*columns
	pool
	lanes  []word
	ranges []bounds.Range // of each lane, so far
	loaded []word         // by term, the coefficients of a filter that is reloaded
	name   string         // of the operation being built
	ahead  []table.Op     // from that one on
	pasts  map[word][]word
	spent  cost
}

// byTable builds a unit for the rows that one copy meets, and leaves its results in lanes.
func (w *clockwork) byTable(k *ir.Kernel, ops []table.Op, proven *bounds.Bounds, rows []int, lanes []word) cost {
	u := &unit{clockwork: w, columns: newColumns(rows, len(k.Table)), lanes: lanes, pasts: map[word][]word{}}
	for _, f := range k.Graph.Inputs {
		u.ranges = append(u.ranges, bounds.OfFormat(f))
	}
	ops = slices.Clone(ops)
	for i := range ops {
		ops[i].Columns = u.met(ops[i].Columns)
	}
	u.pool = newPool(largeProducts(ops), w.period)
	var steering []table.Op
	for i, op := range ops {
		u.name, u.ahead = fmt.Sprintf("x%d_op%d", op.Lanes[0], i), ops[i:]
		before, steers := u.ranges[op.Lanes[0]], onlySteers(op)
		if !steers {
			u.steer(steering, i)
			steering = nil
		}
		for j, lane := range op.Lanes {
			u.ranges[lane] = proven.Written[i][j]
		}
		if steers {
			steering = append(steering, op)
		} else {
			u.operate(op, before)
		}
	}
	u.steer(steering, len(ops))
	u.multiplyInTurn()
	u.lookUp(u.clockwork)
	return u.spent
}

func (u *unit) bitsOf(lane int) int { return max(u.ranges[lane].SignedBits(), 2) }

func (u *unit) operate(op table.Op, before bounds.Range) {
	a, x := op.Lanes[0], u.lanes[op.Lanes[0]]
	switch op.Kind {
	case ir.Lift, ir.Scale:
		u.lanes[a] = u.sum(op)
	case ir.Delay:
		if !x.isZero() && op.Blocks > 0 {
			u.lanes[a] = u.past(u.name, x, op.Blocks)[op.Blocks-1]
		}
	case ir.Butterfly, ir.Unbutterfly:
		y, halves := u.lanes[op.Lanes[1]], 0
		if op.Kind == ir.Unbutterfly {
			halves = 1
		}
		for i, operator := range []netlist.Operator{netlist.Add, netlist.Sub} {
			time, bits := max(x.time, y.time), u.bitsOf(op.Lanes[i])+halves
			sum := u.register(u.name+[]string{"_sum", "_difference"}[i], netlist.Binary{Op: operator, A: u.sized(x, time, bits), B: u.sized(y, time, bits)}, time)
			u.lanes[op.Lanes[i]] = word{sum.Part(halves, bits), sum.time}
		}
		u.spent.adders, u.spent.depth = u.spent.adders+2, max(u.spent.depth, 1)
	case ir.Saturate, ir.Wrap:
		if x.isZero() || before.Within(op.Limit) {
			return
		}
		if op.Kind == ir.Saturate {
			x = u.register(u.name, u.Saturate(u.name, x.Slice, op.Limit), x.time)
		}
		if x.Slice = u.Named(u.name, kit.Resize(x.Slice, op.Limit.Bits, true)); !op.Limit.Signed {
			x.Slice = u.Wire(u.name+"_signed", kit.Resize(x.Slice, x.Bits+1, false))
		}
		u.lanes[a] = x
	default:
		panic(fmt.Sprintf("chain: no hardware for a %v", op.Kind))
	}
}

// onlySteers reports whether an operation just moves or negates, in every row.
func onlySteers(op table.Op) bool {
	isUnit := func(c int64) bool { return c == 1<<op.Shift || c == -1<<op.Shift }
	return op.Kind == ir.Permute || op.Kind == ir.Scale && !slices.ContainsFunc(op.Columns[0], func(c int64) bool { return !isUnit(c) })
}

// steer builds a run of such operations as one multiplexer and one negation for each lane.
func (u *unit) steer(ops []table.Op, index int) {
	if len(ops) == 0 {
		return
	}
	type signedLane struct{ lane, negated int64 }
	rows := make([][]signedLane, len(u.entries))
	for entry := range rows {
		for lane := range u.lanes {
			rows[entry] = append(rows[entry], signedLane{int64(lane), 0})
		}
		for _, op := range ops {
			if c := op.Columns[0][entry]; op.Kind == ir.Permute && c != 0 {
				ir.Reorder(op.Op, rows[entry])
			} else if op.Kind == ir.Scale && c < 0 {
				rows[entry][op.Lanes[0]].negated ^= 1
			}
		}
	}
	before := slices.Clone(u.lanes)
	for lane := range u.lanes {
		var sources, choices, negated []int64
		time, bits := 0, u.bitsOf(lane)
		for _, row := range rows {
			if !slices.Contains(sources, row[lane].lane) {
				sources, time = append(sources, row[lane].lane), max(time, before[row[lane].lane].time)
			}
			choices, negated = append(choices, int64(slices.Index(sources, row[lane].lane))), append(negated, row[lane].negated)
		}
		negates, name := slices.Contains(negated, 1), fmt.Sprintf("x%d_op%d", lane, index-1)
		if u.lanes[lane] = before[sources[0]]; len(sources) == 1 && !negates {
			continue
		}
		var words []netlist.Expr
		for _, source := range sources {
			words = append(words, u.sized(before[source], time, bits))
		}
		value := pick(u.column(u.clockwork, name+"_from", choices, indexBits(len(sources)), time), words)
		if negates {
			value = negatedIf(u.column(u.clockwork, name+"_negated", negated, 1, time), u.Named(name+"_chosen", value))
			u.spent.adders++
		}
		u.lanes[lane] = u.register(name, value, time)
	}
}

func negatedIf(bit netlist.Expr, x netlist.Slice) netlist.Expr {
	if kit.Never(kit.Not(bit)) {
		return netlist.Binary{Op: netlist.Sub, A: netlist.Number(0, x.Bits), B: x}
	}
	return netlist.Binary{Op: netlist.Add, A: kit.Xor(x, kit.Spread(bit, x.Bits)), B: netlist.Widen(bit, x.Bits, false)}
}
