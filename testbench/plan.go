package testbench

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/ir"
)

// run is what is played between two resets.
type run struct {
	name  string
	codes []*big.Int
	traffic
	order order
	// dirty puts random bits in the padding of the input's fields.
	dirty bool
}

// traffic is how the source and the sink behave. The zero value never pauses,
// and only then are the latency and the rate checked.
type traffic struct {
	gaps   int  // per cent of clocks without tvalid
	stalls int  // per cent of clocks without tready
	waits  bool // the sink raises tready only after it has seen tvalid
	hold   int  // clocks without tready at the start
	cut    int  // the clock at which a reset ends the run; 0 lets it finish
}

// budget returns about how many blocks to play through a stream, so that an
// interpreting simulator's time hardly grows with the bank.
func budget(s stream, channels int) int {
	const foldedClocks, fewestFolded = 3000, 8
	const bitOperations, fewest, most = 1_500_000, 96, 1000
	perBlock := 1
	for _, core := range s.cores {
		perBlock += core.RegisterBits + core.Adders*core.Output.Bits()/len(core.Output)
	}
	if clocks := s.clocksPerBlock(); clocks > 1 {
		// A folded core takes many clocks over a block, however few its registers.
		return min(max(bitOperations/perBlock, fewest), max(foldedClocks/clocks, fewestFolded))
	}
	return min(max(bitOperations/perBlock, fewest), most) * s.blocksPerBeat(channels)
}

// plan lists the runs of a stream.
func plan(bank *ir.Bank, s stream, input []*big.Int, random *rand.PCG) ([]run, error) {
	side := s.cores[0].Side
	graph := bank.Graph(side)
	if s.framed != nil {
		// The boundary gives all subbands one width.
		graph = &ir.Graph{Inputs: s.framed[0].Inputs(), Ops: graph.Ops, Outputs: graph.Outputs}
	}
	memory := 0
	for _, core := range s.cores {
		memory += bank.Graph(core.Side).Memory()
	}
	signals := signals{graph.Inputs, memory, random}
	channels := graph.Channels()
	blocks, latency := budget(s, channels), s.latency()
	if graph.Stages != nil {
		blocks = max(blocks/4, 8) // every clock of a chain moves all of its adders
	}
	clocks, abreast := s.clocksPerBlock(), s.blocksPerBeat(channels)
	// A short run still outlasts the bank's delays, and a deep one overfills
	// the pipeline too.
	short := memory + max(blocks/16, 1)
	deep := max(short, (latency+8+s.queued())*abreast/clocks+1)
	longStall := latency + 20 + s.queued() + 2*(clocks-1)
	midway := max(short*clocks/abreast-clocks/3, 1)

	if graph.Stages != nil && max(channels, len(graph.Outputs)) > mostFlatLanes || bank.NoInverse && s.cores[0].RegisterBits > mostFirRegisterBits {
		return planLarge(bank, s, signals, input)
	}
	runs := []run{
		{name: "impulses", codes: signals.impulses(blocks / 4), order: oneStream},
		{name: "extremes", codes: signals.extremes(max(blocks/16, 1)), order: oneStream},
		{name: "bounds", codes: append(slices.Concat(bounds.Patterns(graph, 2*blocks)...), signals.silence(memory)...), order: oneStream},
		{name: "ties", codes: signals.ties(memory + blocks/4)},
		{name: "random", codes: signals.noise(memory + blocks/4), dirty: true},
		{name: "cut_flowing", codes: signals.noise(short), traffic: traffic{cut: midway}},
		{name: "gaps", codes: signals.noise(short), traffic: traffic{gaps: 60}},
	}
	if streams := bank.Hardware.Streams; streams > 1 {
		runs = append(runs, run{name: "round_robin", codes: signals.noise(streams * abreast * (min(memory, 8) + 1)), order: everyStream})
	}
	if s.framed != nil {
		lengths := s.distinctLengths()
		all := lengths * (lengths + 1) / 2
		runs = append(runs,
			run{name: "frame_lengths", codes: signals.noise(all), order: everyStream},
			run{name: "extreme_frames", codes: signals.extremes(all)},
		)
	}
	if bank.Hardware.Backpressure {
		runs = append(runs,
			run{name: "cut_stalled", codes: signals.noise(deep), traffic: traffic{hold: longStall, cut: longStall - 1}},
			run{name: "stalls", codes: signals.noise(deep), traffic: traffic{stalls: 50}},
			run{name: "gaps_and_stalls", codes: signals.noise(deep + short), traffic: traffic{gaps: 30, stalls: 30}},
			run{name: "waiting_sink", codes: signals.noise(short), traffic: traffic{gaps: 30, waits: true}},
			run{name: "long_stall", codes: signals.noise(deep), traffic: traffic{hold: longStall}},
		)
	}
	switch forward, _ := bank.Sides(); {
	case side != forward:
		// Most arbitrary subbands saturate the output, which hides its low bits.
		source := signals
		source.formats = bank.Graph(forward).Inputs
		subbands, err := simulate(bank, forward)(source.noise(memory + blocks/4))
		if err != nil {
			return nil, err
		}
		runs = append(runs, run{name: "quantised", codes: signals.quantise(subbands), order: oneStream})
	case len(input) > 0 && s.framed != nil:
		runs = append(runs, run{name: "input", codes: input, order: oneStream})
	case len(input) > 0:
		runs = append(runs, run{name: "input", codes: slices.Concat(input, signals.silence(memory)), order: oneStream})
	}
	return slices.DeleteFunc(runs, func(r run) bool { return len(r.codes) == 0 }), nil
}
