package testkit

import (
	"math/big"
	"slices"

	"pgregory.net/rapid"

	"github.com/fbhdl/fbhdl/internal/model/stimulus"
	"github.com/fbhdl/fbhdl/ir"
)

// Roundings is every rounding that an operation can have.
var Roundings = []ir.Rounding{ir.Floor, ir.Ceil, ir.HalfUp, ir.HalfDown, ir.HalfToZero, ir.HalfFromZero, ir.HalfEven, ir.HalfOdd}

// Graph draws an invertible, causal graph whose inputs have up to maxBits. Its
// outputs are wide enough for anything.
func Graph(t *rapid.T, maxBits int) *ir.Graph {
	return graph(t, maxBits, []ir.Kind{ir.Butterfly, ir.Delay, ir.Permute, ir.Scale, ir.Lift, ir.Lift, ir.Lift, ir.Lift})
}

// AnyGraph is Graph with every kind of operation that an engine builds, so it need not be invertible.
func AnyGraph(t *rapid.T, maxBits int) *ir.Graph {
	return graph(t, maxBits, append(slices.DeleteFunc(ir.Kinds(), func(k ir.Kind) bool { return k == ir.Recentre }), ir.Lift, ir.Lift))
}

func graph(t *rapid.T, maxBits int, kinds []ir.Kind) *ir.Graph {
	channels := rapid.IntRange(2, 5).Draw(t, "channels")
	in := ir.Format{Bits: rapid.IntRange(1, maxBits).Draw(t, "bits"), Signed: rapid.Bool().Draw(t, "signed")}
	g := &ir.Graph{
		Inputs:  slices.Repeat([]ir.Format{in}, channels),
		Outputs: slices.Repeat([]ir.Format{{Bits: 400, Signed: true}}, channels),
	}
	for range rapid.IntRange(0, 12).Draw(t, "operations") {
		g.Ops = append(g.Ops, op(t, rapid.SampledFrom(kinds).Draw(t, "kind"), channels))
	}
	return g
}

func op(t *rapid.T, kind ir.Kind, channels int) ir.Op {
	all := make([]int, channels)
	for i := range all {
		all[i] = i
	}
	lanes := rapid.Permutation(all).Draw(t, "lanes")
	rounding := rapid.SampledFrom(Roundings).Draw(t, "rounding")
	op := ir.Op{Kind: kind, Lanes: lanes[:1]}
	switch kind {
	case ir.Butterfly, ir.Unbutterfly:
		op.Lanes, op.Unbiased = lanes[:2], rapid.Bool().Draw(t, "unbiased")
	case ir.Delay:
		op.Blocks = rapid.IntRange(1, 3).Draw(t, "blocks")
	case ir.Permute:
		op.Lanes, op.From = all, lanes
	case ir.Scale:
		if op.Rounding, op.Factor = rounding, coefficient(t); op.Factor.Num().CmpAbs(op.Factor.Denom()) < 0 {
			op.Factor.Inv(op.Factor)
		}
	case ir.Saturate, ir.Wrap, ir.Recentre:
		op.Limit = ir.Format{Bits: rapid.IntRange(1, 12).Draw(t, "limit"), Signed: rapid.Bool().Draw(t, "signed")}
	case ir.Select:
		op.When, op.Terms = rapid.SliceOfN(rapid.SampledFrom(all), 0, 1).Draw(t, "when"), terms(t, all, 0, 1)
	case ir.Fir:
		op.Rounding, op.Terms = rounding, terms(t, all, 0, 3)
	case ir.Lift:
		op.Rounding, op.Subtract, op.Terms = rounding, rapid.Bool().Draw(t, "subtract"), terms(t, lanes[1:], 1, 3)
	}
	return op
}

func terms(t *rapid.T, from []int, fewest, most int) (terms []ir.Term) {
	for range rapid.IntRange(fewest, most).Draw(t, "terms") {
		terms = append(terms, ir.Term{
			Lane:        rapid.SampledFrom(from).Draw(t, "from"),
			Age:         rapid.SampledFrom([]int{0, 0, 1, 2}).Draw(t, "age"),
			Coefficient: coefficient(t),
		})
	}
	return terms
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
		code = stimulus.Wrap(code, f)
		codes[i] = []*big.Int{code, code, f.Min(), f.Max()}[rapid.IntRange(0, 3).Draw(t, "end")]
	}
	return codes
}
