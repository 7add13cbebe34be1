package raster

import (
	"errors"
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

// A pass is the unit that filters one axis for every level. Along the columns, a tick
// has a word of each line; along the rows, M words of one line, or a word of each band.
type pass struct {
	*unit
	axis ir.Axis
	// steers says when a level sets each control; it gives nil for never.
	steers []func(*level) timing
	// reach bounds each level's codes as they come in.
	reach []bounds.Range
	// limits, if set, has the range that each level's results are clipped to after the unit.
	limits []ir.Format
}

// A timing picks steps of a walk along a line, or a column, of some length.
type timing func(step, length int) bool

func always(int, int) bool { return true }

// A share is a kernel, and the levels that use it.
type share struct {
	*ir.Kernel
	levels []*level
}

func (l *level) pass(axis ir.Axis) (ir.Pass, bool) {
	if i := slices.IndexFunc(l.Passes, func(p ir.Pass) bool { return p.Axis == axis }); i >= 0 {
		return l.Passes[i], true
	}
	return ir.Pass{}, false
}

func among(levels []*level, t timing) func(*level) timing {
	return func(l *level) timing {
		if slices.Contains(levels, l) {
			return t
		}
		return nil
	}
}

func (p *Plan) planPasses(shared [2]*ir.Kernel) error {
	for i, own := range p.levels[0].Passes {
		built, err := p.newPass(own.Axis, shared[own.Axis], i == 0)
		if err != nil {
			return err
		}
		p.passes = append(p.passes, built)
	}
	return nil
}

func (p *Plan) newPass(axis ir.Axis, shared *ir.Kernel, first bool) (_ *pass, err error) {
	pass := &pass{axis: axis}
	var shares []share
	var bypassing []*level // those that filter only the rows
	var in, out []ir.Format
	for _, l := range p.levels {
		own, filters := l.pass(axis)
		from := l.Passes[0].Kernel.Inputs()[0]
		from.Bits += l.shift
		switch {
		case filters && own.Axis != l.Passes[0].Axis:
			from = own.Kernel.Inputs()[0]
		case !filters && !first:
			from = l.Passes[0].Kernel.Outputs()[0]
		}
		in, pass.reach = append(in, from), append(pass.reach, bounds.OfFormat(from))
		switch {
		case !filters:
			bypassing, out = append(bypassing, l), append(out, from)
			continue
		case shared == nil && p.picture.Resizable:
			return nil, errors.New("its words grow too wide for a core that changes size; remove image.resizable")
		case shared == nil:
			shares = append(shares, share{own.Kernel, []*level{l}})
		case len(shares) == 0:
			shares = []share{{shared, []*level{l}}}
		default:
			shares[0].levels = append(shares[0].levels, l)
		}
		out = append(out, own.Kernel.Outputs()[0])
	}

	// One clipper that every level steers is much smaller than one for each.
	clips := func(l *level) bool { own, _ := l.pass(axis); return own.Clips }
	if shared != nil && len(p.levels) > 1 && !slices.ContainsFunc(p.levels, func(l *level) bool { return !clips(l) }) {
		pass.limits = out
	}
	w := newWeaver(p.m*p.codes(), holding(in...))
	var results []int
	offer := func(lanes []int, levels []*level) {
		if results == nil {
			results = lanes
			return
		}
		w.choose(results, lanes)
		pass.steers = append(pass.steers, among(levels, always))
	}
	for _, s := range shares {
		lanes, err := p.weaveShare(w, pass, s)
		if err != nil {
			return nil, err
		}
		for left := s.levels; len(left) > 0; {
			ending := func(l *level) []ir.Op { return p.ending(l, axis, shared != nil, pass.limits == nil) }
			alike := func(l *level) bool { return sameOps(ending(l), ending(left[0])) }
			offer(w.each(ending(left[0]), lanes), slices.DeleteFunc(slices.Clone(left), func(l *level) bool { return !alike(l) }))
			left = slices.DeleteFunc(slices.Clone(left), alike)
		}
	}
	if bypassing != nil {
		offer(ladder.Span(0, p.codes()), bypassing)
	}
	if pass.limits != nil {
		pass.unit, err = w.finishUncut(results, p)
	} else {
		pass.unit, err = w.finish(results, holding(out...), p)
	}
	return pass, err
}

// ending returns what a level's pass does to each code after a shared kernel.
func (p *Plan) ending(l *level, axis ir.Axis, shared, clips bool) (ops []ir.Op) {
	own, _ := l.pass(axis)
	if shared && p.side == ir.Synthesis && own.Shift != 0 {
		ops = append(ops, ir.Op{Kind: ir.Scale, Lanes: []int{0}, Factor: exact.Pow2(-own.Shift), Rounding: ir.HalfUp, Source: "the level's shift"})
	}
	if limit := own.Kernel.Outputs()[0]; shared && clips && own.Clips {
		ops = append(ops, ir.Op{Kind: ir.Saturate, Lanes: []int{0}, Limit: ir.Format{Bits: limit.Bits, Signed: limit.Signed}, Source: "the level's range"})
	}
	return ops
}

// weaveShare runs a kernel on all the codes of a tick, and returns its results in their order.
func (p *Plan) weaveShare(w *weaver, pass *pass, s share) ([]int, error) {
	g := &ir.Graph{Inputs: s.Graph.Inputs, Ops: slices.Clone(s.Graph.Ops)}
	// Columns are filtered side by side, and a row's blocks one after another.
	abreast, inARow := p.codes(), 1
	if pass.axis == ir.Rows {
		abreast, inARow = p.picture.Components, p.pixels
	}
	lag := ir.Blocks(s.Ends.Lag, inARow)
	for lane := 0; lane < p.m && lag*inARow > s.Ends.Lag; lane++ {
		g.Ops = append(g.Ops, ir.Op{Kind: ir.Delay, Lanes: []int{lane}, Blocks: lag*inARow - s.Ends.Lag})
	}
	for _, l := range s.levels {
		l.lag[pass.axis], l.settled[pass.axis] = lag, s.Ends.Settled
	}
	if pass.axis == ir.Columns {
		p.planLines(g, s)
	}

	controls := make([][]int, inARow)
	for block := range controls {
		for control := range s.Ends.Controls {
			controls[block] = append(controls[block], w.control())
			pass.steers = append(pass.steers, among(s.levels, func(step, length int) bool {
				return s.Ends.IsSet(control, s.Ends.MomentAt(step*inARow+block, length, p.m))
			}))
		}
	}
	// place finds a block's code in a tick: of a line's samples in order, or in a word for each lane.
	place := func(samples bool, across, block, lane int) int {
		if samples && pass.axis == ir.Rows {
			return (block*p.m+lane)*abreast + across
		}
		return lane*p.codes() + block*abreast + across
	}
	results := make([]int, w.codes)
	for across := range abreast {
		blocks := make([][]int, inARow)
		for block := range blocks {
			for lane := range p.m {
				blocks[block] = append(blocks[block], place(p.side == ir.Analysis, across, block, lane))
			}
			blocks[block] = append(blocks[block], controls[block]...)
		}
		out, err := w.run(g, blocks...)
		if err != nil {
			return nil, err
		}
		for block := range blocks {
			for lane := range p.m {
				results[place(p.side == ir.Synthesis, across, block, lane)] = out[block][lane]
			}
		}
	}
	return results, nil
}
