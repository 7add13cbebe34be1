package netlist

// Widen extends wiring (slices, literals, and their concatenations, extensions
// and complements) with zeros or with copies of its top bit.
func Widen(e Expr, bits int, signed bool) Expr {
	extra := bits - e.Width()
	if extra == 0 {
		return e
	}
	if !signed {
		return Join(Number(0, extra), e)
	}
	switch e := e.(type) {
	case Slice:
		return Extend{e, bits}
	case Extend:
		return Extend{e.Of, bits}
	case Not:
		return Not{Widen(e.Of, bits, true)}
	case Const:
		return Join(Number(-int(e.Value.Bit(e.Bits-1)), extra), e)
	case Concat:
		return Join(Widen(e[0], e[0].Width()+extra, true), e[1:])
	}
	panic("netlist: only wiring can be widened")
}
