package kit

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// Two kinds of sequence that an adder can follow. Each gives a register that holds the
// number of the last step.

// loops returns the counts of nested loops, the innermost first, each of which adds a
// stride of its own; or nil. Reversed digits are such a sequence.
func (s Sequence) loops() (counts []int) {
	for values := s.Values; len(values) > 1; {
		count, stride := 2, values[1]-values[0]
		for count < len(values) && values[count]-values[count-1] == stride {
			count++
		}
		if len(values)%count != 0 {
			return nil
		}
		var starts []int
		for run := range slices.Chunk(values, count) {
			for i, value := range run {
				if value != run[0]+i*stride {
					return nil
				}
			}
			starts = append(starts, run[0])
		}
		counts, values = append(counts, count), starts
	}
	return counts
}

func (c Circuit) nestedLoops(name string, s Sequence, counts []int, step netlist.Expr) netlist.Slice {
	value := c.State(name, engine.IndexBits(s.Below), s.Values[0], step)
	change := func(at int) netlist.Expr {
		return netlist.Number(s.Values[at%len(s.Values)]-s.Values[at-1], value.Bits)
	}
	stride, carry, done := change(1), Yes, 1
	for i, count := range counts {
		loop := c.Counter(fmt.Sprintf("%s_loop%d", name, i), count, And(step, carry))
		carry, done = c.Wire(fmt.Sprintf("%s_carry%d", name, i), And(carry, loop.Last)), done*count
		stride = Choose(carry, change(done), stride)
	}
	value.Value = netlist.Binary{Op: netlist.Add, A: value.All(), B: c.Wire(name+"_stride", stride)}
	return c.Data(name+"_held", value.All())
}

// A ramp starts at a position, and adds its slope modulo the sequence's bound.
type ramp struct{ first, slope int }

const maxRamps = 16

// ramps cuts the sequence into a few ramps, or returns nil. A twiddle's exponent is one
// for each part of a block.
func (s Sequence) ramps() (ramps []ramp) {
	slope := func(at int) int { return (s.Values[(at+1)%len(s.Values)] - s.Values[at] + s.Below) % s.Below }
	for at := 0; at < len(s.Values); at++ {
		r := ramp{at, slope(at)}
		for at+1 < len(s.Values) && slope(at) == r.slope {
			at++
		}
		if ramps = append(ramps, r); len(ramps) > maxRamps {
			return nil
		}
	}
	return ramps
}

func (c Circuit) rampsOf(name string, s Sequence, ramps []ramp, step netlist.Expr) netlist.Slice {
	length, bits := len(s.Values), engine.IndexBits(s.Below)
	position := c.Counter(name+"_position", length, step)
	var lasts []netlist.Expr
	for _, r := range ramps {
		lasts = append(lasts, position.At((r.first-1+length)%length))
	}
	starts := c.State(name+"_starts", 1, 1, step)
	starts.Value = Or(lasts...)
	which := c.Counter(name+"_next_ramp", len(ramps), And(step, starts.All()))
	slope := func(next int) int { return ramps[(next+len(ramps)-1)%len(ramps)].slope }
	pick := func(label string, bits int, of func(i int) int) netlist.Slice {
		var chosen netlist.Expr = netlist.Number(of(0), bits)
		for i := len(ramps) - 1; i > 0; i-- {
			if of(i) != of(0) {
				chosen = Choose(Equals(which.Value, i), netlist.Number(of(i), bits), chosen)
			}
		}
		return c.Wire(name+label, chosen)
	}
	value := c.Register(name, bits, step)
	start := pick("_start", bits, func(i int) int { return s.Values[ramps[i].first] })
	if !slices.ContainsFunc(ramps, func(r ramp) bool { return r.slope != 0 }) {
		value.Value = Choose(starts.All(), start, value.All())
		return value.All()
	}
	var next netlist.Expr = netlist.Binary{Op: netlist.Add, A: value.All(), B: pick("_slope", bits, slope)}
	if s.Below != 1<<bits {
		back := pick("_slope_wrapped", bits+1, func(i int) int { return slope(i) - s.Below })
		wrapped := c.Wire(name+"_wrapped", netlist.Binary{Op: netlist.Add, A: Resize(value.All(), bits+1, false), B: back})
		next = Choose(Not(wrapped.Bit(bits)), wrapped.Part(0, bits), next)
	}
	value.Value = Choose(starts.All(), start, next)
	return value.All()
}
