package formal

import (
	"context"
	"fmt"
	"regexp"

	"github.com/fbhdl/fbhdl/ir"
)

// The proofs about a picture's frames search every state of the core's counters.
// Past these sizes they would not end.
const (
	mostPixels = 64 * 64
	mostRows   = 64 // in the queue before the port of analysis
	// Synthesis has more bits of control than analysis, but fewer of their states.
	mostLatches, mostSynthesisLatches = 68, 116
)

// uncovered is the error of a claim that is beyond the proofs, and says why.
type uncovered string

func (u uncovered) Error() string { return string(u) }

const tooManyStates = uncovered("the core has too many states to search")

// framing proves that the output is whole frames, rightly marked.
func (p *prover) framing(ctx context.Context, s *subject, m *module) error {
	if err := s.hasPlainBeats(); err != nil {
		return err
	} else if s.plan.Width*s.plan.Height > mostPixels {
		return uncovered(fmt.Sprintf("a picture of over %d pixels has too many states to search", mostPixels))
	}
	levels := 1
	if s.core.Side == ir.Analysis {
		levels = len(s.plan.Levels)
	}
	everyLevel := func(b *bench, _ scan) (rules []rule) {
		for level := range levels {
			rules = append(rules, b.framingRules(s.plan, level)...)
		}
		return rules
	}
	var long, short []problem
	var err error
	if s.core.Side == ir.Synthesis {
		b := newBench(s.core, m, fromReset, outputStage)
		long = append(long, b.problem(everyLevel(b, scan{})...))
	} else if long, short, err = p.markProblems(ctx, s, m); err != nil {
		return err
	}
	for i, q := range append(short, long...) {
		// Over thousands of small steps, reordering costs more than it saves.
		script := reachy + " -r"
		if i < len(short) {
			script = "scorr; pdr"
		}
		result, err := p.solve(ctx, q, p.limit, script)
		if err != nil {
			return err
		} else if !result.proved {
			// A fault of those registers alone may be one that the core never meets.
			return p.refute(ctx, s, m, unhindered, everyLevel, undecided("the marks of a frame", result.late))
		}
	}
	return nil
}

// outputStage matches the registers of synthesis that mark the pixels and take them to
// the port. The framing rules hold whatever the rest of the core does.
var outputStage = regexp.MustCompile(`^(out_|[xy](_last|_padding)?$|at_start$|(sample_valid|ends_line|starts_frame|pixel_valid|pixel_mark)_d)`)

// hasPlainBeats returns why the rules of frames cannot follow a core's beats, if they cannot.
func (s *subject) hasPlainBeats() error {
	switch {
	case s.plan.Resizable:
		return uncovered("the rules do not follow a size that changes")
	case s.core.Hardware.Rate.Samples > 1:
		return uncovered("the rules do not follow several pixels a clock")
	case s.plan.RowLevels > 0 && (s.core.Side == ir.Analysis || len(s.plan.Levels) == 1):
		return uncovered("the rules do not follow the coefficients of a level along rows")
	}
	return nil
}

// pictureFlow proves that whole frames in give as many frames out.
func (p *prover) pictureFlow(ctx context.Context, s *subject, m *module) (int, error) {
	if err := s.hasPlainBeats(); err != nil {
		return 0, err
	} else if len(s.plan.Levels) > 1 || s.plan.Width*s.plan.Height > mostPixels {
		return 0, tooManyStates
	}
	rules := func(b *bench, in scan) []rule { return b.pictureRules(s.plan, in, s.frameClocks()) }
	b := newBench(s.core, m, fromReset, nil)
	b.forgetful = true
	q := b.problem(rules(b, b.sendFrames(s.plan))...)
	if q.latches() > mostSynthesisLatches || s.core.Side == ir.Analysis && q.latches() > mostLatches {
		return 0, p.refute(ctx, s, m, unhindered, rules, tooManyStates)
	}
	depth := 2 * s.frameClocks()
	return p.always(ctx, q, depth, []attempt{{reachy, p.limit / 2}, p.bounded(depth)})
}

// frameClocks is time enough for a frame to pass, padding and pauses included.
func (s *subject) frameClocks() int {
	first := s.plan.Levels[0]
	return len(s.plan.Levels) * (s.core.Latency + (first.Width+1)*(first.Height+1))
}

// refute is for rules that could not be proved. It returns their violation, if
// a scenario with whole frames shows one, and else open.
func (p *prover) refute(ctx context.Context, s *subject, m *module, runs scenario, rules func(*bench, scan) []rule, open error) error {
	b := newBench(s.core, m, runs, nil)
	b.forgetful = true
	var in scan
	if len(s.plan.Levels) == 1 || s.core.Side == ir.Analysis {
		in = b.sendFrames(s.plan)
	}
	q := b.problem(rules(b, in)...)
	result, err := p.solve(ctx, q, p.limit/10, p.bounded(3*s.frameClocks()).script)
	switch {
	case err != nil:
		return err
	case result.broken != "":
		return result.violation()
	}
	return open
}
