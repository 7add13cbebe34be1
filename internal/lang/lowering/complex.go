package lowering

import (
	"slices"

	"github.com/fbhdl/fbhdl/ir"
)

// complexBank returns the bank that takes I and Q through a real one, side by side.
func complexBank(part *ir.Bank) *ir.Bank {
	bank := *part
	bank.Complex, bank.Part, bank.Tree, bank.Delay = true, part, nil, 2*part.Delay
	bank.Analysis, bank.Synthesis = paired(part.Analysis), paired(part.Synthesis)
	return &bank
}

// paired returns the graph that runs g on its even lanes, and again on its odd ones.
func paired(g *ir.Graph) *ir.Graph {
	if g == nil {
		return nil
	} else if g.Stages != nil {
		return pairedChain(g)
	}
	both := &ir.Graph{Spare: 2 * g.Spare}
	for _, f := range g.Inputs {
		both.Inputs = append(both.Inputs, f, f)
	}
	for _, f := range g.Outputs {
		both.Outputs = append(both.Outputs, f, f)
	}
	for _, op := range g.Ops {
		for part := range 2 {
			both.Ops = append(both.Ops, op.Moved(func(lane, age int) (int, int) { return 2*lane + part, age }))
		}
	}
	return both
}

func pairedChain(g *ir.Graph) *ir.Graph {
	apart := ir.Reordering{Digits: []int{g.Channels(), 2}}
	stages := slices.Clone(g.Stages.Stages)
	for i, s := range stages {
		if k, ok := s.Action.(*ir.Kernel); ok {
			k = new(*k)
			k.Groups, stages[i].Action = 2*k.Groups, k
		}
	}
	stages = slices.Concat([]ir.Stage{{Action: apart, Source: "I, and then Q"}}, stages, []ir.Stage{{Action: apart.Inverse(), Source: "I beside Q"}})
	return ir.Chain(2*g.Channels(), g.Inputs[0], g.Outputs[0], stages)
}
