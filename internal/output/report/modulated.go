package report

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/internal/model/stimulus"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/sim"
)

// Formula is what a transform in stages adds to a report.
type Formula struct {
	// AccuracyDB is the formula's power over that of the integer core's distance from it.
	AccuracyDB *float64 `json:"accuracy_db,omitempty"`
	// Prototype stands in for both sides' filters, if those are complex or too many.
	Prototype []float64 `json:"prototype,omitempty"`
	Bins      []int     `json:"bins,omitempty"`
}

// accuracyCodes is about how much noise the accuracy is measured on.
const accuracyCodes = 1 << 14

// Accuracy runs full-scale noise through the integer model of a bank that has a formula.
func Accuracy(bank *ir.Bank) (float64, error) {
	g, random := cmp.Or(bank.Part, bank.Centred()).Analysis, rand.NewPCG(1, 1)
	codes, x := make([]*big.Int, (ir.Blocks(accuracyCodes, g.Channels())+g.Memory())*g.Channels()), []int64(nil)
	for i := range codes {
		codes[i] = stimulus.Wrap(stimulus.Bits(random, g.Inputs[0].Bits), g.Inputs[0])
		x = append(x, codes[i].Int64())
	}
	codes, err := sim.New(g).Run(codes)
	if err != nil {
		return 0, err
	}
	var signal, noise float64
	for i, want := range measure.ModulatedOf(bank).Analyse(x) {
		got, _ := codes[i].Float64()
		miss := math.Ldexp(got, -g.Outputs[0].FractionBits) - want
		signal, noise = signal+float64(want*want), noise+float64(miss*miss)
	}
	const floatNoiseDB = 300
	return math.Round(100*min(10*math.Log10(signal/noise), floatNoiseDB)) / 100, nil
}

// addFormula gives a report the figures of its bank's prototype, if that replaces the filters.
func (r *Report) addFormula(bank *ir.Bank, m *measure.Modulated) error {
	accuracy, err := Accuracy(bank)
	if r.AccuracyDB = &accuracy; m.ReplacesFilters() {
		r.Prototype, r.Bins = m.Prototype, m.Bins
		r.CodingGainDB, r.StopbandDB, r.Edge = prototypeFigures(bank, m)
	}
	return err
}

func prototypeFigures(bank *ir.Bank, m *measure.Modulated) (codingGainDB, stopbandDB float64, edge Edge) {
	if at := bank.StopbandEdge; at != 0 {
		edge = Edge{at, new(fourDecimals(m.Stopband(at))), EdgeInWords(at*float64(m.Channels)/m.Bands(), m.Channels)}
	}
	return fourDecimals(m.CodingGain()), fourDecimals(m.Stopband(measure.UsualEdge)), edge
}

// Accuracy returns the figure in words, or "".
func (f Formula) Accuracy() string {
	if f.AccuracyDB == nil {
		return ""
	}
	return fmt.Sprintf("%.1f dB against the formula, on full-scale noise", *f.AccuracyDB)
}

func (r *Report) formulaRows() (rows []string) {
	if r.AccuracyDB != nil {
		rows = append(rows, "accuracy\t"+r.Accuracy())
	}
	if r.Prototype != nil {
		rows = append(rows, fmt.Sprintf("prototype\t%d taps", len(r.Prototype)), fmt.Sprintf("subbands\t%s", r.Analysis.OutputLanes[0].Format))
	}
	return rows
}
