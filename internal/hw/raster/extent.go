package raster

import (
	"iter"
	"math/bits"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// An extent is a length that may change from frame to frame, by whole units.
type extent struct {
	least, most, unit int
	// less is the length less one, in a core where it changes.
	less netlist.Slice
}

func (e extent) fixed() bool { return e.least == e.most }

// over returns how many pieces of some size the length takes. Unless it is fixed, that
// size is a power of two.
func (e extent) over(size int) extent {
	pieces := extent{least: ir.Blocks(e.least, size), most: ir.Blocks(e.most, size), unit: max(e.unit/size, 1)}
	if low := bits.TrailingZeros(uint(size)); !pieces.fixed() && e.less.Signal != nil {
		pieces.less = e.less.Part(low, low+engine.IndexBits(pieces.most))
	}
	return pieces
}

// samples yields the lengths up to some way beyond the least.
func (e extent) samples(beyond int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for length := e.least; length <= min(e.most, e.least+beyond) && yield(length); length += e.unit {
		}
	}
}

// counter returns one that counts as far as the length.
func (e extent) counter(c kit.Circuit, name string, step netlist.Expr) kit.Counter {
	if e.fixed() {
		return c.Counter(name, e.most, step)
	}
	return c.CounterTo(name, e.less, step)
}

// isLast is the bit that says that an index is the length's last.
func (e extent) isLast(index netlist.Expr) netlist.Expr {
	if e.fixed() {
		return kit.Equals(index, e.most-1)
	}
	return netlist.Equal{A: index, B: netlist.Widen(e.less, index.Width(), false)}
}

// where returns whether the length passes a test, whose answers repeat with a period
// for lengths beyond some. It takes a tick to follow a change of size.
func (e extent) where(c kit.Circuit, name string, period, beyond int, test func(length int) bool) netlist.Expr {
	usual, same := map[int]bool{}, true
	lengths := e.samples(beyond + period*e.unit)
	for length := range lengths {
		usual[(length-1)%period], same = test(length), same && test(length) == test(e.least)
	}
	if same {
		return literal(test(e.least))
	}
	var residues, exceptions []netlist.Expr
	for residue := range period {
		if low := min(bits.TrailingZeros(uint(period)), e.less.Bits); usual[residue] && low == 0 {
			residues = append(residues, kit.Yes)
		} else if usual[residue] {
			residues = append(residues, kit.Equals(e.less.Part(0, low), residue))
		}
	}
	for length := range lengths {
		if test(length) != usual[(length-1)%period] {
			exceptions = append(exceptions, kit.Equals(e.less, length-1))
		}
	}
	r := c.State(name, 1, number(test(e.most)))
	r.Value = kit.Or(residues...)
	if exceptions != nil {
		r.Value = kit.Xor(r.Value, kit.Or(exceptions...))
	}
	return r.All()
}

func number(set bool) int {
	if set {
		return 1
	}
	return 0
}

func literal(set bool) netlist.Expr { return netlist.Number(number(set), 1) }

// frameSize returns the picture's extent along each axis, without its padding.
func (p *Plan) frameSize() (size [2]extent) {
	for axis := range size {
		most := p.picture.Along(ir.Axis(axis))
		if size[axis] = (extent{least: most, most: most, unit: 1}); p.picture.Resizable {
			size[axis].least = p.picture.Least.Along(ir.Axis(axis))
		}
	}
	return size
}

// levelSizes returns each level's extent along each axis, for a frame whose length less
// one, if it has that, already counts the padding.
func (p *Plan) levelSizes(frame [2]extent) (sizes [2][]extent) {
	for axis, e := range frame {
		unit := p.picture.Unit.Along(ir.Axis(axis))
		e.least, e.most, e.unit = ir.Blocks(e.least, unit)*unit, ir.Blocks(e.most, unit)*unit, unit
		for _, l := range p.levels {
			sizes[axis], e = append(sizes[axis], e), e.over(l.Block().Along(ir.Axis(axis)))
		}
	}
	return sizes
}
