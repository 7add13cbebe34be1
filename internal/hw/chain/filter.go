package chain

import (
	"fmt"

	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/ir"
)

// A commutator is how a channeliser's branches meet its samples. The branches go in the
// FFT's order, a beat of them each tick, and each keeps its past in a word of RAM. Branch j
// of block m stands for the sample at d = (j + phase - m·hop) mod M, where those below the
// hop are this block's. A lane of the beat meets only the d that are alike modulo `alike`.
type commutator struct {
	*clockwork
	*ir.Filter
	lanes, samples int // points in a beat, on the branches' side and on the samples'
	phase, alike   int
	// places holds each lane's d/alike, and offset the part of it that depends on m.
	places []word
	offset word
	// tables holds one for each run of lanes that have the same place.
	tables []*columns
}

// filter builds a channeliser's branches. Unless the samples and the branches go in step,
// a buffer of two blocks lies on the samples' side.
func (f *folder) filter(filter *ir.Filter, proven *bounds.Bounds, in stream) (stream, error) {
	z := &commutator{Filter: filter, lanes: f.beat / filter.Parts, samples: f.sampleBeat / filter.Parts, phase: filter.Phase}
	if z.alike = z.lanes; z.Synthesis {
		z.phase = (z.Channels - z.Phase) % z.Channels
	}
	for z.Hop%z.alike != 0 {
		z.alike /= 2
	}
	// A block's stream and its taps are known only at its last beat.
	inStep := z.Hop == z.Channels && z.phase == 0 && (z.Synthesis || f.job.Hardware.Streams == 1 && z.TapBits == 0)
	f.passage.Regroups = !inStep
	in, words := f.signed(in), z.Channels/z.lanes
	z.clockwork = &clockwork{folder: f, valid: []netlist.Expr{in.valid}, later: map[word]word{}, firings: words}
	if !z.Synthesis && !inStep {
		z.valid[0] = f.burst(in.valid, z.Hop/z.samples, words)
	}
	if err := z.takeTurns(); err != nil {
		return in, err
	}
	z.findPlaces()
	z.addTables()

	points := make([]word, z.lanes)
	var fresh []word
	if z.Synthesis || inStep {
		for i := range points {
			points[i].Slice = z.Wire(fmt.Sprint("point", i), packed(in.codes[i*z.Parts:][:z.Parts]))
		}
	} else {
		points, fresh = z.fetch(in)
	}
	loaded, err := z.loadTaps()
	if err != nil {
		return in, err
	}
	var results []word
	ticks := 1
	for i, point := range points {
		z.copy(i, z.lanes, func() {
			var shifts word
			if fresh != nil {
				shifts = fresh[i]
			}
			for _, sum := range z.sums(i, point, shifts, loaded, proven.Outputs[0]) {
				results, ticks = append(results, sum), max(ticks, sum.time)
			}
		})
	}
	for _, t := range z.tables {
		t.lookUp(z.clockwork)
	}
	f.depth += z.Depth()
	out := z.inStep(results, ticks, z.Out)
	if z.Synthesis && !inStep {
		out = z.deliver(out.codes, ticks)
	}
	return out, nil
}

// burst returns a bit that is set for some ticks after the last beat of each block.
func (f *folder) burst(valid netlist.Expr, beats, ticks int) netlist.Expr {
	running, ended := f.until("running", kit.And(valid, f.Counter("arrived", beats, valid).Last))
	ended(f.Counter("run", ticks, running).Last)
	f.wait(1 + (beats-1)*max(f.in.Clocks/f.period, 1))
	return running
}

func (z *commutator) classOf(lane int) int { return (z.phase + lane) % z.alike }

func (z *commutator) findPlaces() {
	count := z.Channels / z.alike
	var starts []kit.Sequence
	for lane := range z.lanes {
		s := kit.Sequence{Below: count}
		for j := lane; j < z.Channels; j += z.lanes {
			s.Values = append(s.Values, (j+z.phase)%z.Channels/z.alike)
		}
		starts = append(starts, s)
	}
	for lane, start := range z.sequences("place", nil, z.validAt(-lead), starts) {
		z.places = append(z.places, word{z.Named(fmt.Sprint("place", lane), start), 1 - lead})
	}
	if z.Hop == z.Channels {
		return
	}
	bits, t := indexBits(count), z.turn
	back, done := netlist.Number(count-z.Hop/z.alike, bits), z.Flag("block_done_d1", t.done)
	if t.stream.isZero() {
		r := z.State("offset", bits, 0, done)
		r.Value, z.offset = z.modulo("offset_next", r.All(), back, count), word{r.All(), 0}
	} else {
		store := z.GroupRAM("offsets", "where each stream's commutator stands", 1<<t.stream.Bits, bits, true)
		z.offset = word{z.Wire("offset", kit.Choose(z.at(t.begun, 0), store.Read(t.stream.Slice), netlist.Number(0, bits))), 0}
		store.Write(z.at(t.stream, 0), z.Wire("offset_next", z.modulo("offset_next", z.offset.Slice, back, count)), done)
	}
	for lane, start := range z.places {
		name := fmt.Sprint("moved", lane)
		z.places[lane] = z.register(name, z.modulo(name, z.at(start, 0), z.offset.Slice, count), 0)
	}
}

// modulo adds two numbers below a count. It must be a signal's whole value.
func (f *folder) modulo(name string, a, b netlist.Expr, count int) netlist.Expr {
	bits := a.Width()
	if count == 1<<bits {
		return netlist.Binary{Op: netlist.Add, A: a, B: b}
	}
	sum := f.Wire(name+"_sum", netlist.Binary{Op: netlist.Add, A: netlist.Widen(a, bits+1, false), B: netlist.Widen(b, bits+1, false)})
	return kit.Choose(f.below(name, sum, count), sum.Part(0, bits), kit.Plus(sum.Part(0, bits), -count))
}

// below returns the bit that says that an unsigned number is less than a limit.
func (f *folder) below(name string, x netlist.Slice, limit int) netlist.Expr {
	if limit >= 1<<x.Bits {
		return kit.Yes
	}
	return f.Wire(name+"_over", netlist.Binary{Op: netlist.Sub, A: kit.Resize(x, x.Bits+1, false), B: netlist.Number(limit, x.Bits+1)}).Bit(x.Bits)
}

// isFresh returns the bit that says that a lane's sample is one of this block's.
func (z *commutator) isFresh(lane int) word {
	name, place := fmt.Sprint("fresh", lane), z.places[lane]
	return z.register(name, z.below(name, place.Slice, z.Hop/z.alike), place.time)
}
