package frame

import (
	"errors"
	"slices"

	"github.com/fbhdl/fbhdl/ir"
)

var errOverlap = errors.New("its blocks overlap through delays, which a clamped boundary cannot undo")

// clamped returns a bank whose lifts read the nearest block of the frame. Each lift is
// undone by its own inverse, whatever it reads, so any ladder without delays will do.
func clamped(g *ir.Graph) (*aligned, error) {
	written, err := withoutWaits(g)
	if err != nil {
		return nil, err
	}
	a := &aligned{clamps: true}
	for i, g := range []*ir.Graph{written, written.Inverse()} {
		causal, lag := waitingForOwnBlock(g)
		a.sides[i] = side{graph: causal, trace: newTrace(causal), lag: lag}
		a.reach += causal.Memory()
	}
	return a, nil
}

// withoutWaits undoes ir.Graph.Causal, so that a term's age is again its distance in blocks.
func withoutWaits(g *ir.Graph) (*ir.Graph, error) {
	written, lag := &ir.Graph{Inputs: g.Inputs, Outputs: g.Outputs}, make([]int, g.Channels())
	for _, op := range g.Ops {
		own := lag[op.Lanes[0]]
		switch {
		case op.Kind == ir.Delay:
			lag[op.Lanes[0]] += op.Blocks
			continue
		case op.Kind == ir.Permute:
			ir.Reorder(op, lag)
		case slices.ContainsFunc(op.Lanes, func(lane int) bool { return lag[lane] != own }):
			return nil, errOverlap
		}
		op.Terms = slices.Clone(op.Terms)
		for i, t := range op.Terms {
			op.Terms[i].Age += lag[t.Lane] - own
		}
		written.Ops = append(written.Ops, op)
	}
	return written, nil
}

// waitingForOwnBlock is ir.Graph.Causal, but a lift also waits for its own block of each
// lane that it reads: at the start of a frame, that stands in for the earlier ones.
func waitingForOwnBlock(g *ir.Graph) (causal *ir.Graph, lag int) {
	guarded := &ir.Graph{Inputs: g.Inputs, Ops: slices.Clone(g.Ops), Outputs: g.Outputs}
	for i, op := range g.Ops {
		guarded.Ops[i].Terms = slices.Clone(op.Terms)
		for _, t := range op.Terms {
			guarded.Ops[i].Terms = append(guarded.Ops[i].Terms, ir.Term{Lane: t.Lane})
		}
	}
	causal, lag = guarded.Causal()
	for i, op := range causal.Ops {
		causal.Ops[i].Terms = op.Terms[:len(op.Terms)/2]
	}
	return causal, lag
}

// nearest returns, for each step of a frame, the nearest block inside it for each read
// from beyond it.
func (s side) nearest(blocks int) [][]substitute {
	found, lag := make([][]substitute, blocks+s.lag), make([]int, len(s.values))
	for id, v := range s.values {
		if v.op < 0 {
			continue
		}
		lag[id] = lag[v.reads[0].value] + v.reads[0].age
		for block := range blocks {
			step := block + lag[id]
			for _, r := range v.reads {
				wanted := step - r.age - lag[r.value]
				if beyond := wanted - min(max(wanted, 0), blocks-1); beyond != 0 {
					found[step] = append(found[step], substitute{site: r.site, from: ref{r.value, r.age + beyond}})
				}
			}
		}
	}
	return found
}
