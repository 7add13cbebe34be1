package main

import (
	"fmt"
	"slices"
)

// subbandBits is the width of what the direct transforms give for 8-bit samples.
const subbandBits = 10

// directInverse is direct's transpose, for any subband codes, with 8-bit samples that
// saturate. It rounds before its butterflies, which keeps them narrow.
func directInverse(name string, rows [][]float64) yardstick {
	p := newPipeline(8, subbandBits)
	words := p.transposed(p.lanes, rows)
	for i := range p.lanes {
		sample := words[i]
		if len(words) > len(p.lanes) {
			sample = p.overlapAdd(sample, words[len(p.lanes)+i])
		}
		p.lanes[i] = p.saturate(sample, 8)
	}
	return p.finish(name, 0, 1, 2, 3, 4, 5, 6, 7)
}

// transposed is filters the other way: a word for each row in, and one for each tap out.
func (p *pipeline) transposed(words []*register, rows [][]float64) []*register {
	half := len(rows[0]) / 2
	var halves [2][]*register
	for parity := range halves {
		var own []*register
		var ownRows [][]float64
		for k := parity; k < len(rows); k += 2 {
			own, ownRows = append(own, words[k]), append(ownRows, rows[k][:half])
		}
		if parity == 0 && half > 1 && len(own) == half {
			halves[parity] = p.transposed(own, ownRows)
			continue
		}
		for i := range half {
			var column []float64
			for _, row := range ownRows {
				column = append(column, row[i])
			}
			halves[parity] = append(halves[parity], p.dot(own, column))
		}
	}
	results := make([]*register, 2*half)
	for i, even := range halves[0] {
		results[i], results[2*half-1-i] = p.add(even, 0, 1, halves[1][i], 0), p.add(even, 0, -1, halves[1][i], 0)
	}
	return results
}

// overlapAdd adds the head of this block's response to the tail of the last one's.
func (p *pipeline) overlapAdd(head, tail *register) *register {
	zeros := make([]float64, p.inputs)
	now, earlier := *head, *p.at(tail, tail.stage+1)
	now.weights, now.delayed = slices.Concat(now.weights, zeros), nil
	earlier.weights, earlier.stage = slices.Concat(zeros, earlier.weights), tail.stage
	return p.add(&now, 0, 1, &earlier, 0)
}

// saturate takes its bound from the sign, which is faster than a constant.
func (p *pipeline) saturate(s *register, bits int) *register {
	upper, sign := fmt.Sprintf("%s[%d:%d]", s.name, s.bits-1, bits-1), fmt.Sprintf("%s[%d]", s.name, s.bits-1)
	value := fmt.Sprintf("|%s & ~&%[1]s ? {%s, {%d{~%[2]s}}} : %[4]s", upper, sign, bits-1, s.shifted(0, bits))
	return p.declare(&register{bits: bits, stage: s.stage + 1}, value)
}
