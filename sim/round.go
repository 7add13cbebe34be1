package sim

import "github.com/fbhdl/fbhdl/ir"

// fraction describes a quotient by its floor and what is left over.
type fraction struct {
	whole       bool // nothing is left over
	againstHalf int  // the sign of the rest less a half
	negative    bool
	oddFloor    bool
}

// roundsUp reports whether a rounding gives one more than the floor.
func (f fraction) roundsUp(r ir.Rounding) bool {
	switch {
	case f.whole || r == ir.Floor:
		return false
	case r == ir.Ceil:
		return true
	case f.againstHalf != 0:
		return f.againstHalf > 0
	}
	switch r {
	case ir.HalfUp:
		return true
	case ir.HalfToZero:
		return f.negative
	case ir.HalfFromZero:
		return !f.negative
	case ir.HalfEven:
		return f.oddFloor
	case ir.HalfOdd:
		return !f.oddFloor
	}
	return false
}
