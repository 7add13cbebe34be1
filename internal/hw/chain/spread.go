package chain

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/ir"
)

// kernel folds a kernel. If its blocks lie within a beat, there is a copy for each.
// Otherwise a block is codes of several beats, some beats apart.
func (f *folder) kernel(k *ir.Kernel, proven *bounds.Bounds, in stream) (stream, error) {
	in = f.signed(in)
	spread := k.Spread
	if spread == (ir.Spread{}) {
		spread = ir.Spread{Run: 2, Stride: 2}
	}
	span := k.Takes / spread.Run * spread.Stride
	if f.beat%span == 0 {
		return f.copies(k, proven, in, k.Place)
	}
	if k.Spread == (ir.Spread{}) && k.Takes%f.beat == 0 {
		spread = ir.Spread{Run: f.beat, Stride: f.beat}
	}
	if spread.Stride%f.beat != 0 || f.beat%spread.Run != 0 {
		return in, fmt.Errorf("its blocks, which span %d codes, do not suit beats of %d", span, f.beat)
	}
	ways, apart := k.Takes/spread.Run, spread.Stride/f.beat
	if b, ok := butterflyOf(k, spread.Run); ok {
		f.adders, f.depth = f.adders+k.Groups*k.Takes, f.depth+1
		return f.feedback(b, apart, k.Outputs()[0].Bits, in), nil
	}
	place := func(n, lane int) int { return lane/spread.Run*f.beat + n*spread.Run + lane%spread.Run }
	out, err := f.copies(k, proven, f.gather(in, ways, apart), place)
	if err != nil {
		return out, err
	}
	return f.scatter(out, ways, apart), nil
}

// signed gives unsigned codes a sign bit.
func (f *folder) signed(in stream) stream {
	out := stream{in.valid, slices.Clone(in.codes), true}
	for i, code := range in.codes {
		if !in.signed {
			out.codes[i] = f.Wire(fmt.Sprint("signed", i), kit.Resize(code, code.Bits+1, false))
		} else if code.Bits == 1 { // no multiplier takes one bit
			out.codes[i] = f.Wire(fmt.Sprint("signed", i), kit.Resize(code, 2, true))
		}
	}
	return out
}

// gather gives a beat together with those of some ways, so many beats apart, before it.
func (f *folder) gather(in stream, ways, apart int) stream {
	way := f.Counter("way", ways, kit.And(in.valid, f.Counter("gathered", apart, in.valid).Last))
	beat := packed(in.codes)
	line := f.Line("earlier", apart, (ways-1)*beat.Width(), f.flags("arrives", in.valid, lead)[lead])
	line.Push(netlist.Join(beat, line.Oldest.Part(beat.Width(), line.Oldest.Bits)))
	f.hold((ways-1)*apart, ways*apart)
	return stream{f.Wire("fires", kit.And(in.valid, way.Last)), slices.Concat(kit.Split(line.Oldest, (ways-1)*f.beat), in.codes), true}
}

// scatter gives the first way at once. The others follow the last firing at the full
// rate, and so are gone before the next.
func (f *folder) scatter(in stream, ways, apart int) stream {
	draining, drained := f.until("draining", kit.And(in.valid, f.Counter("fired", apart, in.valid).Last))
	drained(f.Counter("drained", (ways-1)*apart, draining).Last)
	emits := f.flags("emits", kit.Or(in.valid, draining), lead)
	fresh, first := f.delayed("fresh", in.valid, lead), packed(in.codes[:f.beat])
	line := f.Line("later", apart, (ways-1)*first.Width(), emits[lead])
	results := packed(in.codes[f.beat:])
	if ways > 2 {
		// The last way's place is of no use while draining, so it needs no multiplexer.
		moved := line.Oldest.Part(first.Width(), line.Oldest.Bits)
		results = netlist.Join(packed(in.codes[(ways-1)*f.beat:]), f.Wire("kept", kit.Choose(fresh, packed(in.codes[f.beat:(ways-1)*f.beat]), moved)))
	}
	line.Push(results)
	f.wait(1)
	return stream{emits[1], kit.Split(f.Data("result", kit.Choose(fresh, first, line.Oldest.Part(0, first.Width()))), f.beat), in.signed}
}
