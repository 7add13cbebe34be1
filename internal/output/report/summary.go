package report

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/rtl"
)

// Summary is a bank's row in the catalogue. Its figures are the analysis side's.
type Summary struct {
	Name         string  `json:"name"`
	Description  string  `json:"description"`
	Channels     int     `json:"channels"`
	Taps         int     `json:"taps"`
	CodingGainDB float64 `json:"coding_gain_db"`
	StopbandDB   float64 `json:"stopband_db"`
	Edge
	Adders  int `json:"adders"`
	Latency int `json:"latency"`
}

// Summarize builds only the analysis core, so it is quicker than Build.
func Summarize(bank *ir.Bank) (Summary, error) {
	core, err := rtl.Build(bank, ir.Analysis)
	if err != nil {
		return Summary{}, err
	}
	s := Summary{Name: bank.Name, Description: bank.Description, Adders: core.Adders, Latency: core.Latency}
	if m := measure.ModulatedOf(bank); m.ReplacesFilters() {
		s.Channels, s.Taps = m.Channels, len(m.Prototype)
		s.CodingGainDB, s.StopbandDB, s.Edge = prototypeFigures(bank, m)
		return s, nil
	}
	bank = measure.Plain(bank)
	taps, err := NewTaps(bank)
	if err != nil {
		return Summary{}, err
	}
	if bank.StopbandEdge != 0 {
		s.Edge = newEdge(bank, measure.ToneLeaks(bank, taps.Analysis, make([]float64, taps.Channels)))
	}
	s.Channels, s.Taps = taps.Channels, taps.Analysis.Span()
	s.CodingGainDB = codingGain(bank, taps)
	s.StopbandDB = fourDecimals(slices.Min(taps.Analysis.BandStopbands(measure.Bands(bank))))
	return s, nil
}

// Table returns the summaries for a terminal.
func Table(summaries []Summary) string { return columns(summaryRows(summaries)...) }

func summaryRows(summaries []Summary) []string {
	rows := []string{"name\tchannels\ttaps\tcoding gain\tstopband\tadders\tlatency\tdescription"}
	for _, s := range summaries {
		stopband := fmt.Sprintf("%.1f dB", s.StopbandDB)
		if other := s.OtherStopband(); other != "" {
			stopband += " (" + other + ")"
		}
		rows = append(rows, fmt.Sprintf("%s\t%d\t%d\t%.3f dB\t%s\t%d\t%d\t%s",
			s.Name, s.Channels, s.Taps, s.CodingGainDB, stopband, s.Adders, s.Latency, oneLine(s.Description)))
	}
	return rows
}
