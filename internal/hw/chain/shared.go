package chain

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/internal/model/table"
)

// Where ticks are some clocks apart, a multiplier works in slots: the clocks just after
// one tick, and last the next tick itself. All of them see that tick's words, provided
// that those are registers of this segment. A stall only delays the last slot.

// slots returns the bit of each of some slots, in order.
func (w *clockwork) slots(count int) []netlist.Expr {
	c := w.Circuit
	c.Tick = nil
	if w.afterTick == nil {
		w.afterTick = []netlist.Expr{w.Tick}
	}
	for len(w.afterTick) < count {
		w.afterTick = append(w.afterTick, c.Flag(fmt.Sprint("slot", len(w.afterTick)), w.afterTick[len(w.afterTick)-1]))
	}
	return append(slices.Clone(w.afterTick[1:count]), w.Tick)
}

// inSlot returns each slot's own value.
func inSlot(slots, values []netlist.Expr) netlist.Expr {
	chosen := values[len(values)-1]
	for i, value := range values[:len(values)-1] {
		chosen = kit.Choose(slots[i], value, chosen)
	}
	return chosen
}

// A pool is the products that a unit's DSP blocks take in turn.
type pool struct {
	share  int // products for each block
	queued []pooled
}

type pooled struct{ x, factor, result netlist.Slice }

// largeProducts counts those that would take a DSP block.
func largeProducts(ops []table.Op) (products int) {
	for _, op := range ops {
		for _, column := range op.Columns {
			if !onlySteers(op) && len(digitsOf(column)) > mostLogicDigits {
				products++
			}
		}
	}
	return products
}

// newPool shares no multiplier between two of a rotation's three: the multiplexers and
// the adders outside the blocks would cost more than the one that is saved.
func newPool(products, period int) pool {
	if share := min(period, products); share > 2 || products%2 == 0 || products > 3 {
		return pool{share: share}
	}
	return pool{}
}

// ticks returns the latency of a shared product.
func (p pool) ticks() int { return (kit.MultiplyTicks + p.share - 1) / p.share }

// sharedProduct returns x times a column. Only a tick may read the result.
func (u *unit) sharedProduct(x word, p product) word {
	time := max(x.time, 1)
	factor := u.Named(u.name+"_factor", u.factor(p, time))
	result := u.Wire(u.name+"_product", netlist.Number(0, x.Bits+factor.Bits))
	u.queued = append(u.queued, pooled{u.at(x, time), factor, result})
	return word{result, time + u.ticks()}
}

// multiplyInTurn builds the shared blocks, once every product is known.
func (u *unit) multiplyInTurn() {
	for products := range slices.Chunk(u.queued, max(u.share, 1)) {
		slots, c := u.slots(u.share), u.Circuit
		c.Tick = c.Wire("in_slot", kit.Or(slots...))
		var xBits, factorBits int
		for _, p := range products {
			xBits, factorBits = max(xBits, p.x.Bits), max(factorBits, p.factor.Bits)
		}
		var xs, factors []netlist.Expr
		for _, p := range products {
			xs, factors = append(xs, kit.Resize(p.x, xBits, true)), append(factors, kit.Resize(p.factor, factorBits, true))
		}
		results := []netlist.Slice{c.MultiplyAdd("shared", c.Wire("shared_x", inSlot(slots, xs)), c.Wire("shared_factor", inSlot(slots, factors)), nil)}
		for slot, p := range products {
			// So many slots pass between its leaving the multiplier and the tick that reads it.
			age := (u.ticks()+1)*u.share - kit.MultiplyTicks - 1 - slot
			for len(results) <= age {
				results = append(results, c.Data(fmt.Sprint("shared_d", len(results)), results[len(results)-1]))
			}
			kit.Settle(p.result, results[age].Part(0, p.result.Bits))
		}
	}
}

// leastSerialDigits is the fewest digits for which one adder in turn is the smaller.
const leastSerialDigits = 4

// serialProducts multiplies in logic with an adder for each run of digits, which it takes
// a slot each, the lowest first.
func (u *unit) serialProducts(name string, x word, factors []int64) (addends []addend) {
	time, digits := max(x.time, 1), plainDigits(factors)
	rows := (len(digits) + u.period - 1) / u.period
	for run := range slices.Chunk(digits, (len(digits)+rows-1)/rows) {
		label, slots, width := fmt.Sprintf("%s_from%d", name, run[0].shift/2), u.slots(len(run)), x.Bits+3
		var codes []netlist.Expr
		for _, d := range run {
			codes = append(codes, u.column(u.clockwork, fmt.Sprintf("%s_digit%d", name, d.shift/2), d.values, 2, time))
		}
		// In two bits, the digit -1 reads as 3.
		code, once := u.Wire(label+"_digit", inSlot(slots, codes)), u.sized(x, time, width)
		twice := netlist.Join(u.sized(x, time, width-1), kit.No)
		multiple := u.Wire(label+"_times", pick(code, []netlist.Expr{netlist.Number(0, width), once, twice, kit.Not(once)}))
		c := u.Circuit
		c.Tick = kit.Or(slots...)
		partial := c.Register(label+"_partial", width+2*len(run)-4)
		low := partial.All().Part(0, 2*len(run)-2)
		sum := u.Wire(label+"_sum", netlist.Binary{
			Op: netlist.Add, A: netlist.Binary{Op: netlist.Add, A: kit.Resize(partial.All().Part(low.Bits, partial.Bits), width, true), B: multiple},
			B: netlist.Widen(u.Wire(label+"_negative", kit.Equals(code, 3)), width, false),
		})
		whole := u.Wire(label+"_whole", netlist.Join(sum, low))
		partial.Value = kit.Choose(u.Tick, netlist.Number(0, partial.Bits), whole.Part(2, whole.Bits))
		addends = append(addends, u.addendOf(u.register(label, whole, time), run[0].shift))
		u.spent.adders += len(run)
	}
	return addends
}

// plainDigits is digitsOf with a digit at every place, each from -1 to 2.
func plainDigits(factors []int64) (digits []digit) {
	for rest := slices.Clone(factors); slices.Min(rest) != 0 || slices.Max(rest) != 0; {
		digits = append(digits, takeDigit(rest, 2*len(digits)))
	}
	return digits
}
