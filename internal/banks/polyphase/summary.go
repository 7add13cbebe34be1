package polyphase

import (
	"fmt"
	"math"

	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/lists"
)

// Distance returns the largest difference between a tap that was built and the
// source's, which it follows by a delay in blocks.
func Distance(built [][]float64, source [][]exact.Number, delay int) float64 {
	largest := 0.0
	for k, h := range source {
		wanted := response{delay * len(source), lists.Map(h, exact.Number.Float)}
		largest = math.Max(largest, peak(response{0, built[k]}.plus(-1, 0, wanted).taps))
	}
	return largest
}

// Gains returns the numbers by which filters that were built best match the source's,
// and the filters times those.
func Gains(built [][]float64, source [][]exact.Number, delay int) (gains []float64, scaled [][]float64) {
	for k, h := range built {
		wanted := response{0, make([]float64, len(h))}.plus(1, delay*len(source), response{0, lists.Map(source[k], exact.Number.Float)})
		gain := dot(h, wanted.taps) / dot(h, h)
		gains, scaled = append(gains, gain), append(scaled, lists.Map(h, func(tap float64) float64 { return gain * tap }))
	}
	return gains, scaled
}

// Summary says, a sentence each, what was found and what was corrected.
func (r *Result) Summary() []string {
	notes := []string{fmt.Sprintf("The steps are %s. Their rounding noise is about %.2g steps of the input, RMS.", r.Method, r.Noise)}
	if r.Correction > 0 {
		notes = append(notes, fmt.Sprintf("The source's taps miss perfect reconstruction by %.2g, and were corrected by at most %.2g.", r.Miss, r.Correction))
	}
	if r.Delay == 0 {
		return append(notes, "The filters have no added delay.")
	}
	return append(notes, fmt.Sprintf("The filters have an added delay, in blocks, of %d.", r.Delay))
}
