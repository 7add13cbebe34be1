// Package probe measures a bank from outside, as a bench would: it runs noise and tones
// through the integer model.
package probe

import (
	"cmp"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/internal/num/lists"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/sim"
)

// A Bench holds a bank's models, for one stream. It is not safe for concurrent use.
type Bench struct {
	bank    *ir.Bank
	formula *measure.Modulated // or nil
	filters measure.Filters    // of analysis, if there is no formula
	models  map[ir.Side]*sim.Stages
	memory  int // of analysis, in blocks

	centres  []float64
	spacings int
}

// New takes a bank whose analysis comes first. Where I and Q pass through it apart, it measures one of them.
func New(bank *ir.Bank) *Bench {
	one := *cmp.Or(bank.Part, bank).Centred()
	b := &Bench{bank: &one, formula: measure.ModulatedOf(bank), models: map[ir.Side]*sim.Stages{}}
	for _, side := range []ir.Side{ir.Analysis, ir.Synthesis} {
		if g := one.Graph(side); g != nil {
			b.models[side] = sim.NewStages(ir.Streams(g, 1))
		}
	}
	if b.formula == nil {
		b.filters = measure.Analysis(one.Analysis)
	}
	b.memory = one.Analysis.Memory()
	b.placeChannels()
	return b
}

// run takes codes through some sides in turn, from rest. Unsigned samples are given
// about the middle of their range, and what that alone causes is taken off.
func (b *Bench) run(codes []float64, sides ...ir.Side) ([]float64, error) {
	through := func(codes []float64) (_ []float64, err error) {
		for _, side := range sides {
			if codes, err = runModel(b.models[side], codes); err != nil {
				return nil, err
			}
		}
		return codes, nil
	}
	in := b.bank.Graph(sides[0]).Inputs[0]
	if in.Signed || sides[0] == ir.Synthesis {
		return through(codes)
	}
	middle := slices.Repeat([]float64{math.Ldexp(1, in.Bits-1)}, len(codes))
	rest, err := through(middle)
	if err != nil {
		return nil, err
	}
	for i, code := range codes {
		middle[i] += code
	}
	results, err := through(middle)
	for i := range results {
		results[i] -= rest[i]
	}
	return results, err
}

func runModel(model *sim.Stages, codes []float64) ([]float64, error) {
	model.Reset()
	if model.FitsInt64() {
		results, err := model.RunInt64(lists.Map(codes, func(code float64) int64 { return int64(code) }))
		if err != nil {
			return nil, err
		}
		return lists.Map(results[0], func(code int64) float64 { return float64(code) }), nil
	}
	results, err := model.Run(lists.Map(codes, func(code float64) *big.Int {
		n, _ := big.NewFloat(code).Int(nil)
		return n
	}))
	if err != nil {
		return nil, err
	}
	return lists.Map(results[0], func(code *big.Int) float64 {
		x, _ := code.Float64()
		return x
	}), nil
}

// values returns what blocks of codes stand for.
func values(codes []float64, formats []ir.Format) []float64 {
	scales, results := lists.Map(formats, func(f ir.Format) float64 { return math.Ldexp(1, -f.FractionBits) }), make([]float64, len(codes))
	for i, code := range codes {
		results[i] = code * scales[i%len(scales)]
	}
	return results
}

// fullScale returns the largest amplitude that the input takes, in codes.
func (b *Bench) fullScale() float64 {
	return max(math.Floor(math.Ldexp(1-0x1p-50, b.bank.Analysis.Inputs[0].Bits-1)), 0)
}

// noise returns uniform codes up to a share of full scale, and then some blocks of zeros.
func (b *Bench) noise(share float64, blocks, zeros int) []float64 {
	random, block := rand.New(rand.NewPCG(1, 1)), len(b.bank.Analysis.Inputs)
	codes, reach := make([]float64, (blocks+zeros)*block), max(float64(share*(b.fullScale()+1)), 1)
	for i := range blocks * block {
		codes[i] = math.Floor(reach * math.Ldexp(float64(int64(random.Uint64())>>11), -52))
	}
	return codes
}

// blocksFor returns how many blocks make about so many subbands.
func (b *Bench) blocksFor(codes int) int { return ir.Blocks(codes, len(b.bank.Analysis.Outputs)) }

// decibels returns a ratio of powers, within the 300 dB that a float64 can show.
func decibels(power, over float64) float64 {
	const most = 300
	if power == 0 {
		return -most
	}
	return max(min(10*math.Log10(power/over), most), -most)
}
