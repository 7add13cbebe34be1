package sequencer

import (
	"fmt"
	"slices"
	"sort"

	"github.com/fbhdl/fbhdl/internal/hw/datapath"
	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// mostUnits bounds the chain. Each unit copies every lane, so long ones gain little.
const mostUnits = 8

// The styles to choose from, the smallest first.
var (
	adding      = []style{{maxShift: 1}, {maxShift: 2}, {maxShift: 3}, {maxShift: 5}}
	multiplying = []style{{multiplies: true}}
)

var legend = []string{
	"A block collects in a buffer. Then a unit runs its table of steps once, a step",
	"a clock: acc = (acc >> shift) + operand + carry. The table of accesses lists",
	"the words that the steps read and write. Each table's fields follow it as wires.",
}

// Build is the engine for a job whose beats are single samples, clocks apart.
func Build(m *netlist.Module, job engine.Job) (engine.Result, error) {
	g, h := job.Graph, job.Hardware
	// The table of steps has no way to choose.
	selects := slices.ContainsFunc(g.Ops, func(op ir.Op) bool { return op.Kind == ir.Select })
	if h.Rate.Samples != 1 || h.Rate.Clocks < 2 || selects {
		return engine.Result{}, engine.ErrUnsuited
	}
	whole, err := sectionOf(g)
	if err != nil {
		return engine.Result{}, err
	}
	styles := adding
	if h.DSP {
		styles = multiplying
	}
	programs := divide(whole, styles, g.Channels()*h.Rate.Clocks)
	if programs == nil {
		return engine.Result{}, engine.ErrUnsuited
	}
	arithmetic, err := datapath.Build(g, datapath.Options{Multipliers: h.DSP})
	if err != nil {
		return engine.Result{}, err
	}

	job.Trace.After(engine.Fold, g.String)
	job.Trace.After(engine.Datapath, arithmetic.String)
	for _, p := range programs {
		job.Trace.After(engine.Schedule, p.text)
	}

	c := kit.New(m, "Input buffer: one half fills while the other is read", job.Advance)
	block, clocks := collect(c, job), 0
	for i, p := range programs {
		format := g.Outputs[0]
		if i < len(programs)-1 {
			format = p.outputFormat()
		}
		if len(programs) > 1 {
			m.Scope(fmt.Sprintf("u%d_", i+1), fmt.Sprintf("Unit %d. ", i+1))
		}
		block, clocks = execute(c, p, block, format), clocks+p.clocks
	}
	m.Scope("", "")
	result := drain(c.Titled("Output: a finished block leaves at the rate"), block, h.Rate.Clocks)
	result.Latency = (g.Channels()-1)*h.Rate.Clocks + clocks + drainLatency
	result.Adders, result.Depth = arithmetic.Adders(), arithmetic.Depth()
	result.Summary, result.Legend = summary(programs, clocks), legend
	return result, nil
}

// divide returns the programs of the fewest units that each take at most the
// given clocks, in the smallest style that needs no more. It returns nil if there
// are none.
func divide(whole section, styles []style, clocks int) []*program {
	for _, st := range styles {
		if p := compile(whole, st); p.clocks <= clocks {
			return []*program{p}
		}
	}
	var best []*program
	for _, st := range styles {
		if chain := chainOf(whole, st, clocks); chain != nil && (best == nil || len(chain) < len(best)) {
			best = chain
		}
	}
	return best
}

// chainOf gives each unit in turn as many operations as it has time for.
func chainOf(rest section, st style, clocks int) []*program {
	var chain []*program
	for len(chain) < mostUnits {
		var longest *program
		count := sort.Search(min(len(rest.ops), 4*clocks), func(last int) bool {
			head, _ := rest.cut(last + 1)
			p := compile(head, st)
			if p.clocks <= clocks {
				longest = p
			}
			return p.clocks > clocks
		})
		if longest == nil {
			return nil
		}
		chain = append(chain, longest)
		if _, rest = rest.cut(count); len(rest.ops) == 0 {
			return chain
		}
	}
	return nil
}

// outputFormat returns a format that holds every lane that the program passes on.
func (p *program) outputFormat() ir.Format {
	f := ir.Format{Signed: true}
	for _, r := range p.runs {
		if r.to.home == inOutput {
			f.Bits = max(f.Bits, r.to.span.SignedBits())
		}
	}
	return f
}

func summary(programs []*program, clocks int) string {
	kind := "shift-and-add"
	if programs[0].multiplies {
		kind = "multiply-accumulate"
	}
	if len(programs) == 1 {
		return fmt.Sprintf("a %s unit that takes %d steps a block", kind, clocks)
	}
	return fmt.Sprintf("a chain of %d %s units that take %d steps a block", len(programs), kind, clocks)
}
