package pipeline

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/fbhdl/fbhdl/internal/hw/datapath"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
	"github.com/fbhdl/fbhdl/ir"
)

func TestNoStageHasTooManyAdders(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		limit := rapid.IntRange(1, 4).Draw(t, "adders a stage")
		target := rapid.SampledFrom([]ir.Target{ir.Generic, ir.ICE40}).Draw(t, "target")
		p, err := plan(testkit.Graph(t, 12), ir.Hardware{AddersPerStage: limit, Target: target}, nil, inRegisters)
		if err != nil {
			t.Fatal(err)
		}
		g, s := p.graph, p.schedule
		chain := make([]int, len(g.Nodes))
		for _, n := range g.Nodes {
			for _, r := range n.Reads() {
				if s.stage[r.Node.ID] > s.stage[n.ID] {
					t.Fatalf("%s comes before its operand", n.Name)
				}
				if s.stage[r.Node.ID] == s.stage[n.ID] && n.Kind != datapath.Memory {
					chain[n.ID] = max(chain[n.ID], chain[r.Node.ID])
				}
			}
			if chain[n.ID] += delayOf(n); chain[n.ID] > limit {
				t.Fatalf("%s ends a chain of %d adders; the limit is %d", n.Name, chain[n.ID], limit)
			}
		}
		if most := (g.Depth()+limit-1)/limit + 1; s.latency > max(most, 2) {
			t.Fatalf("the latency is %d, but %d is enough", s.latency, most)
		}
	})
}

func TestSlackIsSpentOnTheNarrowSide(t *testing.T) {
	// Lanes 0 and 1 set the latency at four. The butterfly of lanes 2 and 3 has
	// two clocks to spare, and its inputs are a bit narrower than its outputs.
	g, err := ir.Parse(`inputs s8 s8 s8 s8
		butterfly x0 x1
		lift x0 += floor 1/2*x1
		lift x1 += floor 1/2*x0
		butterfly x2 x3
		outputs s12 s12 s9 s9`)
	if err != nil {
		t.Fatal(err)
	}
	built, err := datapath.Build(g, datapath.Options{})
	if err != nil {
		t.Fatal(err)
	}
	s, err := newSchedule(built, period{adders: 1}, inRegisters)
	if err != nil {
		t.Fatal(err)
	}
	for _, out := range built.Outputs[2:] {
		if stage := s.stage[out.Node.ID]; stage != 3 {
			t.Errorf("%s is in stage %d, want 3", out.Node.Name, stage)
		}
	}
}

func TestNoGateStandsBeforeAChainOnICE40(t *testing.T) {
	// Lane 1 is ready early for the second lift, and just in time for the first.
	g, err := ir.Parse(`inputs s8 s8 s8
		lift x0 += half_down 1/32*x1
		lift x2 += floor 1/2*x0
		lift x0 += floor 1/2*x2
		lift x0 += half_down 1/16*x1
		outputs s12 s12 s12`)
	if err != nil {
		t.Fatal(err)
	}
	built, err := datapath.Build(g, datapath.Options{Rounders: true})
	if err != nil {
		t.Fatal(err)
	}
	s, err := newSchedule(built, period{adders: 1}, inRegisters)
	if err != nil {
		t.Fatal(err)
	}
	s.rewire(built, hastenRoundings)
	chained := 0
	for _, n := range built.Nodes {
		if r := n.Carry.Of.Node; r != nil && r.Kind == datapath.Rounder && s.stage[r.ID] >= s.stage[n.ID] {
			t.Errorf("%s is in the stage of %s", r.Name, n.Name)
		}
		chained = max(chained, n.Carry.Bits)
	}
	if chained != 5 || built.Count(datapath.Rounder) != 1 {
		t.Errorf("%d bits are chained, beside %d gates; want 5 and 1", chained, built.Count(datapath.Rounder))
	}
}

func TestOnlyAButterflyWithoutSlackHasATwin(t *testing.T) {
	for ops, want := range map[string]int{
		"butterfly x0 x1":                              1,
		"butterfly x0 x1\nlift x2 += floor 1/2*x0":     0,
		"butterfly x0 x1\nlift x2 += floor 1/2*x1":     0,
		"butterfly x0 x1\ndelay x0 1\nbutterfly x0 x1": 1,
	} {
		g, err := ir.Parse("inputs s8 s8 s8\n" + ops + "\noutputs s12 s12 s12")
		if err != nil {
			t.Fatal(err)
		}
		p, err := plan(g, ir.Hardware{AddersPerStage: 1, Target: ir.ICE40}, nil, inRegisters)
		if err != nil || len(p.twins) != want {
			t.Errorf("%q has the twins %v (%v), want %d", ops, p.twins, err, want)
		}
	}
}

func TestAButterflyOvertakesALateLiftOnICE40(t *testing.T) {
	g, err := ir.Parse(`inputs s8 s8 s8 s8
		lift x2 += floor 1/2*x3
		lift x1 += floor 1/2*x2
		unbutterfly x0 x1
		outputs s12 s12 s12 s12`)
	if err != nil {
		t.Fatal(err)
	}
	for target, want := range map[ir.Target]int{ir.Generic: 4, ir.ICE40: 3} {
		if p, err := plan(g, ir.Hardware{AddersPerStage: 1, Target: target}, nil, inRegisters); err != nil || p.schedule.latency != want {
			t.Errorf("%s: the latency is %d (%v), want %d", target, p.schedule.latency, err, want)
		}
	}
}
