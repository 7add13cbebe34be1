package raster

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// A cut is the bits of a code that are worth keeping. Those below are zeros, and those
// above are zeros or copies of the sign.
type cut struct {
	low, end int
	signed   bool
}

func cutOf(f ir.Format, shift int) cut { return cut{shift, f.Bits + shift, f.Signed} }

func (k cut) union(other cut) cut {
	signed := k.signed || other.signed
	return cut{min(k.low, other.low), max(k.end+number(signed && !k.signed), other.end+number(signed && !other.signed)), signed}
}

// cuts are those of the codes of one word.
type cuts []cut

func (ks cuts) bits() (bits int) {
	for _, k := range ks {
		bits += k.end - k.low
	}
	return bits
}

// pack keeps the bits of some codes that matter.
func (ks cuts) pack(c kit.Circuit, codes []netlist.Expr) netlist.Expr {
	var kept []netlist.Expr
	for i, k := range ks {
		code := c.Named("to_keep", codes[i])
		kept = append(kept, kit.Resize(code.Part(k.low, code.Bits), k.end-k.low, k.signed))
	}
	return joined(kept)
}

// unpack makes codes of some widths from what was kept.
func (ks cuts) unpack(kept netlist.Slice, widths []int) netlist.Expr {
	var codes []netlist.Expr
	for i, k := range ks {
		bits := k.end - k.low
		codes = append(codes, netlist.Join(kit.Resize(kept.Part(0, bits), widths[i]-k.low, k.signed), netlist.Number(0, k.low)))
		kept = kept.Part(bits, kept.Bits)
	}
	return joined(codes)
}

// A shelf is what one level keeps in a store. It may have no words.
type shelf struct {
	words int
	cuts  cuts
}

// A store is memory for every level, with one write port and one read port. Levels share
// a RAM where that wastes less than a RAM of their own would.
type store struct {
	c    kit.Circuit
	name string
	rams []sharedRAM
}

type sharedRAM struct {
	kit.RAM
	shelf
	levels, bases []int
	// aligned is set if no level's addresses have a bit in common with its base.
	aligned bool
}

func shelved(shelves []shelf, levels []int) sharedRAM {
	r := sharedRAM{levels: levels, aligned: true, shelf: shelf{cuts: slices.Clone(shelves[levels[0]].cuts)}}
	for _, level := range levels {
		own := shelves[level]
		r.aligned = r.aligned && r.words%(1<<engine.IndexBits(own.words)) == 0
		r.bases, r.words = append(r.bases, r.words), r.words+own.words
		for i, k := range own.cuts {
			r.cuts[i] = r.cuts[i].union(k)
		}
	}
	return r
}

// cost is in bits, and counts the logic that one more RAM needs.
func (s shelf) cost(target ir.Target) int {
	const logic, ice40Block = 512, 4096
	if target != ir.ICE40 {
		return s.words*s.cuts.bits() + logic
	}
	blocks := s.words * s.cuts.bits()
	for width := 2; width <= 16; width *= 2 {
		blocks = min(blocks, ir.Blocks(s.words, ice40Block/width)*ir.Blocks(s.cuts.bits(), width))
	}
	return blocks*ice40Block + logic
}

func (p *Plan) newStore(c kit.Circuit, name, comment string, shelves []shelf) *store {
	var levels []int
	for level, own := range shelves {
		if own.words > 0 {
			levels = append(levels, level)
		}
	}
	// best[n] is the cheapest way to keep the first n of them.
	best, costs := make([][]sharedRAM, len(levels)+1), make([]int, len(levels)+1)
	for end := 1; end <= len(levels); end++ {
		for start := range end {
			r := shelved(shelves, levels[start:end])
			if cost := costs[start] + r.cost(p.hardware.Target); start == 0 || cost < costs[end] {
				best[end], costs[end] = append(slices.Clone(best[start]), r), cost
			}
		}
	}
	s := &store{c, name, best[len(levels)]}
	for i := range s.rams {
		r := &s.rams[i]
		whose := fmt.Sprintf("level %d", r.levels[0])
		if len(r.levels) > 1 {
			whose = fmt.Sprintf("levels %d to %d", r.levels[0], r.levels[len(r.levels)-1])
		}
		// A few words would leave most of a block of RAM empty.
		const fewWords = 8
		name, comment, bits := fmt.Sprintf("l%d_%s", r.levels[0], name), comment+", for "+whose, r.cuts.bits()
		if r.words <= fewWords {
			r.RAM = c.Registers(name, comment, slices.Repeat([]int{bits}, r.words), bits, false)
		} else {
			r.RAM = c.RAM(name, comment, r.words, bits)
		}
	}
	return s
}

func (r sharedRAM) anyOf(levels []netlist.Expr) netlist.Expr {
	var bits []netlist.Expr
	for _, level := range r.levels {
		bits = append(bits, levels[level])
	}
	return kit.Or(bits...)
}

func (s *store) place(r sharedRAM, levels []netlist.Expr, address netlist.Expr) netlist.Expr {
	address = kit.Resize(s.c.Named(s.name+"_at", address), r.AddressBits, false)
	var bases []netlist.Expr
	for i, level := range r.levels {
		bases = append(bases, gated(levels[level], netlist.Number(r.bases[i], r.AddressBits)))
	}
	switch base := netlist.AnyOf(bases...); {
	case base == nil:
		return address
	case r.aligned:
		return netlist.AnyOf(base, address)
	default:
		return netlist.Binary{Op: netlist.Add, A: s.c.Wire(s.name+"_base", base), B: address}
	}
}

// write stores some codes for the level whose bit is set, if any, when told to.
func (s *store) write(levels []netlist.Expr, address netlist.Expr, codes []netlist.Expr, when ...netlist.Expr) {
	for _, r := range s.rams {
		r.Write(s.place(r, levels, address), r.cuts.pack(s.c, codes), append(when, r.anyOf(levels))...)
	}
}

// read returns, a tick later, the codes of a level at some widths. later has the levels'
// bits of that tick. There is an option for each RAM.
func (s *store) read(levels, later []netlist.Expr, address netlist.Expr, widths []int, when ...netlist.Expr) (options []option) {
	for _, r := range s.rams {
		kept := r.Read(s.place(r, levels, address), append(when, r.anyOf(levels))...)
		options = append(options, option{r.anyOf(later), r.cuts.unpack(kept, widths)})
	}
	return options
}

// An option is a value, and the bit that picks it.
type option struct{ bit, value netlist.Expr }

// oneOf returns the first option that is picked, or else the last, or with none zeros.
func oneOf(c kit.Circuit, name string, bits int, options []option) netlist.Slice {
	if len(options) == 0 {
		return c.Wire(name, netlist.Number(0, bits))
	}
	value := options[len(options)-1].value
	for _, o := range slices.Backward(options[:len(options)-1]) {
		value = kit.Choose(o.bit, o.value, value)
	}
	return c.Named(name, value)
}
