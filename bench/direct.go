package main

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
)

// constantBits is the fraction bits of a direct transform's constants.
const constantBits = 8

// term is sign·word·2^shift.
type term struct {
	word        *register
	shift, sign int
}

// join returns the sum of two terms, with one adder. sameSign says that their
// words are multiples of one word.
func (p *pipeline) join(a, b term, sameSign bool) term {
	if a.sign < b.sign {
		a, b = b, a
	}
	stage, shift, sign := max(a.word.stage, b.word.stage), min(a.shift, b.shift), a.sign*b.sign
	x, y := p.at(a.word, stage), p.at(b.word, stage)
	up, down := a.shift-shift, b.shift-shift
	s := p.combine(x, math.Ldexp(1, up), y, math.Ldexp(float64(sign), down), 0)
	switch {
	case sign < 0:
		return term{p.declare(s, x.shifted(up, s.bits)+" - "+y.shifted(down, s.bits)), shift, a.sign}
	case sameSign:
		// The sign is wired: nextpnr's router can hang if it feeds both sides of an adder.
		below := max(x.bits+up, y.bits+down) - 1
		sum := fmt.Sprintf("{%s[%d], {1'b0, %s} + {1'b0, %s}}", x.name, x.bits-1, x.shifted(up, below), y.shifted(down, below))
		return term{p.declare(s, sum), shift, a.sign}
	}
	return term{p.declare(s, x.shifted(up, s.bits)+" + "+y.shifted(down, s.bits)), shift, a.sign}
}

// multiple returns factor·s by Horner's rule on the signed digits. Equal
// adders of different products are left for Yosys to merge.
func (p *pipeline) multiple(s *register, factor int) term {
	sign := 1
	if factor < 0 {
		sign, factor = -1, -factor
	}
	shift := bits.TrailingZeros(uint(factor))
	if factor >>= shift; factor == 1 {
		return term{s, shift, sign}
	}
	digit := 2 - factor%4
	if factor == 3 {
		digit = 1
	}
	return term{p.join(p.multiple(s, factor-digit), term{s, 0, digit}, true).word, shift, sign}
}

// dot returns the rounded sum of words times taps, of which one must be positive.
func (p *pipeline) dot(words []*register, taps []float64) *register {
	var terms []term
	for i, word := range words {
		if factor := int(math.Round(math.Ldexp(taps[i], constantBits))); factor != 0 {
			terms = append(terms, p.multiple(word, factor))
		}
	}
	for len(terms) > 1 {
		slices.SortStableFunc(terms, func(a, b term) int { return a.word.stage - b.word.stage })
		terms = append(terms[2:], p.join(terms[0], terms[1], false))
	}
	sum, dropped := terms[0].word, constantBits-terms[0].shift
	s := p.combine(sum, math.Ldexp(1, -dropped), sum, 0, 0.5)
	return p.declare(s, fmt.Sprintf("%s + %s[%d]", sum.shifted(-dropped, s.bits), sum.name, dropped-1))
}

// filters applies rows that are by turns symmetric and antisymmetric, after
// butterflies that halve them. The even halves of a DCT fold again.
func (p *pipeline) filters(words []*register, rows [][]float64) []*register {
	half := len(words) / 2
	var folded [2][]*register
	for i := range half {
		for parity, sign := range []int{1, -1} {
			folded[parity] = append(folded[parity], p.add(words[i], 0, sign, words[len(words)-1-i], 0))
		}
	}
	var evenRows [][]float64
	for k := 0; k < len(rows); k += 2 {
		evenRows = append(evenRows, rows[k][:half])
	}
	var evens []*register
	if half > 1 && len(rows) == len(words) {
		evens = p.filters(folded[0], evenRows)
	}
	results := make([]*register, len(rows))
	for k, taps := range rows {
		if k%2 == 0 && evens != nil {
			results[k] = evens[k/2]
		} else {
			results[k] = p.dot(folded[k%2], taps)
		}
	}
	return results
}

// direct is a linear-phase transform of 8-bit samples, 8 a clock, from its
// matrix. The rows span one block or two, the earlier first.
func direct(name string, rows [][]float64) yardstick {
	p := newPipeline(8, 8)
	words := p.lanes
	if len(rows[0]) > len(words) {
		words = append(p.previousBlock(), words...)
	}
	p.lanes = p.filters(words, rows)
	return p.finish(name, 0, 1, 2, 3, 4, 5, 6, 7)
}

// previousBlock returns the inputs of a clock ago, as further inputs.
func (p *pipeline) previousBlock() (earlier []*register) {
	for _, lane := range p.lanes {
		zeros := make([]float64, p.inputs)
		earlier = append(earlier, p.declare(&register{bits: lane.bits, weights: slices.Concat(zeros, lane.weights)}, lane.name))
		lane.weights = slices.Concat(lane.weights, zeros)
	}
	return earlier
}
