package wavelet

import "math"

// treeGain returns the coding gain of a wavelet tree, in decibels. Each level filters
// the autocorrelation that the last one left: the source's for the subbands' variances,
// and that of white noise for the norms of their synthesis functions.
func treeGain(h [2][]float, determinant float64, source []float64, levels int) float64 {
	var analysis, synthesis [2][]float64
	for lane, filter := range h {
		analysis[lane], synthesis[1-lane] = make([]float64, len(filter)), make([]float64, len(filter))
		for lag := range filter {
			for i, tap := range filter[lag:] {
				analysis[lane][lag] += float64(tap * filter[i])
			}
			synthesis[1-lane][lag] = analysis[lane][lag] * float64(1-lag%2*2) / (determinant * determinant)
		}
	}
	white, loss, share := []float64{1 / source[0]}, 0.0, 1.0
	for range levels {
		share /= 2
		loss += float64(share * math.Log10(filtered(source, analysis[1], 0)*filtered(white, synthesis[1], 0)))
		source = decimated(source, analysis[0], (len(source)-len(analysis[0]))/2+1)
		white = decimated(white, synthesis[0], (len(white)+len(synthesis[0]))/2)
	}
	return -10 * (loss + float64(share*math.Log10(source[0]*white[0])))
}

// filtered returns one lag of a signal's autocorrelation after a filter, from those of
// both. Lags that the signal's lacks are zero.
func filtered(signal, filter []float64, lag int) (sum float64) {
	for k := 1 - len(filter); k < len(filter); k++ {
		if at := max(lag+k, -lag-k); at < len(signal) {
			sum += float64(filter[max(k, -k)] * signal[at])
		}
	}
	return sum
}

func decimated(signal, filter []float64, lags int) []float64 {
	result := make([]float64, lags)
	for lag := range result {
		result[lag] = filtered(signal, filter, 2*lag)
	}
	return result
}
