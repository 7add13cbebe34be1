package chain

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// An addend is signed bits, moved left by shift, that can be had from some time on.
// The zero value is zero.
type addend struct {
	bits               func(time int) netlist.Expr
	shift, width, time int
	// carry, if set, is one more to add at the shift. It completes a negation.
	carry func(time int) netlist.Expr
}

func (u *unit) addendOf(x word, shift int) addend {
	return addend{bits: func(time int) netlist.Expr { return u.at(x, time) }, shift: shift, width: x.Bits, time: x.time}
}

// window returns an addend's bits from low up to end.
func (u *unit) window(a addend, time, low, end int) netlist.Expr {
	if a.bits == nil || a.shift >= end {
		return netlist.Number(0, end-low)
	}
	bits, first := a.bits(time), max(low, a.shift)
	if first > a.shift || end-a.shift < a.width || !isWiring(bits) {
		bits = kit.Resize(kit.Above(u.Named(u.name+"_term", bits), first-a.shift), end-first, true)
	}
	return netlist.Join(netlist.Widen(bits, end-first, true), netlist.Number(0, first-low))
}

func isWiring(e netlist.Expr) (wiring bool) {
	wiring = true
	netlist.Walk(e, func(e netlist.Expr) {
		switch e.(type) {
		case netlist.Binary, netlist.Mux:
			wiring = false
		}
	})
	return wiring
}

// A digit is one place of a column in radix 4.
type digit struct {
	shift  int
	values []int64 // by entry, from -2 to 2, and at most four different ones
}

// digitsOf recodes a column with the digits -1, 0, 1 and 2. The table does that for
// nothing, and each bit of a partial product is then one LUT of four inputs.
func digitsOf(factors []int64) (digits []digit) {
	rest := slices.Clone(factors)
	for shift := 0; ; shift += 2 {
		low, high := slices.Min(rest), slices.Max(rest)
		d, last := digit{shift, rest}, low >= -2 && high <= 2 && high-low <= 3
		if !last {
			d = takeDigit(rest, shift)
		}
		if slices.ContainsFunc(d.values, func(c int64) bool { return c != 0 }) {
			digits = append(digits, d)
		}
		if last {
			return digits
		}
	}
}

// takeDigit leaves in a column what is above its lowest digit.
func takeDigit(rest []int64, shift int) digit {
	d := digit{shift, make([]int64, len(rest))}
	for entry, c := range rest {
		d.values[entry] = (c+1)&3 - 1
		rest[entry] = (c - d.values[entry]) >> 2
	}
	return d
}

// partialProducts returns a multiple of x for each digit. A lone one feeds its adder at once.
func (u *unit) partialProducts(name string, x word, digits []digit, crowded bool) (addends []addend) {
	for _, d := range digits {
		label, distinct := fmt.Sprintf("%s_digit%d", name, d.shift/2), slices.Compact(slices.Sorted(slices.Values(d.values)))
		choices, width := make([]int64, len(d.values)), x.Bits
		for entry, c := range d.values {
			choices[entry] = int64(slices.Index(distinct, c))
		}
		if distinct[0] == -2 || distinct[len(distinct)-1] == 2 {
			width++
		}
		choice := func(time int) netlist.Expr {
			return u.column(u.clockwork, label, choices, indexBits(len(distinct)), time)
		}
		negative := func(time int) (bit netlist.Expr) {
			for i, c := range distinct {
				if c < 0 && len(distinct) == 1 {
					return kit.Yes
				} else if c < 0 {
					bit = kit.Or(bit, kit.Equals(choice(time), i))
				}
			}
			return bit
		}
		a := addend{shift: d.shift, width: width, time: x.time, bits: func(time int) netlist.Expr {
			var multiples []netlist.Expr
			for _, c := range distinct {
				multiple := map[int64]netlist.Expr{0: netlist.Number(0, width), 1: u.sized(x, time, width), 4: netlist.Join(u.at(x, time), kit.No)}[c*c]
				multiples = append(multiples, netlist.InvertIf(c < 0, multiple))
			}
			return pick(choice(time), multiples)
		}}
		if distinct[0] < 0 {
			a.carry = negative
		}
		if len(distinct) > 1 && (len(digits) > 1 || crowded) {
			held := u.addendOf(u.register(label+"_times", a.bits(x.time), x.time), d.shift)
			if a.carry != nil {
				carry := u.register(label+"_negative", negative(x.time), x.time)
				held.carry = func(time int) netlist.Expr { return u.at(carry, time) }
			}
			a = held
		}
		addends = append(addends, a)
	}
	return addends
}

// tree adds neighbours, level by level, in a width. Each adder starts at the higher
// one's shift, and takes its carry.
func (u *unit) tree(addends []addend, width int) addend {
	addends = slices.DeleteFunc(addends, func(a addend) bool { return a.shift >= width })
	if len(addends) == 0 {
		return addend{}
	}
	hasCarry := func(a addend) int {
		if a.carry == nil {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(addends, func(a, b addend) int { return cmp.Or(a.shift-b.shift, hasCarry(a)-hasCarry(b)) })
	if addends[0].carry != nil {
		addends = slices.Insert(addends, 0, addend{shift: addends[0].shift})
	}
	for len(addends) > 1 {
		var sums []addend
		for pair := range slices.Chunk(addends, 2) {
			if len(pair) == 2 {
				pair[0] = u.add(pair[0], pair[1], width)
			}
			sums = append(sums, pair[0])
		}
		addends = sums
	}
	if sum := addends[0]; !isWiring(sum.bits(sum.time)) {
		return u.addendOf(u.register(u.name+"_multiple", sum.bits(sum.time), sum.time), sum.shift)
	}
	return addends[0]
}

// add leaves the lower addend's carry for a later adder.
func (u *unit) add(low, high addend, width int) addend {
	time, end := max(low.time, high.time), min(max(low.shift+low.width, high.shift+high.width)+1, width)
	if low.bits != nil && low.shift < high.shift {
		bits := u.Named(u.name+"_term", low.bits(time))
		low.bits = func(int) netlist.Expr { return bits }
	}
	a, b := u.window(low, time, high.shift, end), u.window(high, time, high.shift, end)
	sum := netlist.Binary{Op: netlist.Add, A: a, B: b}
	if high.carry != nil {
		if carry := high.carry(time); kit.Never(kit.Not(carry)) {
			sum = netlist.Binary{Op: netlist.Sub, A: a, B: netlist.Invert(b)}
		} else {
			sum = netlist.Binary{Op: netlist.Add, A: sum, B: netlist.Widen(u.Named(u.name+"_carry", carry), end-high.shift, false)}
		}
	}
	var passed netlist.Expr
	if low.shift < high.shift {
		passed = u.window(low, time, low.shift, high.shift)
	}
	u.spent.adders++
	result := u.addendOf(u.register(u.name+"_sum", netlist.Join(sum, passed), time), low.shift)
	result.carry = low.carry
	return result
}
