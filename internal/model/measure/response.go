package measure

import (
	"math"

	"github.com/fbhdl/fbhdl/ir"
)

// Of returns the filters of one side of a bank: its linear response in values,
// leaving out rounding and saturation.
func Of(bank *ir.Bank, side ir.Side) Filters {
	if bank.Tree != nil {
		return OfTree(bank.Graph(side), side, bank.Tree.Bands)
	}
	if side == ir.Synthesis {
		return Synthesis(bank.Synthesis)
	}
	return Analysis(bank.Analysis)
}

// unquantised returns a side's filters with the coefficients as they were written.
func unquantised(bank *ir.Bank, side ir.Side) Filters {
	if side == ir.Synthesis {
		inverse, _ := bank.Unquantised.Inverse().Causal()
		return Synthesis(inverse)
	}
	forward, _ := bank.Unquantised.Causal()
	return Analysis(forward)
}

// Analysis returns the filters of a graph that turns samples into subbands.
func Analysis(g *ir.Graph) Filters {
	last := g.Channels() - 1
	return arrange(g, len(g.Outputs), len(g.Inputs), func(output, input int) (channel, phase int) { return output, last - input })
}

// Synthesis returns the filters of a graph that turns subbands into samples.
func Synthesis(g *ir.Graph) Filters {
	return arrange(g, len(g.Inputs), len(g.Outputs), func(output, input int) (channel, phase int) { return input, output })
}

// arrange turns the graph's polyphase matrix into filters. place says which
// filter a path from an input to an output belongs to, and where in a block.
func arrange(g *ir.Graph, channels, hop int, place func(output, input int) (channel, phase int)) Filters {
	m := g.Channels()
	lanes := responses(g)
	longest := 0
	for _, lane := range lanes {
		longest = max(longest, len(lane))
	}
	rows := make([][]float64, channels)
	for k := range rows {
		rows[k] = make([]float64, longest/m*hop)
	}
	for output, lane := range lanes {
		for i, weight := range lane {
			if weight == 0 {
				continue // and no tap becomes -0
			}
			age, input := i/m, i%m
			channel, phase := place(output, input)
			rows[channel][age*hop+phase] = math.Ldexp(weight, g.Inputs[input].FractionBits-g.Outputs[output].FractionBits)
		}
	}
	return FromTaps(rows)
}

// response holds, at age·M + i, the weight in a lane's code of the code that
// input i held age blocks ago.
type response []float64

// plus adds weight times other, delayed by shift places. It may reuse r.
func (r response) plus(weight float64, other response, shift int) response {
	if missing := shift + len(other) - len(r); missing > 0 {
		r = append(r, make(response, missing)...)
	}
	for i, w := range other {
		if w != 0 {
			r[shift+i] = add(r[shift+i], float64(weight*w))
		}
	}
	return r
}

func responses(g *ir.Graph) []response {
	lanes := identity(g.Channels(), g)
	for _, op := range g.Ops {
		apply(op, lanes, g.Channels())
	}
	return lanes[:len(g.Outputs)]
}

// identity returns the lanes of a graph, with a weight of one for each of the first m.
func identity(m int, g *ir.Graph) []response {
	lanes := make([]response, g.Lanes())
	for i := range m {
		lanes[i] = make(response, m)
		lanes[i][i] = 1
	}
	return lanes
}

// apply takes responses that have some weights for each age.
func apply(op ir.Op, lanes []response, width int) {
	if op.Kind == ir.Permute {
		ir.Reorder(op, lanes)
		return
	}
	ir.Assign(op.Linear(), lanes, func(s ir.Sum) (sum response) {
		for _, term := range s.Terms {
			weight, _ := term.Coefficient.Float64()
			sum = sum.plus(weight, lanes[term.Lane], term.Age*width)
		}
		if s.Onto {
			return lanes[s.Lane].plus(signOf(s), sum, 0)
		}
		return sum
	})
}

// applyTransposed is apply for weights that flow back from the outputs.
func applyTransposed(op ir.Op, lanes []response, width int) {
	if op.Kind == ir.Permute {
		ir.Reorder(ir.Op{Lanes: op.From, From: op.Lanes}, lanes)
		return
	}
	sums := op.Linear()
	written := make([]response, len(sums))
	for i, s := range sums {
		if written[i] = lanes[s.Lane]; !s.Onto {
			lanes[s.Lane] = nil
		}
	}
	for i, s := range sums {
		for _, term := range s.Terms {
			weight, _ := term.Coefficient.Float64()
			lanes[term.Lane] = lanes[term.Lane].plus(signOf(s)*weight, written[i], term.Age*width)
		}
	}
}

func signOf(s ir.Sum) float64 {
	if s.Subtract {
		return -1
	}
	return 1
}
