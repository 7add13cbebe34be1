package timetable

import (
	"fmt"
	"slices"
)

// check proves that every code arrives, whatever the gaps between beats.
//
// Blocks start a frame apart or more, so each clock below is the worst that gaps
// allow. A stall stops every clock alike. Frames go on while any block is inside, so a
// block that has started ends, with no further input.
func (p *plan) check() error {
	for _, u := range p.units {
		taken := make([]bool, u.slots)
		if u.in.rows*u.in.spacing > p.frame {
			return fmt.Errorf("%s needs more than a frame", u.name)
		}
		for _, t := range u.tasks {
			if t.period()*t.Firings() != u.slots || !isFree(taken, t.first, t.period()) {
				return fmt.Errorf("%s has no slots of its own on %s", t.Source, u.name)
			}
			take(taken, t.first, t.period())
		}
	}
	carried, codes := 0, len(p.Outputs)
	for _, t := range p.tasks {
		codes += len(t.From)
	}
	for _, s := range p.stores {
		if err := p.checkStore(s); err != nil {
			return fmt.Errorf("in the store %s, %w", s.name(), err)
		}
		carried += len(s.transfers)
	}
	if carried != codes {
		return fmt.Errorf("the stores carry %d of %d codes", carried, codes)
	}
	return nil
}

func (p *plan) checkStore(s *store) error {
	writes, reads, users := make([]bool, s.from.rows), make([]bool, s.to.rows), make([][]transfer, s.addresses)
	for _, t := range s.transfers {
		switch {
		case writes[t.write.row()] || reads[t.read.row()]:
			return fmt.Errorf("two codes share a port at clock %d or %d", p.written(t.write), p.clock(t.read))
		case p.lateness(t) > 0:
			return fmt.Errorf("the read at clock %d comes before its write", p.clock(t.read))
		}
		writes[t.write.row()], reads[t.read.row()], users[t.address] = true, true, append(users[t.address], t)
	}
	for _, all := range users {
		slices.SortFunc(all, func(a, b transfer) int { return a.write.beat - b.write.beat })
		for i, t := range all {
			// After its last use by one block, a word goes to the next that has the same copy.
			next, blocks := all[(i+1)%len(all)], (i+1)/len(all)<<s.copyBits
			if p.rewritten(next.write, blocks-t.age) <= p.clock(t.read) {
				return fmt.Errorf("word %d is written again before the read at clock %d", t.address, p.clock(t.read))
			}
		}
	}
	return nil
}
