package report

import (
	"fmt"
	"math"
	"strconv"

	"github.com/fbhdl/fbhdl/internal/model/probe"
	"github.com/fbhdl/fbhdl/ir"
)

// Approximate is what a bank without an inverse adds to a report. All of it is measured
// on the integer model.
type Approximate struct {
	// RoundTrip is nil for a bank with one side.
	RoundTrip *probe.RoundTrip `json:"round_trip,omitempty"`
	// AdjacentRejectionDB is a channel's power over the strongest other's, for a tone at its centre.
	AdjacentRejectionDB *float64 `json:"adjacent_rejection_db,omitempty"`
	// CoreNoiseDB is that tone's power over the error that the core puts in a channel.
	CoreNoiseDB *float64 `json:"core_noise_db,omitempty"`
	// SynthesisAccuracyDB is AccuracyDB for a channeliser's other side.
	SynthesisAccuracyDB *float64 `json:"synthesis_accuracy_db,omitempty"`
}

// twoDecimals rounds a figure that was measured on a signal.
func twoDecimals(x float64) float64 { return fourDecimals(math.Round(100*x) / 100) }

func (r *Report) addApproximate(bank *ir.Bank, bench *probe.Bench, miss probe.Miss) error {
	centred, err := bench.Centred()
	if err != nil {
		return err
	}
	r.AdjacentRejectionDB, r.CoreNoiseDB = new(twoDecimals(centred.RejectionDB)), new(twoDecimals(centred.NoiseDB(miss)))
	if bank.Synthesis != nil {
		trip, err := bench.RoundTrip()
		if err != nil {
			return err
		}
		trip.SNRDB = twoDecimals(trip.SNRDB)
		trip.Gain, _ = strconv.ParseFloat(fmt.Sprintf("%.7g", trip.Gain), 64)
		r.RoundTrip = &trip
	}
	if !r.hasFormula {
		return nil
	}
	tone, err := bench.ToneStopband()
	if r.ToneStopbandDB = new(twoDecimals(tone)); err != nil || bank.Synthesis == nil {
		return err
	}
	miss, err = bench.Accuracy(ir.Synthesis)
	r.SynthesisAccuracyDB = new(twoDecimals(miss.DB()))
	return err
}

// A Row is a figure in words, under its name.
type Row struct{ Name, Value string }

// MeasuredRows returns the figures that were measured on the integer model, but for its stopband.
func (r *Report) MeasuredRows() (rows []Row) {
	add := func(name string, figure *float64, meaning string) {
		if figure != nil {
			rows = append(rows, Row{name, fmt.Sprintf("%.1f dB %s", *figure, meaning)})
		}
	}
	reference := "formula"
	if !r.hasFormula {
		reference = "filters as built"
	}
	add("adjacent rejection", r.AdjacentRejectionDB, "for a full-scale tone at a channel's centre")
	add("core's noise", r.CoreNoiseDB, "below that tone, in one channel")
	add("accuracy", r.AccuracyDB, "against the "+reference+", on full-scale noise")
	add("synthesis accuracy", r.SynthesisAccuracyDB, "against its formula")
	if r.RoundTrip != nil {
		rows = append(rows, Row{"round trip", r.RoundTrip.String()})
	}
	return rows
}
