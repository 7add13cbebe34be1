package spec

import (
	"maps"
	"slices"

	"github.com/fbhdl/fbhdl/internal/banks/fourier"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/lists"
)

// The limits of a channelizer.
const (
	MinChannelizer, MaxChannelizer = 4, 4096 // channels
	MaxChannelizerTaps             = 1 << 18
	MaxBranchTaps                  = 256 // in one sum
)

// A Channelizer is what a Chain holds in place of a transform that inverts.
type Channelizer struct {
	Analysis, Synthesis fourier.Channelizer
	// OneSided leaves synthesis out, and Clips gives its results the input's format.
	OneSided, Clips bool
}

// A convention is a library's phase and gain on each side, as the hop and the channels give them.
type convention struct {
	hop   func(m int) int // nil for any
	sides func(m, d int) (analysisPhase, synthesisPhase int, analysisGain, synthesisGain exact.Number)
}

var unitGain = exact.Int(1)

var conventions = map[string]convention{
	"firpfbch": {func(m int) int { return m }, func(_, _ int) (int, int, exact.Number, exact.Number) { return 0, 0, unitGain, unitGain }},
	"firpfbch2": {func(m int) int { return m / 2 }, func(m, d int) (int, int, exact.Number, exact.Number) {
		return d - 1, 0, exact.Frac(1, m), exact.Frac(1, 2)
	}},
	"firpfbchr": {nil, func(m, _ int) (int, int, exact.Number, exact.Number) { return -1, 0, exact.Frac(1, m), unitGain }},
	"gnuradio":  {nil, func(_, d int) (int, int, exact.Number, exact.Number) { return -d - 1, 0, unitGain, unitGain }},
	"gnuradio_twox": {func(m int) int { return m / 2 }, func(m, d int) (int, int, exact.Number, exact.Number) {
		return -d - 1, m / 2, unitGain, unitGain
	}},
}

// attribute returns one of the bank's, and whether the design sets it.
func (c *call) attribute(path string) (arg, bool) {
	if !c.e.given(path) {
		return arg{null{}, c.e, c.at, path}, false
	}
	return arg{c.e.resolve(path, c.at), c.e, c.e.bindings[path].expr.Range(), path}, true
}

func (c *call) takesComplex() bool {
	a, given := c.attribute("input.complex")
	return given && a.bool()
}

func channelizer(c *call) value {
	channels, _ := c.attribute("channels")
	z := fourier.Channelizer{Prototype: each(c.args[0], arg.number), Channels: channels.between(MinChannelizer, MaxChannelizer), Complex: c.takesComplex()}
	if z.Hop = z.Channels; c.e.given("hop") {
		hop, _ := c.attribute("hop")
		z.Hop = hop.between(1, z.Channels)
	}
	c.checkChannelizer(z, channels)
	made, gain, phases, gains := &Channelizer{}, unitGain, [2]int{}, [2]exact.Number{unitGain, unitGain}
	c.eachOption(1, map[string]func(arg){
		"convention": func(a arg) {
			known := conventions[choice(a, slices.Sorted(maps.Keys(conventions))...)]
			if known.hop != nil && (known.hop(z.Channels) != z.Hop || z.Channels%z.Hop != 0) {
				a.fail("Not this library's hop", "With %d channels it has a hop of %d, not %d. Set hop, or give phase and gain in place of a convention.", z.Channels, known.hop(z.Channels), z.Hop)
			}
			var own [2]int
			own[0], own[1], gains[0], gains[1] = known.sides(z.Channels, z.Hop)
			phases = [2]int{phases[0] + own[0], phases[1] + own[1]}
		},
		"phase": func(a arg) {
			phase := a.between(-MaxChannelizerTaps, MaxChannelizerTaps)
			phases = [2]int{phases[0] + phase, phases[1] + phase}
		},
		"gain": func(a arg) {
			gain = a.number()
			a.must(gain.Sign() != 0, "a number other than 0")
		},
		"centered": func(a arg) {
			if z.Centered = a.bool(); z.Centered && !z.Complex {
				a.fail("No negative frequencies", "Real samples give only the channels from 0 to M/2. Remove this, or set input.complex = true.")
			}
		},
		"reload": func(a arg) {
			z.Bound = a.number()
			a.must(!slices.ContainsFunc(z.Prototype, func(tap exact.Number) bool { return tap.Abs().Cmp(z.Bound) > 0 }), "a bound on the magnitude of every tap, this prototype's too")
		},
		"clip":  func(a arg) { made.Clips = a.bool() },
		"sides": func(a arg) { made.OneSided = choice(a, "both", "analysis") == "analysis" },
	})
	if made.OneSided && made.Clips {
		c.args[1].fail("Nothing to clip", "The clip option acts on synthesis, which sides leaves out. Remove one of them.")
	}
	for i, side := range []*fourier.Channelizer{&made.Analysis, &made.Synthesis} {
		*side = z
		if side.Phase, gains[i] = phases[i], gains[i].Mul(gain); gains[i].Cmp(unitGain) != 0 {
			c.e.spend(c.at, len(z.Prototype)*numberWork)
			side.Prototype, side.Bound = lists.Map(z.Prototype, gains[i].Mul), z.Bound.Mul(gains[i].Abs())
		}
	}
	return &Chain{Channels: z.Channels, Mixes: z.Complex, Channelizer: made, at: c.at}
}

func (c *call) checkChannelizer(z fourier.Channelizer, channels arg) {
	unit, cure := 1, ""
	if !z.Complex {
		unit, cure = 2, " Real samples also need an even number; input.complex = true does not."
	}
	if z.Channels%unit != 0 || !fourier.Smooth(z.Channels) {
		below, above := NearestSmooth(z.Channels, unit)
		channels.fail("No FFT for these channels", "Their only factors must be 2, 3 and 5.%s Use %d or %d.", cure, below, above)
	}
	switch taps, most := len(z.Prototype), min(MaxChannelizerTaps, MaxBranchTaps*z.Channels); {
	case taps > most:
		c.args[0].fail("Prototype too long", "It has %d taps. With %d channels, give at most %d.", taps, z.Channels, most)
	case !slices.ContainsFunc(z.Prototype, func(tap exact.Number) bool { return tap.Sign() != 0 }):
		c.args[0].fail("Empty prototype", "Every tap is 0. Give a lowpass filter; fbhdl design channelizer finds one.")
	case slices.ContainsFunc(z.Prototype, func(tap exact.Number) bool { return tap.Abs().Float() > 1e30 }):
		c.args[0].fail("Tap too large", "A tap passes 10^30. Scale the prototype down.")
	}
}
