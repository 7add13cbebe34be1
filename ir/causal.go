package ir

import "slices"

// Causal returns a graph that never looks ahead and computes g's outputs a
// number of blocks late: the fewest that its operations allow. Each delay moves
// to the last point at which it is needed.
func (g *Graph) Causal() (causal *Graph, late int) {
	causal = &Graph{Inputs: g.Inputs, Outputs: g.Outputs, Spare: g.Spare}
	// While block n goes in, a lane holds its code for block n - lag.
	lag := make([]int, g.Lanes())
	holdBack := func(lane, until int) {
		if until > lag[lane] {
			causal.Ops = append(causal.Ops, Op{Kind: Delay, Lanes: []int{lane}, Blocks: until - lag[lane]})
			lag[lane] = until
		}
	}
	for _, op := range g.Ops {
		if op.Kind == Delay {
			lag[op.Lanes[0]] -= op.Blocks
			continue
		}
		if op.Kind == Permute {
			Reorder(op, lag)
		} else {
			// The lanes that it takes as they are must wait for each other, and for its terms.
			present, ready := slices.Concat(op.Lanes, op.When), lag[op.Lanes[0]]
			if op.Kind == Fir {
				present, ready = nil, 0
			}
			for _, lane := range present {
				ready = max(ready, lag[lane])
			}
			for _, t := range op.Terms {
				ready = max(ready, lag[t.Lane]-t.Age)
			}
			op.Terms = slices.Clone(op.Terms)
			for _, lane := range present {
				holdBack(lane, ready)
			}
			for i, t := range op.Terms {
				op.Terms[i].Age += ready - lag[t.Lane]
			}
			lag[op.Lanes[0]] = ready
		}
		causal.Ops = append(causal.Ops, op)
	}
	lag = lag[:len(g.Outputs)]
	late = max(slices.Max(lag), 0)
	for lane := range lag {
		holdBack(lane, late)
	}
	return causal, late
}
