package spec

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/banks/cosine"
	"github.com/fbhdl/fbhdl/internal/banks/fourier"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/lists"
)

var cosineFunctions = family{
	"cosine_modulated(prototype, options?)": cosineModulated,
	"sine_window(channels)":                 window(cosine.Sine),
	"vorbis_window(channels)":               window(cosine.Vorbis),
	"elt_window(channels)":                  window(cosine.ELT),
	"kbd_window(channels, alpha?)":          kaiserBesselWindow,
}

// The budget admits 256 channels of 4096 taps, or 16 channels of 1024.
const (
	cosineSearchWork = 200_000
	cosineTapWork    = 1000 // for each tap and each block of the prototype
	windowTapWork    = 10 * seriesWork
)

func cosineModulated(c *call) value {
	a := c.args[0]
	prototype := each(a, arg.number)
	o, regular := c.cosineOptions(len(prototype))
	if regular {
		delay := cmp.Or(o.Delay, len(prototype)-1)
		if o.TypeII && o.Delay == 0 {
			delay = 1 // the prototype's zeros decide it, so the builder checks
		}
		chain := c.cosineChain(o.Channels, delay, prototype, func(p fourier.Precision) (*fourier.Chain, error) { return cosine.Chain(prototype, o, p) })
		chain.Normalize = o.Normalize
		return chain
	}
	if o.Channels > maxChannels {
		c.e.fail(c.at, "Too many channels", `A ladder of steps has 2 to %d. For up to %d, add the option transform = "fft".`, maxChannels, MaxCosineChannels)
	}
	overlap := min(len(prototype)/o.Channels, cosine.MaxOverlap)
	a.spend(cosineSearchWork + cosineTapWork*o.Channels*overlap*overlap)

	l, err := cosine.Steps(prototype, o)
	if err != nil {
		at := c.at
		if errors.As(err, new(*cosine.MissError)) {
			at = a.at
		}
		summary, detail := refusePrototype(err, o.Channels)
		c.e.fail(at, summary, "%s", detail)
	}
	c.e.spend(c.at, len(l.Transform)*transformStepWork)
	return c.steps(slices.Concat(l.Sections, l.Transform)...)
}

func (c *call) cosineOptions(taps int) (o cosine.Options, regular bool) {
	channels := func(a arg) { o.Channels = a.between(2, MaxCosineChannels) }
	if c.has(1) {
		if _, isCount := c.args[1].value.(number); isCount {
			channels(c.args[1])
			return o, false
		}
		as[object](c.args[1], "a number of channels or an object of options")
	}
	c.eachOption(1, map[string]func(arg){
		"channels":  channels,
		"delay":     func(a arg) { o.Delay = a.between(1, max(2*taps, 1)) },
		"mirror":    func(a arg) { o.Mirror = a.bool() },
		"normalize": func(a arg) { o.Normalize = a.bool() },
		"transform": func(a arg) { regular = choice(a, "ladder", "fft") == "fft" },
		"type": func(a arg) {
			o.TypeII = a.int() == 2
			a.must(o.TypeII || a.int() == 4, "2 or 4")
		},
	})
	if o.Channels == 0 {
		channels(arg{c.e.resolve("channels", c.at), c.e, c.at, "channels"})
	}
	return o, regular
}

func cureMiss(miss *cosine.MissError, channels int) string {
	if miss.Fitting != 0 {
		return fmt.Sprintf("It does reconstruct with the option delay = %d.", miss.Fitting)
	}
	delay := ""
	if miss.Delay != miss.Taps-1 {
		delay = fmt.Sprintf(" --delay %d", miss.Delay)
	}
	return fmt.Sprintf("Put its taps in FILE, and project them onto a prototype that reconstructs:\n\n"+
		"  fbhdl design cosine --channels %d%s --from FILE --project -o FILE.hcl\n\n"+
		"To keep the prototype as it is, with a round trip that is only close, use pseudo_qmf in place of this call, "+
		"or fbhdl design pseudo-qmf --channels %[1]d --from FILE.", channels, delay)
}

func window(taps func(channels int) []exact.Number) func(*call) value {
	return func(c *call) value {
		channels := c.args[0].between(2, MaxCosineChannels)
		c.e.spend(c.at, channels*windowTapWork)
		return c.list(lists.Map(taps(channels), c.number))
	}
}

func kaiserBesselWindow(c *call) value {
	alpha := exact.Int(4)
	if c.has(1) {
		alpha = c.args[1].number()
		c.args[1].must(alpha.Sign() >= 0 && alpha.Cmp(exact.Int(cosine.MaxAlpha)) <= 0, fmt.Sprint("from 0 to ", cosine.MaxAlpha))
	}
	return window(func(channels int) []exact.Number { return cosine.KaiserBessel(channels, alpha) })(c)
}
