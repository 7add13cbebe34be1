package cosine

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/banks/fourier"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/linalg"
	"github.com/fbhdl/fbhdl/ir"
)

// One kernel serves every section, so all must be factored to one shape. Rotations
// give that, where the Euclidean algorithm's best ladder differs from phase to phase.

// constant is a matrix without delays.
type constant [2][2]scalar

func unit(negative bool) scalar {
	if negative {
		return linalg.FromFloat(-1, exact.Precision)
	}
	return linalg.FromFloat(1, exact.Precision)
}

func diagonal(a, b scalar) constant { return constant{{a, {}}, {{}, b}} }

func (a constant) transposed() constant { return constant{{a[0][0], a[1][0]}, {a[0][1], a[1][1]}} }

func (a constant) times(b constant) (product constant) {
	for i := range 4 {
		// What cancels to a third of its bits is zero.
		if x := a[i/2][0].Mul(b[0][i%2]).Add(a[i/2][1].Mul(b[1][i%2])); !x.IsZero() && x.Exponent() > -exact.Precision/3 {
			product[i/2][i%2] = x
		}
	}
	return product
}

func (m matrix) at(power int) constant {
	return constant{{m[0][0].at(power), m[0][1].at(power)}, {m[1][0].at(power), m[1][1].at(power)}}
}

func (m matrix) after(a constant) (product matrix) {
	for power := range max(m.rowDegree(0), m.rowDegree(1)) + 1 {
		c := a.times(m.at(power))
		for i := range 4 {
			product[i/2][i%2] = append(product[i/2][i%2], c[i/2][i%2])
		}
	}
	for i := range 4 {
		product[i/2][i%2] = product[i/2][i%2].trimmed()
	}
	return product
}

// aligning returns the rotation whose first column lies along a singular matrix's.
func aligning(singular constant) constant {
	columns := singular.transposed()
	c := columns[0]
	if linalg.Dot(columns[1][:], columns[1][:]).Exceeds(linalg.Dot(c[:], c[:])) {
		c = columns[1]
	}
	length := linalg.Dot(c[:], c[:]).Sqrt()
	if length.IsZero() {
		return diagonal(unit(false), unit(false))
	}
	if c[0].Sign() < 0 || c[0].IsZero() && c[1].Sign() < 0 {
		length = length.Neg()
	}
	cosine, sine := c[0].Quo(length), c[1].Quo(length)
	return constant{{cosine, sine.Neg()}, {sine, cosine}}
}

// A rung is a delay of lane 1, or a lift from its past; and then a rotation.
type rung struct {
	age  int    // 0 does neither
	lift scalar // zero for a delay
	turn constant
}

// A lattice is a section as a constant, lifts and delays. Its rungs are listed
// from the output backwards.
type lattice struct {
	first         constant
	lifts, delays []rung
}

func (s section) lattice() (l lattice, ok bool) {
	m := s.filter.after(s.turn)
	for range s.delay {
		turn := aligning(m.at(0))
		m = m.after(turn.transposed())
		for j, entry := range m[1] {
			if entry.at(0).Size() > Tolerance {
				return l, false
			}
			m[1][j] = entry[min(1, len(entry)):]
		}
		l.delays = append(l.delays, rung{age: 1, turn: turn})
	}
	// Only a bank of low delay has anything left. Its determinant is constant, so its
	// last coefficients are in proportion.
	for m = m.withoutDust(); m.rowDegrees() > 0; m = m.withoutDust() {
		top := max(m.rowDegree(0), m.rowDegree(1))
		turn := aligning(m.at(top))
		m = m.after(turn.transposed()).withoutDust()
		lower := m.rowDegree(1)
		if lower < 0 || lower >= top {
			return l, false
		}
		pivot := poly{m[1][0].at(lower), m[1][1].at(lower)}.largest()
		c := m[0][pivot].at(top).Quo(m[1][pivot].at(lower))
		for j := range 2 {
			entry := m[0][j].minus(c, m[1][j], top-lower)
			if entry.at(top).Size() > Tolerance {
				return l, false
			}
			m[0][j] = entry[:min(top, len(entry))].trimmed()
		}
		l.lifts = append(l.lifts, rung{top - lower, c, turn})
	}
	l.first = m.at(0)
	determinant := m.determinantAt(0).Size()
	return l, math.Abs(determinant-1) <= Tolerance
}

// withoutDust drops last coefficients that are only what a prototype's own rounding leaves.
func (m matrix) withoutDust() matrix {
	for i := range 4 {
		p := m[i/2][i%2]
		for len(p) > 0 && p[len(p)-1].Size() <= negligible {
			p = p[:len(p)-1]
		}
		m[i/2][i%2] = p
	}
	return m
}

// addSections adds the stages that take a block of samples to the sections' points.
func addSections(c *fourier.Chain, sections []section) error {
	var from []int
	var firsts []constant
	var lifts, delays [][]rung
	for _, s := range sections {
		l, ok := s.lattice()
		if !ok {
			return fmt.Errorf("phases %d and %d of the prototype have no accurate lattice; give its taps to more digits", s.phases[0], s.phases[1])
		}
		from = append(from, c.Codes-1-s.phases[0], c.Codes-1-s.phases[1])
		firsts, lifts, delays = append(firsts, l.first), append(lifts, l.lifts), append(delays, l.delays)
	}
	c.Reorder("each sample beside its partner in the window", from)
	addConstants(c, "the window's first rotations", firsts)
	for _, rungs := range slices.Concat(abreast(lifts), abreast(delays)) {
		if slices.ContainsFunc(rungs, func(r rung) bool { return !r.lift.IsZero() }) {
			addLifts(c, rungs)
		} else {
			addDelay(c, rungs)
		}
		var turns []constant
		for _, r := range rungs {
			turns = append(turns, r.turn)
		}
		addConstants(c, "rotations", turns)
	}
	return nil
}

// abreast returns a rung of every section at a time, from the input on. Short lattices
// start with idle rungs.
func abreast(lattices [][]rung) (steps [][]rung) {
	for i, rungs := range lattices {
		for at, r := range rungs {
			if at == len(steps) {
				steps = append(steps, slices.Repeat([]rung{{turn: diagonal(unit(false), unit(false))}}, len(lattices)))
			}
			steps[at][i] = r
		}
	}
	slices.Reverse(steps)
	return steps
}

// addDelay lends a lane to a spare one for the delay, if only some sections have it.
func addDelay(c *fourier.Chain, rungs []rung) {
	const source = "the block before"
	delay := func(lane int) ir.Op { return ir.Op{Kind: ir.Delay, Lanes: []int{lane}, Blocks: 1} }
	if slices.ContainsFunc(rungs, func(r rung) bool { return r.age == 0 }) {
		k := fourier.Kernel{Points: 1, Spare: 1, Ops: []ir.Op{fourier.Swap(1, 2), delay(2), fourier.Swap(1, 2)}}
		k.Table = [][]*big.Rat{{fourier.Flag(false), fourier.Flag(false)}, {fourier.Flag(true), fourier.Flag(true)}}
		for _, r := range rungs {
			k.Rows = append(k.Rows, r.age)
		}
		c.Add(source, k)
	} else if last := len(c.Stages) - 1; last >= 0 && c.Stages[last].Source == source && c.Stages[last].Action.(*ir.Kernel).Table == nil {
		c.Stages[last].Action.(*ir.Kernel).Graph.Ops[0].Blocks++
	} else {
		c.Add(source, fourier.Kernel{Points: 1, Ops: []ir.Op{delay(1)}})
	}
}

func addLifts(c *fourier.Chain, rungs []rung) {
	oldest := slices.MaxFunc(rungs, func(a, b rung) int { return a.age - b.age }).age
	op := ir.Op{Kind: ir.Lift, Lanes: []int{0}, Rounding: c.Rounding}
	for age := 1; age <= oldest; age++ {
		op.Terms = append(op.Terms, ir.Term{Lane: 1, Age: age})
	}
	k := fourier.Kernel{Points: 1, Ops: []ir.Op{op}}
	for _, r := range rungs {
		row := slices.Repeat([]*big.Rat{new(big.Rat)}, oldest)
		if r.age > 0 {
			row[r.age-1] = c.Coefficient(r.lift.Number())
		}
		k.Table = append(k.Table, row)
	}
	c.Add("lifts from earlier blocks", k)
}

// addConstants multiplies each point by a matrix whose determinant is ±1.
func addConstants(c *fourier.Chain, source string, matrices []constant) {
	var turns []fourier.Turn
	var table [][]*big.Rat
	for _, a := range matrices {
		turn, lifts := threeLifts(a)
		turns = append(turns, turn)
		table = append(table, []*big.Rat{c.Coefficient(lifts[0].Number()), c.Coefficient(lifts[1].Number()), c.Coefficient(lifts[2].Number())})
	}
	c.Turn(source+": exchanges and signs", turns)
	c.Shear(source+": three lifts", table, nil)
}

// threeLifts picks the turn after which the lifts are smallest.
func threeLifts(a constant) (best fourier.Turn, lifts [3]scalar) {
	least, one := math.Inf(1), unit(false)
	for turn := range fourier.Turns {
		b := a
		for i := range b {
			if turn&fourier.Exchange != 0 {
				b[i][0], b[i][1] = b[i][1], b[i][0]
			}
			b[i][0], b[i][1] = b[i][0].Mul(unit(turn&fourier.NegateX != 0)), b[i][1].Mul(unit(turn&fourier.NegateY != 0))
		}
		var these [3]scalar
		switch corner := b[1][0]; {
		case b[0][0].Mul(b[1][1]).Sub(b[0][1].Mul(corner)).Sign() < 0:
			continue
		case corner.Size() > negligible:
			these = [3]scalar{b[1][1].Sub(one).Quo(corner), corner, b[0][0].Sub(one).Quo(corner)}
		case b[0][0].Sub(one).Size() <= negligible:
			these[0] = b[0][1]
		default:
			continue
		}
		if size := max(these[0].Size(), these[1].Size(), these[2].Size()); size < least-negligible {
			least, best, lifts = size, turn, these
		}
	}
	return best, lifts
}
