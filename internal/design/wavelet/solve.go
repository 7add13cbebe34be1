package wavelet

import (
	"math"
	"slices"
)

// Each moment is affine in each coefficient, so a step of one gives a slope exactly.

func (f form) moments(c []float, vanishing [2]int) []float {
	return momentsOf(filtersOf(f, c, toFloat), vanishing, toFloat)
}

// slopes returns how the moments change with each of some coefficients.
func (f form) slopes(c []float, vanishing [2]int, moments []float, among []int) (rows [][]float) {
	moved := slices.Clone(c)
	for _, i := range among {
		moved[i]++
		row := f.moments(moved, vanishing)
		addScaled(row, -1, moments)
		rows, moved[i] = append(rows, row), c[i]
	}
	return rows
}

func addScaled(to []float, c float, from []float) {
	for i := range to {
		to[i] += c.Mul(from[i])
	}
}

func largest(row []float) (at int, size float64) {
	for i, x := range row {
		if math.Abs(float64(x)) > size {
			at, size = i, math.Abs(float64(x))
		}
	}
	return at, size
}

// pivots returns the first coefficients of an order that can settle all the moments.
func (f form) pivots(c []float, vanishing [2]int, order []int) (pivots []int, ok bool) {
	moments := f.moments(c, vanishing)
	rows := f.slopes(c, vanishing, moments, order)
	for k, row := range rows {
		if column, size := largest(row); size > 1e-7 && len(pivots) < len(moments) {
			pivots = append(pivots, order[k])
			for _, other := range rows[k+1:] {
				addScaled(other, -other[column]/row[column], row)
			}
		}
	}
	return pivots, len(pivots) == len(moments)
}

// settle moves the pivots until the moments vanish, by Newton's method.
func (f form) settle(c []float, vanishing [2]int, pivots []int) bool {
	const rounds, small, astray = 24, 1e-9, 1e3
	for range rounds {
		moments := f.moments(c, vanishing)
		// Each row also holds the mix of the pivots that it has become.
		rows, n := f.slopes(c, vanishing, moments, pivots), len(moments)
		for k := range rows {
			rows[k] = append(rows[k], make([]float, len(rows))...)
			rows[k][n+k] = 1
		}
		rest := append(moments, make([]float, len(rows))...)
		for k, row := range rows {
			column, size := largest(row[:n])
			if size < small {
				return false
			}
			for _, other := range append(slices.Clip(rows[k+1:]), rest) {
				addScaled(other, -other[column]/row[column], row)
			}
		}
		for k, i := range pivots {
			c[i] += rest[n+k]
		}
		if _, step := largest(rest[n:]); step < small || step > astray {
			return step < small
		}
	}
	return false
}

// fraction returns the short fraction that x is but for rounding, if there is one.
func fraction(x float) (numerator, denominator int64, ok bool) {
	const longest = 1 << 20
	p, q, lastP, lastQ := 1.0, 0.0, 0.0, 1.0
	for rest := float64(x); ; {
		whole := math.Round(rest)
		p, q, lastP, lastQ = float64(whole*p)+lastP, float64(whole*q)+lastQ, p, q
		if !(math.Abs(q) <= longest) {
			return 0, 0, false
		}
		// Any number is within 1/q² of its convergents.
		if miss := math.Abs(p/q - float64(x)); miss < 1e-11 && miss*q*q < 1e-3 {
			return int64(math.Copysign(p, p*q)), int64(math.Abs(q)), true
		}
		rest = 1 / (rest - whole)
	}
}
