package polyphase

import (
	"math"
	"slices"

	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/lists"
)

// pair is a complex number whose arithmetic no compiler fuses.
type pair struct{ re, im float64 }

func (a pair) power() float64 { return float64(a.re*a.re) + float64(a.im*a.im) }

// plus returns a + b·c.
func (a pair) plus(b, c pair) pair {
	return pair{a.re + (float64(b.re*c.re) - float64(b.im*c.im)), a.im + (float64(b.re*c.im) + float64(b.im*c.re))}
}

func (a pair) times(b pair) pair { return pair{}.plus(a, b) }

// survey is what the polyphase matrix shows on the unit circle.
type survey struct {
	// miss is the norm of the determinant's other terms over its largest, which
	// is the only one in a true bank. It is infinite if the matrix is singular.
	miss float64
	// degree is the power of z^-1 in that term, if there are two channels.
	degree int
	// inverse[lane][channel][b] weighs the channel as it was first+b blocks ago.
	inverse [][][]float64
	first   int
}

func surveyOf(h [][]float64) survey {
	m := len(h)
	order := len(h[0])/m - 1
	n := 4*min(m, 8)*order + 1
	roots := make([]pair, n)
	for i := range roots {
		roots[i] = pair{exact.CosPi(2*i, n).Float(), exact.SinPi(2*i, n).Float()}
	}
	root := func(power int) pair { return roots[(power%n+n)%n] }
	s := survey{first: -(n + order) / 2, inverse: make([][][]float64, m)}
	for i := range m * m {
		s.inverse[i/m] = append(s.inverse[i/m], make([]float64, n))
	}
	terms := make([]pair, n)
	for point := range n {
		e := make([][]pair, m)
		for k := range e {
			e[k] = make([]pair, 2*m)
			e[k][m+k].re = 1
			for t, x := range h[k] {
				e[k][m-1-t%m] = e[k][m-1-t%m].plus(pair{re: x}, root(-point*(t/m)))
			}
		}
		determinant := invertInPlace(e)
		for b := range n {
			terms[b] = terms[b].plus(determinant, root(point*b))
			turn := root(point * (s.first + b))
			for i := range m * m {
				s.inverse[i/m][i%m][b] += e[i/m][m+i%m].times(turn).re / float64(n)
			}
		}
	}
	sizes := lists.Map(terms, func(t pair) float64 { return math.Abs(t.re) })
	largest := peak(sizes)
	if s.degree = slices.Index(sizes, largest); !(largest > 0) {
		return survey{miss: math.Inf(1)}
	}
	sizes[s.degree] = 0
	s.miss = norm(lists.Map(sizes, func(x float64) float64 { return x / largest }))
	return s
}

// invertInPlace turns [A I] into [I A⁻¹] and returns the determinant, or 0.
func invertInPlace(e [][]pair) pair {
	determinant := pair{re: 1}
	for j := range e {
		p := j
		for i := j; i < len(e); i++ {
			if e[i][j].power() > e[p][j].power() {
				p = i
			}
		}
		pivot := e[p][j]
		if pivot.power() < 1e-28 {
			return pair{}
		}
		if determinant = determinant.times(pivot); p != j {
			e[p], e[j], determinant = e[j], e[p], determinant.times(pair{re: -1})
		}
		e[j] = lists.Map(e[j], pair{pivot.re / pivot.power(), -pivot.im / pivot.power()}.times)
		for i := range e {
			if c := e[i][j].times(pair{re: -1}); i != j {
				for k := j; k < len(e[i]); k++ {
					e[i][k] = e[i][k].plus(c, e[j][k])
				}
			}
		}
	}
	return determinant
}

// skew returns the largest cosine between two filters, or between a filter and
// itself whole blocks later. It is 0 in a paraunitary bank.
func skew(h [][]float64) float64 {
	largest, norms := 0.0, lists.Map(h, norm)
	for i := range h {
		for j := range h {
			for lag := 0; lag < len(h[i]); lag += len(h) {
				if i != j || lag > 0 {
					largest = max(largest, math.Abs(dot(h[i][lag:], h[j]))/(norms[i]*norms[j]))
				}
			}
		}
	}
	return largest
}
