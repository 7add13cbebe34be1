package spec

import (
	"errors"
	"fmt"

	"github.com/hashicorp/hcl/v2"

	"github.com/fbhdl/fbhdl/internal/banks/cosine"
	"github.com/fbhdl/fbhdl/internal/banks/fourier"
	"github.com/fbhdl/fbhdl/internal/num/exact"
)

var fourierFunctions = family{
	"fft(points, options?)":            fastFourier,
	"channelizer(prototype, options?)": channelizer,
	"mdct(window, channels?)":          modifiedCosine,
}

// The limits of a transform in stages.
const (
	minPoints, maxPoints = 8, 1 << 16
	MaxCosineChannels    = 4096
	maxChainCodes        = 32 // in a beat
	MaxChainBits         = 28 // of a coefficient
	// ChainBits is the precision of its coefficients, unless the design gives one. With
	// a sign they fill the 18 bits of a DSP block.
	ChainBits = 17
)

// A Chain is a transform in regular stages, which is all of its bank's steps.
type Chain struct {
	Channels int
	// Mixes is set if it takes complex samples as such, not as two real signals.
	Mixes bool
	// Normalize asks for filters of unit norm.
	Normalize bool
	// Channelizer, if set, stands in for build.
	Channelizer *Channelizer
	build       func(fourier.Precision) (*fourier.Chain, error)
	at          hcl.Range
}

func (*Chain) describe() string { return "a transform in stages, which must be its bank's only step" }

// Precision returns that of a transform in stages.
func (d *Design) Precision() fourier.Precision {
	precision := fourier.Precision{Bits: ChainBits, Rounding: d.Arithmetic.Rounding}
	if bits := d.Arithmetic.CoefficientBits; bits != nil {
		precision.Bits = *bits
	}
	return precision
}

// Stages builds the analysis side of the design's Chain. Any error is an *Error.
func (d *Design) Stages() (*fourier.Chain, error) {
	if z := d.Chain.Channelizer; z != nil {
		return z.Analysis.Analysis(d.Precision(), d.Arithmetic.FractionBits), nil
	}
	stages, err := d.Chain.build(d.Precision())
	if err != nil {
		summary, detail := refusePrototype(err, d.Channels)
		return nil, d.Reject(hcl.Diagnostics{{Severity: hcl.DiagError, Summary: summary, Detail: detail, Subject: &d.Chain.at}})
	}
	return stages, nil
}

func refusePrototype(err error, channels int) (summary, detail string) {
	if miss := new(cosine.MissError); errors.As(err, &miss) {
		return "Prototype does not reconstruct", fmt.Sprintf("With %d channels, %v. %s", channels, miss, cureMiss(miss, channels))
	}
	return "No bank for this prototype", fmt.Sprintf("It cannot be modulated: %v.", err)
}

func fastFourier(c *call) value {
	a, natural := c.args[0], true
	points := a.between(minPoints, maxPoints)
	if !fourier.Smooth(points) {
		below, above := NearestSmooth(points, 1)
		a.fail("No FFT of this size", "The only factors of its size must be 2, 3 and 5. Use %d or %d points, or dft for a small size.", below, above)
	}
	c.eachOption(1, map[string]func(arg){"order": func(a arg) { natural = choice(a, "natural", "bit_reversed") == "natural" }})
	chain := &Chain{Channels: points, at: c.at}
	chain.Mixes = c.takesComplex()
	switch {
	case chain.Mixes:
		chain.build = func(p fourier.Precision) (*fourier.Chain, error) { return fourier.Complex(points, natural, p), nil }
	case points%2 != 0:
		below, above := NearestSmooth(points, 2)
		a.fail("No real FFT of this size", "Real samples need an even number of points. Use %d or %d, or set input.complex = true.", below, above)
	case !natural:
		c.args[1].fail("No other order for real samples",
			"Each bin must meet its mirror image, so the bins are reordered anyway and no memory would be saved. Remove the order, or set input.complex = true.")
	default:
		chain.build = func(p fourier.Precision) (*fourier.Chain, error) { return fourier.Real(points, p), nil }
	}
	return chain
}

// NearestSmooth returns the sizes on either side that are multiples of a unit.
func NearestSmooth(size, unit int) (below, above int) {
	for below = size; below%unit != 0 || !fourier.Smooth(below); below-- {
	}
	for above = size; above%unit != 0 || !fourier.Smooth(above); above++ {
	}
	return below, above
}

func modifiedCosine(c *call) value {
	window := each(c.args[0], arg.number)
	channels, _ := c.attribute("channels")
	if c.has(1) {
		channels = c.args[1]
	}
	m := channels.between(4, MaxCosineChannels)
	return c.cosineChain(m, 1, window, func(p fourier.Precision) (*fourier.Chain, error) { return cosine.MDCT(window, m, p) })
}

// ChainTakes reports whether a prototype is short enough to be factored in seconds.
func ChainTakes(channels, taps int) bool {
	const maxTaps, maxWork = 1 << 16, 1 << 22
	overlap := min(taps/channels, cosine.MaxOverlap)
	return taps <= maxTaps && taps*overlap*overlap <= maxWork
}

func (c *call) cosineChain(channels, delay int, taps []exact.Number, build func(fourier.Precision) (*fourier.Chain, error)) *Chain {
	if err := cosine.CheckChain(channels, delay); err != nil {
		below, above := NearestSmooth(max(channels, 4), 4)
		c.e.fail(c.at, "No FFT for these channels", "Here %v. Use %d or %d, or cosine_modulated without the transform option.", err, below, above)
	}
	if !ChainTakes(channels, len(taps)) {
		c.e.fail(c.at, "Prototype too long", "%d taps on %d channels would take too long to factor. Use fewer taps.", len(taps), channels)
	}
	return &Chain{Channels: channels, build: build, at: c.at}
}

// checkChain refuses what a transform in stages cannot do, and what only it can.
func (e *evaluator) checkChain(d *Design) {
	if d.Input.Complex && d.Frames.Boundary != "" {
		e.report(d.Place("input.complex"), "Not with a frame or an image block", "Their samples are real. Remove input.complex, and transform I and Q apart.")
	}
	if d.Chain == nil {
		return
	}
	refuse := func(wrong bool, path, why string) {
		if wrong {
			e.report(d.Place(path), "Not with a transform in stages", "%s Remove or change %s.", why, path)
		}
	}
	a := d.Arithmetic
	refuse(d.Channels != 0 && d.Channels != d.Chain.Channels, "channels", fmt.Sprintf("It takes the whole block, and this one has %d channels.", d.Chain.Channels))
	refuse(d.Transmultiplexer, "role", "Only its forward direction keeps every bit, so analysis must come first.")
	refuse(d.Multiplicity > 1, "multiplicity", "It has one lowpass channel.")
	refuse(d.Tree.Levels > 1, "tree.levels", "A tree iterates a ladder of steps, such as dft or cosine_modulated without the transform option.")
	refuse(d.Frames.Width > 0, "image.width", "A picture's boundary needs a ladder of steps, such as dct2.")
	refuse(d.Frames.Boundary != "" && d.Frames.Width == 0, "frame.boundary", "A frame's boundary needs a ladder of steps, such as dct2.")
	refuse(a.Style != RoundSum, "arithmetic.rounding", "Its coefficients come from tables, so each lift rounds one whole product.")
	refuse(a.CoefficientBits != nil && (*a.CoefficientBits < 2 || *a.CoefficientBits > MaxChainBits), "arithmetic.coefficient_bits",
		fmt.Sprintf("Its tables hold 2 to %d fraction bits.", MaxChainBits))
	if z := d.Chain.Channelizer; z != nil {
		refuse(d.Output.Normalize, "output.normalize", "A channelizer's gain is that of its prototype, times its gain option.")
		refuse(d.Spare > 0, "spare_lanes", "Only a ladder of steps has lanes.")
		refuse(d.Synthesis != nil || d.SynthesisChain != nil && (d.SynthesisChain.Channelizer == nil || d.SynthesisChain.Channelizer.OneSided || z.OneSided), "synthesis",
			`A channelizer's other side can only be another, and neither with sides = "analysis".`)
		refuse(z.Clips && d.SynthesisChain != nil, "synthesis", "The clip option belongs on the channelizer that is the synthesis side.")
	}
	if !e.given("hardware.samples_per_clock") {
		d.Hardware.Rate.Samples, d.Hardware.Rate.Clocks = 1, 1
	}
}

// takesBeat reports whether the cores of a chain take so many samples at a time.
func (c *Chain) takesBeat(samples, block int) bool {
	codes := samples
	if c.Mixes {
		codes, block = 2*samples, 2*block
	}
	return codes&(codes-1) == 0 && codes <= maxChainCodes && block%codes == 0
}
