package measure

import "math"

// Lag returns the samples by which a round trip through two sides' filters is late:
// where the weights of a block's first output sample are largest.
func Lag(analysis, synthesis Filters, hop int) int {
	weights := make([]float64, len(analysis[0])+len(synthesis[0]))
	for k, h := range analysis {
		for n := 0; n < len(synthesis[k]); n += hop {
			for m, tap := range h {
				weights[n+m] += float64(synthesis[k][n] * tap)
			}
		}
	}
	peak := 0
	for n, weight := range weights {
		if math.Abs(weight) > math.Abs(weights[peak]) {
			peak = n
		}
	}
	return max(peak-(hop-1), 0)
}
