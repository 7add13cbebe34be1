package sequencer

import (
	"fmt"

	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// operand returns the register that the accumulator adds. word is empty in a
// unit that stores none.
func (u *unit) operand(word, input netlist.Slice, at addressing) netlist.Slice {
	zero, bypass, inverts := u.source.is(zeroOperand), u.source.is(inputOperand), u.source.is(invertedOperand)
	if !kit.Never(at.unborn) {
		// An unborn word is zero, and its complement comes by the input's path, so
		// that each bit of the operand is one gate of four inputs.
		held := u.Register("unborn_held", 1)
		unborn := u.Wire("word_unborn", kit.Choose(at.reading, at.unborn, held.All()))
		held.Value, zero = unborn, kit.Or(zero, kit.And(unborn, kit.Not(inverts)))
		if !kit.Never(inverts) {
			bypass = kit.Or(bypass, unborn)
		}
	}
	bits := u.operandBits
	value := kit.Resize(input, bits, u.from.signed)
	if word.Signal != nil {
		stored := kit.Resize(word, bits, true)
		if invert := u.decoded("invert", inverts); !kit.Never(invert) {
			stored = kit.Xor(stored, kit.Spread(invert, bits))
			if !kit.Never(at.unborn) {
				value = netlist.AnyOf(value, kit.Spread(invert, bits))
			}
		}
		value = kit.Choose(u.decoded("skip_word", bypass), value, stored)
	}
	operand := u.Data("operand", kit.Choose(u.decoded("take_zero", zero), netlist.Number(0, bits), value))
	if !u.multiplies {
		return operand
	}
	return u.Data("product", netlist.Product{A: operand, B: u.Data("factor", u.factor.wire)})
}

// decoded returns a bit from the table of steps a clock later. kit.No takes no register.
func (u *unit) decoded(name string, bit netlist.Expr) netlist.Expr {
	if kit.Never(bit) {
		return bit
	}
	return u.Data(name, bit)
}

// accumulate completes the accumulator.
func (u *unit) accumulate(operand netlist.Slice) {
	acc := u.accumulator.All()
	selects := make([]netlist.Expr, len(u.shifts))
	var kept, half netlist.Expr
	for i, shift := range u.shifts {
		selects[i] = u.decoded(fmt.Sprintf("shift_by_%d", shift), u.shift.is(shiftName(shift)))
		// A unit that multiplies restarts at -1, so it gathers complements.
		kept = netlist.AnyOf(kept, netlist.AllOf(kit.Spread(selects[i], acc.Bits), netlist.InvertIf(u.multiplies, kit.Resize(kit.Above(acc, shift), acc.Bits, true))))
		if shift > 0 {
			half = netlist.AnyOf(half, kit.And(selects[i], kit.Above(acc, shift-1).Bit(0)))
		}
	}
	if kept == nil {
		kept = netlist.Number(0, acc.Bits)
	}
	shifted := kit.Noted(u.Wire("shifted", netlist.InvertIf(u.multiplies, kept)), "a restart selects no shift")

	carry := u.decoded("carry_one", u.carry.is(string(carryOne)))
	if rounds := u.carry.is(string(carryHalf)); !kit.Never(rounds) || u.ties != nil {
		half = kit.Noted(u.Wire("half_bit", half), "the highest bit shifted out")
		carry = kit.Or(carry, kit.And(u.decoded("carry_half", rounds), half), u.tieCarry(selects, half))
	}
	addend := kit.Resize(operand, acc.Bits, true)
	if kit.Never(carry) {
		u.accumulator.Value = add(shifted, addend)
		return
	}
	carry = u.Wire("carry", carry)
	total := kit.Noted(u.Wire("total", add(netlist.Join(shifted, netlist.Number(1, 1)), netlist.Join(addend, carry))), "bit 0 only makes the carry")
	u.accumulator.Value = total.Part(1, total.Bits)
}

// tieCarry returns the carry of the roundings that must know a tie. They
// round a clock or more after the last shift, when the accumulator is the floor.
func (u *unit) tieCarry(selects []netlist.Expr, half netlist.Expr) netlist.Expr {
	if u.ties == nil {
		return kit.No
	}
	acc := u.accumulator.All()
	lastHalf := u.Register("last_half", 1)
	lastHalf.Comment = "the highest bit that the sum has lost"
	sticky := u.Register("sticky", 1)
	sticky.Comment = "a lower bit that it has lost was set"
	lastHalf.Value = half
	for i, shift := range u.shifts {
		lost := netlist.Expr(sticky.All())
		if shift == 0 {
			lastHalf.Value = netlist.AnyOf(half, kit.And(selects[i], lastHalf.All()))
		} else {
			lost = netlist.AnyOf(lost, lastHalf.All())
		}
		if shift > 1 {
			lost = netlist.AnyOf(lost, netlist.NonZero(acc.Part(0, min(shift-1, acc.Bits))))
		}
		sticky.Value = netlist.AnyOf(sticky.Value, kit.And(selects[i], lost))
	}
	negative, odd := acc.Bit(acc.Bits-1), acc.Bit(0)
	goesUp := map[ir.Rounding]netlist.Expr{
		ir.HalfToZero: negative, ir.HalfFromZero: netlist.Invert(negative), ir.HalfEven: odd, ir.HalfOdd: netlist.Invert(odd),
	}
	var rounds netlist.Expr
	for _, tie := range u.ties {
		chosen := u.decoded("carry_"+string(tie), u.carry.is(string(tie)))
		rounds = netlist.AnyOf(rounds, kit.And(chosen, netlist.AnyOf(sticky.All(), goesUp[ir.Rounding(tie)])))
	}
	return kit.And(lastHalf.All(), rounds)
}

func add(a, b netlist.Expr) netlist.Expr { return netlist.Binary{Op: netlist.Add, A: a, B: b} }
