package rtl_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
	"github.com/fbhdl/fbhdl/rtl"
	"github.com/fbhdl/fbhdl/sim"
)

// Sets of any taps come at any time. Each block must use the last set that was whole
// before its last beat.
func TestTapsTakeEffectBetweenBlocks(t *testing.T) {
	const source = "bank \"r\" {\n channels = 4\n input { bits = 3 }\n arithmetic { coefficient_bits = 4 }\n steps = channelizer([1, -1/2, 1/4, 3/4, 0, -1], {reload = 1})\n}"
	for _, overrides := range []string{"hop=4 input.complex=true", "hop=2", "hop=3 hardware.samples_per_clock=1/2"} {
		bank, err := lower.Load("r.hcl", []byte(source), strings.Fields(overrides+" hardware.multipliers=dsp hardware.backpressure=false"))
		if err != nil {
			t.Fatal(err)
		}
		for _, side := range []ir.Side{ir.Analysis, ir.Synthesis} {
			t.Run(fmt.Sprint(overrides, " ", side), func(t *testing.T) { playWithReloads(t, bank, side) })
		}
	}
}

func playWithReloads(t *testing.T, bank *ir.Bank, side ir.Side) {
	core, err := rtl.Build(bank, side)
	if err != nil {
		t.Fatal(err)
	}
	port := func(name string) netlist.Slice {
		return core.Netlist.Ports[slices.IndexFunc(core.Netlist.Ports, func(s *netlist.Signal) bool { return s.Name == name })].All()
	}
	g, random := bank.Graph(side), rand.New(rand.NewPCG(7, 8))
	run, model, filter := testkit.Start(core.Netlist), sim.NewStages(g.Stages), g.Filter()
	signed := func(bits int) int64 { return random.Int64N(1<<bits) - 1<<(bits-1) }
	run.Set(port("rst"), 0)
	var block, set, want, got []int64
	sets, rest := 0, 0
	for clock := range 420 {
		// Beats are far enough apart for a hop, and end in time for the last block to come out.
		sends, data := rest <= 0 && clock < 320 && random.IntN(4) > 0, int64(0)
		if rest--; sends {
			rest = 2*core.Hardware.Rate.Clocks - 1
			for _, f := range core.Input {
				block = append(block, signed(f.Bits))
				data |= block[len(block)-1] & (1<<f.Bits - 1) << f.Offset
			}
		}
		if len(block) == len(g.Inputs) {
			out, err := model.RunInt64(block)
			if err != nil {
				t.Fatal(err)
			}
			want, block = append(want, out[0]...), nil
		}
		tap, offers := signed(filter.TapBits), clock > 30 && random.IntN(3) > 0
		if offers && run.Get(port("s_axis_taps_tready")) == 1 {
			if set = append(set, tap); len(set) == len(filter.Taps) {
				if err := model.Load(set); err != nil {
					t.Fatal(err)
				}
				set, sets = nil, sets+1
			}
		}
		level := map[bool]int64{true: 1}
		run.Set(port("s_axis_tvalid"), level[sends])
		run.Set(port("s_axis_tdata"), data)
		run.Set(port("s_axis_taps_tvalid"), level[offers])
		run.Set(port("s_axis_taps_tdata"), tap)
		if run.Tick(); run.Get(port("m_axis_tvalid")) == 1 {
			for _, f := range core.Output {
				got = append(got, run.Get(port("m_axis_tdata").Part(f.Offset, f.Offset+f.Bits))<<(64-f.Bits)>>(64-f.Bits))
			}
		}
	}
	if sets < 3 || !slices.Equal(got, want) {
		t.Errorf("after %d sets of taps, the core gave\n%v, not\n%v", sets, got, want)
	}
}

// An engine must not depend on what the module already holds, or I and Q would drift apart.
func TestPartsOfAComplexChainKeepInStep(t *testing.T) {
	source, _ := designs.Source("mdct")
	var latencies []int
	for _, isComplex := range []string{"false", "true"} {
		bank, err := lower.Load("mdct.hcl", source, []string{"var.channels=16", "hardware.samples_per_clock=1/3", "input.complex=" + isComplex})
		if err != nil {
			t.Fatal(err)
		}
		core, err := rtl.Build(bank, ir.Analysis)
		if err != nil {
			t.Fatal(err)
		}
		latencies = append(latencies, core.Latency)
	}
	if latencies[0] != latencies[1] {
		t.Errorf("one engine has a latency of %d, and two %d", latencies[0], latencies[1])
	}
}
