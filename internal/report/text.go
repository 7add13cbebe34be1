package report

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/fbhdl/fbhdl/internal/measure"
)

// Text returns the report for a terminal.
func (r *Report) Text() string {
	title := r.Name
	if r.Description != "" {
		title += ": " + oneLine(r.Description)
	}
	return strings.Join([]string{title + "\n", r.bankTable(), r.coreTable(), r.channelTable()}, "\n")
}

func (r *Report) bankTable() string {
	reconstruction := "exact"
	if !r.Lossless {
		reconstruction = "approximate: the output block cuts the subbands"
	}
	return columns(
		fmt.Sprintf("channels\t%d", r.Channels),
		fmt.Sprintf("samples\t%s", r.Analysis.Input[0].Format),
		fmt.Sprintf("reconstruction\t%s", reconstruction),
		fmt.Sprintf("delay\t%d samples", r.Delay),
		fmt.Sprintf("coding gain\t%.3f dB (AR(1), correlation %g)", r.CodingGainDB, measure.Correlation),
		fmt.Sprintf("stopband\t%.1f dB", r.StopbandDB),
	)
}

func (r *Report) coreTable() string {
	a, s := r.Analysis, r.Synthesis
	row := func(name string, analysis, synthesis int) string {
		return fmt.Sprintf("%s\t%d\t%d", name, analysis, synthesis)
	}
	return columns(
		fmt.Sprintf("module\t%s\t%s", a.Module, s.Module),
		row("taps", a.Filters.Span(), s.Filters.Span()),
		row("adders", a.Adders, s.Adders),
		row("adder depth", a.Depth, s.Depth),
		row("latency (clocks)", a.Latency, s.Latency),
		row("register bits", a.RegisterBits, s.RegisterBits),
		row("s_axis_tdata bits", a.Input.Bits(), s.Input.Bits()),
		row("m_axis_tdata bits", a.Output.Bits(), s.Output.Bits()),
	)
}

func (r *Report) channelTable() string {
	a := r.Analysis
	rows := []string{"channel\tformat\ttdata\tDC gain\tnorm\tsynthesis norm\tstopband"}
	for k, field := range a.Output {
		rows = append(rows, fmt.Sprintf("%d\t%s\t[%d:%d]\t%.5g\t%.5g\t%.5g\t%.1f dB",
			k, field.Format, field.Offset+field.Bits-1, field.Offset,
			a.DCGains[k], a.Norms[k], r.Synthesis.Norms[k], a.StopbandsDB[k]))
	}
	return columns(rows...)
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
