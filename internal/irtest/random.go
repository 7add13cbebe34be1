// Package irtest draws random graphs and signals for property tests.
package irtest

import (
	"math/big"
	"slices"

	"pgregory.net/rapid"

	"github.com/fbhdl/fbhdl/ir"
)

// Roundings is every rounding that an operation can have.
var Roundings = []ir.Rounding{ir.Floor, ir.Ceil, ir.HalfUp, ir.HalfDown, ir.HalfToZero, ir.HalfFromZero, ir.HalfEven, ir.HalfOdd}

// Graph draws an invertible, causal graph whose inputs have up to maxBits. Its
// outputs are wide enough for anything.
func Graph(t *rapid.T, maxBits int) *ir.Graph {
	channels := rapid.IntRange(2, 5).Draw(t, "channels")
	in := ir.Format{Bits: rapid.IntRange(1, maxBits).Draw(t, "bits"), Signed: rapid.Bool().Draw(t, "signed")}
	g := &ir.Graph{
		Inputs:  slices.Repeat([]ir.Format{in}, channels),
		Outputs: slices.Repeat([]ir.Format{{Bits: 400, Signed: true}}, channels),
	}
	for range rapid.IntRange(0, 12).Draw(t, "operations") {
		g.Ops = append(g.Ops, op(t, channels))
	}
	return g
}

func op(t *rapid.T, channels int) ir.Op {
	all := make([]int, channels)
	for i := range all {
		all[i] = i
	}
	lanes := rapid.Permutation(all).Draw(t, "lanes")
	rounding := rapid.SampledFrom(Roundings).Draw(t, "rounding")
	switch rapid.IntRange(0, 7).Draw(t, "kind") {
	case 0:
		return ir.Op{Kind: ir.Butterfly, Lanes: lanes[:2]}
	case 1:
		return ir.Op{Kind: ir.Delay, Lanes: lanes[:1], Blocks: rapid.IntRange(1, 3).Draw(t, "blocks")}
	case 2:
		return ir.Op{Kind: ir.Permute, Lanes: all, From: lanes}
	case 3:
		k := coefficient(t)
		if k.Num().CmpAbs(k.Denom()) < 0 {
			k.Inv(k)
		}
		return ir.Op{Kind: ir.Scale, Lanes: lanes[:1], Factor: k, Rounding: rounding}
	}
	lift := ir.Op{Kind: ir.Lift, Lanes: lanes[:1], Rounding: rounding, Subtract: rapid.Bool().Draw(t, "subtract")}
	for range rapid.IntRange(1, 3).Draw(t, "terms") {
		lift.Terms = append(lift.Terms, ir.Term{
			Lane:        rapid.SampledFrom(lanes[1:]).Draw(t, "from"),
			Age:         rapid.SampledFrom([]int{0, 0, 1, 2}).Draw(t, "age"),
			Coefficient: coefficient(t),
		})
	}
	return lift
}

func coefficient(t *rapid.T) *big.Rat {
	numerator := rapid.Int64Range(1, 200).Draw(t, "numerator") * rapid.SampledFrom([]int64{1, -1}).Draw(t, "sign")
	return big.NewRat(numerator, rapid.SampledFrom([]int64{1, 2, 4, 8, 16, 64, 256, 3, 6, 7, 20}).Draw(t, "denominator"))
}

// Signal draws blocks of codes that favour the ends of each format.
func Signal(t *rapid.T, formats []ir.Format, blocks int) []*big.Int {
	codes := make([]*big.Int, blocks*len(formats))
	for i := range codes {
		f := formats[i%len(formats)]
		code := new(big.Int).SetBytes(rapid.SliceOfN(rapid.Byte(), f.Bits/8+1, f.Bits/8+1).Draw(t, "code"))
		code.Mod(code, new(big.Int).Lsh(big.NewInt(1), uint(f.Bits))).Add(code, f.Min())
		codes[i] = []*big.Int{code, code, f.Min(), f.Max()}[rapid.IntRange(0, 3).Draw(t, "end")]
	}
	return codes
}
