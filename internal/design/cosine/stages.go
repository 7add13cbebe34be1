package cosine

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/fbhdl/fbhdl/internal/banks/cosine"
	"github.com/fbhdl/fbhdl/internal/design/prototype"
	"github.com/fbhdl/fbhdl/internal/lang/designfile"
	"github.com/fbhdl/fbhdl/internal/lang/spec"
	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/internal/model/probe"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
)

// A bank in stages has tables, so no coefficient is cheaper than another, and nothing is tuned.

// mostSearchedTaps is the longest prototype of a bank in stages that is searched for as
// it is. A longer one is found for fewer channels, and stretched.
const mostSearchedTaps = 1024

// coarse returns the request that is searched for in this one's place.
func (r Request) coarse() (coarse prototype.Spec, stretched bool) {
	coarse = r.Spec
	if !r.FFT || r.Taps <= mostSearchedTaps || r.Start != nil || r.Regularity > 0 || r.Taps%r.Channels != 0 || (r.Delay+1)%r.Channels != 0 {
		return coarse, false
	}
	overlap := r.Taps / r.Channels
	coarse.Channels = min(max(mostSearchedTaps/2/overlap&^1, 16), 64)
	coarse.Taps, coarse.Delay = overlap*coarse.Channels, (r.Delay+1)/r.Channels*coarse.Channels-1
	return coarse, coarse.Channels < r.Channels
}

func (r Request) checkStages() error {
	switch err := cosine.CheckChain(r.Channels, r.Delay|max(1-r.Delay, 0)); {
	case r.Channels > spec.MaxCosineChannels:
		return fmt.Errorf("a bank has at most %d channels, not %d", spec.MaxCosineChannels, r.Channels)
	case err != nil:
		return fmt.Errorf("%w; choose another number, or leave out --transform fft", err)
	case r.Adders > 0:
		return errors.New("--adders tunes constants, but an FFT takes its coefficients from tables; leave one of the two out")
	case r.Bits == 1 || r.Bits > spec.MaxChainBits:
		return fmt.Errorf("with --transform fft, --coefficient-bits must be from 2 to %d", spec.MaxChainBits)
	case !spec.ChainTakes(r.Channels, r.Taps):
		return fmt.Errorf("%d taps on %d channels would take too long to factor: ask for fewer", r.Taps, r.Channels)
	}
	return nil
}

// checkSpec is Spec.Check on what will be searched for.
func (r Request) checkSpec() error {
	if r.FFT && r.Project && r.Taps > mostSearchedTaps {
		return nil
	}
	coarse, _ := r.coarse()
	err := coarse.Check()
	if err != nil && r.FFT && r.Taps > mostSearchedTaps {
		return fmt.Errorf("%w. A longer prototype is stretched from a short one; for that, its taps and its delay plus one must be multiples of the channels, without --regularity or --from", err)
	}
	return err
}

// stretch takes a prototype to more channels. Its taps jump where phases meet their
// partners, every half block, so each half block is interpolated alone.
func stretch(taps []float64, from, to prototype.Spec) ([]float64, error) {
	short, long := from.Channels/2, to.Channels/2
	stretched := make([]float64, to.Taps)
	for n := range stretched {
		half := taps[n/long*short:][:short]
		at := (float64(n%long)+0.5)*float64(short)/float64(long) - 0.5
		left := min(max(int(at), 0), short-2)
		stretched[n] = half[left] + float64((at-float64(left))*(half[left+1]-half[left]))
	}
	return prototype.Project(stretched, to.Channels, to.Delay)
}

// inStages widens the coefficients and the words until the integer core keeps the attenuation.
func (s *search) inStages(ctx context.Context) (*Result, error) {
	bits := s.Bits
	if bits == 0 {
		bits = min(max(s.defaultBits(), spec.ChainBits), spec.MaxChainBits)
	}
	file := s.file(nil, nil, bits)
	file.Locals[0].Comment = ""
	file.Steps = []designfile.Part{{Code: fmt.Sprintf(`cosine_modulated(local.prototype, { delay = %d, transform = "fft" })`, s.Delay)}}
	file.Hardware = []string{"samples_per_clock = 1", `multipliers       = "dsp"`}
	// The core's errors spread over all channels, but a tone over one or two.
	const marginDB = 26
	wanted := s.Attenuation + marginDB - 10*math.Log10(float64(s.Channels)/2)
	for {
		bank, err := loadText(file)
		if err != nil {
			return nil, err
		}
		miss, err := probe.New(bank).Accuracy(ir.Analysis)
		if err != nil {
			return nil, err
		}
		accuracy := miss.DB()
		if short := int(math.Ceil((wanted - accuracy) / decibelsPerBit)); s.Attenuation > 0 && short > 0 && ctx.Err() == nil {
			if file.Arithmetic.FractionBits >= spec.MaxChainBits/2 {
				return nil, fmt.Errorf("%g dB is out of reach: the core follows its filters to only %.1f dB; allow more --coefficient-bits", s.Attenuation, accuracy)
			}
			if file.Arithmetic.FractionBits += short; s.Bits == 0 {
				*file.Arithmetic.CoefficientBits = min(max(bits, int(wanted/decibelsPerBit)+3), spec.MaxChainBits)
			}
			continue
		}
		return s.stagedResult(file, accuracy), nil
	}
}

// loadText is load for a file whose steps are only code.
func loadText(file designfile.File) (*ir.Bank, error) {
	file.Name = "cosine"
	text, err := file.Bytes()
	if err != nil {
		return nil, err
	}
	return lower.Load("cosine.hcl", text, nil)
}

func (s *search) stagedResult(file designfile.File, accuracy float64) *Result {
	found, bits := roundedDown(prototype.Attenuation(s.taps, s.Channels, s.Edge)), *file.Arithmetic.CoefficientBits
	file.Header = []string{fmt.Sprintf("The prototype keeps %.2f dB from %s, and every filter %.2f dB from that far off its centre. "+
		"With %d coefficient bits, the integer core follows them to %.1f dB on full-scale noise.", found, s.edge(), roundedDown(s.ideal), bits, accuracy)}
	result := &Result{File: file, Figures: []string{
		fmt.Sprintf("bank          %d channels, %d taps, system delay %d, %d coefficient bits, in stages round an FFT", s.Channels, s.Taps, s.Delay, bits),
		fmt.Sprintf("prototype     %.2f dB from %s", found, s.edge()),
		fmt.Sprintf("worst filter  %.2f dB, from %s off its centre, unquantised", roundedDown(s.ideal), s.edge()),
		fmt.Sprintf("integer core  %.2f dB against those filters on full-scale noise of %d bits, with %d fraction bits", accuracy, s.InputBits, file.Arithmetic.FractionBits),
	}}
	if s.Start != nil {
		result.Figures = append(result.Figures, "yours         "+s.startInWords())
	}
	if warning := s.lossWarning(); warning != "" {
		result.Warnings = append(result.Warnings, warning)
	}
	if needed := s.inputBitsNeeded(); s.InputBits < needed {
		result.Warnings = append(result.Warnings, fmt.Sprintf("rounding a tone to %d bits puts more noise in every subband than %g dB allows; to see that, ask for --input-bits %d", s.InputBits, s.Attenuation, needed))
	}
	return result
}

// worstOfMany is the attenuation of a large bank's worst filter. Its two images overlap
// most in the channels at the ends.
func worstOfMany(s prototype.Spec, taps []float64) float64 {
	channels := []int{0, 1, s.Channels / 2, s.Channels - 2, s.Channels - 1}
	var filters measure.Filters
	for _, k := range channels {
		analysis, synthesis := prototype.Filter(taps, s.Channels, s.Delay, k)
		filters = append(filters, analysis, synthesis)
	}
	return filters.Attenuation(func(i int) (low, high float64) {
		centre, scale := float64(channels[i/2])+0.5, float64(len(filters))/float64(s.Channels)
		return (centre - s.Edge) * scale, (centre + s.Edge) * scale
	})
}
