package testbench

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/frame"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/rtl"
	"github.com/fbhdl/fbhdl/sim"
)

// Options vary the stimuli.
type Options struct {
	// Input is whole blocks of samples, or whole pictures in raster order, to play
	// besides the built-in stimuli.
	Input []*big.Int
	// Seed chooses the random data.
	Seed uint64
}

// Bench is a testbench that checks three streams at once: the analysis core,
// the synthesis core, and the loop of one wired to the other. A bank with one
// side has only the first.
type Bench struct {
	// Top names the top module or entity.
	Top string
	// Verilog and VHDL are the testbench, and Main is the C++ program that
	// clocks the Verilog one under Verilator.
	Verilog, VHDL, Main []byte
	// Vectors are the files, by name, that it reads from its working folder.
	Vectors map[string][]byte
	// Blocks is how many blocks a passing testbench has compared, at least.
	Blocks int
	// Frames counts whole pictures instead. Of a very large one, each stream plays
	// only the first Beats.
	Frames, Beats int
}

// stream is a chain of cores, with what to play through it.
type stream struct {
	name  string
	cores []*rtl.Core
	// model gives the outputs for inputs that follow a reset.
	model func(inputs []*big.Int) ([]*big.Int, error)
	runs  []run
	// bands are the sidebands before each core, and after the last.
	bands  [][]sideband
	framed []*ir.Kernel // for a frame block, that of each core
	image  *imageView   // for an image block
	// history is how many beats back its files may repeat, or 0 if they spell out each.
	history int
}

func (s stream) input() rtl.Bus  { return s.cores[0].Input }
func (s stream) output() rtl.Bus { return s.cores[len(s.cores)-1].Output }

// period returns the clocks from one beat to the next.
func (s stream) period() int { return s.cores[0].Hardware.Rate.Clocks }

func (s stream) clocksPerBlock() int { return s.cores[0].Pace.BlockClocks }

// block returns the codes of a block that goes in, and of one that comes out.
func (s stream) block(bank *ir.Bank) (takes, gives int) {
	return len(bank.Graph(s.cores[0].Side).Inputs), len(bank.Graph(s.cores[len(s.cores)-1].Side).Outputs)
}

func (s stream) blocksPerBeat(channels int) int { return max(len(s.input())/channels, 1) }

func (s stream) latency() int {
	clocks := 0
	for _, core := range s.cores {
		clocks += core.Latency
	}
	return clocks
}

var identifier = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_]*$`)

// New returns the testbench of a bank's two cores. Expected values come from
// package sim, but for the loop of a lossless bank: they are its delayed input.
// synthesis is nil for a bank with one side.
func New(bank *ir.Bank, analysis, synthesis *rtl.Core, options Options) (*Bench, error) {
	if !identifier.MatchString(bank.Name) {
		return nil, fmt.Errorf("the name %q is not an HDL identifier; use letters, digits and underscores", bank.Name)
	}
	if bank.Analysis == nil || bank.Synthesis == nil && !bank.NoInverse {
		return nil, fmt.Errorf("a testbench needs the graphs of both sides, and %s lacks one", bank.Name)
	}
	bank, err := frame.Plan(bank)
	if err != nil {
		return nil, err
	}
	bench := &Bench{Top: bank.Name + "_tb", Vectors: map[string][]byte{}}
	add := bench.addBlocks
	if bank.IsImage() {
		add = bench.addImages
	}
	streams, err := add(bank, analysis, synthesis, options)
	if err != nil {
		return nil, err
	}
	if err := bench.render(bank, streams); err != nil {
		return nil, err
	}
	return bench, nil
}

// addBlocks makes the vectors of cores that take blocks of samples.
func (b *Bench) addBlocks(bank *ir.Bank, analysis, synthesis *rtl.Core, options Options) ([]stream, error) {
	first, second := analysis, synthesis
	if bank.Transmultiplexer {
		first, second = second, first
	}
	if err := check(bank, first, second, options.Input); err != nil {
		return nil, err
	}
	streams := []stream{{name: "analysis", cores: []*rtl.Core{analysis}, model: simulate(bank, ir.Analysis)}}
	if synthesis != nil {
		streams = append(streams,
			stream{name: "synthesis", cores: []*rtl.Core{synthesis}, model: simulate(bank, ir.Synthesis)},
			stream{name: "loop", cores: []*rtl.Core{first, second}, model: simulate(bank, first.Side, second.Side)})
	}
	if bank.Lossless {
		streams[2].model = delay(bank.Delay)
		if bank.LevelShift { // silence is then half the range
			streams[2].model = after(slices.Repeat([]*big.Int{new(big.Int).Lsh(big.NewInt(1), uint(first.Input[0].Bits-1))}, bank.Delay))
		}
	}
	if bank.Frames != nil {
		useFrames(bank, streams)
	}
	for i, s := range streams {
		streams[i].bands = slices.Repeat([][]sideband{sidebands(bank.Hardware)}, len(s.cores)+1)
		random := rand.NewPCG(options.Seed, uint64(i))
		var err error
		if s.runs, err = plan(bank, s, options.Input, random); err != nil {
			return nil, fmt.Errorf("stimuli for %s: %w", s.name, err)
		}
		in, out, err := vectors(bank, s, random)
		if err != nil {
			return nil, fmt.Errorf("vectors for %s: %w", s.name, err)
		}
		inFile, outFile := vectorFiles(bank, s)
		b.Vectors[inFile], b.Vectors[outFile] = in, out
		for _, r := range s.runs {
			if takes, _ := s.block(bank); r.cut == 0 {
				b.Blocks += len(r.codes) / takes
			}
		}
	}
	return streams, nil
}

func check(bank *ir.Bank, first, second *rtl.Core, input []*big.Int) error {
	channels := bank.Analysis.Channels()
	switch {
	case second != nil && first.Output.Bits() != second.Input.Bits():
		return fmt.Errorf("the %s core's output does not fit the %s core's input", first.Side, second.Side)
	case len(input)%channels != 0:
		return fmt.Errorf("%d samples are not whole blocks of %d; pad them with zeros", len(input), channels)
	}
	for i, code := range input {
		if format := bank.Graph(first.Side).Inputs[i%channels]; !format.Holds(code) {
			return fmt.Errorf("sample %d is %v, outside the input's range of %v to %v", i, code, format.Min(), format.Max())
		}
	}
	return nil
}

// simulate returns the model of one signal, or one frame, through some sides.
func simulate(bank *ir.Bank, sides ...ir.Side) func([]*big.Int) ([]*big.Int, error) {
	single := *bank
	single.Hardware.Streams = 1
	var models []*sim.Stages
	return func(codes []*big.Int) ([]*big.Int, error) {
		for _, side := range sides[len(models):] {
			models = append(models, sim.NewStages(single.Program(side)))
		}
		for _, model := range models {
			model.Reset()
			outputs, err := model.Run(codes)
			if err != nil {
				return nil, err
			}
			codes = outputs[0]
		}
		return codes, nil
	}
}

func delay(samples int) func([]*big.Int) ([]*big.Int, error) { return after(zeros(samples)) }

func after(silence []*big.Int) func([]*big.Int) ([]*big.Int, error) {
	return func(codes []*big.Int) ([]*big.Int, error) { return slices.Concat(silence, codes)[:len(codes)], nil }
}
