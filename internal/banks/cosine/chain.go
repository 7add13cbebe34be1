package cosine

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fbhdl/fbhdl/internal/banks/fourier"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/linalg"
	"github.com/fbhdl/fbhdl/ir"
)

// Chain builds the bank that Steps does as regular stages, round an FFT of half as
// many points as there are channels. Every filter is √(M/2) times the formula's.
// Normalize is left to the caller.
func Chain(prototype []exact.Number, o Options, precision fourier.Precision) (*fourier.Chain, error) {
	p, err := prepare(prototype, o)
	if err != nil {
		return nil, err
	}
	phases := make([]int, o.Channels)
	for k := range phases {
		if phases[k] = -(2*k+1)*p.delay + o.Channels; (k%2 == 1) != p.mirror {
			phases[k] -= 2 * o.Channels
		}
	}
	return p.chain(phases, precision)
}

// MDCT builds X_k = Σ w[n]·x[n]·cos(π·(n + ½ + M/2)·(k + ½)/M), with x[0] the oldest
// sample. The window's length is a multiple of 2M, and its energy is taken as M.
func MDCT(window []exact.Number, channels int, precision fourier.Precision) (*fourier.Chain, error) {
	if len(window)%(2*channels) != 0 {
		return nil, fmt.Errorf("the window has %d taps; with %d channels, give a multiple of %d", len(window), channels, 2*channels)
	}
	taps := slices.Clone(window)
	slices.Reverse(taps)
	p, err := prepare(taps, Options{Channels: channels, Mirror: len(window)/(2*channels)%2 == 0})
	if err != nil {
		return nil, err
	}
	phases := make([]int, channels)
	for k := range phases {
		phases[k] = -(2*k + 1) * (2*len(window) - 1 + channels)
	}
	return p.chain(phases, precision)
}

// CheckChain says why some channels and a delay have no regular stages.
func CheckChain(channels, delay int) error {
	switch {
	case channels < 4 || channels%2 == 1 || !fourier.Smooth(channels):
		return fmt.Errorf("an FFT needs an even number of channels, from 4 up, whose only factors are 2, 3 and 5, not %d", channels)
	case delay%2 == 0 && channels%4 != 0:
		return fmt.Errorf("with an even delay, an FFT needs a multiple of 4 channels, not %d", channels)
	}
	return nil
}

func (p prototype) chain(phases []int, precision fourier.Precision) (*fourier.Chain, error) {
	if err := CheckChain(p.channels, p.delay); err != nil {
		return nil, err
	}
	for k := range phases {
		phases[k] = (phases[k]%(8*p.channels) + 8*p.channels) % (8 * p.channels)
	}
	c := &fourier.Chain{
		Precision: precision, Codes: p.channels, Energy: linalg.Dot(p.taps, p.taps).Ldexp(-1).Number().Snap(),
		Modulation: ir.Modulation{Prototype: linalg.Floats(p.taps), Phases: phases, Delay: p.delay},
	}
	if p.delay%2 == 1 {
		return c, p.cosine4(c)
	}
	return c, p.cosine3(c)
}

// sign returns the filter of a channel over what folding and a plain DCT give.
func (p prototype) sign(k int, phases []int) scalar {
	cosine := func(angle int) float64 { return math.Cos(math.Pi * float64(angle) / float64(4*p.channels)) }
	for n := 0; ; n++ {
		place, negative := p.fold(n)
		if wanted := cosine((2*k+1)*2*n + phases[k]); math.Abs(wanted) > 0.4 {
			return unit((wanted < 0) != (cosine((2*k+1)*place) < 0) != negative)
		}
	}
}

// rotation turns a point by π·num/den.
func rotation(num, den int) constant {
	at := func(x exact.Number) scalar { return linalg.FromRat(x.Rat()).Inexact(exact.Precision) }
	cosine, sine := at(exact.CosPi(num, den)), at(exact.SinPi(num, den))
	return constant{{cosine, sine.Neg()}, {sine, cosine}}
}

// cosine4 turns the point (u[2j], u[M-1-2j]) before the FFT, and bin j after it.
func (p prototype) cosine4(c *fourier.Chain) error {
	m, phasesAt := p.channels, p.phasesByPlace()
	twiddle := func(j int) constant { return rotation(-8*j-1, 8*m) }
	var sections []section
	for j := range m / 2 {
		sections = append(sections, p.section(phasesAt, 4*j+1, twiddle(j)))
	}
	if err := addSections(c, sections); err != nil {
		return err
	}
	bins, from := c.Transform(), make([]int, m)
	var turns []constant
	for place, j := range bins {
		even, odd := 2*j, m-1-2*j
		from[even], from[odd] = 2*place, 2*place+1
		turns = append(turns, diagonal(p.sign(even, c.Modulation.Phases), p.sign(odd, c.Modulation.Phases).Neg()).times(twiddle(j)))
	}
	addConstants(c, "twiddles after the FFT", turns)
	c.Reorder("the channels in order", from)
	return nil
}

// cosine3 is Makhoul's: (u[k], -u[M-k]), turned by πk/2M, is bin k of a real signal
// that holds the even channels and then the odd ones backwards.
func (p prototype) cosine3(c *fourier.Chain) error {
	m, phasesAt := p.channels, p.phasesByPlace()
	conjugate, mirrored := diagonal(unit(false), unit(true)), fourier.Mirrored(m/2)
	ends, err := p.ends(phasesAt, rotation(1, 4).times(conjugate))
	if err != nil {
		return err
	}
	sections := []section{ends}
	for i, k := range mirrored[1:] {
		turn := rotation(k, 2*m).times(conjugate)
		if i == 0 {
			turn = conjugate.times(turn)
		}
		sections = append(sections, p.section(phasesAt, 2*k, turn))
	}
	if err := addSections(c, sections); err != nil {
		return err
	}
	c.Untangle(fourier.ToPairs)
	c.ReorderPoints("the bins in order", fourier.Places(mirrored))
	bins, from := c.Transform(), make([]int, m)
	var signs []constant
	for place, bin := range bins {
		var sign [2]scalar
		for part := range sign {
			n := (m-2*bin)%m + part // the inverse transform's sample
			k := min(2*n, 2*m-1-2*n)
			from[k], sign[part] = 2*place+part, p.sign(k, c.Modulation.Phases)
		}
		signs = append(signs, diagonal(sign[0], sign[1]))
	}
	addConstants(c, "the channels' signs", signs)
	c.Reorder("the channels in order", from)
	return nil
}

// A section is the filters from two phases of the input to one point.
type section struct {
	phases [2]int
	filter matrix
	delay  int      // the power in the filter's determinant
	turn   constant // after the filter
}

// phasesByPlace lists the phases that feed each place of the lower half, and its image.
func (p prototype) phasesByPlace() [][]int {
	at := make([][]int, p.channels+1)
	for phase := range p.channels {
		place, _ := p.fold(phase)
		place = min(place, 2*p.channels-place)
		at[place] = append(at[place], phase)
	}
	return at
}

func (p prototype) section(phasesAt [][]int, place int, turn constant) section {
	other := 2*p.channels - place
	phases := phasesAt[min(place, other)]
	a, b := phases[0], phases[1]
	if a%2 == 0 { // the even sample first, so that a core keeps each in a RAM of its own
		a, b = b, a
	}
	delay := (p.delay - a - b) / p.channels
	filter := matrix{{p.response(a, place), p.response(b, place)}, {p.response(a, other), p.response(b, other)}}
	return section{[2]int{a, b}, polish(filter, delay), delay, turn}
}

// ends joins the two phases that pair with themselves, and so have one tap each.
func (p prototype) ends(phasesAt [][]int, turn constant) (section, error) {
	s := section{turn: turn}
	for i, place := range []int{0, p.channels} {
		s.phases[i] = phasesAt[place][0]
		response := p.response(s.phases[i], place)
		age := response.largest()
		if gain := response[age].Size(); math.Abs(float64(gain*gain*float64(2-i))-1) > 2*Tolerance {
			return s, errors.New("its phase of two taps has a gain that an FFT's channels cannot share; use an odd delay, or leave out the transform option")
		}
		s.filter[i][i], s.delay = append(make(poly, age), unit(response[age].Sign() < 0)), s.delay+age
	}
	return s, nil
}
