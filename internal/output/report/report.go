// Package report gathers a bank's figures and prints them as JSON or text.
package report

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/rtl"
)

// Report is the schema of `report --json` and of <name>.json.
// docs/commands.md describes each key.
type Report struct {
	Name        string `json:"name"`
	Description string `json:"description"`
	Role        string `json:"role"`
	Channels    int    `json:"channels"`
	// Hop counts the samples of a block, if they are fewer than the channels.
	Hop int `json:"hop,omitempty"`
	// Complex makes each sample and subband two lanes, I and Q. Channels and Delay count pairs.
	Complex      bool `json:"complex,omitempty"`
	Delay        int  `json:"delay"`
	Lossless     bool `json:"lossless"`
	noInverse    bool
	CodingGainDB float64 `json:"coding_gain_db"`
	StopbandDB   float64 `json:"stopband_db"`
	Edge
	Formula
	Approximate
	// ToneStopbandDB is the integer core's figure, from the design's edge if it has
	// one. A transmultiplexer has none: its analysis takes no free signal.
	ToneStopbandDB *float64 `json:"tone_stopband_db,omitempty"`
	// SamplesPerClock is the rate of all streams together.
	SamplesPerClock float64 `json:"samples_per_clock"`
	Streams         int     `json:"streams"`
	// Rate is SamplesPerClock as a design states it.
	Rate ir.Rate `json:"-"`
	// Bands is set for a tree, whose channels are the lanes of its bands.
	Bands []ir.Band `json:"bands,omitempty"`
	// Image and Frame are set for a design with that block.
	Image    *Image `json:"image,omitempty"`
	Frame    *Frame `json:"frame,omitempty"`
	Analysis Side   `json:"analysis"`
	// Synthesis is zero for a bank with one side.
	Synthesis Side `json:"synthesis,omitzero"`
}

// Side is one core and its filters.
type Side struct {
	Module       string       `json:"module"`
	Structure    string       `json:"structure"`
	Adders       int          `json:"adders"`
	Depth        int          `json:"depth"`
	Latency      int          `json:"latency"`
	RegisterBits int          `json:"register_bits"`
	MemoryBits   int          `json:"memory_bits"`
	FlushBlocks  int          `json:"flush_blocks"`
	Input        rtl.Bus      `json:"input"`
	Output       rtl.Bus      `json:"output"`
	Memories     []rtl.Memory `json:"memories"`
	// Of a block of more than mostLanes, all of which are alike, only the first beat is listed.
	InputLanes  []Lane    `json:"input_lanes"`
	OutputLanes []Lane    `json:"output_lanes"`
	Norms       []float64 `json:"norms,omitzero"`
	DCGains     []float64 `json:"dc_gains,omitzero"`
	StopbandsDB []float64 `json:"stopbands_db,omitzero"`
	// VanishingMoments is the least of Moments outside the lowpass channels.
	VanishingMoments int                `json:"vanishing_moments"`
	Moments          []int              `json:"channel_vanishing_moments,omitzero"`
	DCLeakageDB      float64            `json:"dc_leakage_db"`
	Symmetries       []measure.Symmetry `json:"symmetries,omitzero"`
	// RoundingNoise is the first side's alone: the second undoes it.
	RoundingNoise []float64       `json:"rounding_noise_lsb,omitempty"`
	Filters       measure.Filters `json:"filters,omitzero"`
	// BandFilters has the first filter of each band. In JSON it stands in for the Filters of a very large tree.
	BandFilters measure.Filters `json:"band_filters,omitzero"`
}

// Lane is where one lane of a block travels. Lanes that take turns in a field
// each keep their own binary point.
type Lane struct {
	Beat int `json:"beat"`
	rtl.Field
}

const mostLanes = 8192

// lanesOf places a block on a bus. If a beat holds several blocks, it is the first.
func lanesOf(formats []ir.Format, bus rtl.Bus) []Lane {
	if len(formats) > mostLanes && !slices.ContainsFunc(formats, func(f ir.Format) bool { return f != formats[0] }) {
		formats = formats[:len(bus)]
	}
	lanes := make([]Lane, len(formats))
	for k, format := range formats {
		lanes[k] = Lane{k / len(bus), rtl.Field{Offset: bus[k%len(bus)].Offset, Format: format}}
	}
	return lanes
}

// maxNoise keeps the noise of an absurd ladder finite, as JSON needs.
const maxNoise = 1e300

// Build makes both cores of a bank, if it has any, and reports on them.
func Build(bank *ir.Bank) (*Report, error) {
	if bank.Program(ir.Analysis).Periodic() {
		analysis, synthesis := newFinite(bank).absentCores()
		return New(bank, analysis, synthesis)
	}
	analysis, synthesis, err := rtl.BuildAll(bank)
	if err != nil {
		return nil, err
	}
	return New(bank, analysis, synthesis)
}

// New reports on a bank whose cores are already built. synthesis is nil if it has one side.
func New(bank *ir.Bank, analysis, synthesis *rtl.Core) (*Report, error) {
	r := &Report{
		Name:            bank.Name,
		Description:     bank.Description,
		Role:            "subband",
		Channels:        len(bank.Analysis.Outputs) / bank.Parts(),
		Hop:             bank.Hop,
		noInverse:       bank.NoInverse,
		Complex:         bank.Complex,
		Delay:           bank.Delay / bank.Parts(),
		Lossless:        bank.Lossless,
		SamplesPerClock: analysis.Hardware.Rate.PerClock(),
		Streams:         analysis.Hardware.Streams,
		Rate:            analysis.Hardware.Rate,
		Analysis:        newSide(bank, analysis),
		Synthesis:       newSide(bank, synthesis),
	}
	formula := measure.ModulatedOf(bank)
	if r.hasFormula = formula != nil; r.hasFormula || bank.NoInverse {
		if err := r.addMeasured(bank); err != nil {
			return nil, err
		}
	}
	if formula.ReplacesFilters() {
		r.addPrototype(bank, formula)
		return r, nil
	}
	bank = measure.Plain(bank)
	taps, err := NewTaps(bank)
	if err != nil {
		return nil, err
	}
	r.CodingGainDB = codingGain(bank, taps)
	r.Analysis.addFilters(bank, ir.Analysis, taps.Analysis)
	if synthesis != nil {
		r.Synthesis.addFilters(bank, ir.Synthesis, taps.Synthesis)
	}
	r.StopbandDB = slices.Min(r.Analysis.StopbandsDB)
	noises := measure.NoiseOf(bank)
	leaks := measure.ToneLeaks(bank, taps.Analysis, noises)
	r.Edge, r.ToneStopbandDB = newEdge(bank, leaks), new(fourDecimals(leaks.ToneDB()))
	for _, noise := range noises {
		r.Analysis.RoundingNoise = append(r.Analysis.RoundingNoise, fourDecimals(min(noise, maxNoise)))
	}
	if bank.Transmultiplexer {
		r.Role, r.ToneStopbandDB = "transmultiplexer", nil
		r.Synthesis.RoundingNoise, r.Analysis.RoundingNoise = r.Analysis.RoundingNoise, make([]float64, r.Channels)
	}
	if bank.Tree != nil {
		r.Bands = bank.Tree.Bands
	}
	if bank.Frames != nil {
		r.addFinite(newFinite(bank))
	}
	return r, nil
}

// Sides returns those that the bank has, analysis first.
func (r *Report) Sides() []Side {
	if r.Synthesis.InputLanes == nil {
		return []Side{r.Analysis}
	}
	return []Side{r.Analysis, r.Synthesis}
}

func newSide(bank *ir.Bank, core *rtl.Core) Side {
	if core == nil {
		return Side{}
	}
	g := bank.Graph(core.Side)
	return Side{
		Module:       core.Module,
		Structure:    core.Structure,
		MemoryBits:   core.MemoryBits,
		Memories:     core.Memories(),
		InputLanes:   lanesOf(g.Inputs, core.Input),
		OutputLanes:  lanesOf(g.Outputs, core.Output),
		Adders:       core.Adders,
		Depth:        core.Depth,
		Latency:      core.Latency,
		RegisterBits: core.RegisterBits,
		FlushBlocks:  g.Memory(),
		Input:        core.Input,
		Output:       core.Output,
	}
}

func (s *Side) addFilters(bank *ir.Bank, side ir.Side, filters measure.Filters) {
	s.Filters, s.Norms, s.DCGains, s.Symmetries = filters, filters.Norms(), filters.DCGains(), filters.Symmetries()
	for _, db := range filters.BandStopbands(measure.Bands(bank)) {
		s.StopbandsDB = append(s.StopbandsDB, fourDecimals(db))
	}
	lowpass := measure.Lowpass(bank)
	s.Moments, s.DCLeakageDB = measure.LaneMoments(bank, side, filters), fourDecimals(filters.DCLeakage(lowpass))
	var highpassMoments []int
	for k, count := range s.Moments {
		if !lowpass[k] {
			highpassMoments = append(highpassMoments, count)
		}
	}
	if len(highpassMoments) > 0 {
		s.VanishingMoments = slices.Min(highpassMoments)
	}
}

// fourDecimals rounds a figure: the last bits of a logarithm or a sine differ
// from one machine to the next, and a report must not.
func fourDecimals(x float64) float64 {
	if rounded := math.Round(x*1e4) / 1e4; rounded != 0 {
		return rounded
	}
	return 0 // never -0
}

// Taps is a bank's filters alone, which need no core.
type Taps struct {
	Name      string          `json:"name"`
	Channels  int             `json:"channels"`
	Hop       int             `json:"hop,omitempty"`
	Delay     int             `json:"delay"`
	Analysis  measure.Filters `json:"analysis,omitempty"`
	Synthesis measure.Filters `json:"synthesis,omitempty"`
}

const mostTaps = 1 << 22

// NewTaps measures both sides of a bank. Those of a complex FFT act on I and Q as lanes of their own.
func NewTaps(bank *ir.Bank) (*Taps, error) {
	m := measure.ModulatedOf(bank)
	if m != nil && m.Hop > 0 {
		return nil, fmt.Errorf("the filters of %s are one prototype, moved to each channel; fbhdl report --json gives that prototype", bank.Name)
	}
	if m != nil && len(bank.Analysis.Outputs)*len(m.Prototype) > mostTaps {
		return nil, fmt.Errorf("%s has too many taps to list; fbhdl report --json gives its prototype", bank.Name)
	}
	bank = measure.Plain(bank)
	taps := &Taps{
		Name:     bank.Name,
		Channels: len(bank.Analysis.Outputs),
		Hop:      bank.Hop,
		Delay:    bank.Delay,
		Analysis: measure.Of(bank, ir.Analysis),
	}
	if bank.Synthesis != nil {
		taps.Synthesis = measure.Of(bank, ir.Synthesis)
	}
	for i, norm := range slices.Concat(taps.Analysis.Norms(), taps.Synthesis.Norms()) {
		if !(norm > 0 || norm == 0 && bank.NoInverse) || math.IsInf(norm, 0) {
			return nil, fmt.Errorf("the filters of channel %d of %s are beyond the range of a 64-bit float; use coefficients and scales nearer to 1",
				i%taps.Channels, bank.Name)
		}
	}
	return taps, nil
}

// MarshalJSON leaves out the figures of filters that were not measured.
func (s Side) MarshalJSON() ([]byte, error) {
	type plain Side
	if s.Filters != nil {
		return json.Marshal(plain(s))
	}
	return json.Marshal(struct {
		plain
		VanishingMoments *int     `json:"vanishing_moments,omitempty"`
		DCLeakageDB      *float64 `json:"dc_leakage_db,omitempty"`
	}{plain: plain(s)})
}
