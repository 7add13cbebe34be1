package timetable

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/fbhdl/fbhdl/ir"
)

// A plan says when each code moves, and where it waits. Clocks are counted from the
// one in which a whole block starts its first frame.
type plan struct {
	*ir.Cascade
	frame, streams int
	entry, exit    *port
	units          []*unit
	tasks          []*task // by tier
	stores         []*store
	// inputDelay is the clocks from a beat's arrival to its writing.
	inputDelay int
	// hasSmallRAMs is set if the target makes them of its LUTs.
	hasSmallRAMs bool
}

// A port reads or writes a beat of some lanes in each row of its table. It makes one
// pass over the table in each frame, so a block's beats may lie in several passes.
type port struct {
	name                 string
	rows, lanes, spacing int
	// origin is the clock of a block's first row.
	origin, passes int
	// collects is set for the input, whose beats come when they like.
	collects bool
}

// An access is one code at a port.
type access struct {
	*port
	beat, lane int
}

func (a access) row() int  { return a.beat % a.rows }
func (a access) pass() int { return a.beat / a.rows }

// A transfer takes a code to the block that is age blocks later.
type transfer struct {
	write, read access
	age         int
	format      ir.Format
	tiers       [2]int
	address     int
}

// soonest is the earliest origin: a clock to pass the start on, and one to look up a row.
const soonest = 2

func (p *plan) clock(a access) int { return a.origin + a.pass()*p.frame + a.row()*a.spacing }

// written returns the latest clock of a write. A block starts after its last beat.
func (p *plan) written(w access) int {
	if w.collects {
		return p.inputDelay - 1 - (w.rows-1-w.beat)*w.spacing
	}
	return p.clock(w)
}

// rewritten returns the earliest clock of the same write for a later block. A block
// starts within a frame of its last beat.
func (p *plan) rewritten(w access, blocks int) int {
	switch {
	case blocks < 0, blocks == 0 && w.collects:
		return math.MinInt // there may be any pause between
	case w.collects:
		return p.inputDelay + (blocks-2)*p.frame + (w.beat+1)*w.spacing
	}
	return p.clock(w) + blocks*p.frame
}

// lateness is by how many clocks a read comes too soon.
func (p *plan) lateness(t transfer) int {
	return p.written(t.write) + 1 - t.age*p.frame - p.clock(t.read)
}

// transfers lists what a tier takes, or past the last tier what leaves.
func (p *plan) transfers(tier int) (all []transfer) {
	at := func(ends *port, tier, code int, side func(*unit) *port) access {
		if tier == ir.Entered || tier == len(p.tasks) {
			return access{ends, code / ends.lanes, code % ends.lanes}
		}
		beat, lane := p.tasks[tier].beat(code)
		return access{side(p.tasks[tier].unit), beat, lane}
	}
	wires := p.Outputs
	if tier < len(p.tasks) {
		wires = p.tasks[tier].From
	}
	for code, w := range wires {
		all = append(all, transfer{
			write: at(p.entry, w.Tier, w.Code, func(u *unit) *port { return u.out }),
			read:  at(p.exit, tier, code, func(u *unit) *port { return u.in }),
			age:   w.Age, format: p.Format(w), tiers: [2]int{w.Tier, tier},
		})
	}
	return all
}

func (p *plan) worstLateness(tier int) int {
	worst := math.MinInt
	for _, t := range p.transfers(tier) {
		worst = max(worst, p.lateness(t))
	}
	return worst
}

// mostExtraDelay is enough to cover the clocks between a block's last beat and its first read.
const mostExtraDelay = 3

// settle makes the timetable and the stores. Holding the input back a little may spare
// room for a third block of it.
func (p *plan) settle(leastDelay int) {
	const memoryBitsPerRegister = 16
	cost := func(delay int) int {
		p.inputDelay = delay
		p.schedule()
		p.allocate()
		bits := memoryBitsPerRegister * delay * p.entry.lanes * p.Entry[0].Outputs[0].Bits
		for _, s := range p.stores {
			if size := s.words(p.streams) * s.format.Bits; p.inRegisters(s) {
				bits += memoryBitsPerRegister * size
			} else {
				bits += size
			}
		}
		return bits
	}
	best, least := 0, math.MaxInt
	for delay := leastDelay + mostExtraDelay; delay >= leastDelay; delay-- {
		if bits := cost(delay); bits <= least {
			best, least = delay, bits
		}
	}
	if best != leastDelay {
		cost(best)
	}
}

// schedule starts each task as soon as its codes are there and its slots are free.
func (p *plan) schedule() {
	var taken []bool
	for tier, t := range p.tasks {
		u := t.unit
		if t.first = 0; t == u.tasks[0] {
			taken, u.in.origin = make([]bool, u.slots), 0
			u.in.origin = max(p.worstLateness(tier), soonest)
			u.out.origin = u.in.origin + 1 + u.result.Latency
		} else {
			late := max(p.worstLateness(tier), 0)
			t.first = sort.Search((late/p.frame+1)*u.slots, func(slot int) bool {
				t.first = slot
				return p.worstLateness(tier) <= 0
			})
		}
		rest := u.tasks[slices.Index(u.tasks, t)+1:]
		for !isFree(taken, t.first, t.period()) || !leavesRoom(take(slices.Clone(taken), t.first, t.period()), rest) {
			t.first++
		}
		take(taken, t.first, t.period())
	}
	p.exit.origin = 0
	p.exit.origin = max(p.worstLateness(len(p.tasks)), soonest)
	p.exit.passes = 1
	for _, u := range p.units {
		u.in.passes = 0
		for _, t := range u.tasks {
			u.in.passes = max(u.in.passes, (t.first+u.slots-t.period())/u.slots+1)
		}
		u.out.passes = u.in.passes
	}
}

func isFree(taken []bool, first, period int) bool {
	for slot := first % period; slot < len(taken); slot += period {
		if taken[slot] {
			return false
		}
	}
	return true
}

func take(taken []bool, first, period int) []bool {
	for slot := first % period; slot < len(taken); slot += period {
		taken[slot] = true
	}
	return taken
}

// leavesRoom reports whether some tasks still fit. Their periods divide each other, so
// with the shortest first, one free place is as good as another.
func leavesRoom(taken []bool, tasks []*task) bool {
	for _, t := range slices.SortedFunc(slices.Values(tasks), func(a, b *task) int { return a.period() - b.period() }) {
		first := 0
		for ; !isFree(taken, first, t.period()); first++ {
			if first == t.period() {
				return false
			}
		}
		take(taken, first, t.period())
	}
	return true
}

func (p *plan) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "; the timetable, in frames of %d clocks\n", p.frame)
	for _, u := range p.units {
		for _, t := range u.tasks {
			beat, _ := t.beat(0)
			fmt.Fprintf(&text, "clock %d: %s, %d firings on %s, in one of each %d slots\n", p.clock(access{u.in, beat, 0}), t.Source, t.Firings(), u.name, t.period())
		}
	}
	fmt.Fprintf(&text, "clock %d: the block leaves\n", p.exit.origin)
	for _, s := range p.stores {
		fmt.Fprintf(&text, "store %s: %d words of %v\n", s.name(), s.words(p.streams), s.format)
	}
	return text.String()
}
