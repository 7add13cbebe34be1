package chain

import (
	"fmt"

	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// A buffer has a word for each of a lane's samples in two blocks.
func (z *commutator) buffer(lane, bits int) (ram kit.RAM, address func(place, half netlist.Expr) netlist.Expr) {
	count := z.Hop / z.alike
	ram = z.RAM(fmt.Sprint("buffer", lane), "the samples of two blocks", 2*count, bits)
	return ram, func(place, half netlist.Expr) netlist.Expr {
		if count == 1 {
			return half
		}
		return netlist.Join(place.(netlist.Slice).Part(0, ram.AddressBits-1), half)
	}
}

// A cursor passes over the beats of the samples' side. Its row is d/alike.
type cursor struct {
	column, row kit.Counter
	half, last  netlist.Expr
}

func (z *commutator) cursor(step netlist.Expr) (c cursor) {
	c.column = z.Counter("column", z.alike/z.samples, step)
	c.row = z.Counter("row", z.Hop/z.alike, kit.And(step, c.column.Last))
	c.last = z.Wire("block_end", kit.And(step, c.column.Last, c.row.Last))
	c.half = z.toggle("half", c.last)
	return c
}

// fetch stores a block of samples, and gives each lane its own during the burst that follows.
// The writes are as late as the reads, so that the next block but one overtakes none.
func (z *commutator) fetch(in stream) (points, fresh []word) {
	late := z.places[0].time + 1
	arrives := z.flags("arrives", in.valid, lead+late)[lead+late]
	at, half := z.cursor(arrives), word{z.toggle("read_half", z.turn.done), -1}
	samples := kit.Split(z.Named("samples", z.delayed("samples", packed(in.codes), late)), z.samples)
	for lane, place := range z.places {
		class := z.classOf(lane)
		ram, address := z.buffer(lane, samples[0].Bits)
		ram.Write(address(at.row.Value, at.half), samples[class%z.samples], arrives, at.column.At(class/z.samples))
		reads := z.validAt(late)
		if z.Hop < z.Channels {
			fresh = append(fresh, z.isFresh(lane))
			reads = kit.And(reads, fresh[lane].Slice)
		}
		points = append(points, z.register(fmt.Sprint("point", lane), ram.Read(address(z.at(place, late), z.at(half, late)), reads), late+1))
	}
	return points, fresh
}

// deliver stores the results that are samples of the block, and gives them in order once it is whole.
func (z *commutator) deliver(codes []netlist.Slice, time int) stream {
	done, half := z.at(word{z.Wire("done", z.turn.done), -1}, time), word{z.toggle("write_half", z.turn.done), -1}
	whole, reading := z.Wire("whole", kit.And(z.validAt(time), done)), z.Later("reading", true)
	at := z.cursor(reading)
	full := netlist.NonZero(z.UpDown("halves_full", 2, 0, whole, at.last))
	if ticks := z.out.Clocks / z.period; ticks > 1 {
		full = z.Wire("samples_wait", full)
		full = kit.And(full, z.Pace("sample_due", ticks, full))
	}
	kit.Settle(reading, full)
	ranks := z.lanes / z.alike // the lanes of a class, which take its rows in turn
	stored := make([][]netlist.Expr, z.alike)
	for lane, place := range z.places {
		point, class := packed(codes[lane*z.Parts:][:z.Parts]), z.classOf(lane)
		ram, address := z.buffer(lane, point.Width())
		writes := z.validAt(time)
		if z.Hop < z.Channels {
			writes = kit.And(writes, z.at(z.isFresh(lane), time))
		}
		ram.Write(address(z.at(place, time), z.at(half, time)), point, writes)
		if stored[class] == nil {
			stored[class] = make([]netlist.Expr, ranks)
		}
		stored[class][(z.phase+lane)/z.alike%ranks] = z.Data(fmt.Sprint("fetched", lane), ram.Read(address(at.row.Value, at.half), reading))
	}
	var rank netlist.Expr = kit.No
	if bits := indexBits(ranks); ranks > 1 {
		offset, odd := z.at(word{z.Wire("offset_low", z.offset.Part(0, bits)), 0}, time), z.at(half, time)
		offsets := z.Wire("offset_read", kit.Choose(at.half, z.Data("offset_odd", offset, whole, odd), z.Data("offset_even", offset, whole, kit.Not(odd))))
		rank = z.delayed("rank", netlist.Binary{Op: netlist.Sub, A: kit.Resize(z.Named("row_now", at.row.Value), bits, false), B: offsets}, 2)
	}
	out, column := stream{valid: z.Flag("fetching", reading), signed: z.Out.Signed}, z.delayed("column", at.column.Value, 2)
	for sample := range z.samples {
		var columns []netlist.Expr
		for class := sample; class < z.alike; class += z.samples {
			columns = append(columns, z.Named(fmt.Sprint("class", class), pick(rank, stored[class])))
		}
		out.codes = append(out.codes, kit.Split(z.Data(fmt.Sprint("sample", sample), pick(column, columns)), z.Parts)...)
	}
	z.wait(z.firings + 1 + lead)
	return out
}
