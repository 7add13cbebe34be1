package cosine

import (
	"fmt"
	"math"

	"github.com/fbhdl/fbhdl/internal/design/prototype"
	"github.com/fbhdl/fbhdl/internal/lang/designfile"
	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/output/report"
)

func (s *search) file(sections, transform []ladder.Step, bits int) designfile.File {
	description := fmt.Sprintf("Cosine-modulated bank of %d channels and %d taps", s.Channels, s.Taps)
	if s.Regularity > 0 {
		description += fmt.Sprintf(", %d-regular", s.Regularity)
	}
	if s.Delay != s.Taps-1 {
		description += fmt.Sprintf(", system delay %d", s.Delay)
	}
	return designfile.File{
		Description:  description,
		Channels:     s.Channels,
		InputBits:    s.InputBits,
		StopbandEdge: s.Edge,
		Arithmetic:   designfile.Arithmetic{CoefficientBits: &bits},
		Locals: []designfile.Local{{Name: "prototype", Part: designfile.Part{
			Comment: "The prototype before quantising, for reference. The steps were made from it, and do not follow a change to it.",
			Code:    designfile.List(s.taps),
		}}},
		Steps: []designfile.Part{
			{Comment: "The prototype, as sections of two lanes.", Steps: sections},
			{Comment: "The modulation, as a fast cosine transform.", Steps: transform},
		},
	}
}

// roundedDown keeps a printed attenuation from promising more than there is.
func roundedDown(decibels float64) float64 { return math.Floor(100*decibels) / 100 }

func (s *search) edge() string { return report.EdgeInWords(s.Edge, s.Channels) }

func (s *search) figures(c candidate) []string {
	lines := []string{
		fmt.Sprintf("bank          %d channels, %d taps, system delay %d, %d coefficient bits", s.Channels, s.Taps, s.Delay, c.bits),
		fmt.Sprintf("prototype     %.2f dB from %s", roundedDown(prototype.Attenuation(s.taps, s.Channels, s.Edge)), s.edge()),
		fmt.Sprintf("worst filter  %.2f dB as built, from %s off its centre, before rounding noise (%.2f unquantised)", roundedDown(c.attenuation), s.edge(), roundedDown(s.ideal)),
		fmt.Sprintf("integer core  %.2f dB for a full-scale tone of %d bits, with %d fraction bits", roundedDown(c.leaks.ToneDB()), s.InputBits, c.file.Arithmetic.FractionBits),
		fmt.Sprintf("adders        %.2f a sample, %d a block", s.perSample(c.adders), c.adders),
	}
	for i, w := range s.Weights {
		lines = append(lines, fmt.Sprintf("weighted      from %s on, the prototype keeps %.2f dB and the worst filter %.2f dB",
			report.EdgeInWords(w.From, s.Channels), roundedDown(prototype.Attenuation(s.taps, s.Channels, w.From)), roundedDown(c.weighted[i])))
	}
	if s.Regularity > 0 {
		lines = append(lines, fmt.Sprintf("DC leakage    %.1f dB", c.leakage))
	}
	if s.Start != nil {
		lines = append(lines, "yours         "+s.startInWords())
	}
	if s.Project {
		lines = append(lines, fmt.Sprintf("projection    moved the prototype by %.2g of its norm", s.moved))
	}
	return lines
}

func (s *search) header(c candidate) []string {
	text := fmt.Sprintf("The prototype keeps %.2f dB from %s. As built, with %d coefficient bits, every analysis and synthesis filter keeps %.2f dB from that far off its centre, and analysis takes %.2f adders a sample.",
		roundedDown(prototype.Attenuation(s.taps, s.Channels, s.Edge)), s.edge(), c.bits, roundedDown(c.attenuation), s.perSample(c.adders))
	text += fmt.Sprintf(" With rounding noise, a full-scale tone shows %.2f dB.", roundedDown(c.leaks.ToneDB()))
	if s.Start != nil {
		text += " The prototype that was given " + s.startInWords() + "."
	}
	if s.Regularity > 0 {
		text += fmt.Sprintf(" A constant leaks into the highpass channels at %.1f dB.", c.leakage)
	}
	return []string{text}
}
