package report

import (
	"fmt"

	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/internal/model/probe"
	"github.com/fbhdl/fbhdl/ir"
)

// Formula is what a transform in stages adds to a report.
type Formula struct {
	// AccuracyDB is the formula's power over that of the integer core's distance from it.
	AccuracyDB *float64 `json:"accuracy_db,omitempty"`
	// Prototype stands in for both sides' filters, if those are complex or too many.
	Prototype []float64 `json:"prototype,omitempty"`
	Bins      []int     `json:"bins,omitempty"`
	// SynthesisPrototype is a channeliser's, if it has that side.
	SynthesisPrototype []float64 `json:"synthesis_prototype,omitempty"`
	hasFormula         bool
}

// addMeasured runs the integer model of a bank that has a formula, or no inverse.
func (r *Report) addMeasured(bank *ir.Bank) error {
	bench := probe.New(bank)
	miss, err := bench.Accuracy(ir.Analysis)
	if r.AccuracyDB = new(twoDecimals(miss.DB())); err != nil || !bank.NoInverse {
		return err
	}
	return r.addApproximate(bank, bench, miss)
}

// addPrototype gives a report the figures of the prototype that replaces its filters.
func (r *Report) addPrototype(bank *ir.Bank, m *measure.Modulated) {
	if r.Prototype, r.Bins = m.Prototype, m.Bins; m.Synthesis != nil {
		r.SynthesisPrototype = m.Synthesis.Prototype
	}
	r.CodingGainDB, r.StopbandDB, r.Edge = prototypeFigures(bank, m)
}

func prototypeFigures(bank *ir.Bank, m *measure.Modulated) (codingGainDB, stopbandDB float64, edge Edge) {
	if at := bank.StopbandEdge; at != 0 {
		edge = Edge{at, new(fourDecimals(m.Shape().Stopband(at))), EdgeInWords(at*float64(m.Channels)/m.Bands(), m.Channels)}
		if m.Hop > 0 {
			edge.place = fmt.Sprintf("%g × the channels' spacing", at)
		}
	}
	return fourDecimals(m.CodingGain()), fourDecimals(m.Shape().Stopband(measure.UsualEdge)), edge
}

func (r *Report) formulaRows() (rows []string) {
	for _, row := range r.MeasuredRows() {
		rows = append(rows, row.Name+"\t"+row.Value)
	}
	if r.Prototype != nil {
		rows = append(rows, fmt.Sprintf("prototype\t%d taps", len(r.Prototype)), fmt.Sprintf("subbands\t%s", r.Analysis.OutputLanes[0].Format))
	}
	return rows
}
