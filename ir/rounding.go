package ir

// Rounding is a way to round to an integer, spelled as in a design file.
type Rounding string

// The roundings. Ceil appears only in derived graphs, where it undoes Floor.
const (
	Floor        Rounding = "floor"
	Ceil         Rounding = "ceil"
	HalfUp       Rounding = "half_up"
	HalfDown     Rounding = "half_down"
	HalfToZero   Rounding = "half_to_zero"
	HalfFromZero Rounding = "half_from_zero"
	HalfEven     Rounding = "half_even"
	HalfOdd      Rounding = "half_odd"
)

var roundings = []Rounding{Floor, Ceil, HalfUp, HalfDown, HalfToZero, HalfFromZero, HalfEven, HalfOdd}

// Nearest reports whether r is never more than a half away.
func (r Rounding) Nearest() bool { return r != Floor && r != Ceil }

// Mirror returns the rounding m with r(-x) = -m(x).
func (r Rounding) Mirror() Rounding {
	switch r {
	case Floor:
		return Ceil
	case Ceil:
		return Floor
	case HalfUp:
		return HalfDown
	case HalfDown:
		return HalfUp
	}
	return r
}
