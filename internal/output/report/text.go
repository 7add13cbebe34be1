package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/ir"
)

// Text returns the report for a terminal.
func (r *Report) Text() string {
	title := r.Name
	if r.Description != "" {
		title += ": " + oneLine(r.Description)
	}
	parts := []string{title + "\n", r.bankTable(), r.coreTable(), r.structureTable()}
	if r.Bands != nil {
		parts = append(parts, r.bandTable())
	}
	if r.Prototype == nil {
		parts = append(parts, r.channelTable())
	}
	if r.Image != nil {
		parts = append(parts, r.Image.subbandTable())
	}
	return strings.Join(parts, "\n")
}

func (r *Report) bankTable() string {
	channels := fmt.Sprint(r.Channels)
	if r.Hop > 0 {
		channels += fmt.Sprintf(", at a hop of %d samples", r.Hop)
	}
	var delay []string
	if len(r.Sides()) > 1 {
		delay = []string{fmt.Sprintf("delay\t%d samples", r.Delay)}
	}
	if r.Role != "subband" {
		channels += ", as a " + r.Role + ": synthesis modulates and analysis demodulates"
	}
	return columns(slices.Concat([]string{
		"channels\t" + channels,
		"samples\t" + r.Samples(),
		fmt.Sprintf("samples per clock\t%s", r.RateInWords()),
		fmt.Sprintf("streams\t%d", r.Streams),
		fmt.Sprintf("reconstruction\t%s", cmp.Or(r.Reconstruction(), "exact")),
	}, delay, []string{
		fmt.Sprintf("coding gain\t%.3f dB (AR(1), correlation %g)", r.CodingGainDB, measure.Correlation),
	}, r.stopbandRows(), r.formulaRows(), r.finiteRows())...)
}

// Reconstruction says in words why a round trip is not exact, or is "".
func (r *Report) Reconstruction() string {
	switch {
	case len(r.Sides()) == 1:
		return "none: the bank has only an analysis side"
	case r.noInverse:
		return "approximate: synthesis is a filter of its own"
	case !r.Lossless:
		return "approximate: the output block cuts the subbands"
	}
	return ""
}

func (r *Report) coreTable() string {
	var heads, filters, cores []string
	add := func(rows *[]string, cells ...string) {
		for i := 0; i < len(cells); i += 2 {
			if i/2 == len(*rows) {
				*rows = append(*rows, cells[i])
			}
			(*rows)[i/2] += "\t" + cells[i+1]
		}
	}
	n := strconv.Itoa
	for i, s := range r.Sides() {
		if r.Prototype == nil {
			add(&filters, "taps", n(s.Filters.Span()), "vanishing moments", n(s.VanishingMoments), "DC leakage", s.DCLeakage())
		}
		if !r.HasCores() {
			add(&heads, "side", string(sides[i]))
			continue
		}
		add(&heads, "module", s.Module)
		add(&cores, "adders", n(s.Adders), "adder depth", n(s.Depth), "latency (clocks)", n(s.Latency), "register bits", n(s.RegisterBits),
			"memory bits", n(s.MemoryBits), "s_axis_tdata bits", n(s.Input.Bits()), "m_axis_tdata bits", n(s.Output.Bits()))
	}
	return columns(slices.Concat(heads, filters, cores)...)
}

func (r *Report) structureTable() string {
	var rows []string
	for i, s := range r.Sides() {
		rows = append(rows, fmt.Sprintf("%s structure\t%s", sides[i], s.Structure))
	}
	return columns(rows...)
}

// BlockSamples counts the samples of a block.
func (r *Report) BlockSamples() int { return cmp.Or(r.Hop, r.Channels) }

// Samples returns the format of a sample.
func (r *Report) Samples() string {
	format := r.Analysis.InputLanes[0].Format.String()
	if r.Complex {
		return "I and Q of " + format
	}
	return format
}

// InTurns reports whether a block takes several beats.
func (r *Report) InTurns() bool { return r.Image == nil && r.Rate.Samples < r.BlockSamples() }

// RateInWords returns the samples a clock, and how blocks and beats then relate.
func (r *Report) RateInWords() string {
	switch {
	case r.Image != nil && r.Rate.Samples > 1:
		return fmt.Sprintf("%v (%[1]v pixels a beat, the leftmost lowest)", r.Rate)
	case r.Image != nil:
		return fmt.Sprintf("%v (a pixel a beat)", r.Rate)
	case r.InTurns():
		return fmt.Sprintf("%v (%d beats a block)", r.Rate, r.BlockSamples()/r.Rate.Samples)
	case r.Rate.Samples > r.BlockSamples():
		return fmt.Sprintf("%v (%d blocks a beat, the earliest lowest)", r.Rate, r.Rate.Samples/r.BlockSamples())
	}
	return fmt.Sprintf("%v (a block a beat)", r.Rate)
}

// DCLeakage returns the side's DC leakage in words.
func (s Side) DCLeakage() string {
	const floatNoiseDB = -250
	if s.DCLeakageDB < floatNoiseDB {
		return "none"
	}
	return fmt.Sprintf("%.1f dB", s.DCLeakageDB)
}

// Lanes returns the lanes of a band as 3 or 4-7.
func Lanes(band ir.Band) string {
	if band.Count == 1 {
		return fmt.Sprint(band.First)
	}
	return fmt.Sprintf("%d-%d", band.First, band.First+band.Count-1)
}

func (r *Report) bandTable() string {
	rows := []string{"band\tchannels\trate\ttaps"}
	for _, band := range r.Bands {
		rows = append(rows, fmt.Sprintf("%s\t%s\t1/%d\t%d",
			band.Name, Lanes(band), r.Channels/band.Count, r.Analysis.Filters[band.First:][:1].Span()))
	}
	return columns(rows...)
}

// channelTable describes one level in one dimension, so a picture's has no formats.
func (r *Report) channelTable() string {
	a, head := r.Analysis, "channel\t"
	if r.Image == nil {
		head += "format\ttdata\t"
	}
	rows := []string{head + "DC gain\tnorm\tsynthesis norm\tstopband\tmoments\trounding noise"}
	for k := range r.Channels {
		synthesisNorm := "-"
		if r.Synthesis.Norms != nil {
			synthesisNorm = fmt.Sprintf("%.5g", r.Synthesis.Norms[k])
		}
		rows = append(rows, fmt.Sprintf("%d\t%s%.5g\t%.5g\t%s\t%.1f dB\t%d\t%.3g LSB",
			k, r.laneCells(k), a.DCGains[k], a.Norms[k], synthesisNorm, a.StopbandsDB[k], a.Moments[k], a.RoundingNoise[k]))
	}
	return columns(rows...)
}

func (r *Report) laneCells(channel int) string {
	if r.Image != nil {
		return ""
	}
	lane := r.Analysis.OutputLanes[channel*len(r.Analysis.OutputLanes)/r.Channels]
	place := fmt.Sprintf("[%d:%d]", lane.Offset+lane.Bits-1, lane.Offset)
	if r.InTurns() {
		place += fmt.Sprintf(" of beat %d", lane.Beat)
	}
	return fmt.Sprintf("%s\t%s\t", lane.Format, place)
}

// columns aligns rows whose cells are parted by tabs.
func columns(rows ...string) string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(table, row)
	}
	table.Flush()
	return text.String()
}

// oneLine keeps a user's text from breaking a table or steering a terminal.
func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return r <= ' ' || 0x7f <= r && r <= 0x9f }), " ")
}
