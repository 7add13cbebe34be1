package formal

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/fbhdl/fbhdl/emit/verilog"
	"github.com/fbhdl/fbhdl/emit/vhdl"
	"github.com/fbhdl/fbhdl/internal/tools/eda"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/rtl"
)

// Result is a claim that holds, or that the proofs do not cover.
type Result struct {
	Module, Claim string
	// Bound is the clocks from power-up that the proof covers, or 0 for all time.
	Bound int
	// Gap, if set, says why nothing was proved.
	Gap string
}

func (r Result) String() string {
	if r.Gap != "" {
		return fmt.Sprintf("NOT COVERED %s: %s (%s; only the simulation checks this)", r.Module, r.Claim, r.Gap)
	}
	if r.Bound > 0 {
		return fmt.Sprintf("BOUNDED %s: %s (for the first %d clocks only; no unbounded proof finished)", r.Module, r.Claim, r.Bound)
	}
	return fmt.Sprintf("PROVED %s: %s", r.Module, r.Claim)
}

// Require returns an error for each tool that Prove needs and cannot find.
func Require() error { return eda.Require(eda.Yosys, abc, eda.GHDL) }

// Prove returns the claims on one core of a bank that hold or are not covered,
// and an error for each that is false or undecided.
// No run of a tool takes longer than limit.
func Prove(ctx context.Context, bank *ir.Bank, side ir.Side, limit time.Duration, progress io.Writer) ([]Result, error) {
	s, err := newSubject(bank, side)
	if err != nil {
		return nil, err
	}
	return s.prove(ctx, limit, progress)
}

// subject is a core and its text.
type subject struct {
	core          *rtl.Core
	verilog, vhdl []byte
	// tagged is the same design with a bit of tuser, if the core has no
	// sideband by which to tell one block from another.
	tagged *subject
	// lag is the blocks that a core for frames reads ahead.
	lag int
	// plan is set for a picture.
	plan *ir.Picture
}

func newSubject(bank *ir.Bank, side ir.Side) (*subject, error) {
	core, err := rtl.Build(bank, side)
	if err != nil {
		return nil, err
	}
	s := &subject{core: core, verilog: verilog.Print(core), vhdl: vhdl.Print(core)}
	switch h := core.Hardware; {
	case bank.IsImage():
		s.plan = bank.Picture()
	case bank.Frames != nil:
		k := bank.Program(side).Kernels()[0]
		s.lag = ir.Blocks(k.Ends.Lag, max(h.Rate.Samples/k.Takes, 1))
	case !h.TLast && h.UserBits == 0 && h.Streams == 1:
		twin := *bank
		twin.Hardware.UserBits = 1
		s.tagged, err = newSubject(&twin, side)
	}
	return s, err
}

// claim is a statement and its proof, which returns the Bound.
type claim struct {
	text  string
	proof func() (int, error)
}

func (s *subject) claims(ctx context.Context, p *prover, m *module) []claim {
	steady, flow := "m_axis_tvalid is low after reset", "no beat is lost, repeated or stuck"
	if h := s.core.Hardware; h.Backpressure {
		steady += ", and the outputs hold during a stall; s_axis_tready is low in reset"
	} else if pace := s.core.Pace; pace.InRest() > 0 {
		flow = fmt.Sprintf("with input beats %d, and the starts of blocks %d, or more clocks apart, %s", pace.InClocks, pace.BlockClocks, flow)
	} else if h.Rate.Clocks > 1 {
		flow = fmt.Sprintf("with input beats %d or more clocks apart, %s", h.Rate.Clocks, flow)
	}
	if s.tagged == nil {
		flow += ", and the sidebands keep their order"
	}
	claims := []claim{
		{"the Verilog equals the VHDL", func() (int, error) {
			other, err := p.readVHDL(ctx, s.core.Module, s.vhdl)
			if err == nil {
				err = other.hasPorts(s.core.Netlist)
			}
			if err != nil {
				return 0, fmt.Errorf("reading the VHDL: %w", err)
			}
			return 0, p.equal(ctx, s.core.Netlist, m, other)
		}},
		{steady, func() (int, error) { return p.steady(ctx, s, m) }},
	}
	if s.plan != nil {
		marks := "whatever comes in, the output has the order and the marks of whole frames"
		if !s.core.Video.FlagsFaults {
			marks += ", but for the tlast that shows a fault"
		}
		return append(claims,
			claim{marks, func() (int, error) { return 0, p.framing(ctx, s, m) }},
			claim{"given whole frames, none is lost, repeated or stuck", func() (int, error) { return p.pictureFlow(ctx, s, m) }})
	}
	claims = append(claims, claim{flow, func() (int, error) { return p.flow(ctx, s, m) }})
	if s.tagged == nil {
		return claims
	}
	return append(claims, claim{"with a bit of tuser added as a tag, blocks keep their order", func() (int, error) {
		tagged, err := s.tagged.read(ctx, p)
		if err != nil {
			return 0, err
		}
		return p.flow(ctx, s.tagged, tagged)
	}})
}

func (s *subject) read(ctx context.Context, p *prover) (*module, error) {
	m, err := p.readVerilog(ctx, s.verilog)
	if err == nil {
		err = m.hasPorts(s.core.Netlist)
	}
	if err != nil {
		return nil, fmt.Errorf("reading the Verilog: %w", err)
	}
	return m, nil
}

func (s *subject) prove(ctx context.Context, limit time.Duration, progress io.Writer) ([]Result, error) {
	dir, err := os.MkdirTemp("", "fbhdl-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	p := newProver(dir, limit, progress)
	fmt.Fprintf(progress, "reading %s\n", s.core.Module)
	m, err := s.read(ctx, p)
	if err != nil {
		return nil, s.explain(err, limit)
	}
	var results []Result
	var errs []error
	for _, c := range s.claims(ctx, p, m) {
		fmt.Fprintf(progress, "proving: %s\n", c.text)
		bound, err := c.proof()
		gap, open := errors.AsType[uncovered](err)
		switch {
		case ctx.Err() != nil:
			return results, ctx.Err()
		case err != nil && !open:
			errs = append(errs, s.explain(err, limit))
		default:
			results = append(results, Result{s.core.Module, c.text, bound, string(gap)})
		}
	}
	return results, errors.Join(errs...)
}

func (s *subject) explain(err error, limit time.Duration) error {
	switch {
	case errors.As(err, new(violation)):
		return fmt.Errorf("FAIL %s: %w", s.core.Module, err)
	case errors.Is(err, errTimeLimit):
		return fmt.Errorf("UNDECIDED %s: %w; raise --formal-limit from %v", s.core.Module, err, limit)
	}
	return fmt.Errorf("UNDECIDED %s: %w", s.core.Module, err)
}
