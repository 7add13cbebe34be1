package timetable

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/internal/hw/sequencer"
	"github.com/fbhdl/fbhdl/internal/hw/serial"
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/model/cascade"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
	"github.com/fbhdl/fbhdl/sim"
)

// eachTree runs a test on both sides of some random trees that have cascades.
func eachTree(t *testing.T, short, long int, test func(*testing.T, *rand.Rand, *ir.Bank, ir.Side)) {
	if testkit.Long() {
		short = long
	}
	for seed := range short {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(seed), 13))
			source := randomTree(random)
			defer func() {
				if t.Failed() {
					t.Log(source)
				}
			}()
			bank, err := lower.Load("b.hcl", []byte(source), nil)
			switch {
			case err != nil:
				t.Fatal(err)
			case bank.Tree.Analysis == nil && !bank.Transmultiplexer:
				t.Fatal("only a transmultiplexer may lack a cascade")
			case bank.Tree.Analysis == nil:
				t.Skip("its binary points differ from block to block")
			}
			test(t, random, bank, ir.Analysis)
			test(t, random, bank, ir.Synthesis)
		})
	}
}

func randomBlock(random *rand.Rand, formats []ir.Format) (block []int64) {
	for _, f := range formats {
		least, most := f.Min().Int64(), f.Max().Int64()
		block = append(block, oneOf(random, least, most, least+random.Int64N(most-least+1), (least+random.Int64N(most-least+1))/8))
	}
	return block
}

func run(t *testing.T, model *sim.Machine, block []int64) []int64 {
	out := make([]int64, len(block))
	if err := model.RunInt64(out, block); err != nil {
		t.Fatal(err)
	}
	return out
}

func TestACascadeIsItsTreesGraph(t *testing.T) {
	eachTree(t, 100, 1500, func(t *testing.T, random *rand.Rand, bank *ir.Bank, side ir.Side) {
		flat, err := cascade.Flatten(bank.Cascade(side))
		if err != nil {
			t.Fatal(err)
		}
		later := *bank.Cascade(side)
		later.Outputs = slices.Clone(later.Outputs)
		if later.Outputs[random.IntN(len(later.Outputs))].Age++; cascade.Computes(&later, bank.Graph(side)) {
			t.Errorf("%s: a lane that is a block late passes the proof", side)
		}
		got, want := sim.New(flat), sim.New(bank.Graph(side))
		for n := range bank.Graph(side).Memory() + 4 {
			if block := randomBlock(random, flat.Inputs); !slices.Equal(run(t, got, block), run(t, want, block)) {
				t.Fatalf("%s differs in block %d", side, n)
			}
		}
	})
}

func TestCoresMatchTheFlatGraph(t *testing.T) {
	eachTree(t, 24, 150, func(t *testing.T, random *rand.Rand, bank *ir.Bank, side ir.Side) {
		kernels := []engine.Engine{sequencer.Build, serial.Build, nil}
		for _, folded := range kernels[random.IntN(len(kernels)):] {
			if b, err := newBench(bank, side, folded); err == nil {
				b.play(t, random)
				return
			} else if !errors.Is(err, engine.ErrUnsuited) {
				t.Fatal(side, err)
			}
		}
		t.Error("no engine suits")
	})
}

type bench struct {
	*testkit.Circuit
	graph  *ir.Graph
	job    engine.Job
	result engine.Result
}

func newJob(bank *ir.Bank, side ir.Side) (*netlist.Module, engine.Job) {
	m, h, g := &netlist.Module{Name: "core"}, bank.Hardware, bank.Graph(side)
	m.Clock, m.Reset = m.Port("clk", netlist.Input, 0), m.Port("rst", netlist.Input, 0)
	input := func(name string, bits int) netlist.Slice { return m.Port(name, netlist.Input, bits).All() }
	h.Streams = max(h.Streams, 1)
	job := engine.Job{
		Graph:    &ir.Graph{Inputs: bounds.WidestInTurn(g.Inputs, h.Rate.Samples), Outputs: bounds.WidestInTurn(g.Outputs, h.Rate.Samples)},
		Hardware: h, Advance: input("advance", 0), Valid: input("valid", 0),
		Sidebands: []engine.Sideband{{Name: engine.Last, Bits: input("last", 0)}, {Name: engine.User, Bits: input("user", h.UserBits)}},
	}
	if h.Streams > 1 {
		job.Sidebands = append(job.Sidebands, engine.Sideband{Name: engine.ID, Bits: input("id", h.IDBits())})
	}
	for _, f := range job.Graph.Inputs[:h.Rate.Samples] {
		job.Codes = append(job.Codes, input("code", f.Bits))
	}
	return m, job
}

func newBench(bank *ir.Bank, side ir.Side, folded engine.Engine) (*bench, error) {
	m, job := newJob(bank, side)
	b := &bench{graph: bank.Graph(side), job: job}
	var err error
	if b.result, err = Engine(bank.Cascade(side), folded)(m, b.job); err != nil {
		return nil, err
	}
	b.Circuit = testkit.Start(m)
	return b, m.Check()
}

// A beat is its codes, and then its sidebands.
type beat []int64

// play sends blocks at the full rate, then with gaps of any length, then at the full
// rate again, and stalls at random. The last block must come out by itself.
func (b *bench) play(t *testing.T, random *rand.Rand) {
	h := b.job.Hardware
	lanes, beats := h.Rate.Samples, b.graph.Channels()/h.Rate.Samples
	frame, steady := beats*h.Rate.Clocks, b.result.Latency/(beats*h.Rate.Clocks)+2
	var models []*sim.Machine
	for range h.Streams {
		models = append(models, sim.New(b.graph))
	}
	var owed []beat
	clock, received := 0, 0
	inputs := slices.Clone(b.job.Codes)
	for _, s := range b.job.Sidebands {
		inputs = append(inputs, s.Bits)
	}
	tick := func(in beat) {
		for advances := false; !advances; b.Tick() {
			advances = clock == 0 || random.IntN(8) > 0 // a core cannot stall as it leaves reset
			b.Set(b.job.Advance.(netlist.Slice), bit(advances))
			b.Set(b.job.Valid.(netlist.Slice), bit(in != nil))
			for i, input := range inputs {
				if b.Set(input, random.Int64()); i < len(in) {
					b.Set(input, in[i])
				}
			}
			if advances && b.Get(b.result.Valid) != 0 {
				if len(owed) == 0 || received < steady*beats && clock != b.result.Latency+received*h.Rate.Clocks {
					t.Fatalf("beat %d comes at clock %d; the latency is %d", received, clock, b.result.Latency)
				}
				for i, out := range slices.Concat(b.result.Codes, b.result.Sidebands) {
					if want := owed[0][i] & (1<<out.Width() - 1); b.Get(out) != want {
						t.Fatalf("block %d, beat %d, field %d is %d, not %d", received/beats, received%beats, i, b.Get(out), want)
					}
				}
				owed, received = owed[1:], received+1
			}
		}
		clock++
	}
	idle := func(clocks int) {
		for range clocks {
			tick(nil)
		}
	}
	gappy := min(b.graph.Memory(), 6) + 3
	for n := range 2*steady + gappy + 3 {
		bands := beat{random.Int64N(2), random.Int64N(1 << h.UserBits), int64(oneOf(random, 0, random.IntN(h.Streams)))}
		block := randomBlock(random, b.graph.Inputs)
		results := run(t, models[bands[2]], block)
		for i := range beats {
			if n >= steady && n < steady+gappy && random.IntN(beats) == 0 {
				idle(oneOf(random, 1, 2, frame-1, random.IntN(2*frame)))
			} else if n == steady+gappy && i == 0 {
				idle(1) // so that the rest wait longest for their frames
			}
			in := beat(slices.Clone(block[i*lanes:][:lanes]))
			if i == beats-1 { // only here do the sidebands count
				in = append(in, bands...)
			}
			owed = append(owed, slices.Concat(results[i*lanes:][:lanes], beat{bands[0] & bit(i == beats-1)}, bands[1:]))
			tick(in)
			idle(h.Rate.Clocks - 1)
		}
	}
	if idle(b.result.Latency + 2*frame); len(owed) > 0 {
		t.Fatalf("%d beats never come out", len(owed))
	}
}

func bit(set bool) int64 {
	if set {
		return 1
	}
	return 0
}
