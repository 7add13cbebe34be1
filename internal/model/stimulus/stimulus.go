// Package stimulus makes random and extreme codes of a format. The vectors that gen
// writes come from it, so a seed must keep giving the same codes.
package stimulus

import (
	"math/big"
	"math/rand/v2"

	"github.com/fbhdl/fbhdl/ir"
)

// Bits returns a number below 2^bits.
func Bits(random rand.Source, bits int) *big.Int {
	n := new(big.Int)
	if 0 < bits && bits <= 64 {
		return n.SetUint64(random.Uint64() >> (64 - bits))
	}
	for ; bits > 0; bits -= 64 {
		taken := min(bits, 64)
		n.Lsh(n, uint(taken)).Or(n, new(big.Int).SetUint64(random.Uint64()>>(64-taken)))
	}
	return n
}

// Wrap reads the low bits of n as a code.
func Wrap(n *big.Int, f ir.Format) *big.Int {
	if spare := 64 - f.Bits; n.IsInt64() && spare > 0 && f.Signed {
		return big.NewInt(n.Int64() << spare >> spare)
	}
	code := new(big.Int).Sub(n, f.Min())
	code.Mod(code, new(big.Int).Lsh(big.NewInt(1), uint(f.Bits)))
	return code.Add(code, f.Min())
}

// Extreme returns the highest code or the lowest.
func Extreme(f ir.Format, high bool) *big.Int {
	if high {
		return f.Max()
	}
	return f.Min()
}

// A Span is the codes of a format of up to 62 bits, for those who need many.
type Span struct{ Low, High int64 }

// SpanOf returns the span of a format.
func SpanOf(f ir.Format) Span { return Span{f.Min().Int64(), f.Max().Int64()} }

// Extreme returns the highest code or the lowest.
func (s Span) Extreme(high bool) int64 {
	if high {
		return s.High
	}
	return s.Low
}

// Random returns any of the codes, each as likely.
func (s Span) Random(random *rand.Rand) int64 { return s.Low + random.Int64N(s.High-s.Low+1) }
