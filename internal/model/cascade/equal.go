package cascade

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/ir"
)

// A value is what a numbered expression gave some blocks ago.
type value struct{ number, age int }

// Computes reports whether a cascade does a graph's very operations, on the same codes.
// Only where the delays lie may differ.
func Computes(c *ir.Cascade, g *ir.Graph) bool {
	f, err := flatten(c, 0)
	numbers := map[string]int{}
	return err == nil && slices.Equal(outputsOf(f.Graph, numbers), outputsOf(g, numbers))
}

// outputsOf gives equal expressions one number. Each is numbered as of its newest operand.
func outputsOf(g *ir.Graph, numbers map[string]int) []value {
	lanes := make([]value, g.Channels())
	for lane := range lanes {
		lanes[lane].number = ^lane
	}
	for _, op := range g.Ops {
		switch {
		case op.Kind == ir.Delay:
			lanes[op.Lanes[0]].age += op.Blocks
			continue
		case op.Kind == ir.Permute:
			ir.Reorder(op, lanes)
			continue
		}
		var operands []value
		bare := op.Moved(func(lane, age int) (int, int) {
			operands = append(operands, value{lanes[lane].number, lanes[lane].age + age})
			return len(operands), 0
		})
		newest := slices.MinFunc(operands, func(a, b value) int { return a.age - b.age }).age
		for i := range operands {
			operands[i].age -= newest
		}
		for i, lane := range op.Lanes {
			key := fmt.Sprint(bare, operands, i)
			if _, known := numbers[key]; !known {
				numbers[key] = len(numbers)
			}
			lanes[lane] = value{numbers[key], newest}
		}
	}
	return lanes
}
