package raster

import (
	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// SizePorts names the input that gives a frame's length along each axis.
var SizePorts = [2]string{ir.Columns: "height", ir.Rows: "width"}

// A sizer holds the one size that all of a core works to. So a frame of another size
// waits until those before it have left.
type sizer struct {
	frame  [2]extent
	levels [2][]extent
	// bad and differs describe the size that came with the beat at the entry: it is out of
	// range, or it is in range and not the core's.
	bad, differs netlist.Expr
	// change takes that size. The caller settles it.
	change netlist.Expr
}

// newSizer takes the size with each beat that the entry takes.
func (p *Plan) newSizer(c kit.Circuit, entry netlist.Expr, job engine.Job) sizer {
	s := sizer{frame: p.frameSize(), bad: kit.No, differs: kit.No, change: kit.No}
	padded := s.frame
	if p.picture.Resizable {
		c = c.Titled("The frame's size")
		s.change = c.Wire("size_wanted", kit.No)
		// What derives from the size takes a tick, and the beat waits for that too.
		loading, loaded := c.State("size_loading", 1, 0), c.State("size_loaded", 1, 0)
		loading.Value, loaded.Value = kit.And(s.change, kit.Not(loading.All()), kit.Not(loaded.All())), loading.All()
		var outside, other []netlist.Expr
		for axis, name := range SizePorts {
			e, given := &s.frame[axis], job.Sideband(name)
			outside = append(outside, kit.Not(kit.AtLeast(given, e.least)), kit.AtLeast(given, e.most+1))
			if e.fixed() {
				continue
			}
			less := c.Wire(name+"_less", kit.Plus(given, -1)).Part(0, engine.IndexBits(e.most))
			held := c.State(name+"_now", less.Bits, e.most-1, loading.All())
			held.Value, held.Comment = c.Data(name+"_given", less, entry), "less one"
			e.less, other = held.All(), append(other, kit.Not(netlist.Equal{A: less, B: held.All()}))
			unit := p.picture.Unit.Along(ir.Axis(axis))
			if padded[axis] = *e; unit > 1 && unit < e.most {
				padded[axis].less = c.Wire(name+"_padded", netlist.AnyOf(e.less, netlist.Number(unit-1, less.Bits)))
			}
		}
		bad := c.Wire("size_outside", kit.Or(outside...))
		s.bad = c.Data("size_bad", bad, entry)
		differs := c.State("size_differs", 1, 0, kit.Or(kit.And(entry), loaded.All()))
		differs.Value, s.differs = kit.And(kit.Not(loaded.All()), kit.Not(bad), kit.Or(other...)), differs.All()
	}
	s.levels = p.levelSizes(padded)
	return s
}
