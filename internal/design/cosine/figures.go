package cosine

import (
	"fmt"
	"math"

	"github.com/fbhdl/fbhdl/internal/design/cosine/tune"
	"github.com/fbhdl/fbhdl/internal/hw/datapath"
	"github.com/fbhdl/fbhdl/internal/lang/designfile"
	"github.com/fbhdl/fbhdl/internal/lang/lowering"
	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/ir"
)

// built is what a design file measures, once it is lowered as gen would.
type built struct {
	attenuation float64   // of the worst filter of either side, in decibels
	weighted    []float64 // the same from where each weight starts
	leakage     float64   // of DC into the analysis highpass channels, in decibels
	leaks       measure.Leaks
	adders      int // a block, in the analysis core
}

func load(file designfile.File) (*ir.Bank, error) {
	file.Name = "cosine"
	bank, err := lowering.BankOf(file)
	if err != nil {
		return nil, fmt.Errorf("the bank that was found cannot be built: %w", err)
	}
	return bank, nil
}

// build gives a file the fraction bits that the attenuation needs, and measures it.
func (r Request) build(file *designfile.File) (built, error) {
	bank, err := load(*file)
	if err != nil {
		return built{}, err
	}
	analysis, synthesis := measure.Analysis(bank.Analysis), measure.Synthesis(bank.Synthesis)
	leaks := measure.ToneLeaks(bank, analysis, measure.RoundingNoise(bank.Analysis))
	for bits := &file.Arithmetic.FractionBits; r.Attenuation > 0 && !r.roundingFits(leaks) && *bits < maxFractionBits; {
		*bits = min(*bits+r.bitsShort(leaks), maxFractionBits)
		if bank, err = load(*file); err != nil {
			return built{}, err
		}
		leaks = measure.ToneLeaks(bank, analysis, measure.RoundingNoise(bank.Analysis))
	}
	graph, err := datapath.Build(bank.Analysis, datapath.Options{})
	if err != nil {
		return built{}, fmt.Errorf("the bank that was found cannot be built: %w", err)
	}
	var weighted []float64
	for _, w := range r.Weights {
		weighted = append(weighted, min(worstFilter(analysis, w.From), worstFilter(synthesis, w.From)))
	}
	return built{
		weighted:    weighted,
		attenuation: min(worstFilter(analysis, r.Edge), worstFilter(synthesis, r.Edge)),
		leakage:     analysis.DCLeakage(measure.Lowpass(bank)),
		leaks:       leaks,
		adders:      graph.Adders(),
	}, nil
}

// bands returns what lies within edge·π/M of each channel's centre.
func bands(channels int, edge float64) []tune.Band {
	width := math.Pi / float64(channels)
	all := make([]tune.Band, channels)
	for k := range all {
		centre := float64(k) + 0.5
		all[k] = tune.Band{Low: (centre - edge) * width, High: (centre + edge) * width}
	}
	return all
}

// worstFilter returns the least ratio, in decibels, of a filter's peak to its
// peak outside its band.
func worstFilter(filters measure.Filters, edge float64) float64 {
	return filters.Attenuation(func(k int) (low, high float64) { return float64(k) + 0.5 - edge, float64(k) + 0.5 + edge })
}
