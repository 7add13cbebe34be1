package bounds

import (
	"math"
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/ir"
)

// throughFilter returns the range of the sums, before any is clipped.
func (c *Chain) throughFilter(f *ir.Filter) *Bounds {
	in, radius := c.whole(), 0.0
	if f.Parts == 2 {
		radius = slices.Max(c.radii)
	}
	below, above := roundingError(f.Rounding, new(big.Int).Lsh(big.NewInt(1), uint(f.Shift)))
	// With a hop, a place meets every sum whose first tap is alike modulo this.
	alike := gcd(f.Channels, f.Hop)
	if f.Synthesis {
		alike = f.Hop
	}
	spans, radii, all := make([]source, alike), make([]float64, alike), source{}
	for first := range f.Stride() {
		negative, positive := f.Gain(first)
		down, up := in.times(math.Ldexp(float64(negative), -f.Shift)), in.times(math.Ldexp(float64(positive), -f.Shift))
		span, weight := source{down.lo + up.lo, down.hi + up.hi}, math.Ldexp(float64(positive-negative), -f.Shift)
		if f.TapBits > 0 { // the taps cannot all be at both ends
			span, weight = down.union(up), weight/2
		}
		span = source{math.Ceil((span.lo - below) * slack), math.Floor((span.hi + above) * slack)}
		spans[first%alike], all = spans[first%alike].union(span), all.union(span)
		radii[first%alike] = max(radii[first%alike], (float64(weight*radius)+float64(2*max(below, above)))*slack)
	}
	_, gives := f.Rates()
	c.codes, c.radii = make([]source, gives[0]), make([]float64, gives[0]/2)
	classOf := func(place int) int {
		if f.Synthesis {
			return place
		}
		return ((f.Hop-1-f.Phase-place)%alike + alike) % alike
	}
	for i := range c.codes {
		if c.codes[i] = spans[classOf(i/f.Parts)]; f.Clips {
			c.codes[i] = source{max(c.codes[i].lo, outward(f.Out.Min())), min(c.codes[i].hi, outward(f.Out.Max()))}
		}
	}
	for pair := range c.radii {
		if c.radii[pair] = c.corner(pair); f.Parts == 2 {
			c.radii[pair] = min(c.radii[pair], radii[classOf(pair)])
		}
	}
	return &Bounds{Outputs: []Range{all.integers()}}
}

// filterPatterns returns runs whose signs are those of a filter's taps, so that every sum
// reaches its bound at once: as they are, which meets in channel 0, and for analysis
// also turned by an eighth from sample to sample, which reaches the corners.
func filterPatterns(g *ir.Graph, f *ir.Filter) (runs [][]*big.Int) {
	format := g.Inputs[0]
	extreme := func(high bool) *big.Int { return map[bool]*big.Int{true: format.Max(), false: format.Min()}[high] }
	for _, high := range []bool{false, true} {
		var run []*big.Int
		if f.Synthesis {
			for age := f.Depth() - 1; age >= 0; age-- {
				run = append(run, slices.Repeat([]*big.Int{extreme((f.Tap(0, age) >= 0) == high)}, len(g.Inputs))...)
			}
		}
		for n := ir.Blocks(len(f.Taps), f.Hop)*f.Hop - 1; n >= 0 && !f.Synthesis; n-- {
			for part := range f.Parts {
				turned := high && (n+2*part)%8 >= 4
				run = append(run, extreme((n >= len(f.Taps) || f.Taps[n] >= 0) == high != turned))
			}
		}
		runs = append(runs, run)
	}
	return runs
}
