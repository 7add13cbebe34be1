package chain

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/internal/hw/pipeline"
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/model/table"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

// A word is signed bits that belong to the beat whose codes entered a kernel some ticks
// ago. The zero value is the number zero, at any time.
type word struct {
	netlist.Slice
	time int
}

func (w word) isZero() bool { return w.Signal == nil }

// A clockwork keeps the words of one kernel in step.
type clockwork struct {
	*folder
	valid   []netlist.Expr // from lead ticks before the codes
	later   map[word]word
	firings int // in a block
	turn    *turn
	// afterTick holds the tick, and then the same some clocks later.
	afterTick []netlist.Expr
}

// validAt returns the bit that says that words of some time belong to a beat.
func (w *clockwork) validAt(time int) netlist.Expr {
	for len(w.valid) <= time+lead {
		w.valid = append(w.valid, w.Flag(fmt.Sprint("valid_d", len(w.valid)), w.valid[len(w.valid)-1]))
	}
	return w.valid[time+lead]
}

// at returns a word's bits at its own time or a later one.
func (w *clockwork) at(x word, time int) netlist.Slice {
	name := w.Module.Unscoped(x.Signal)
	for ticks := 1; x.time < time; x, ticks = w.later[x], ticks+1 {
		if _, made := w.later[x]; !made {
			w.later[x] = word{w.Data(fmt.Sprintf("%s_d%d", name, ticks), x.Slice), x.time + 1}
		}
	}
	return x.Slice
}

// sized is at, in some width.
func (w *clockwork) sized(x word, time, bits int) netlist.Expr {
	if x.isZero() {
		return netlist.Number(0, bits)
	}
	return kit.Resize(w.at(x, time), bits, true)
}

func (w *clockwork) register(name string, value netlist.Expr, time int) word {
	return word{w.Data(name, value), time + 1}
}

// copies builds a kernel once for each block of a beat. place says where their lanes lie in it.
func (f *folder) copies(k *ir.Kernel, proven *bounds.Bounds, in stream, place func(n, lane int) int) (stream, error) {
	count := len(in.codes) / k.Takes
	w := &clockwork{folder: f, valid: []netlist.Expr{in.valid}, later: map[word]word{}, firings: k.Groups / count}
	ops, tabled := table.Of(k)
	if k.Graph.Memory() > 0 {
		if err := w.takeTurns(); err != nil {
			return in, err
		}
	}
	results, ticks, depth := make([]word, len(in.codes)), 1, 0
	for n := range count {
		lanes, rows := make([]word, k.Graph.Channels()), make([]int, w.firings)
		for firing := range rows {
			rows[firing] = k.RowOf(firing*count + n)
		}
		rows = kit.Period(rows)
		var spent cost
		var err error
		w.copy(n, count, func() {
			for lane := range k.Takes {
				lanes[lane].Slice = w.Wire(fmt.Sprint("x", lane), in.codes[place(n, lane)])
			}
			switch g := k.GraphOfRow(rows[0]); {
			case len(rows) == 1 && g.Memory() == 0 && (!tabled || hasProducts(g)):
				spent, err = w.byPipeline(g, lanes)
			case tabled:
				spent = w.byTable(k, ops, proven, rows, lanes)
			default:
				err = errors.New("its coefficients must be dyadic, and its words fit 60 bits")
			}
		})
		if err != nil {
			return in, err
		}
		f.adders, depth = f.adders+spent.adders*w.firings, max(depth, spent.depth)
		for lane, x := range lanes[:k.Gives] {
			results[place(n, lane)], ticks = x, max(ticks, x.time)
		}
	}
	f.depth += depth
	return w.inStep(results, ticks, k.Outputs()[0]), nil
}

// copy builds something under the name of one of some copies.
func (f *folder) copy(n, count int, build func()) {
	if count == 1 {
		build()
	} else {
		f.Module.Within(fmt.Sprintf("c%d_", n), "", build)
	}
}

// inStep returns some words as a beat of one time.
func (w *clockwork) inStep(words []word, time int, format ir.Format) stream {
	out := stream{valid: w.validAt(time - lead), signed: format.Signed}
	for i, x := range words {
		out.codes = append(out.codes, w.Named(fmt.Sprint("out", i), w.sized(x, time, format.Bits)))
	}
	w.wait(time)
	return out
}

// hasProducts reports whether some constant takes an adder, so that a graph of adders pays.
func hasProducts(g *ir.Graph) bool {
	return slices.ContainsFunc(g.Coefficients(), func(c *big.Rat) bool { return len(exact.SignedDigits(c.Num())) > 1 })
}

// byPipeline hands a copy whose coefficients never change to the engine for a block a clock.
func (w *clockwork) byPipeline(g *ir.Graph, lanes []word) (cost, error) {
	// The chain's proof is tighter than the engine's, so the high bits that this drops are idle.
	g = &ir.Graph{Inputs: g.Inputs, Ops: slices.Clone(g.Ops), Outputs: g.Outputs}
	for lane, f := range g.Outputs {
		g.Ops = append(g.Ops, ir.Op{Kind: ir.Wrap, Lanes: []int{lane}, Limit: f, Source: "the proven range"})
	}
	job := engine.Job{Graph: g, Hardware: w.job.Hardware, Advance: w.Tick, Valid: w.validAt(0), Trace: w.job.Trace}
	for lane, x := range lanes {
		job.Codes = append(job.Codes, w.Named("spare", w.sized(x, 0, g.Inputs[lane].Bits)))
	}
	result, err := pipeline.Build(w.Module, job)
	w.Circuit = w.Titled("in step with the other lanes")
	for lane, code := range result.Codes {
		if !g.Outputs[lane].Signed {
			code = netlist.Widen(code, code.Width()+1, false)
		}
		lanes[lane] = word{w.Named(fmt.Sprint("y", lane), code), result.Latency}
	}
	return cost{result.Adders, result.Depth}, err
}
