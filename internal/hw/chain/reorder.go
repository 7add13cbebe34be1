package chain

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// A pattern is the order in which one port visits a block. Each word of a beat goes to
// a RAM of its own.
type pattern struct{ addresses, laneOfRAM, ramOfLane []kit.Sequence }

// isWiring reports whether a stage only reorders within a beat.
func (f *folder) isWiring(stage ir.Stage) bool {
	reordering, ok := stage.Action.(ir.Reordering)
	return ok && f.withinBeat(reordering.Order())
}

func (f *folder) withinBeat(from []int) bool { return f.beat%len(from) == 0 }

// reorder writes a block into RAMs, and reads it at the full rate once it is whole. The
// reader so keeps ahead of the next block.
func (f *folder) reorder(from []int, in stream) (stream, error) {
	if f.withinBeat(from) {
		codes := slices.Clone(in.codes)
		for i := range codes {
			codes[i] = in.codes[i-i%len(from)+from[i%len(from)]]
		}
		return stream{in.valid, codes, in.signed}, nil
	}
	if len(from)%f.beat != 0 {
		return in, fmt.Errorf("beats of %d codes do not fill its block of %d", f.beat, len(from))
	}
	lanes := f.beat
	for ; lanes > 1 && keepsPairs(from); lanes /= 2 {
		from = ofPairs(from)
	}
	beats, rams := len(from)/lanes, colour(from, lanes)
	plain, permuted := patternOf(nil, rams, lanes), patternOf(from, rams, lanes)
	// A permutation that is its own inverse needs room for one block: each is written where
	// the last was read, and the patterns change places. The first read comes with the last write.
	inPlace := slices.Max(from[:lanes]) < len(from)-lanes && isInvolution(from)

	valid := f.flags("valid", in.valid, lead)
	written := f.Counter("written", beats, valid[1])
	whole := f.Wire("whole", kit.And(valid[1], written.Last))
	draining, drained := f.until("draining", whole)
	reading := draining
	if inPlace {
		reading = f.Wire("reading", kit.Or(whole, draining))
	} else {
		f.wait(1)
	}
	read := f.Counter("read", beats, reading)
	drained(read.Last)
	f.hold(beats, beats)
	f.wait(1)

	writeAt, laneOf := f.port("write", written.Value, valid[1], whole, inPlace, [2][]kit.Sequence{slices.Concat(plain.addresses, plain.laneOfRAM), slices.Concat(permuted.addresses, permuted.laneOfRAM)})
	readAt, ramOf := f.port("read", read.Value, reading, kit.And(reading, read.Last), inPlace, [2][]kit.Sequence{slices.Concat(permuted.addresses, permuted.ramOfLane), slices.Concat(plain.addresses, plain.ramOfLane)})
	out := stream{valid: f.Flag("fetching", reading), signed: in.signed}
	var words, fetched []netlist.Expr
	for codes := range slices.Chunk(in.codes, f.beat/lanes) {
		words = append(words, packed(codes))
	}
	for i := range lanes {
		name, depth := fmt.Sprint("stored", i), 2*beats
		if inPlace {
			depth = beats
		}
		store := f.RAM(name, "", depth, words[0].Width())
		store.Write(writeAt[i], f.Named(name+"_in", pick(laneOf[i], words)), valid[lead])
		fetched = append(fetched, f.Data(name+"_out", store.Read(readAt[i], out.valid)))
	}
	crosses := slices.ContainsFunc(ramOf, func(e netlist.Expr) bool { _, fixed := e.(netlist.Const); return !fixed })
	for i, ram := range ramOf {
		word := pick(f.delayed(fmt.Sprint("ram_of", i), ram, 2), fetched)
		if crosses {
			word = f.Data(fmt.Sprint("word", i), word)
		}
		out.codes = append(out.codes, kit.Split(word.(netlist.Slice), f.beat/lanes)...)
	}
	if crosses {
		out.valid = f.Flag("crossing", out.valid)
		f.wait(1)
	}
	return out, nil
}

// port returns, a tick after each step, an address for each RAM and a choice for each
// multiplexer. In place it follows two patterns in turn, and else fills two halves in turn.
func (f *folder) port(name string, position, step, blockEnd netlist.Expr, inPlace bool, patterns [2][]kit.Sequence) (addresses, choices []netlist.Expr) {
	odd, count := f.Data(name+"_odd_d1", f.toggle(name+"_odd", blockEnd)), len(patterns[0])
	all := patterns[0]
	if inPlace {
		all = slices.Concat(patterns[0], patterns[1])
	}
	values := f.sequences(name+"_order", position, step, all)
	for i, value := range values[:count] {
		switch isAddress := i < count/2; {
		case inPlace && !slices.Equal(all[i].Values, all[count+i].Values):
			value = f.Wire(fmt.Sprintf("%s_at%d", name, i), kit.Choose(odd, values[count+i], value))
		case !inPlace && isAddress:
			value = netlist.Join(value, odd)
		}
		addresses = append(addresses, value)
	}
	return addresses[:count/2], addresses[count/2:]
}

// sequences is kit's, with a literal for each constant, and equal ones made once. position
// counts the steps, or is nil.
func (f *folder) sequences(name string, position, step netlist.Expr, all []kit.Sequence) []netlist.Expr {
	var distinct []kit.Sequence
	find := func(s kit.Sequence) int {
		return slices.IndexFunc(distinct, func(d kit.Sequence) bool { return d.Below == s.Below && slices.Equal(d.Values, s.Values) })
	}
	for _, s := range all {
		if len(kit.Period(s.Values)) > 1 && find(s) < 0 {
			distinct = append(distinct, s)
		}
	}
	var made []netlist.Slice
	if slices.ContainsFunc(distinct, func(s kit.Sequence) bool { return s.OfPosition(position) == nil }) {
		made = f.Sequences(name, step, distinct...)
	}
	for i, s := range distinct[len(made):] {
		made = append(made, f.Data(fmt.Sprint(name, i), s.OfPosition(position)))
	}
	values := make([]netlist.Expr, len(all))
	for i, s := range all {
		if values[i] = netlist.Number(s.Values[0], indexBits(s.Below)); find(s) >= 0 {
			values[i] = made[find(s)]
		}
	}
	return values
}

// pick returns the word that a choice names. It must be a signal's whole value.
func pick(choice netlist.Expr, words []netlist.Expr) netlist.Expr {
	if fixed, ok := choice.(netlist.Const); ok {
		return words[fixed.Value.Int64()]
	}
	chosen := words[0]
	for i := 1; i < len(words); i++ {
		chosen = kit.Choose(kit.Equals(choice, i), words[i], chosen)
	}
	return chosen
}

// patternOf visits the places that from lists, or with nil each in turn.
func patternOf(from, rams []int, lanes int) (p pattern) {
	beats := len(rams) / lanes
	for range lanes {
		p.addresses = append(p.addresses, kit.Sequence{Values: make([]int, beats), Below: beats})
		p.laneOfRAM = append(p.laneOfRAM, kit.Sequence{Values: make([]int, beats), Below: lanes})
		p.ramOfLane = append(p.ramOfLane, kit.Sequence{Values: make([]int, beats), Below: lanes})
	}
	for i := range rams {
		place, beat, lane := i, i/lanes, i%lanes
		if from != nil {
			place = from[i]
		}
		ram := rams[place]
		p.addresses[ram].Values[beat], p.laneOfRAM[ram].Values[beat], p.ramOfLane[lane].Values[beat] = place/lanes, lane, ram
	}
	return p
}
