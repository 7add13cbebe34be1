package ir

import (
	"errors"
	"fmt"
	"slices"
)

// Verify reports the first way in which the graph cannot be run.
func (g *Graph) Verify() error {
	if err := g.VerifyShape(); err != nil {
		return err
	}
	for i, op := range g.Ops {
		if op.Blocks < 0 || slices.ContainsFunc(op.Terms, func(t Term) bool { return t.Age < 0 }) {
			return fmt.Errorf("operation %d (%s) looks ahead; make the graph causal first", i, op)
		}
	}
	for k, f := range g.Outputs {
		if f.Bits < 1 {
			return fmt.Errorf("output %d has no bits", k)
		}
	}
	return nil
}

// VerifyShape is Verify for a graph that may still look ahead and whose
// outputs have no widths yet.
func (g *Graph) VerifyShape() error {
	if len(g.Inputs) == 0 || len(g.Inputs) != len(g.Outputs) {
		return fmt.Errorf("the graph has %d inputs and %d outputs; it needs as many of each, and at least one", len(g.Inputs), len(g.Outputs))
	}
	for i, f := range g.Inputs {
		if f.Bits < 1 {
			return fmt.Errorf("input %d has no bits", i)
		}
	}
	for i, op := range g.Ops {
		if err := op.verify(g.Channels()); err != nil {
			return fmt.Errorf("operation %d: %w", i, err)
		}
	}
	return nil
}

func (op Op) verify(channels int) error {
	if err := op.verifyLanes(channels); err != nil {
		return err
	}
	if (op.Kind == Lift || op.Kind == Scale) && !slices.Contains(roundings, op.Rounding) {
		return fmt.Errorf("there is no rounding %q", op.Rounding)
	}
	switch op.Kind {
	case Lift:
		if len(op.Terms) == 0 {
			return errors.New("a lift needs a term")
		}
		for _, t := range op.Terms {
			if t.Lane == op.Lanes[0] {
				return errors.New("a lift cannot read the lane that it writes")
			}
			if t.Coefficient == nil || t.Coefficient.Sign() == 0 {
				return errors.New("a term needs a coefficient other than zero")
			}
		}
	case Select:
		if len(op.Terms) > 1 || len(op.When) > 1 || len(op.Terms) == 1 && (op.Terms[0].Coefficient == nil || op.Terms[0].Coefficient.Sign() == 0) {
			return errors.New("a select takes at most one condition, and at most one term, which is not zero")
		}
	case Scale:
		if op.Factor == nil || op.Factor.Sign() == 0 {
			return errors.New("a scale needs a factor other than zero")
		}
	case Permute:
		if !slices.Equal(slices.Sorted(slices.Values(op.Lanes)), slices.Sorted(slices.Values(op.From))) {
			return errors.New("a permute must read the lanes that it writes")
		}
	case Saturate, Wrap:
		if op.Limit.Bits < 1 {
			return errors.New("the limit has no bits")
		}
	}
	return nil
}

func (op Op) verifyLanes(channels int) error {
	want := 1
	switch op.Kind {
	case Lift, Scale, Delay, Saturate, Wrap, Select:
	case Butterfly, Unbutterfly:
		want = 2
	case Permute:
		want = max(len(op.From), 1)
	default:
		return fmt.Errorf("there is no kind %d", op.Kind)
	}
	lanes := slices.Compact(slices.Sorted(slices.Values(op.Lanes)))
	if len(lanes) != want || len(op.Lanes) != want {
		return fmt.Errorf("it must write %d different lanes, not %v", want, op.Lanes)
	}
	lanes = append(lanes, op.When...)
	for _, t := range op.Terms {
		lanes = append(lanes, t.Lane)
	}
	for _, lane := range lanes {
		if lane < 0 || lane >= channels {
			return fmt.Errorf("lane %d is not among the %d lanes", lane, channels)
		}
	}
	return nil
}
