package rtl

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/internal/model/frame"
	"github.com/fbhdl/fbhdl/ir"
)

// Passes returns the names of the passes from a bank to a core, in order.
func Passes() []string { return engine.Passes() }

// Build returns the core for one side of a bank.
func Build(bank *ir.Bank, side ir.Side) (*Core, error) {
	core, _, err := build(bank, side, "")
	return core, err
}

// Dump returns one side's hardware as text, as it stands after the named pass.
func Dump(bank *ir.Bank, side ir.Side, pass string) (string, error) {
	if !slices.Contains(Passes(), pass) {
		return "", fmt.Errorf("there is no pass %q; choose one of %s", pass, strings.Join(Passes(), ", "))
	}
	_, text, err := build(bank, side, pass)
	return text, err
}

func build(bank *ir.Bank, side ir.Side, dumped string) (*Core, string, error) {
	core, trace, err := smallest(bank, side, dumped)
	if err != nil {
		return nil, "", fmt.Errorf("building %s_%s: %w", bank.Name, side, err)
	}
	return core, trace.String(), nil
}

// smallest builds each way to meet the rate, and keeps the one with the fewest cells.
func smallest(bank *ir.Bank, side ir.Side, dumped string) (best *Core, trace *engine.Trace, err error) {
	if bank, err = frame.Plan(bank); err != nil {
		return nil, nil, err
	}
	layouts, err := fold(bank.Centred(), side)
	if err != nil {
		return nil, nil, err
	}
	var tried strings.Builder
	for _, l := range layouts {
		l.trace = &engine.Trace{Pass: dumped}
		if forward, _ := bank.Sides(); bank.LevelShift {
			l = l.levelShifted(side == forward)
		}
		core, err := l.assemble(bank, side)
		if errors.Is(err, engine.ErrUnsuited) {
			continue
		} else if err != nil {
			return nil, nil, err
		}
		if dumped == engine.Netlist {
			fmt.Fprintf(&tried, "; about %d cells as %s\n", core.Netlist.Cells(), core.Structure)
		}
		if best == nil || core.Netlist.Cells() < best.Netlist.Cells() {
			best, trace = core, l.trace
		}
	}
	if best == nil {
		l := layouts[0]
		return nil, nil, fmt.Errorf("no structure takes %v samples a clock; set hardware.samples_per_clock to %d", l.hardware.Rate, l.graph.Channels())
	}
	trace.After(engine.Netlist, func() string { return tried.String() + best.Netlist.Outline() })
	return best, trace, nil
}

// A layout is an engine and the ports around it.
type layout struct {
	hardware  ir.Hardware
	in, out   shape
	inRate    ir.Rate   // if the input's is not the hardware's
	graph     *ir.Graph // for an engine that does not take its own from the program
	engine    engine.Engine
	mayBeBusy bool
	pauses    bool // even if nothing goes wrong and nothing waits
	// restsOutput spends a skid buffer on a narrow output to stall from a register.
	restsOutput bool
	blocks      int // that the engine works on side by side
	video       *Video
	describe    func(*Core) []string
	trace       *engine.Trace
}

// assemble puts the engine between the ports.
func (l layout) assemble(bank *ir.Bank, side ir.Side) (*Core, error) {
	h := l.hardware
	m := &netlist.Module{Name: bank.Name + "_" + string(side), ResetLow: h.Reset.ActiveLow(), ResetAsync: h.Reset.Asynchronous()}
	m.Clock, m.Reset = m.Port("clk", netlist.Input, 0), m.Port(h.Reset.Port(), netlist.Input, 0)
	in := newPort(m, "s_axis", l.in, h.Backpressure, netlist.Input, netlist.Output)
	out := newPort(m, "m_axis", l.out, h.Backpressure, netlist.Output, netlist.Input)
	job, free := in.feed(m, out, l.fed(), l.mayBeBusy)
	job.Graph, job.Trace = l.graph, l.trace
	var taps Bus
	job.Taps, taps = newTapPort(m, l.graph.Filter())
	result, err := l.engine(m, job)
	if err != nil {
		return nil, err
	}
	out.drive(job, result)
	if l.restsOutput && h.Backpressure {
		out.rest(m, job.Advance.(netlist.Slice).Signal)
	}
	if free != nil {
		free.Value = netlist.Invert(result.Busy)
	}
	core := &Core{
		Module: m.Name, Side: side, Hardware: h, Input: in.bus, Output: out.bus, Taps: taps, Pace: l.pace(bank, side), Netlist: m, Chain: result.Chain,
		Latency: result.Latency, Adders: (result.Adders + l.blocks - 1) / l.blocks, Depth: result.Depth,
		Queued: result.Queued, Pauses: l.pauses, Video: l.video, Structure: result.Summary, RegisterBits: m.RegisterBits(), MemoryBits: m.MemoryBits(),
	}
	m.Header = header(bank, core, slices.Concat(describeHop(bank, core), l.describe(core)), result.Legend)
	return core, m.Check()
}
