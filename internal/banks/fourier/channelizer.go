package fourier

import (
	"math"
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

// A Channelizer is one side of a polyphase DFT bank. With w = exp(2πi/M) and t = mD + D − 1,
//
//	analysis   y_k[m] = Σ h[n]·x[t−n]·w^(−k(t−n−s))
//	synthesis  x[n]   = Σ_k Σ_m y_k[m]·h[n−mD]·w^(k(n+s))
type Channelizer struct {
	Prototype            []exact.Number // h
	Channels, Hop, Phase int            // M, D and s
	Complex              bool
	// Centered puts channel 0 at place ⌊M/2⌋, after the negative frequencies.
	Centered bool
	// Bound, if not zero, lets taps up to that magnitude be loaded.
	Bound exact.Number
}

// chain returns an empty chain, and a filter whose taps are the prototype's over 2^exponent.
func (z Channelizer) chain(p Precision, synthesis bool) (c *Chain, f *ir.Filter, exponent int) {
	f = &ir.Filter{Channels: z.Channels, Hop: z.Hop, Phase: (z.Phase%z.Channels + z.Channels) % z.Channels, Parts: 1, Synthesis: synthesis, Rounding: p.Rounding}
	if z.Complex {
		f.Parts = 2
	}
	c = &Chain{Precision: p, Codes: z.Channels * f.Parts, Modulation: ir.Modulation{Hop: z.Hop, Phase: f.Phase}}
	largest := z.Bound
	for _, tap := range z.Prototype {
		if tap.Abs().Cmp(largest) > 0 {
			largest = tap.Abs()
		}
	}
	// The largest tap fills its bits, unless rounding would then take it past them.
	mantissa, exponent := exact.Frexp(largest.Rat())
	if exponent += 1 - p.Bits; exact.Quantise(mantissa, p.Bits-1).Cmp(big.NewRat(2, 1)) == 0 {
		exponent++
	}
	energy := 0.0
	for _, tap := range z.Prototype {
		code := exact.Quantise(exact.Ldexp(tap.Rat(), -exponent), 0).Num().Int64()
		f.Taps, energy = append(f.Taps, code), energy+float64(float64(code)*float64(code))
		c.Modulation.Prototype = append(c.Modulation.Prototype, math.Ldexp(float64(code), exponent))
	}
	c.Energy = exact.FromRat(exact.Ldexp(new(big.Rat).SetFloat64(energy), 2*exponent))
	if z.Bound.Sign() > 0 {
		f.TapBits, f.Taps = p.Bits+1, append(f.Taps, make([]int64, f.Depth()*f.Stride()-len(f.Taps))...)
	}
	// A sum's mean gain lies within 3 dB of one, so that its rounding costs what the input's does.
	_, f.Shift = math.Frexp(energy / float64(f.Stride()))
	f.Shift = max(f.Shift>>1, 0)
	c.Modulation.TapFractionBits = -exponent
	return c, f, exponent
}

// centre returns the channel at each place.
func (z Channelizer) centre() []int {
	channels := make([]int, z.Channels)
	for place := range channels {
		if channels[place] = place; z.Centered {
			channels[place] = (place + (z.Channels+1)/2) % z.Channels
		}
	}
	return channels
}

// Analysis returns the filter and an FFT.
func (z Channelizer) Analysis(p Precision, extraBits int) *Chain {
	c, f, exponent := z.chain(p, false)
	f.Shift = max(f.Shift-extraBits, 0)
	f.Out.FractionBits = -exponent - f.Shift
	c.Stages = append(c.Stages, ir.Stage{Action: f, Source: "the prototype's branches"})
	if !z.Complex {
		c.realTransform()
		return c
	}
	places, from := Places(c.Transform()), z.centre()
	if z.Centered {
		c.Modulation.Bins = slices.Clone(from)
	}
	for i, channel := range from {
		from[i] = places[channel]
	}
	c.ReorderPoints("the channels in order", from)
	return c
}

// Synthesis returns an inverse FFT, which scales nothing down, and the filter. Its results
// have so many more fraction bits than its input.
func (z Channelizer) Synthesis(p Precision, extraBits int) (c *Chain, fractionBits int) {
	c, f, exponent := z.chain(p, true)
	shift := extraBits
	byHalves := !z.Complex && z.Channels%4 != 0
	if !z.Complex && !byHalves {
		shift++ // untangling halves
	}
	if shift > 0 {
		c.Add("arithmetic.fraction_bits", Kernel{Points: 1, Ops: []ir.Op{p.scale(0, exact.Pow2(shift)), p.scale(1, exact.Pow2(shift))}})
	}
	switch {
	case byHalves:
		c.sumByHalves()
	case z.Complex:
		if z.Centered {
			c.Modulation.Bins = z.centre()
		}
		c.ReorderPoints("channel 0 first", Places(z.centre()))
		c.ReorderPoints("the branches in order", c.InverseTransform())
	default:
		c.Reorder("each bin beside its mirror image", Places(realOrder(z.Channels)))
		c.Untangle(ToSamples)
		c.ReorderPoints("the bins in order", Places(Mirrored(z.Channels/2)))
		c.ReorderPoints("the branches in order", c.InverseTransform())
	}
	// The subbands' own rounding has grown by √M, so the bits well below that are noise.
	f.Shift += max((big.NewInt(int64(z.Channels)).BitLen()-1)/2-1, 0)
	c.Stages = append(c.Stages, ir.Stage{Action: f, Source: "the prototype's branches"})
	return c, extraBits - exponent - f.Shift
}
