package codec

import (
	"cmp"
	"math"
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/ir"
)

// weights returns, for each subband, the RMS sum of the change in the pixels
// that a change of one in a code makes.
func weights(plan *ir.Picture, columns, rows measure.Filters) []float64 {
	across, down := cascadeNorms(rows, plan.Lengths(ir.Rows)), cascadeNorms(columns, plan.Lengths(ir.Columns))
	var all []float64
	for _, s := range plan.Subbands {
		all = append(all, math.Ldexp(down[s.Level][s.Vertical]*across[s.Level][s.Horizontal], -s.FractionBits))
	}
	return all
}

// cascadeNorms returns the norm of each level's basis functions along one axis.
func cascadeNorms(filters measure.Filters, lengths []int) [][]float64 {
	var norms [][]float64
	lowpass, spacing := []float64{1}, 1
	for _, length := range lengths {
		functions := make(measure.Filters, len(filters))
		for k, taps := range filters {
			if length == 1 { // it passes unchanged
				taps = []float64{1}
			}
			functions[k] = make([]float64, len(lowpass)+spacing*(len(taps)-1))
			for i, tap := range taps {
				for j, value := range lowpass {
					functions[k][i*spacing+j] += float64(tap * value)
				}
			}
		}
		norms, lowpass, spacing = append(norms, functions.Norms()), functions[0], spacing*len(filters)
	}
	return norms
}

// byFrequency returns the channels from low to high. The first few stay put.
func byFrequency(analysis measure.Filters, fixed int) []int {
	var order []int
	var smoothness []float64 // the mean of cos ω over each power spectrum
	for k, taps := range analysis {
		var energy, lagged, last float64
		for _, tap := range taps {
			energy, lagged, last = energy+float64(tap*tap), lagged+float64(tap*last), tap
		}
		order, smoothness = append(order, k), append(smoothness, math.Round(lagged/energy*1e6))
	}
	slices.SortStableFunc(order[fixed:], func(a, b int) int { return cmp.Compare(smoothness[b], smoothness[a]) })
	return order
}

// colourAxes is the orthonormal three-point DCT. It gathers most of a colour
// picture's energy in one plane and leaves squared errors as they are.
var colourAxes = [3][3]float64{
	{1 / math.Sqrt(3), 1 / math.Sqrt(3), 1 / math.Sqrt(3)},
	{1 / math.Sqrt2, 0, -1 / math.Sqrt2},
	{1 / math.Sqrt(6), -2 / math.Sqrt(6), 1 / math.Sqrt(6)},
}

// rotateColours works in place on the first three planes, if there are so many.
func rotateColours(values []float64, planes int, inverse bool) {
	size := len(values) / planes
	for i := 0; i < size && planes >= 3; i++ {
		in := [3]float64{values[i], values[size+i], values[2*size+i]}
		for to := range in {
			sum := 0.0
			for from, value := range in {
				c := colourAxes[to][from]
				if inverse {
					c = colourAxes[from][to]
				}
				sum += float64(c * value)
			}
			values[to*size+i] = sum
		}
	}
}
