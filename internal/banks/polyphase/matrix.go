package polyphase

import (
	"slices"

	"github.com/fbhdl/fbhdl/internal/banks/lattice"
	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/linalg"
	"github.com/fbhdl/fbhdl/internal/num/lists"
)

// taps holds a filter a row, all as long as the same whole number of blocks.
type taps [][]scalar

func (h taps) blocks() int { return len(h[0]) / len(h) }

func (h taps) values() [][]float64 { return lists.Map(h, linalg.Floats) }

// row is a row of a polyphase matrix: terms[b·lanes + i] weighs lane i as it was
// first+b blocks ago. Terms are never changed in place.
type row struct {
	first, lanes int
	terms        []scalar
}

func (r row) blocks() int { return len(r.terms) / r.lanes }

func (r row) last() int { return r.first + r.blocks() - 1 }

// end returns the oldest block, or the newest, and the row without it.
func (r row) end(oldest bool) (block []scalar, rest row) {
	if oldest {
		cut := len(r.terms) - r.lanes
		return r.terms[cut:], row{r.first, r.lanes, r.terms[:cut]}
	}
	return r.terms[:r.lanes], row{r.first + 1, r.lanes, r.terms[r.lanes:]}
}

// trimmed drops the blocks of noise at both ends.
func (r row) trimmed(noise float64) row {
	for _, oldest := range []bool{false, true} {
		for len(r.terms) > 0 {
			block, rest := r.end(oldest)
			if slices.ContainsFunc(block, func(x scalar) bool { return !x.Within(noise) }) {
				break
			}
			r = rest
		}
	}
	return r
}

// plus returns r + c·z^-lag·other.
func (r row) plus(c scalar, lag int, other row) row {
	lag += other.first - r.first
	return row{r.first + min(lag, 0), r.lanes, linalg.PlusDelayed(r.terms, c, other.terms, lag*r.lanes)}
}

// matrix returns the polyphase matrix, or its transpose.
func (h taps) matrix(transposed bool) []row {
	m := len(h)
	rows := make([]row, m)
	for i := range rows {
		rows[i] = row{lanes: m, terms: make([]scalar, len(h[i]))}
		for t := range h[i] {
			channel, lane := i, t%m
			if transposed {
				channel, lane = lane, channel
			}
			rows[i].terms[t] = h[channel][t/m*m+m-1-lane]
		}
	}
	return rows
}

// constant returns the steps of a constant matrix.
func constant(rows [][]scalar, noise float64) ([]ladder.Step, bool) {
	steps, err := lattice.Matrix(lists.Map(rows, func(r []scalar) []exact.Number {
		return lists.Map(r, func(x scalar) exact.Number {
			if x.Within(noise) {
				return exact.Number{}
			}
			return simplest(x.Number())
		})
	}))
	return steps, err == nil
}
