package measure

import (
	"math"
	"slices"
)

// Filters holds one side of a bank: a row of taps for each of its M channels.
// Analysis filters h and synthesis filters f act as
//
//	y_k[n] = Σ h_k[m]·x[M·n + M - 1 - m]
//	x̂[t]   = Σ f_k[t - M·n]·y_k[n]
type Filters [][]float64

// FromTaps copies the rows and pads them with zeros to one length: the fewest
// whole blocks that hold every tap that is not zero.
func FromTaps(rows [][]float64) Filters {
	channels, longest := len(rows), 1
	for _, row := range rows {
		_, end := support(row)
		longest = max(longest, end)
	}
	filters := make(Filters, channels)
	for k, row := range rows {
		filters[k] = make([]float64, (longest+channels-1)/channels*channels)
		copy(filters[k], row)
	}
	return filters
}

// Analyse returns the subbands of whole blocks of hop samples.
func (f Filters) Analyse(x []float64, hop int) (y []float64) {
	for t := hop - 1; t < len(x); t += hop {
		for _, taps := range f {
			sum := 0.0
			for n, tap := range taps[:min(len(taps), t+1)] {
				sum += float64(tap * x[t-n])
			}
			y = append(y, sum)
		}
	}
	return y
}

// Centres returns the middle of the band that holds most of each filter's energy, in bands.
func (f Filters) Centres() []float64 {
	spectrum := f.spectrum()
	return f.each(func(taps []float64) float64 {
		scaled, _ := normalized(taps)
		return float64(strongestBand(spectrum.powerOf(scaled), len(f))) + 0.5
	})
}

// Span returns the length of the longest filter without the zeros at its ends.
func (f Filters) Span() int {
	span := 0
	for _, taps := range f {
		span = max(span, len(trimmed(taps)))
	}
	return span
}

// Norms returns each filter's L2 norm: its gain for white noise.
func (f Filters) Norms() []float64 { return f.each(norm) }

// inRange reports whether float64 holds every filter.
func (f Filters) inRange() bool {
	return !slices.ContainsFunc(f.Norms(), func(n float64) bool { return !(n > 0) || math.IsInf(n, 0) })
}

// DCGains returns the sum of each filter's taps.
func (f Filters) DCGains() []float64 {
	return f.each(func(taps []float64) float64 {
		sum := 0.0
		for _, tap := range taps {
			sum = add(sum, tap)
		}
		return sum
	})
}

func (f Filters) each(figure func(taps []float64) float64) []float64 {
	figures := make([]float64, len(f))
	for k, taps := range f {
		figures[k] = figure(taps)
	}
	return figures
}

func norm(taps []float64) float64 {
	scaled, exponent := normalized(taps)
	energy := 0.0
	for _, tap := range scaled {
		energy += float64(tap * tap)
	}
	return math.Ldexp(math.Sqrt(energy), exponent)
}

// normalized returns the trimmed taps times 2^-exponent, the largest near 1,
// so that their squares neither overflow nor vanish.
func normalized(taps []float64) (scaled []float64, exponent int) {
	scaled = slices.Clone(trimmed(taps))
	largest := 0.0
	for _, tap := range scaled {
		largest = max(largest, math.Abs(tap))
	}
	_, exponent = math.Frexp(largest)
	for i, tap := range scaled {
		scaled[i] = math.Ldexp(tap, -exponent)
	}
	return scaled, exponent
}

func trimmed(taps []float64) []float64 {
	first, end := support(taps)
	return taps[first:end]
}

func support(taps []float64) (first, end int) {
	end = len(taps)
	for end > 0 && taps[end-1] == 0 {
		end--
	}
	for first < end && taps[first] == 0 {
		first++
	}
	return first, end
}

// add returns a + b, or zero where they cancel down to rounding noise.
func add(a, b float64) float64 {
	sum := a + b
	if math.Abs(sum) < 0x1p-50*math.Abs(a) {
		return 0
	}
	return sum
}
