package channelizer

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/fbhdl/fbhdl/internal/lang/designfile"
	"github.com/fbhdl/fbhdl/internal/model/measure"
)

func (s *search) file(w words) designfile.File {
	file := designfile.File{
		Description:  s.description(),
		Channels:     s.Channels,
		InputBits:    s.InputBits,
		Complex:      s.Complex,
		StopbandEdge: s.mask.stop,
		Arithmetic:   designfile.Arithmetic{CoefficientBits: &w.coefficient, FractionBits: w.fraction},
		Hardware:     []string{"samples_per_clock = 1", `multipliers       = "dsp"`},
		Locals:       []designfile.Local{{Name: "prototype", Part: designfile.Part{Code: designfile.List(s.analysis)}}},
	}
	if s.hop() != s.Channels {
		file.Hop = s.Hop
	}
	switch {
	case s.PseudoQMF:
		file.Hardware = file.Hardware[:1] // at this rate its cores are digit-serial
		options := ""
		if delay := s.selfDelay(); delay%s.spacings() != 0 {
			options = fmt.Sprintf(", { delay = %d }", delay)
		}
		file.Steps = []designfile.Part{{Code: fmt.Sprintf("pseudo_qmf(local.prototype%s)", options)}}
	case s.Reconstruct:
		file.Steps = []designfile.Part{{Code: "channelizer(local.prototype)"}}
		// The two sides' phases must add up to minus the round trip's delay.
		phase := ((s.hop()-len(s.analysis))%s.Channels + s.Channels) % s.Channels
		code := fmt.Sprintf("channelizer(local.prototype, { phase = %d, gain = %.12g, clip = true })", phase,
			float64(s.hop())/float64(s.Channels)/floats.Dot(s.analysis, s.analysis))
		if s.synthesis != nil {
			file.Locals = append(file.Locals, designfile.Local{Name: "synthesis", Part: designfile.Part{Code: designfile.List(s.synthesis)}})
			code = fmt.Sprintf("channelizer(local.synthesis, { phase = %d, clip = true })", phase)
		}
		file.Synthesis = []designfile.Part{{Code: code}}
	default:
		file.Steps = []designfile.Part{{Comment: "For a synthesis core that undoes this one, design with --reconstruct.", Code: `channelizer(local.prototype, { sides = "analysis" })`}}
	}
	return file
}

// selfDelay returns where the prototype's convolution with itself peaks.
func (s *search) selfDelay() (delay int) {
	p, peak := s.analysis, 0.0
	for at := range 2*len(p) - 1 {
		sum := 0.0
		for n := max(at-len(p)+1, 0); n <= min(at, len(p)-1); n++ {
			sum += p[n] * p[at-n]
		}
		if sum > peak {
			delay, peak = at, sum
		}
	}
	return delay
}

func (s *search) description() string {
	if s.PseudoQMF {
		return fmt.Sprintf("Pseudo-QMF bank of %d channels and %d taps", s.Channels, len(s.analysis))
	}
	return fmt.Sprintf("Channeliser of %d channels and %d taps, at a hop of %d", s.Channels, len(s.analysis), s.hop())
}

func spacingsInWords(spacings float64) string {
	if spacings == 1 {
		return "the next channel's centre"
	}
	return fmt.Sprintf("%g channel spacings", spacings)
}

// roundedDown keeps a printed attenuation from promising more than there is.
func roundedDown(decibels float64) float64 { return math.Floor(10*decibels) / 10 }

func (s *search) result(c core) *Result {
	shape := measure.Shape{Taps: s.analysis, Spacings: s.spacings()}
	rows := [][2]string{
		{"bank", fmt.Sprintf("%d channels, hop %d, %d taps (%.4g a branch), %d coefficient bits, %d fraction bits",
			s.Channels, s.hop(), len(s.analysis), float64(len(s.analysis))/float64(s.Channels), c.coefficient, c.fraction)},
		{"stopband", fmt.Sprintf("%.1f dB from %s, before quantising", roundedDown(shape.Stopband(s.mask.stop)), spacingsInWords(s.mask.stop))},
	}
	if s.mask.pass != 0 {
		rows = append(rows, [2]string{"passband", fmt.Sprintf("within %.3g dB up to %s", shape.Ripple(s.mask.pass), spacingsInWords(s.mask.pass))})
	}
	rows = append(rows,
		[2]string{"crossover", fmt.Sprintf("%.2f dB down, halfway between two channels", shape.Crossover())},
		[2]string{"integer core", fmt.Sprintf("%.1f dB in that stopband, for a full-scale tone of %d bits", roundedDown(c.tone), s.InputBits)})
	if s.paired() {
		rows = append(rows, [2]string{"round trip", c.trip.String()})
	}
	result := &Result{File: s.file(c.words), Warnings: s.warnings}
	var header []string
	for _, row := range rows {
		result.Figures = append(result.Figures, fmt.Sprintf("%-14s%s", row[0], row[1]))
		header = append(header, strings.ToUpper(row[0][:1])+row[0][1:]+": "+row[1]+".")
	}
	result.File.Header = []string{strings.Join(header[1:], " ")}
	return result
}
