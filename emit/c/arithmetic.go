package c

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/fbhdl/fbhdl/ir"
)

// kind is a C type for integers. Its methods print expressions of that type,
// and their callers see to it that every result fits.
type kind int

const (
	narrow32 kind = iota
	narrow64
	wide
)

var one = big.NewInt(1)

func kindOf(signedBits int) kind {
	switch {
	case signedBits <= 32:
		return narrow32
	case signedBits <= 64:
		return narrow64
	}
	return wide
}

func (k kind) String() string { return [...]string{"int32_t", "int64_t", "wide"}[k] }

// Wide reports whether the type is a struct of words.
func (k kind) Wide() bool { return k == wide }

// call names the helper for this type.
func (k kind) call(helper string, args ...string) string {
	return helper + [...]string{"32", "64", "_wide"}[k] + "(" + strings.Join(args, ", ") + ")"
}

// from converts a value of another type.
func (k kind) from(other kind, x string) string {
	switch {
	case k == other:
		return x
	case k == wide:
		return "widen(" + x + ")"
	case other == wide:
		return k.from(narrow64, "narrow("+x+")")
	}
	return "(" + k.String() + ")" + grouped(x)
}

// grouped brackets an expression unless it is a single operand.
func grouped(x string) string {
	depth := 0
	for _, r := range x {
		switch {
		case r == '(' || r == '[':
			depth++
		case r == ')' || r == ']':
			depth--
		case r == ' ' && depth == 0:
			return "(" + x + ")"
		}
	}
	return x
}

func (k kind) constant(n *big.Int) string {
	switch {
	case k != wide:
		return n.String()
	case n.BitLen() < 64:
		return "widen(" + n.String() + ")"
	}
	low := new(big.Int).And(n, big.NewInt(1<<32-1))
	return fmt.Sprintf("append_word(%s, 0x%08xu)", k.constant(new(big.Int).Rsh(n, 32)), low)
}

func (k kind) add(a, b string) string {
	if k == wide {
		return k.call("add", a, b)
	}
	return a + " + " + grouped(b)
}

func (k kind) sub(a, b string) string {
	if k == wide {
		return k.call("sub", a, b)
	}
	return a + " - " + grouped(b)
}

func (k kind) plus(x string, n *big.Int) string {
	if n.Sign() == 0 {
		return x
	}
	return k.add(x, k.constant(n))
}

// weighted returns the sum of each weight times its operand.
func (k kind) weighted(weights []*big.Int, operands []string) string {
	sum := ""
	for i, weight := range weights {
		term, size := operands[i], new(big.Int).Abs(weight)
		switch {
		case size.Cmp(one) == 0:
		case k == wide:
			term = k.call("mul", k.constant(size), term)
		default:
			term = size.String() + " * " + term
		}
		switch negative := weight.Sign() < 0; {
		case i == 0 && !negative:
			sum = term
		case i == 0 && k == wide:
			sum = k.sub("widen(0)", term)
		case i == 0:
			sum = "-" + term
		case k == wide && negative:
			sum = k.sub(sum, term)
		case k == wide:
			sum = k.add(sum, term)
		case negative:
			sum += " - " + term
		default:
			sum += " + " + term
		}
	}
	return sum
}

// floor returns ⌊x/d⌋ for d > 0.
func (k kind) floor(x string, d *big.Int) string {
	switch shift := int(d.TrailingZeroBits()); {
	case d.Cmp(one) == 0:
		return x
	case d.BitLen() == shift+1:
		return k.call("shift", x, fmt.Sprint(shift))
	}
	return k.call("divide", x, k.constant(d))
}

// readsTwice reports whether round needs its operand in a variable.
func readsTwice(r ir.Rounding, d *big.Int) bool {
	return d.Bit(0) == 0 && r.Nearest() && r != ir.HalfUp && r != ir.HalfDown
}

// round returns x/d rounded: the floor of x plus a bias below d. An odd d has
// no ties.
func (k kind) round(x string, d *big.Int, r ir.Rounding) string {
	half := new(big.Int).Rsh(d, 1)
	below := new(big.Int).Sub(half, one)
	switch {
	case r == ir.Floor:
	case r == ir.Ceil:
		x = k.plus(x, new(big.Int).Sub(d, one))
	case r == ir.HalfUp || d.Bit(0) == 1:
		x = k.plus(x, half)
	case r == ir.HalfDown:
		x = k.plus(x, below)
	case r == ir.HalfToZero:
		x = k.add(k.plus(x, below), k.call("negative", x))
	case r == ir.HalfFromZero:
		x = k.sub(k.plus(x, half), k.call("negative", x))
	case r == ir.HalfEven:
		x = k.add(k.plus(x, below), k.call("odd", k.floor(x, d)))
	case r == ir.HalfOdd:
		x = k.sub(k.plus(x, half), k.call("odd", k.floor(x, d)))
	}
	return k.floor(x, d)
}

// wrap returns the low bits of x, read in a format that the type holds.
func (k kind) wrap(x string, f ir.Format) string {
	switch {
	case k != wide && f.Signed && f.Bits == 32<<k:
		return x
	case f.Signed:
		return k.call("signed", x, fmt.Sprint(f.Bits))
	}
	return k.call("unsigned", x, fmt.Sprint(f.Bits))
}

func (k kind) nonzero(x string) string {
	if k == wide {
		return k.call("nonzero", x)
	}
	return x + " != 0"
}
