package report

import (
	"fmt"

	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/ir"
)

// Edge is the stopband that a design was made for. It is zero unless the design
// records one.
type Edge struct {
	StopbandEdge   float64  `json:"stopband_edge,omitempty"`
	EdgeStopbandDB *float64 `json:"edge_stopband_db,omitempty"`
	place          string
}

func newEdge(bank *ir.Bank, leaks measure.Leaks) Edge {
	if bank.StopbandEdge == 0 {
		return Edge{}
	}
	place := EdgeInWords(bank.StopbandEdge, len(bank.Analysis.Outputs))
	if bank.Tree != nil {
		place = fmt.Sprintf("%g × its band's width", bank.StopbandEdge)
	}
	return Edge{bank.StopbandEdge, new(fourDecimals(leaks.FilterDB())), place}
}

// EdgeInWords spells a stopband's edge as a frequency.
func EdgeInWords(edge float64, channels int) string {
	if edge == 1 {
		return fmt.Sprintf("π/%d", channels)
	}
	return fmt.Sprintf("%.12g·π/%d", edge, channels)
}

// DesignedStopband returns the figure and its edge in words, or "".
func (e Edge) DesignedStopband() string {
	if e.EdgeStopbandDB == nil {
		return ""
	}
	return fmt.Sprintf("%.1f dB from %s", *e.EdgeStopbandDB, e.place)
}

// OtherStopband is DesignedStopband if that is not the usual figure again.
func (e Edge) OtherStopband() string {
	if e.StopbandEdge == measure.UsualEdge {
		return ""
	}
	return e.DesignedStopband()
}

// ToneStopband returns the integer core's figure in words, or "".
func (r *Report) ToneStopband() string {
	if r.ToneStopbandDB == nil {
		return ""
	}
	return fmt.Sprintf("%.1f dB for a full-scale tone", *r.ToneStopbandDB)
}

func (r *Report) stopbandRows() []string {
	rows := []string{fmt.Sprintf("stopband\t%.1f dB", r.StopbandDB)}
	if text := r.DesignedStopband(); text != "" {
		rows = append(rows, "designed stopband\t"+text+" off a filter's centre")
	}
	if text := r.ToneStopband(); text != "" {
		rows = append(rows, "with rounding noise\t"+text)
	}
	return rows
}
