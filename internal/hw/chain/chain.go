package chain

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/ir"
)

var legend = []string{
	"Names: s4_ belongs to stage 4, and c1_ to its second copy. x0 is lane 0 of a kernel, and _d2 is two",
	"ticks later. A stage's valid bit comes two ticks before its codes, so that it can address its memories.",
}

// lead is the ticks by which a valid bit comes before its codes: one for a memory, and
// one for an address or the memory's output register.
const lead = 2

// A stream carries a beat of codes on some ticks.
type stream struct {
	valid  netlist.Expr
	codes  []netlist.Slice
	signed bool
}

// A folder builds the stages one after another.
type folder struct {
	kit.Circuit
	job     engine.Job
	in, out Port
	// A tick comes at most every period clocks, and moves a beat of some codes.
	period, beat int
	// sampleBeat is the beat on the far side of a filter, and inBeats and outBeats count a
	// block's beats at the ports.
	sampleBeat, inBeats, outBeats int
	// latency counts the clocks, at the full rate, until the first beat is where the folder is.
	latency  int
	segments int
	opened   int                      // the module's flip-flops where this segment began
	earlier  map[*netlist.Signal]bool // the signals before this segment's stages
	blockEnd netlist.Expr
	timing   engine.Chain
	passage  engine.Passage // of the stage being built
	cost
}

// cost counts the adders of a block and of its longest path.
type cost struct{ adders, depth int }

// Build returns the engine for a job whose graph is Stages.
func Build(in, out Port) engine.Engine {
	return func(m *netlist.Module, job engine.Job) (engine.Result, error) { return build(m, job, in, out) }
}

func build(m *netlist.Module, job engine.Job, in, out Port) (engine.Result, error) {
	proven, err := bounds.OfChain(job.Graph)
	if err != nil {
		return engine.Result{}, err
	}
	job.Trace.After(engine.Fold, job.Graph.String)
	widest := max(in.Codes, out.Codes)
	f := &folder{Circuit: kit.New(m, "Input", job.Advance), job: job, in: in, out: out, beat: max(widest, 2), segments: 1, opened: m.RegisterBits()}
	f.period, f.sampleBeat = min(in.Clocks, out.Clocks)*f.beat/widest, min(in.Codes, out.Codes)*f.beat/widest
	f.inBeats, f.outBeats = len(job.Graph.Inputs)/in.Codes, len(job.Graph.Outputs)/out.Codes
	busy := f.spaceBlocks()
	s, before := f.enter(), m.Multipliers()
	timing, blockCodes := &f.timing, len(job.Graph.Inputs)
	f.markEarlier()
	for i, stage := range job.Graph.Stages.Stages {
		if f.isDue(s) && !f.isWiring(stage) {
			f.cut()
		}
		link := f.link(s, blockCodes)
		f.passage = engine.Passage{Span: 1}
		job.Trace.After(engine.Schedule, func() string { return fmt.Sprintf("clock %5d: stage %d: %s", f.latency, i, stage.Source) })
		m.Within(fmt.Sprintf("s%d_", i), fmt.Sprintf("Stage %d: ", i), func() {
			f.Circuit = f.Titled(stage.Source)
			switch action := stage.Action.(type) {
			case *ir.Kernel:
				s, err = f.kernel(action, proven[i], s)
			case *ir.Filter:
				s, err = f.filter(action, proven[i], s)
				blockCodes = len(job.Graph.Outputs)
			case ir.Reordering:
				s, err = f.reorder(action.Order(), s)
			}
		})
		if err != nil {
			return engine.Result{}, fmt.Errorf("stage %d: %w", i, err)
		}
		f.passage.Delay = (f.latency-link.Latency)/f.period - f.passage.Hold
		timing.Links, timing.Stages = append(timing.Links, link), append(timing.Stages, f.passage)
	}
	if !f.isOwn(s) {
		return engine.Result{}, errors.New("a beat would skip a segment of the chain; this is a fault of fbhdl, so please report it")
	}
	timing.Links = append(timing.Links, f.link(s, blockCodes))
	result := f.leave(s)
	result.Busy, result.Chain, timing.Period, timing.Room = busy, timing, f.period, result.Advance
	result.Latency, result.Adders, result.Depth, result.Legend = f.latency, f.adders, f.depth, legend
	if result.Summary = fmt.Sprintf("a chain of %d stages", len(proven)); len(proven) == 1 {
		result.Summary = "one stage"
	}
	result.Summary += fmt.Sprintf(", %d codes wide", f.beat)
	if multipliers := m.Multipliers() - before; multipliers > 0 {
		result.Summary += fmt.Sprintf(", with %d multipliers", multipliers)
	}
	return result, nil
}

func (f *folder) link(s stream, blockCodes int) engine.Link {
	return engine.Link{Valid: s.valid, Tick: f.Tick, Beats: blockCodes / len(s.codes), Latency: f.latency}
}

func (f *folder) wait(ticks int) { f.latency += ticks * f.period }

// hold keeps back the first beats of each span.
func (f *folder) hold(beats, span int) {
	f.passage.Hold, f.passage.Span = beats, span
	f.wait(beats)
}

// flags returns a bit now and on each of some later ticks.
func (f *folder) flags(name string, bit netlist.Expr, ticks int) []netlist.Expr {
	later := []netlist.Expr{bit}
	for tick := 1; tick <= ticks; tick++ {
		later = append(later, f.Flag(fmt.Sprintf("%s_d%d", name, tick), later[tick-1]))
	}
	return later
}

// delayed returns a value some ticks later.
func (f *folder) delayed(name string, value netlist.Expr, ticks int) netlist.Expr {
	if _, literal := value.(netlist.Const); literal {
		return value
	}
	for tick := 1; tick <= ticks; tick++ {
		value = f.Data(fmt.Sprintf("%s_d%d", name, tick), value)
	}
	return value
}

// toggle returns a bit that starts clear, and changes with each event.
func (f *folder) toggle(name string, event netlist.Expr) netlist.Slice {
	r := f.State(name, 1, 0, event)
	r.Value = kit.Not(r.All())
	return r.All()
}

// until returns a flag that start sets, and that the caller's stop clears.
func (f *folder) until(name string, start netlist.Expr) (flag netlist.Slice, stop func(netlist.Expr)) {
	r := f.State(name, 1, 0)
	return r.All(), func(bit netlist.Expr) { r.Value = kit.Or(start, kit.And(r.All(), kit.Not(bit))) }
}

// packed joins codes, the first lowest.
func packed[T netlist.Expr](codes []T) netlist.Expr {
	var parts []netlist.Expr
	for _, code := range slices.Backward(codes) {
		parts = append(parts, code)
	}
	return netlist.Join(parts...)
}
