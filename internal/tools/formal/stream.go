package formal

import (
	"context"
	"fmt"
	"time"
)

// Each of these proofs returns the clocks that it covers, or 0 for all time.

// steady proves the rules of reset and of stalls.
func (p *prover) steady(ctx context.Context, s *subject, m *module) (int, error) {
	// What holds for two clocks from any state at all always holds.
	b := newBench(s.core, m, fromAnyState, nil)
	b.forgetful = true
	result, err := p.solve(ctx, b.problem(b.steadyRules()...), p.limit, "bmc3 -F 2")
	if err == nil && s.core.Chain != nil && s.tagged == nil && s.core.Hardware.Backpressure {
		err = p.chainFlow(ctx, s.core, m)
	}
	if err != nil || result.clocks >= 2 {
		return 0, err
	}
	if s.plan != nil {
		// A picture's first beat is too far from reset for a search of every run.
		rules := func(b *bench, _ scan) []rule { return b.steadyRules() }
		return 0, p.refute(ctx, s, m, steadySource, rules, undecided("the rules of reset and stalls", result.late))
	}
	// I and Q may each have an engine. Those agree only after a reset, which scorr finds.
	b = newBench(s.core, m, fromReset, nil)
	b.forgetful = true
	if result, err := p.solve(ctx, b.problem(b.steadyRules()...), p.limit/10, "scorr; pdr"); err != nil || result.proved {
		return 0, err
	}
	b = newBench(s.core, m, fromReset, nil)
	// These rules see the datapath, on which decision diagrams are hopeless.
	depth := s.limits().depth()
	return p.always(ctx, b.problem(b.steadyRules()...), depth, []attempt{{"pdr", p.limit}, p.bounded(depth)})
}

// flow proves that beats are neither lost nor repeated, and that the sidebands
// stay with their blocks.
func (p *prover) flow(ctx context.Context, s *subject, m *module) (int, error) {
	if s.lag > 0 && s.core.Hardware.Streams > 1 {
		return 0, uncovered("the blocks of several streams' frames leave in another order than they come")
	}
	if s.core.Chain != nil {
		return 0, p.chainFlow(ctx, s.core, m)
	}
	b, l := newBench(s.core, m, fromReset, nil), s.limits()
	if l.blockBeats == 1 && s.core.Pace.OutBeats == 1 && s.core.Hardware.Rate.Clocks == 1 {
		if proved, err := p.delayLine(ctx, b, l.lag); proved || err != nil {
			return 0, err
		}
	}
	return p.counts(ctx, b, l)
}

func (p *prover) delayLine(ctx context.Context, b *bench, lag int) (bool, error) {
	for _, rules := range b.delayLineRules(lag) {
		if result, err := p.solve(ctx, b.problem(rules...), p.limit, "scorr; pdr"); !result.proved {
			return false, err
		}
	}
	return true, nil
}

func (p *prover) counts(ctx context.Context, b *bench, l limits) (int, error) {
	bound, sets := 0, b.countingRules
	if pace := b.core.Pace; pace.InBeats != pace.OutBeats {
		sets = b.blockRules
	}
	for _, rules := range sets(l) {
		clocks, err := p.always(ctx, b.problem(rules...), l.depth(), p.attempts(l.depth()))
		if err != nil {
			return 0, err
		}
		bound = max(bound, clocks)
	}
	return bound, nil
}

const reachy = "scorr; &get; &reachy"

type attempt struct {
	script string
	limit  time.Duration
}

// provers lists ABC's. PDR is either quick or very slow on counters, which suit
// decision diagrams: &reachy where there are shift registers too, and reach for
// long sequences.
func (p *prover) provers() []attempt {
	return []attempt{
		{"scorr; pdr", p.limit / 300},
		{reachy, p.limit / 10},
		{"scorr; reach -v -B 10000000 -F 10000000", p.limit},
		{"scorr; pdr", p.limit / 4},
	}
}

// attempts ends with a bounded search.
func (p *prover) attempts(depth int) []attempt { return append(p.provers(), p.bounded(depth)) }

func (p *prover) bounded(depth int) attempt {
	return attempt{fmt.Sprintf("bmc3 -F %d", depth), p.limit}
}

// depth is enough clocks to pass a block through the core.
func (l limits) depth() int { return l.wait + 4 }

// always settles, if it must, for depth clocks.
func (p *prover) always(ctx context.Context, q problem, depth int, attempts []attempt) (int, error) {
	late := false
	for _, attempt := range attempts {
		result, err := p.solve(ctx, q, attempt.limit, attempt.script)
		switch {
		case err != nil || result.proved:
			return 0, err
		case result.broken != "":
			return 0, result.violation()
		case result.clocks >= depth:
			return depth, nil
		}
		late = late || result.late
	}
	return 0, undecided("the AXI4-Stream rules", late)
}
