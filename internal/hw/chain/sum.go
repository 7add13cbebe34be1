package chain

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/internal/model/table"
	"github.com/fbhdl/fbhdl/ir"
)

// A product is a word times a column of integers.
type product struct {
	x       word
	factors []int64
	loaded  word // if set, stands in for the factors
}

func (u *unit) factor(p product, time int) netlist.Expr {
	if !p.loaded.isZero() {
		return u.at(p.loaded, time)
	}
	return u.column(u.clockwork, u.name+"_factor", p.factors, p.factorBits(), time)
}

func (p product) factorBits() int {
	if !p.loaded.isZero() {
		return p.loaded.Bits
	}
	return max(bits.Len64(uint64(max(slices.Max(p.factors), ^slices.Min(p.factors), 0)))+1, 2)
}

// The widest word that a DSP block multiplies, and the most bits beyond that which are
// cheaper in logic than in a second block.
const dspBits, spareBits = 25, 3

// mostLogicDigits is the longest factor that never takes a DSP block.
const mostLogicDigits = 2

// sum builds a lift or a scale. Everything is added modulo the result's width, and
// with its fraction.
func (u *unit) sum(op table.Op) word {
	s := op.Sums()[0]
	products, fraction := u.products(op)
	rounding, resultBits := s.Rounding, u.bitsOf(s.Lane)
	if s.Subtract {
		rounding = rounding.Mirror()
	}
	var onto word
	if s.Onto {
		onto = u.lanes[s.Lane]
	}
	if len(products) == 0 {
		return onto
	}
	u.spent.depth++
	biases := map[ir.Rounding]int64{ir.Floor: 0, ir.Ceil: 1<<fraction - 1, ir.HalfUp: 1 << fraction / 2, ir.HalfDown: (1<<fraction - 1) / 2}
	if bias, plain := biases[rounding]; plain || fraction == 0 {
		return u.above(u.total(products, u.base(onto, bias, fraction), fraction, resultBits+fraction), fraction, resultBits)
	}
	// A tie looks at the whole sum, so the lane joins after the rounding.
	width := fraction + 2
	for _, p := range products {
		width = max(width, p.x.Bits+p.factorBits()+len(products))
	}
	whole := u.above(u.total(products, nil, 0, width), 0, width)
	whole.Slice = u.Named(u.name+"_whole", kit.Resize(whole.Slice, width, true))
	odd, negative := whole.Bit(fraction), whole.Bit(width-1)
	up := map[ir.Rounding]netlist.Expr{ir.HalfEven: odd, ir.HalfOdd: kit.Not(odd), ir.HalfToZero: negative, ir.HalfFromZero: kit.Not(negative)}[rounding]
	if fraction > 1 {
		up = kit.Or(up, netlist.NonZero(whole.Part(0, fraction-1)))
	}
	carry := u.register(u.name+"_up", kit.And(whole.Bit(fraction-1), up), whole.time)
	floor := u.addendOf(word{whole.Part(fraction, width), whole.time}, 0)
	floor.time, floor.carry = carry.time, func(time int) netlist.Expr { return u.at(carry, time) }
	return u.above(u.tree(append(u.base(onto, 0, 0), floor), resultBits), 0, resultBits)
}

// products returns an operation's terms that are not zero, over the least power of two.
func (u *unit) products(op table.Op) (products []product, fraction int) {
	s, all := op.Sums()[0], int64(1)<<op.Shift
	for i, t := range s.Terms {
		p := product{x: u.lanes[t.Lane], factors: slices.Clone(op.Columns[i])}
		if u.loaded != nil {
			time := max(p.x.time, u.loaded[i].time)
			p.x, p.loaded, all = word{u.at(p.x, time), time}, u.loaded[i], 1
		} else if p.x.isZero() || !slices.ContainsFunc(p.factors, func(c int64) bool { return c != 0 }) {
			continue
		} else if t.Age > 0 {
			p.x = u.pastOf(t.Lane)[t.Age-1]
		}
		for entry, c := range p.factors {
			if all |= c; s.Subtract {
				p.factors[entry] = -c
			}
		}
		products = append(products, p)
	}
	zeros := bits.TrailingZeros64(uint64(all))
	for _, p := range products {
		for entry := range p.factors {
			p.factors[entry] >>= zeros
		}
	}
	return products, op.Shift - zeros
}

// pastOf returns a lane's earlier words, as far back as they are read before it changes.
func (u *unit) pastOf(lane int) []word {
	x, blocks := u.lanes[lane], 0
	for _, op := range u.ahead {
		for _, t := range op.Terms {
			if t.Lane == lane {
				blocks = max(blocks, t.Age)
			}
		}
		if slices.Contains(op.Lanes, lane) {
			break
		}
	}
	if len(u.pasts[x]) < blocks {
		u.pasts[x] = u.past(fmt.Sprintf("%s_x%d", u.name, lane), x, blocks)
	}
	return u.pasts[x]
}

// base returns the lane that is lifted, with a rounding's bias in its fraction.
func (u *unit) base(onto word, bias int64, fraction int) []addend {
	zeros := bits.TrailingZeros64(uint64(bias | 1<<fraction))
	if onto.isZero() && bias == 0 {
		return nil
	}
	width := max(onto.Bits, 1)
	return []addend{{shift: zeros, width: width + fraction - zeros, time: onto.time, bits: func(time int) netlist.Expr {
		return netlist.Join(u.sized(onto, time, width), netlist.Number(int(bias>>zeros), fraction-zeros))
	}}}
}

// total adds products to some addends, in a width. Below fraction, only the carries count.
func (u *unit) total(products []product, addends []addend, fraction, width int) addend {
	var large []product
	excess := 0
	for i, p := range products {
		switch digits, name := digitsOf(p.factors), fmt.Sprintf("%s_p%d", u.name, i); {
		case u.job.Hardware.DSP && len(digits) > mostLogicDigits || !p.loaded.isZero():
			large, excess = append(large, p), max(excess, p.x.Bits-dspBits)
		case min(len(digits), u.period) >= leastSerialDigits:
			addends = append(addends, u.serialProducts(name, p.x, p.factors)...)
		default:
			addends = append(addends, u.partialProducts(name, p.x, digits, len(products) > 1)...)
		}
	}
	narrow := slices.ContainsFunc(large, func(p product) bool { return p.x.Bits < excess+2 })
	if target := u.job.Hardware.Target; excess > min(spareBits, fraction) || narrow || target == ir.ECP5 || target == ir.OSU018 {
		excess = 0
	}
	for i, p := range large {
		for bit := range excess {
			factor := u.factor(p, p.x.time)
			part := u.register(fmt.Sprintf("%s_p%d_bit%d", u.name, i, bit), netlist.AllOf(factor, kit.Spread(p.x.Bit(bit), factor.Width())), p.x.time)
			addends = append(addends, u.addendOf(part, bit))
		}
	}
	if u.share > 1 && len(large) > 0 {
		for _, p := range large {
			result := u.sharedProduct(word{p.x.Part(excess, p.x.Bits), p.x.time}, p)
			if len(addends)+len(large) == 1 {
				result = u.register(u.name, result.Slice, result.time)
			}
			addends = append(addends, u.addendOf(result, excess))
		}
		large = nil
	}
	sum, name := u.tree(addends, width), u.name
	for i, p := range large {
		if len(large) > 1 {
			u.name = fmt.Sprint(name, "_term", i)
		}
		time := max(p.x.time, sum.time+1-kit.MultiplyTicks)
		x := u.at(p.x, time)
		result := u.MultiplyAdd(u.name, x.Part(excess, x.Bits), u.factor(p, time),
			u.window(sum, time+kit.MultiplyTicks-1, excess, width))
		sum = u.addendOf(word{result, time + kit.MultiplyTicks}, excess)
		u.spent.adders++
	}
	u.name = name
	return sum
}

// above returns a sum's bits from low up, at most so many.
func (u *unit) above(sum addend, low, bits int) word {
	bits = max(min(bits, sum.shift+sum.width-low), 2)
	return word{u.Named(u.name, u.window(sum, sum.time, low, low+bits)), sum.time}
}
