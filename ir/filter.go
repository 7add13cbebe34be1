package ir

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
)

// Filter is the branches of a channeliser, with their commutator. With M channels and a
// hop of D, block m of analysis ends at sample t = mD + D − 1, and
//
//	analysis   v[j] = R(Σ Taps[n]·x[t−n] / 2^Shift)  over the n with t − n ≡ j + Phase (mod M)
//	synthesis  x[n] = R(Σ Taps[n−mD]·u_m[(n + Phase) mod M] / 2^Shift)  over the blocks m
//
// A kernel cannot state this, because with a hop the branches move from block to block.
type Filter struct {
	Channels, Hop, Phase int
	// Parts is 2 for pairs of I and Q, which pass apart, and else 1.
	Parts     int
	Synthesis bool
	Taps      []int64
	Shift     int
	Rounding  Rounding
	// Out holds every result, unless Clips is set: then they saturate to it.
	In, Out Format
	Clips   bool
	// TapBits, if set, lets any signed taps of that width be loaded in place of these.
	TapBits int
}

// Rates implements Action.
func (f *Filter) Rates() (takes, gives []int) {
	samples, branches := []int{f.Hop * f.Parts}, []int{f.Channels * f.Parts}
	if f.Synthesis {
		return branches, samples
	}
	return samples, branches
}

// Stride returns the distance between the taps of one sum.
func (f *Filter) Stride() int {
	if f.Synthesis {
		return f.Hop
	}
	return f.Channels
}

// Depth returns the most taps in one sum.
func (f *Filter) Depth() int { return Blocks(len(f.Taps), f.Stride()) }

// Tap returns the tap of some age in the sum that starts at a tap, or 0 past the end.
func (f *Filter) Tap(first, age int) int64 {
	if n := first + age*f.Stride(); n < len(f.Taps) {
		return f.Taps[n]
	}
	return 0
}

// Gain returns the sums of one sum's negative and of its positive taps, or the most
// that they can be once others are loaded.
func (f *Filter) Gain(first int) (negative, positive int64) {
	if f.TapBits > 0 {
		return -int64(f.Depth()) << (f.TapBits - 1), int64(f.Depth()) << (f.TapBits - 1)
	}
	for age := range f.Depth() {
		negative, positive = negative+min(f.Tap(first, age), 0), positive+max(f.Tap(first, age), 0)
	}
	return negative, positive
}

// memory returns how many blocks later an input still counts.
func (f *Filter) memory() int {
	if f.Synthesis {
		return f.Depth() - 1
	}
	return Blocks(len(f.Taps)-1, f.Hop)
}

// Verify reports the first way in which the filter cannot be run.
func (f *Filter) Verify() error { return f.verify() }

func (f *Filter) verify() error {
	switch {
	case f.Hop < 1 || f.Hop > f.Channels || !fits(f.Channels, 2) || f.Phase < 0 || f.Phase >= f.Channels:
		return errors.New("a filter's hop must be from 1 to its channels, and its phase below them")
	case f.Parts < 1 || f.Parts > 2 || len(f.Taps) == 0 || !slices.Contains(roundings, f.Rounding):
		return errors.New("a filter needs one part or two, a tap and a rounding")
	case f.Shift < 0 || min(f.In.Bits, f.Out.Bits) < 1 || f.TapBits < 0:
		return errSize
	case f.TapBits > 0 && (len(f.Taps)%f.Stride() != 0 || slices.ContainsFunc(f.Taps, func(tap int64) bool { return !f.TapFormat().Holds(big.NewInt(tap)) })):
		return errors.New("taps that can be reloaded must fill every sum, and fit their width")
	}
	widest := max(big.NewInt(slices.Min(f.Taps)).BitLen(), big.NewInt(slices.Max(f.Taps)).BitLen(), f.TapBits)
	if weights := widest + big.NewInt(int64(f.Depth())).BitLen(); weights+max(f.Shift, f.In.Bits-f.Shift) > 61 || max(f.In.Bits, f.Out.Bits) > 61 {
		return errors.New("the filter's sums would pass 60 bits")
	}
	return nil
}

// TapFormat returns the format of a tap that is loaded.
func (f *Filter) TapFormat() Format { return Format{Bits: f.TapBits, Signed: true} }

func (f *Filter) words() []string {
	side := Analysis
	if f.Synthesis {
		side = Synthesis
	}
	words := []string{"filter", fmt.Sprintf("%s channels %d hop %d phase %d parts %d loads %d shift %d %s %v %v",
		side, f.Channels, f.Hop, f.Phase, f.Parts, f.TapBits, f.Shift, f.Rounding, f.In, f.Out)}
	if f.Clips {
		words = append(words, "clips")
	}
	return slices.Concat(words, []string{"taps"}, wordsOf("%d", f.Taps))
}

var tapWord = regexp.MustCompile(`^(-?\d{1,18})$`)

func (p *lineParser) filter() *Filter {
	f := &Filter{Synthesis: p.accept(string(Synthesis))}
	if !f.Synthesis {
		p.expect(string(Analysis))
	}
	f.Channels, f.Hop, f.Phase, f.Parts = p.named("channels"), p.named("hop"), p.named("phase"), p.named("parts")
	f.TapBits, f.Shift, f.Rounding, f.In, f.Out = p.named("loads"), p.named("shift"), Rounding(p.next()), p.format(), p.format()
	f.Clips = p.accept("clips")
	f.Taps = rest(p.expect("taps"), func() int64 { return rational(p.match(tapWord, "a whole tap")[0]).Num().Int64() })
	return f
}

// Filter returns the filter among a graph's Stages, or nil.
func (g *Graph) Filter() *Filter {
	if g == nil || g.Stages == nil {
		return nil
	}
	for _, s := range g.Stages.Stages {
		if f, ok := s.Action.(*Filter); ok {
			return f
		}
	}
	return nil
}
