package ir

import (
	"cmp"
	"fmt"
	"slices"
)

// Verify reports the first way in which the graph cannot be run.
func (g *Graph) Verify() error {
	if err := g.VerifyShape(); err != nil {
		return err
	}
	if g.Stages != nil {
		return g.verifyStages()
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
	if len(g.Inputs) == 0 || len(g.Outputs) == 0 || g.Spare < 0 || g.Stages == nil && len(g.Outputs) > g.Lanes() {
		return fmt.Errorf("the graph has %d inputs and %d outputs; it needs at least one of each, and a lane for each output", len(g.Inputs), len(g.Outputs))
	}
	for i, f := range g.Inputs {
		if f.Bits < 1 {
			return fmt.Errorf("input %d has no bits", i)
		}
	}
	for i, op := range g.Ops {
		if err := op.verify(g.Lanes()); err != nil {
			return fmt.Errorf("operation %d: %w", i, err)
		}
	}
	return nil
}

func (op Op) verify(channels int) error {
	if !op.Kind.known() {
		return fmt.Errorf("there is no %v", op.Kind)
	}
	if err := op.verifyLanes(channels); err != nil {
		return err
	}
	for _, o := range kinds[op.Kind].operands {
		if o.verify == nil {
			continue
		}
		if err := o.verify(op); err != nil {
			return err
		}
	}
	return nil
}

func (op Op) verifyLanes(channels int) error {
	want := cmp.Or(kinds[op.Kind].writes, max(len(op.From), 1))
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
