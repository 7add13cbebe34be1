package testbench

import (
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/model/stimulus"
	"github.com/fbhdl/fbhdl/ir"
)

// mostFlatLanes is the longest block of a transform in stages that gets every kind of run.
const mostFlatLanes = 256

// mostFirRegisterBits is likewise the largest core of a bank without an inverse. Its long
// filters make every run long, and an interpreting simulator would need half an hour.
const mostFirRegisterBits = 10_000

// queued returns the clocks that it takes to fill the cores' queues.
func (s stream) queued() (clocks int) {
	for _, core := range s.cores {
		clocks += core.Queued * s.period()
	}
	return clocks
}

// planLarge lists few runs, and short ones: each block already has thousands of codes.
func planLarge(bank *ir.Bank, s stream, signals signals, input []*big.Int) ([]run, error) {
	side, clocks := s.cores[0].Side, s.clocksPerBlock()
	worst, err := worstCases(bank, side)
	if err != nil {
		return nil, err
	}
	lowest := signals.fill(1, func(_, _ int, f ir.Format) *big.Int { return f.Min() })
	runs := []run{
		{name: "bounds", codes: slices.Concat(lowest, worst), order: oneStream},
		{name: "cut_flowing", codes: signals.noise(2), traffic: traffic{cut: 2*clocks - clocks/3}},
		{name: "random", codes: slices.Concat(signals.noise(signals.memory+1), signals.ties(1)), dirty: true},
		{name: "gaps", codes: signals.noise(2), traffic: traffic{gaps: 30}},
	}
	if bank.Hardware.Backpressure {
		full := s.latency() + s.queued() + 20
		runs[3] = run{name: "gaps_and_stalls", codes: signals.noise(full/clocks + 2), traffic: traffic{gaps: 20, stalls: 30, hold: full + full/3}}
	}
	forward, _ := bank.Sides()
	if side != forward {
		source := signals
		source.formats = bank.Graph(forward).Inputs
		subbands, err := simulate(bank, forward)(source.noise(signals.memory + 1))
		return append(runs, run{name: "quantised", codes: signals.quantise(subbands), order: oneStream}), err
	}
	if len(input) > 0 {
		runs = append(runs, run{name: "input", codes: slices.Concat(input, signals.silence(signals.memory)), order: oneStream})
	}
	return runs, nil
}

// worstCases returns blocks that drive two of a side's outputs to their bounds. These
// banks are orthogonal or nearly so: an output's filter is the other side's response to it.
func worstCases(bank *ir.Bank, side ir.Side) (codes []*big.Int, err error) {
	if g := bank.Graph(side); g.Stages == nil {
		return slices.Concat(bounds.Patterns(g, 2*g.Memory()+2)...), nil
	} else if g.Filter() != nil {
		return slices.Concat(bounds.Patterns(g, 0)...), nil
	}
	bank, other, format := bank.Centred(), ir.Analysis, bank.Graph(side).Inputs[0]
	if side == ir.Analysis {
		other = ir.Synthesis
	}
	g := bank.Graph(other)
	if g == nil {
		return prototypeSigns(bank, format), nil
	}
	for i, lane := range []int{g.Channels() / 8, g.Channels()/3 | 1} {
		impulse := zeros((g.Memory() + 1) * g.Channels())
		impulse[lane] = g.Inputs[lane].Max()
		response, err := simulate(bank, other)(impulse)
		if err != nil {
			return nil, err
		}
		for _, code := range response {
			codes = append(codes, stimulus.Extreme(format, (code.Sign() >= 0) == (i == 0)))
		}
	}
	return codes, nil
}

// prototypeSigns returns blocks that drive channel 0 of a modulated bank to each of its bounds.
func prototypeSigns(bank *ir.Bank, format ir.Format) (codes []*big.Int) {
	if bank.Modulation == nil {
		return nil
	}
	taps, hop := bank.Modulation.Prototype, bank.Analysis.Channels()/bank.Parts()
	for _, high := range []bool{true, false} {
		for n := ir.Blocks(len(taps), hop)*hop - 1; n >= 0; n-- {
			code := stimulus.Extreme(format, (n >= len(taps) || taps[n] >= 0) == high)
			codes = append(codes, slices.Repeat([]*big.Int{code}, bank.Parts())...)
		}
	}
	return codes
}
