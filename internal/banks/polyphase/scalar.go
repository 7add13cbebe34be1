package polyphase

import (
	"math"

	"github.com/fbhdl/fbhdl/internal/num/linalg"
)

// precision is in bits. Each stage peeled off a long lattice costs about ten.
const precision = 768

type scalar = linalg.Scalar

var one = linalg.One

func fromFloat64(x float64) scalar { return linalg.FromFloat(x, precision) }

func dot(a, b []float64) float64 {
	sum := 0.0
	for i := range a {
		sum += float64(a[i] * b[i])
	}
	return sum
}

func norm(a []float64) float64 { return math.Sqrt(dot(a, a)) }

func peak(a []float64) float64 {
	largest := 0.0
	for _, x := range a {
		largest = max(largest, math.Abs(x))
	}
	return largest
}
