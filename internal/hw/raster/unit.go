package raster

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/datapath"
	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/internal/hw/pipeline"
	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/model/cascade"
	"github.com/fbhdl/fbhdl/ir"
)

// A unit is a pipeline from some words to as many. Its graph starts with their codes.
type unit struct {
	pipeline.Bare
	in, out  ir.Format
	codes    int   // in all its words
	controls []int // the lanes of one bit that steer it
	results  []int
	lanes    int
}

// A weaver puts a unit's graph together from smaller ones.
type weaver struct {
	unit
	graph ir.Graph
}

func newWeaver(codes int, in ir.Format) *weaver {
	return &weaver{unit{in: in, codes: codes}, ir.Graph{Inputs: slices.Repeat([]ir.Format{in}, codes)}}
}

func (w *weaver) lane() int {
	w.graph.Inputs = append(w.graph.Inputs, ir.Format{Bits: 1})
	return len(w.graph.Inputs) - 1
}

func (w *weaver) control() int {
	w.controls = append(w.controls, w.lane())
	return w.controls[len(w.controls)-1]
}

func (w *weaver) add(ops ...ir.Op) { w.graph.Ops = append(w.graph.Ops, ops...) }

// set copies a lane, if any controls are set.
func (w *weaver) set(lane, from int, when ...int) {
	w.add(ir.Op{Kind: ir.Select, Lanes: []int{lane}, When: when, Terms: []ir.Term{{Lane: from, Coefficient: big.NewRat(1, 1)}}})
}

// run does some blocks of a graph in a row. Each starts as copies of some lanes and then
// zeros, and run returns the lanes that it ends on.
func (w *weaver) run(g *ir.Graph, blocks ...[]int) ([][]int, error) {
	var signal []int
	for _, block := range blocks {
		for i := range g.Channels() {
			lane := w.lane()
			if signal = append(signal, lane); i < len(block) {
				w.set(lane, block[i])
			} else {
				w.add(ir.Op{Kind: ir.Select, Lanes: []int{lane}})
			}
		}
	}
	if len(blocks) == 1 {
		for _, op := range g.Ops {
			w.add(op.Moved(func(lane, age int) (int, int) { return signal[lane], age }))
		}
		return [][]int{signal}, nil
	}
	ops, err := cascade.Unroll(g, signal)
	w.add(ops...)
	return slices.Collect(slices.Chunk(signal, g.Channels())), err
}

// each runs some operations on a copy of each of some lanes.
func (w *weaver) each(ops []ir.Op, lanes []int) (results []int) {
	for _, lane := range lanes {
		out, _ := w.run(&ir.Graph{Inputs: []ir.Format{{}}, Ops: ops}, []int{lane}) // one block cannot fail
		results = append(results, out[0][0])
	}
	return results
}

// choose gives the first of some lanes the values of others, if a new control is set.
func (w *weaver) choose(lanes, others []int) {
	control := w.control()
	for i, other := range others {
		w.set(lanes[i], other, control)
	}
}

// finish takes some lanes as the results. Those that count are known to fit a format.
func (w *weaver) finish(results []int, out ir.Format, p *Plan) (_ *unit, err error) {
	w.results, w.out, w.lanes = results, out, w.graph.Channels()
	w.graph.Outputs = slices.Repeat([]ir.Format{{Bits: 1}}, w.lanes)
	for lane := range w.lanes {
		if slices.Contains(results, lane) {
			w.graph.Outputs[lane] = out
			w.add(ir.Op{Kind: ir.Wrap, Lanes: []int{lane}, Limit: out, Source: "the proven width"})
		} else {
			w.add(ir.Op{Kind: ir.Select, Lanes: []int{lane}})
		}
	}
	// The checks of order set the clock of synthesis.
	w.Bare, err = pipeline.NewBare(&w.graph, p.hardware, p.side == ir.Synthesis)
	return &w.unit, err
}

// finishUncut gives the results a format that holds whatever they can be.
func (w *weaver) finishUncut(results []int, p *Plan) (*unit, error) {
	const growth = 64 // more than any kernel's
	trial := *w
	trial.graph.Ops = slices.Clone(w.graph.Ops)
	wide, err := trial.finish(results, ir.Format{Bits: w.in.Bits + growth, Signed: true}, p)
	if err != nil {
		return nil, err
	}
	var formats []ir.Format
	for _, lane := range results {
		formats = append(formats, wide.Datapath.Outputs[lane].Span().Format())
	}
	return w.finish(results, holding(formats...), p)
}

// holding returns the signed format that holds some others.
func holding(formats ...ir.Format) ir.Format {
	widest := ir.Format{Signed: true}
	for _, f := range formats {
		widest.Bits = max(widest.Bits, bounds.OfFormat(f).SignedBits())
	}
	return widest
}

// A word is the codes of some neighbours in a line, all of one format.
type word struct {
	netlist.Slice
	format ir.Format
}

func (w word) codes() []netlist.Slice { return kit.Split(w.Slice, w.Bits/w.format.Bits) }

// joined returns the bits of some codes, the first lowest.
func joined[E netlist.Expr](codes []E) netlist.Expr {
	var parts []netlist.Expr
	for _, code := range slices.Backward(codes) {
		parts = append(parts, code)
	}
	return netlist.Join(parts...)
}

// as returns the word's bits in a format that holds its values.
func (w word) as(f ir.Format) netlist.Expr {
	var codes []netlist.Expr
	for _, code := range w.codes() {
		codes = append(codes, kit.Resize(code, f.Bits, w.format.Signed))
	}
	return joined(codes)
}

func (w word) exprs() (codes []netlist.Expr) {
	for _, code := range w.codes() {
		codes = append(codes, code)
	}
	return codes
}

// lay builds the unit, with names that start with its own.
func (u *unit) lay(c kit.Circuit, trace *engine.Trace, name string, in []word, controls []netlist.Expr, store pipeline.Store) (out []word) {
	scope := func() { c.Module.Scope(name+"_", fmt.Sprintf("The %s: ", name)) }
	scope()
	defer c.Module.Scope("", "")
	c = c.Titled("inputs")
	inputs := make([]netlist.Slice, 0, u.lanes)
	for _, w := range in {
		inputs = append(inputs, word{c.Named("in", w.as(u.in)), u.in}.codes()...)
	}
	inputs = inputs[:u.lanes]
	for i, control := range controls {
		inputs[u.controls[i]] = c.Named("control", control)
	}
	lanes := u.Lay(c, trace, inputs, func(c kit.Circuit, stage int, delays []*datapath.Node, next []netlist.Expr) []netlist.Expr {
		c.Module.Scope("", "") // a store asks for signals that are not the unit's
		defer scope()
		return store(c, stage, delays, next)
	})
	c = c.Titled("results")
	for results := range slices.Chunk(u.results, u.codes/len(in)) {
		var codes []netlist.Expr
		for _, lane := range results {
			codes = append(codes, lanes[lane])
		}
		out = append(out, word{c.Wire("result", joined(codes)), u.out})
	}
	return out
}

// pixelUnit does a graph on each pixel of a word.
func (p *Plan) pixelUnit(g *ir.Graph) (*unit, error) {
	if g == nil {
		return nil, nil
	}
	w := newWeaver(p.codes(), g.Inputs[0])
	var results []int
	for pixel := range slices.Chunk(ladder.Span(0, p.codes()), p.picture.Components) {
		out, err := w.run(g, pixel)
		if err != nil {
			return nil, err
		}
		results = append(results, out[0][:len(pixel)]...)
	}
	return w.finish(results, g.Outputs[0], p)
}

// A cutter does each subband's own graph: on a word in analysis, and on M in synthesis.
type cutter struct {
	*unit
	// others has the IDs that take each graph but the first. Every word has a control for each.
	others [][]int
}

func (p *Plan) newCutter(graphs []*ir.Graph) (_ *cutter, err error) {
	if graphs == nil {
		return nil, nil
	}
	var kinds []*ir.Graph
	var takers [][]int
	var in, out []ir.Format
	for i, g := range graphs {
		in, out = append(in, g.Inputs[0]), append(out, g.Outputs[0])
		kind := slices.IndexFunc(kinds, func(known *ir.Graph) bool { return sameOps(known.Ops, g.Ops) })
		if kind < 0 {
			kind, kinds, takers = len(kinds), append(kinds, g), append(takers, nil)
		}
		takers[kind] = append(takers[kind], p.picture.Subbands[i].ID)
	}
	words := 1
	if p.side == ir.Synthesis {
		words = p.m
	}
	w := newWeaver(words*p.codes(), holding(in...))
	var results []int
	for lanes := range slices.Chunk(ladder.Span(0, w.codes), p.codes()) {
		chosen := w.each(kinds[0].Ops, lanes)
		for _, g := range kinds[1:] {
			w.choose(chosen, w.each(g.Ops, lanes))
		}
		results = append(results, chosen...)
	}
	u, err := w.finish(results, holding(out...), p)
	return &cutter{u, takers[1:]}, err
}

func sameOps(a, b []ir.Op) bool {
	return slices.EqualFunc(a, b, func(a, b ir.Op) bool { return a.String() == b.String() })
}

// delayed returns a value some ticks later.
func delayed(c kit.Circuit, name string, value netlist.Expr, ticks int) netlist.Expr {
	for tick := range ticks {
		if _, literal := value.(netlist.Const); literal {
			break
		} else if name := fmt.Sprintf("%s_d%d", name, tick+1); value.Width() == 1 {
			value = c.Flag(name, value)
		} else {
			value = c.Data(name, value)
		}
	}
	return value
}
