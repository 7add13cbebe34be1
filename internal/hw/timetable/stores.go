package timetable

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/ir"
)

// A store is a RAM that one port writes and one reads. A word's address is its
// transfer's, then its stream if the store is aged, then its copy: blocks use the
// copies in turn.
type store struct {
	from, to  *port
	transfers []transfer
	format    ir.Format
	addresses int
	copyBits  int
	// aged is set if some code waits for a later block, of its own stream.
	aged bool

	ram kit.RAM
}

func (s *store) name() string {
	unit := func(p *port) string { name, _, _ := strings.Cut(p.name, "_"); return name }
	return unit(s.from) + "_to_" + unit(s.to)
}

func (s *store) streamBits(streams int) int {
	if !s.aged || streams == 1 {
		return 0
	}
	return engine.IndexBits(streams)
}

func (s *store) words(streams int) int { return s.addresses << s.streamBits(streams) << s.copyBits }

// mostRegisters is the longest store that is flip-flops, where the only other choice is block RAM.
const mostRegisters = 12

func (p *plan) inRegisters(s *store) bool {
	return s.words(p.streams) == 1 || s.words(p.streams) <= mostRegisters && !p.hasSmallRAMs
}

func (s *store) add(t transfer) {
	s.transfers, s.format, s.aged = append(s.transfers, t), wider(s.format, t.format), s.aged || t.age > 0
}

// allocate gives every transfer a store and an address.
func (p *plan) allocate() {
	type route struct{ from, to access }
	var routes []route
	along := map[route][]transfer{}
	for tier := range len(p.tasks) + 1 {
		for _, t := range p.transfers(tier) {
			r := route{access{t.write.port, 0, t.write.lane}, access{t.read.port, 0, t.read.lane}}
			if along[r] == nil {
				routes = append(routes, r)
			}
			along[r] = append(along[r], t)
		}
	}
	// The codes from one lane to another never need a port of their RAM at once.
	// Several such routes share a store if theirs do not either.
	type use struct {
		*store
		reads bool
		row   int
	}
	busy := map[use]bool{}
	p.stores = nil
	for _, r := range routes {
		i := slices.IndexFunc(p.stores, func(s *store) bool {
			return s.from == r.from.port && s.to == r.to.port &&
				!slices.ContainsFunc(along[r], func(t transfer) bool { return busy[use{s, false, t.write.row()}] || busy[use{s, true, t.read.row()}] })
		})
		if i < 0 {
			i, p.stores = len(p.stores), append(p.stores, &store{from: r.from.port, to: r.to.port})
		}
		s := p.stores[i]
		for _, t := range along[r] {
			busy[use{s, false, t.write.row()}], busy[use{s, true, t.read.row()}] = true, true
			s.add(t)
		}
	}
	var stores []*store
	for _, s := range p.stores {
		stores = append(stores, p.divided(s)...)
	}
	p.stores = stores
}

// blockRAMBits is about the least that is worth a RAM of its own.
const blockRAMBits = 4096

// divided returns a store with its addresses. All its codes have as many copies as any
// needs, so its longest ring goes in a store of its own if that saves enough.
func (p *plan) divided(s *store) []*store {
	rings := ringsOf(s)
	p.address(s)
	longest := slices.MaxFunc(rings, func(a, b []transfer) int { return len(a) - len(b) })
	if len(rings) == 1 {
		return []*store{s}
	}
	parts := []*store{{from: s.from, to: s.to}, {from: s.from, to: s.to}}
	for _, t := range s.transfers {
		if t.tiers == longest[0].tiers {
			parts[0].add(t)
		} else {
			parts[1].add(t)
		}
	}
	spared := s.words(p.streams)
	for _, part := range parts {
		p.address(part)
		spared -= part.words(p.streams)
	}
	if spared*s.format.Bits < blockRAMBits {
		return []*store{s}
	}
	return parts
}

// ringsOf sorts a store's transfers into those from each tier to another, in the order of writing.
func ringsOf(s *store) (rings [][]transfer) {
	slices.SortFunc(s.transfers, func(a, b transfer) int {
		return cmp.Or(slices.Compare(a.tiers[:], b.tiers[:]), a.write.beat-b.write.beat)
	})
	start := 0
	for i, t := range s.transfers {
		if i+1 == len(s.transfers) || s.transfers[i+1].tiers != t.tiers {
			rings, start = append(rings, s.transfers[start:i+1]), i+1
		}
	}
	return rings
}

// address gives each ring as few words as will do.
func (p *plan) address(s *store) {
	for _, ring := range ringsOf(s) {
		count, words := len(ring), 1
		for words < count && (count%words != 0 || !p.lasts(ring, words)) {
			words++
		}
		for words == count && !p.lasts(ring, count<<s.copyBits) {
			s.copyBits++
		}
		for i := range ring {
			ring[i].address = s.addresses + i%words
		}
		s.addresses += words
	}
	if s.addresses == len(s.transfers) && s.from.collects {
		s.addressByRow(func(t transfer) int { return t.write.row() })
	} else if s.addresses == len(s.transfers) && s.to == p.exit {
		s.addressByRow(func(t transfer) int { return t.read.row() })
	}
}

// addressByRow takes the low bits of a port's row, which need no table, if that leaves few words idle.
func (s *store) addressByRow(row func(transfer) int) {
	size, words := 1<<engine.IndexBits(s.addresses), 0
	taken := make([]bool, size)
	for _, t := range s.transfers {
		if taken[row(t)%size] {
			return
		}
		taken[row(t)%size], words = true, max(words, row(t)%size+1)
	}
	if 8*s.addresses < 7*words {
		return
	}
	for i, t := range s.transfers {
		s.transfers[i].address = row(t) % size
	}
	s.addresses = words
}

// lasts reports whether each code of a ring is read before the one that is written so many later.
func (p *plan) lasts(ring []transfer, words int) bool {
	for i, t := range ring {
		if next := i + words; p.rewritten(ring[next%len(ring)].write, next/len(ring)-t.age) <= p.clock(t.read) {
			return false
		}
	}
	return true
}
