package spec

import (
	"cmp"

	"github.com/fbhdl/fbhdl/internal/banks/pseudoqmf"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

var pseudoQMFFunctions = family{"pseudo_qmf(prototype, options?)": newPseudoQMF}

// The budget admits 256 channels of 8192 taps.
const (
	pseudoQMFTapWork     = 4000
	pseudoQMFChannelWork = 30 * transformStepWork
)

// A pseudoQMF is both sides of a bank, or either of them. It is all of a side's steps.
type pseudoQMF struct {
	pseudoqmf.Bank
	gain, synthesisGain exact.Number // zero if not given
	sides               string
}

func (*pseudoQMF) describe() string { return "a pseudo_qmf, which must be its side's only step" }

func newPseudoQMF(c *call) value {
	q := &pseudoQMF{sides: "both"}
	q.Prototype = each(c.args[0], arg.number)
	gain := func(to *exact.Number) func(arg) {
		return func(a arg) {
			*to = a.number()
			a.must(to.Sign() != 0, "other than 0")
		}
	}
	alternating := false
	c.eachOption(1, map[string]func(arg){
		"gain":           gain(&q.gain),
		"synthesis_gain": gain(&q.synthesisGain),
		"alternating":    func(a arg) { alternating = a.bool() },
		"delay":          func(a arg) { q.Delay = a.between(1, max(2*len(q.Prototype), 1)) },
		"sides":          func(a arg) { q.sides = choice(a, "both", "analysis") },
	})
	q.Channels = arg{c.e.resolve("channels", c.at), c.e, c.at, "channels"}.between(2, maxChannels)
	c.args[0].spend(pseudoQMFTapWork*len(q.Prototype) + pseudoQMFChannelWork*q.Channels)
	c.args[0].must(len(q.Prototype) >= q.Channels && len(q.Prototype) <= maxBlocks*q.Channels, "from 1 to 4096 taps for each channel")
	if alternating {
		q.Prototype = pseudoqmf.Alternated(q.Prototype, q.Channels)
	}
	if q.sides == "analysis" && q.synthesisGain.Sign() != 0 {
		c.args[1].fail("No synthesis side", `With sides = "analysis", synthesis_gain does nothing. Remove one of them.`)
	}
	return q
}

// fit returns the bank at the design's precision, and gives the design the lanes for it.
func (q *pseudoQMF) fit(d *Design, a arg) pseudoqmf.Bank {
	if d.Hop > 0 {
		a.e.fail(d.Place("hop"), "Not with pseudo_qmf", "Its aliasing cancels only if a block has a sample for each channel. Remove hop, or use channelizer.")
	}
	bank := q.Bank
	if bank.Bits = ChainBits; d.Arithmetic.CoefficientBits != nil {
		bank.Bits = *d.Arithmetic.CoefficientBits
	}
	if bank.IsZero() {
		a.fail("No bank for this prototype", "Its taps give filters that are all zero. Give the taps of a lowpass filter.")
	}
	d.Spare = max(d.Spare, bank.Channels)
	return bank
}

func (q *pseudoQMF) readSides(d *Design, a arg) {
	gain := q.gain
	if gain.Sign() == 0 {
		gain = exact.Int(1)
	}
	if d.Steps = q.side(d, a, ir.Analysis, gain).Analysis(gain); q.sides == "both" && !a.e.given("synthesis") {
		q.synthesise(d, a, q.synthesisGain, gain)
	}
}

// readSynthesis takes either gain as that of the one side.
func (q *pseudoQMF) readSynthesis(d *Design, a arg) {
	if q.sides == "analysis" || q.gain.Sign() != 0 && q.synthesisGain.Sign() != 0 {
		a.fail("Not an analysis side", "Here pseudo_qmf gives only synthesis. Remove sides, and give at most one gain.")
	}
	q.synthesise(d, a, cmp.Or(q.synthesisGain, q.gain), exact.Int(1))
}

// synthesise chooses a gain of zero so that the round trip's is one.
func (q *pseudoQMF) synthesise(d *Design, a arg, gain, analysisGain exact.Number) {
	bank := q.fit(d, a)
	if gain.Sign() == 0 {
		roundTrip := bank.RoundTripGain().Mul(analysisGain)
		if roundTrip.Sign() == 0 {
			a.fail("No gain for synthesis", `With this prototype a round trip cancels. Give the option delay or synthesis_gain, or sides = "analysis".`)
		}
		gain = exact.Int(1).Quo(roundTrip)
	}
	d.Synthesis = new(q.side(d, a, ir.Synthesis, gain).Synthesis(gain))
}

func (q *pseudoQMF) side(d *Design, a arg, side ir.Side, gain exact.Number) pseudoqmf.Side {
	if d.PseudoQMF == nil {
		d.PseudoQMF = map[ir.Side]pseudoqmf.Side{}
	}
	d.PseudoQMF[side] = pseudoqmf.Side{Bank: q.fit(d, a), Gain: gain}
	return d.PseudoQMF[side]
}

// IsRegularCodec reports whether each side is a pseudo_qmf that stages can hold. Its
// steps then go unused.
func (d *Design) IsRegularCodec() bool {
	const mostInputBits = 32
	analysis, has := d.PseudoQMF[ir.Analysis]
	synthesis, hasSynthesis := d.PseudoQMF[ir.Synthesis]
	a := d.Arithmetic
	return has && analysis.Regular() && (d.Synthesis == nil || hasSynthesis && synthesis.Regular()) && !d.Output.Normalize &&
		a.Style == RoundSum && !a.Unbiased && analysis.Bits >= 2 && analysis.Bits <= MaxChainBits && d.Input.Bits+a.FractionBits <= mostInputBits
}
