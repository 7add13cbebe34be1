package measure

// Paired returns the filters that count in the coding gain of a bank without an inverse.
// It leaves out the channels that a side drops. With no synthesis, each channel gets the
// norm that an orthogonal bank would give it.
func Paired(analysis, synthesis Filters) (h, f Filters) {
	for k, taps := range analysis {
		other := []float64{1 / norm(taps)}
		if synthesis != nil {
			other = synthesis[k]
		}
		if norm(taps) > 0 && norm(other) > 0 {
			h, f = append(h, taps), append(f, other)
		}
	}
	if h == nil {
		return Filters{{1}}, Filters{{1}}
	}
	return h, f
}
