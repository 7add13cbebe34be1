// Package raster is the engine for pictures. One pipeline for the columns and one for
// the rows serve every level, a job at a time.
//
// With M channels and P pixels a clock, a word is P neighbours in a line, and a job is a
// tile of M by M words: a run of P blocks. It takes M ticks, each of M words. A stripe is
// the jobs of one row of blocks. The coarsest level that can have a job gets it. If no level
// filters the columns, a job is M words of one line, and takes one tick.
package raster

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// A Plan is one side's core, but for its netlist.
type Plan struct {
	// Pauses says why the core must stop its input in some frames of the full size, or is "".
	Pauses string
	// released is set if the first release took the design. Its synthesis core then also takes
	// the order of that release's analysis core, unless NeedsItsOwnAnalysis.
	released, NeedsItsOwnAnalysis bool

	side     ir.Side
	hardware ir.Hardware
	picture  *ir.Picture
	pyramid  *ir.Pyramid
	// m is the channels, and pixels those in a word.
	m, pixels int
	// span is the ticks of a job, and pace the clocks of a tick.
	span, pace int
	levels     []*level
	passes     []*pass // in the order of the flow
	// pixel and bands are nil if the picture has no such graphs.
	pixel *unit
	bands *cutter
	// analysis is the plan whose order a synthesis core takes, unless that is coarse first.
	analysis *Plan
	// queued has the runs in each level's queue of synthesis, and buffered those in its line buffers.
	queued   []int
	buffered [][]int
	// ahead, if set, filters part of the finest level before it waits.
	ahead *pass
}

type level struct {
	ir.Level
	index int
	// lines is how many a stripe has, and runs and stripes count the jobs each way.
	lines, runs, stripes int
	// lag is the steps, by axis, that follow the last with data. Along the rows a step is a job.
	// settled is that of each kernel's Ends.
	lag, settled [2]int
	// late has, for each line of a stripe, how many steps after its block it goes to or
	// comes from the line buffers. Those up to prompt are a step sooner than the rest.
	late   []int
	prompt int
	// overlaps is set if one stripe can both end a frame and start the next.
	overlaps bool
	// sample is what the line buffers hold, and shift the bits added as analysis reads them.
	sample  ir.Format
	shift   int
	handsOn bool // its lowpass is another level's
	size    [2]extent
}

// New plans one side of a picture's bank.
func New(bank *ir.Bank, side ir.Side) (_ *Plan, err error) {
	pyramid, picture := bank.Pyramid(side), bank.Picture()
	p := &Plan{side: side, hardware: bank.Hardware, picture: picture, pyramid: pyramid, m: picture.Channels, pixels: max(bank.Hardware.Rate.Samples, 1)}
	p.released = p.codes() == 1 && !p.hardware.StatesSequence && !p.hardware.CoarseFirst && !bank.Frames.ClipOnce && !picture.Resizable
	if picture.Resizable && !isPowerOfTwo(p.m) {
		return nil, fmt.Errorf("a core changes size only if its channels are a power of two, and this bank has %d; remove image.resizable", p.m)
	}
	// Where one axis has no kernel for all its levels, every level keeps its own kernels, shift included.
	shared := pyramid.Shared
	if slices.ContainsFunc(pyramid.Levels[0].Passes, func(own ir.Pass) bool { return shared[own.Axis] == nil }) {
		shared = [2]*ir.Kernel{}
	}
	p.planLevels(pyramid, shared[ir.Rows] != nil)
	if err := p.planPasses(shared); err != nil {
		return nil, err
	}
	// One level of a block transform needs a tick only for every M beats, so its tiles can turn in RAM.
	const fewestForRAM = 4
	if p.pace = 1; len(p.levels) == 1 && p.levels[0].lag == [2]int{} && p.span >= fewestForRAM {
		p.pace = p.m
	}
	if p.pixel, err = p.pixelUnit(pyramid.Pixel); err != nil {
		return nil, err
	}
	if p.bands, err = p.newCutter(pyramid.Bands); err != nil {
		return nil, err
	}
	p.Pauses = p.whyItPauses()
	if side == ir.Analysis {
		return p, nil
	}
	if p.buffered = p.synthesisBuffers(); p.hardware.CoarseFirst {
		p.queued = p.queues()
		return p, p.secureQueues()
	}
	if bank.Pyramid(ir.Analysis) == nil {
		return nil, errors.New("a picture's queues are sized from its analysis side, which the bank lacks")
	}
	if p.analysis, err = New(bank, ir.Analysis); err != nil {
		return nil, err
	}
	p.planQueues()
	if err := p.secureQueues(); err != nil {
		return nil, err
	}
	p.ahead, err = p.planAhead(shared[ir.Rows])
	return p, err
}

func isPowerOfTwo(n int) bool { return n&(n-1) == 0 }

func (p *Plan) planLevels(pyramid *ir.Pyramid, shared bool) {
	for i, own := range pyramid.Levels {
		l := &level{Level: own, index: i, lines: own.Block().Height, handsOn: i+1 < len(pyramid.Levels)}
		l.runs, l.stripes, l.prompt = ir.Blocks(l.Width, p.m*p.pixels), own.Blocks().Height, l.lines
		l.late, l.sample = make([]int, l.lines), own.Passes[0].Kernel.Inputs()[0]
		if p.side == ir.Synthesis {
			l.sample = own.Passes[len(own.Passes)-1].Kernel.Outputs()[0]
		} else if shared {
			l.shift = own.Passes[0].Shift
		}
		p.levels = append(p.levels, l)
	}
	p.span = p.levels[0].lines
	for axis, size := range p.levelSizes(p.frameSize()) {
		for i, l := range p.levels {
			l.size[axis] = size[i]
		}
	}
}

// codes counts those in a word.
func (p *Plan) codes() int { return p.pixels * p.picture.Components }

// skipped counts the bands of a block that go to the next level, and not to a port.
func (l *level) skipped() int {
	if l.handsOn {
		return 1
	}
	return 0
}

// empty reports whether the level has no coefficients of its own.
func (l *level) empty() bool { return l.handsOn && l.Width == 1 && min(l.Height, l.lines) == 1 }

// hasLine reports whether a step along a column of some length reads or writes a line buffer.
func (l *level) hasLine(line int) timing {
	return func(step, length int) bool {
		block := step - l.late[line]
		return block >= 0 && block*l.lines+line < length
	}
}

// depth bounds the ticks from the choice of a job until all that it makes can be used.
func (p *Plan) depth() int {
	const around = 8 // the choice, the reads, the writes and their counts
	ticks := around + (len(p.passes)+2)*p.span
	for _, pass := range p.passes {
		ticks += pass.Latency + number(pass.limits != nil)
	}
	if p.side == ir.Synthesis && p.bands != nil {
		ticks += p.bands.Latency
	}
	return ticks
}

// Lead returns, for each level of analysis, the newest line that its first stripe needs.
// It is nil for synthesis.
func (p *Plan) Lead() (lines []int) {
	for _, l := range p.levels {
		if p.side == ir.Analysis {
			lines = append(lines, l.lead())
		}
	}
	return lines
}

func (l *level) lead() int { return l.lag[ir.Columns]*l.lines + l.prompt - 1 }

// FlagsFaults reports whether the core has the port frame_error. The released synthesis
// cores lack it, and their designs keep their ports: they invert tlast instead.
func (p *Plan) FlagsFaults() bool { return p.side == ir.Analysis || !p.released }

// Engine returns the core's logic. Its sidebands are tlast and tuser, tid on the side of
// the coefficients, and at the input of a resizable core the size.
func (p *Plan) Engine() engine.Engine {
	return func(m *netlist.Module, job engine.Job) (engine.Result, error) {
		build := p.analyse
		if p.side == ir.Synthesis {
			build = p.synthesise
		}
		result, fault := build(m, job)
		if p.FlagsFaults() {
			m.Port("frame_error", netlist.Output, 0).Value = fault
		}
		units := []*unit{p.pixel}
		if p.bands != nil {
			units = append(units, p.bands.unit)
		}
		for _, pass := range append(slices.Clone(p.passes), p.ahead) {
			if pass != nil {
				units = append(units, pass.unit)
			}
		}
		for _, u := range slices.DeleteFunc(units, func(u *unit) bool { return u == nil }) {
			result.Adders, result.Depth, result.Latency = result.Adders+u.Datapath.Adders(), result.Depth+u.Datapath.Depth(), result.Latency+u.Latency
		}
		first := p.levels[0]
		result.Latency += first.lead()*first.runs*p.m + p.depth()*p.pace
		result.Summary = fmt.Sprintf("%d adders, which all levels share, between line buffers", result.Adders)
		result.Legend = []string{
			"Names: l0_ is the finest level, and _t5 five ticks after a job was chosen. In a pass, lane3_s4",
			"is lane 3 after step 4; _d2 is two clocks later, and _z1 a block earlier.",
		}
		return result, nil
	}
}
