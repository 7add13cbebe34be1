package main

import (
	"math"
	"slices"
)

var yardsticks = map[string]func(name string) yardstick{
	"direct_dct8":    func(name string) yardstick { return direct(name, dctMatrix()) },
	"direct_lapped8": func(name string) yardstick { return direct(name, lotMatrix()) },
	"plain_bindct8":  plainBinDCT8,
	"plain_fft1024":  func(name string) yardstick { return plainFFT(name, 1024) },

	"direct_dct8_inverse":    func(name string) yardstick { return directInverse(name, dctMatrix()) },
	"direct_lapped8_inverse": func(name string) yardstick { return directInverse(name, lotMatrix()) },
}

// dctMatrix is the orthonormal DCT-II of 8 points.
func dctMatrix() [][]float64 {
	rows := [][]float64{slices.Repeat([]float64{math.Sqrt(0.125)}, 8)}
	for k := 1; k < 8; k++ {
		row := make([]float64, 8)
		for i := range row {
			row[i] = math.Cos(math.Pi*float64(k*(2*i+1))/16) / 2
		}
		rows = append(rows, row)
	}
	return rows
}

// lotMatrix is Malvar's fast lapped orthogonal transform of 8 channels and 16 taps.
func lotMatrix() [][]float64 {
	dct, rows := dctMatrix(), make([][]float64, 8)
	for k := range rows {
		rows[k] = make([]float64, 16)
		for i := range 8 {
			rows[k][i] = (dct[k&^1][i] - dct[k|1][i]) / 2
			rows[k][15-i] = rows[k][i] * float64(1-k%2*2)
		}
	}
	for n, turn := range []float64{0.13, 0.16, 0.13} {
		sin, cos := math.Sincos(math.Pi * turn)
		a, b := rows[2*n+1], rows[2*n+3]
		for i := range a {
			a[i], b[i] = cos*a[i]-sin*b[i], sin*a[i]+cos*b[i]
		}
	}
	return rows
}

// plainBinDCT8 is Tran's binDCT for 8-bit samples, 8 a clock.
func plainBinDCT8(name string) yardstick {
	p := newPipeline(8, 8)
	for i := range 4 {
		p.butterfly(i, 7-i)
	}

	p.butterfly(0, 3)
	p.butterfly(1, 2)
	p.lift(0, 1, 1, 0)
	p.lift(1, 0, -1, 1)
	p.lift(2, 3, -3, 3)
	p.lift(3, 2, 3, 3)

	p.lift(5, 6, -7, 4)
	p.lift(6, 5, 11, 4)
	p.lift(5, 6, -3, 3)
	p.butterfly(4, 5)
	p.butterfly(7, 6)
	p.lift(5, 7, -3, 4)
	p.lift(7, 5, 3, 4)
	p.lift(4, 6, 7, 3)
	p.lift(6, 4, -1, 1)
	return p.finish(name, 0, 7, 3, 6, 1, 4, 2, 5)
}
