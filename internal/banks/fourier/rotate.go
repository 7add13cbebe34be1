package fourier

import (
	"math/big"

	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

// A Turn exchanges a point's parts or not, and then negates some.
type Turn int

// The bits of a Turn.
const (
	Exchange Turn = 1 << iota
	NegateX
	NegateY
	Turns // counts them
)

// quarterTurns multiply by 1, -i, -1 and i.
var quarterTurns = [4]Turn{0, Exchange | NegateY, NegateX | NegateY, Exchange | NegateX}

func sign(negative bool) *big.Rat {
	if negative {
		return minusOne
	}
	return one
}

func (p Precision) turnOps() []ir.Op { return []ir.Op{Swap(0, 1), p.scale(0, one), p.scale(1, one)} }

func (t Turn) row() []*big.Rat {
	return []*big.Rat{Flag(t&Exchange != 0), sign(t&NegateX != 0), sign(t&NegateY != 0)}
}

// Turn adds a stage that turns each point. The list repeats.
func (c *Chain) Turn(source string, turns []Turn) {
	k := Kernel{Points: 1, Ops: c.turnOps(), Rows: make([]int, len(turns))}
	for t := range Turns {
		k.Table = append(k.Table, t.row())
	}
	for i, t := range turns {
		k.Rows[i] = int(t)
	}
	c.Add(source, k)
}

func (p Precision) liftOps() []ir.Op {
	return []ir.Op{p.Lift(0, 1, one), p.Lift(1, 0, one), p.Lift(0, 1, one)}
}

// Shear adds three lifts, x from y, y from x and x from y, with a row for each.
func (c *Chain) Shear(source string, table [][]*big.Rat, rows []int) {
	c.Add(source, Kernel{Points: 1, Ops: c.liftOps(), Table: table, Rows: rows})
}

// split writes e/(4·quarter) of a clockwise turn as quarter turns, and a rest that
// lies within an eighth of a turn.
func split(e, quarter int) (turn Turn, rest int) {
	e = (e + quarter/2) % (4 * quarter)
	return quarterTurns[e/quarter], e%quarter - quarter/2
}

// liftsOf returns the lifts that turn clockwise by rest/(4·quarter).
func (p Precision) liftsOf(rest, quarter int) []*big.Rat {
	sine := exact.SinPi(rest, 2*quarter)
	tangent := p.Coefficient(sine.Quo(exact.CosPi(rest, 2*quarter).Add(exact.Int(1))))
	return []*big.Rat{tangent, p.Coefficient(sine.Neg()), tangent}
}

// Rotate multiplies each point by exp(-2πi·e/(4·quarter)). The table has a row for
// each rest, in order, so that a core finds a row by adding.
func (c *Chain) Rotate(source string, exponents []int, quarter int) {
	turns, rows := make([]Turn, len(exponents)), make([]int, len(exponents))
	for i, e := range exponents {
		turns[i], rows[i] = split(e, quarter)
		rows[i] += quarter / 2
	}
	table := make([][]*big.Rat, quarter)
	for row := range table {
		if rest := row - quarter/2; rest <= 0 {
			table[row] = c.liftsOf(rest, quarter)
		} else {
			mirror := table[row-2*rest]
			tangent := new(big.Rat).Neg(mirror[0])
			table[row] = []*big.Rat{tangent, new(big.Rat).Neg(mirror[1]), tangent}
		}
	}
	c.Turn(source+": quarter turns", turns)
	c.Shear(source+": three lifts", table, rows)
}
