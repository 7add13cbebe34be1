package sequencer

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/ir"
)

// The choices of the operand field.
const (
	zeroOperand     = "zero"
	wordOperand     = "word"
	invertedOperand = "inverted word"
	inputOperand    = "input"
)

// controlLead is the clocks from the step table's address to the logic that a
// field steers: one in the table, and one to decode it.
const controlLead = 2

// unit is the circuit of one program.
type unit struct {
	kit.Circuit
	*program
	from                         handover
	sidebands                    []engine.Sideband
	counter, running, done, half netlist.Slice
	fetch                        netlist.Expr // the next access is due
	source, shift, carry         *field
	factor                       *field
	shifts                       []int   // those that the steps use
	ties                         []carry // likewise
	wordBits, operandBits        int
	accumulator                  *netlist.Signal
}

// execute adds a unit that runs a program on each block, and passes on its results.
func execute(c kit.Circuit, p *program, from handover, format ir.Format) handover {
	u := &unit{Circuit: c, program: p, from: from}
	u.count()
	u.lookUpSteps()
	at := u.address()

	var bits int
	u.wordBits, u.operandBits, bits = p.widths()
	memories, arithmetic := c.Titled("Memory: reads and writes share one address"), c.Titled("Accumulator")
	u.accumulator = arithmetic.Register("acc", bits)

	u.Circuit = memories
	var word netlist.Slice
	if p.slots > 0 {
		words := u.RAM("word", "working words and the bank's delays", 1<<at.word.Width(), u.wordBits)
		words.Write(at.word, u.limited("word_in", at, inWords, u.wordBits), at.storing)
		word = words.Read(at.word, at.reading)
	}
	results := u.RAM("result", "two blocks of outputs", 2<<engine.IndexBits(p.gives), format.Bits)
	results.Write(u.inBuffer(at, p.gives), u.limited("result_in", at, inOutput, format.Bits), at.emitting)

	u.Circuit = arithmetic
	u.accumulate(u.operand(word, from.buffer.Read(u.inBuffer(at, from.lanes), at.reading), at))
	return handover{results, p.gives, format.Signed, u.done, u.sidebands}
}

// count adds the registers that say where the unit is in its program.
func (u *unit) count() {
	u.Circuit = u.Titled("Sequence: each full block starts the steps once")
	running, done := u.State("running", 1, 0), u.State("done", 1, 0)
	u.running, u.done = running.All(), kit.Noted(done.All(), "the last step")
	u.counter = u.Since("step_count", engine.IndexBits(u.clocks), u.done, u.running)
	done.Value = kit.Equals(u.counter, u.clocks-2)
	running.Value = kit.Or(u.from.full, kit.And(u.running, kit.Not(u.done)))
	half := u.State("half", 1, 0)
	u.half, half.Value = kit.Noted(half.All(), "the half of both buffers in use"), kit.Xor(half.All(), u.done)
	u.sidebands = u.from.keepSidebands(u.Circuit, "block")
}

// lookUpSteps adds the table of steps. Each field of a step is in the row that
// is read just in time for it, so no registers carry fields along.
func (u *unit) lookUpSteps() {
	u.Circuit = u.Titled("Steps, one a clock: a step's access and operand are in rows before its shift")
	t := &table{rows: u.clocks, legend: u.stepLegend(), notes: u.stepNotes()}
	fetch := t.field("fetch", "take the next row of the access table", 1)
	u.source, u.shift, u.carry = t.field("source", "", 0), t.field("shift", "", 0), t.field("carry", "", 0)
	u.factor = t.field("factor", "what the operand is multiplied by, signed", u.factorBits())
	for _, a := range u.accesses {
		fetch.set(a.clock-accessLead, 1)
	}
	for n, r := range u.runs {
		for i, s := range r.steps {
			row := u.starts[n] + i - controlLead
			u.source.choose(row-u.readLead()+1, s.source())
			u.shift.choose(row, shiftName(s.shift))
			u.carry.choose(row, string(s.carry))
			if u.multiplies {
				u.factor.numbers[row-1] = netlist.BigNumber(s.factor, u.factor.bits).Value
			}
			if s.shift != restart && !slices.Contains(u.shifts, s.shift) {
				u.shifts = append(u.shifts, s.shift)
			}
			if s.carry.settlesTies() && !slices.Contains(u.ties, s.carry) {
				u.ties = append(u.ties, s.carry)
			}
		}
	}
	slices.Sort(u.shifts)
	t.lookUp(u.Circuit, "step", u.counter)
	u.fetch = u.Wire("fetch", kit.And(u.Flag("step_valid", u.running), fetch.wire))
}

func (p *program) factorBits() int {
	if !p.multiplies {
		return 0
	}
	bits := 2
	for _, r := range p.runs {
		for _, s := range r.steps {
			bits = max(bits, bounds.Range{Lo: s.factor, Hi: s.factor}.SignedBits())
		}
	}
	return bits
}

func (s step) source() string {
	switch {
	case s.value == nil:
		return zeroOperand
	case s.home == inInput:
		return inputOperand
	case s.inverted:
		return invertedOperand
	}
	return wordOperand
}

func shiftName(shift int) string {
	if shift == restart {
		return "restart"
	}
	return fmt.Sprintf("by %d", shift)
}
