package rtl

import (
	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/timetable"
	"github.com/fbhdl/fbhdl/ir"
)

// mostFlatOperations is the size of a tree beyond which its flat graph is not worth a
// trial: the logic or the table of steps grows with every operation.
const mostFlatOperations = 1024

// withLevelsShared adds to a tree's flat layouts those in which its levels share kernels.
func withLevelsShared(flat []layout, c *ir.Cascade) []layout {
	if c == nil {
		return flat
	}
	layouts, l := flat, flat[0]
	if len(l.graph.Ops) > mostFlatOperations && len(c.Entry) > 8*c.Tiers[len(c.Tiers)/2].Kernel.Takes {
		layouts = nil
	}
	for _, kernels := range append([]engine.Engine{nil}, foldedEngines...) {
		l.engine = timetable.Engine(c, kernels)
		layouts = append(layouts, l)
	}
	return layouts
}
