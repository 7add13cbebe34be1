// Package serial is the engine for less than a block a clock. It keeps every
// adder of the datapath, and makes each only as wide as it must be to finish a
// word, a digit at a time, before the next block is due.
package serial

import (
	"fmt"

	"github.com/fbhdl/fbhdl/internal/hw/datapath"
	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

var legend = []string{
	"Words pass lowest digit first, and may start anywhere in a digit. Clocks are",
	"counted from a block's last input beat.",
	"Names: lane3_s4 is lane 3 after step 4; _x5 is five times a word, _z1 a block",
	"earlier, _ext with its sign repeated, and _line its last bits, the newest on top.",
}

// Build is the engine for a job whose block takes two beats or more.
func Build(m *netlist.Module, job engine.Job) (engine.Result, error) {
	g, err := datapath.Build(job.Graph, datapath.Options{})
	if err != nil {
		return engine.Result{}, err
	}
	best, err := smallest(g, job)
	if err != nil {
		return engine.Result{}, err
	}
	job.Trace.After(engine.Fold, job.Graph.String)
	job.Trace.After(engine.Datapath, g.String)
	job.Trace.After(engine.Schedule, best.text)
	result := lay(m, job, best)
	result.Adders, result.Depth, result.Legend = g.Adders(), g.Depth(), legend
	result.Summary = fmt.Sprintf("%d serial adders, %d-bit digits", g.Adders(), best.digit)
	if job.Hardware.DSP {
		result.Summary += " (no multipliers at this rate)"
	}
	return result, nil
}

// smallest lays out every style, and returns the plan with the fewest cells.
func smallest(g *datapath.Graph, job engine.Job) (best *plan, err error) {
	outputs, saturatesLast := unsaturated(g, job.Hardware.Rate.Samples)
	fewest := 0
	for _, s := range styles(lower(g, outputs), job) {
		s.saturatesLast = saturatesLast
		p, err := newPlan(lower(g, outputs), job, s)
		if err != nil {
			return nil, fmt.Errorf("scheduling digits of %d bits: %w", s.digit, err)
		}
		trial := &netlist.Module{}
		lay(trial, job, p)
		if cells := trial.Cells(); best == nil || cells < fewest {
			best, fewest = p, cells
		}
	}
	return best, nil
}

// maxColumnSpacing is the most clocks between beats at which columns, whose
// length grows with them, are worth a trial.
const maxColumnSpacing = 4

// styles returns those worth trying, all with the smallest digit that fits.
func styles(ops []*op, job engine.Job) []style {
	rate, widest := job.Hardware.Rate, 1
	for _, o := range ops {
		widest = max(widest, o.width)
	}
	digit := ceilDiv(widest, job.Graph.Channels()/rate.Samples*rate.Clocks)
	all := []style{{digit: digit, aligned: true}}
	if digit > 1 {
		all = append(all, style{digit: digit})
	}
	if rate.Clocks <= maxColumnSpacing {
		for _, s := range all {
			s.columns = true
			all = append(all, s)
		}
	}
	return all
}
