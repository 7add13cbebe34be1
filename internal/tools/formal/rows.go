package formal

import (
	"maps"
	"regexp"
	"slices"
)

// Analysis queues rows of coefficients before its port, and each row that waits multiplies
// the states. So the proof of the marks leaves the queue out, and lets each row wait for any
// time where it is made. That gives the port the same rows, if the queue keeps their order
// and a wait changes nothing before it. Both have proofs of their own.

var (
	queueRegister = regexp.MustCompile(`^row_(shift_queue|fifo|room)`)
	jobRegister   = regexp.MustCompile(`^(l\d+_(run|stripe)|l\d+_starts$|tick_t|` + markNames + `\d)`)
)

// A rowQueue is the nets at the ports of that queue. The jobs move while free is set.
type rowQueue struct {
	hasRow, free, enters, offers, taken net
	in, out                             []net
	inRAM                               bool
	// marks has the bits of a row that some proof has read.
	marks map[int]bool
}

// findRowQueue returns nil if the core has none.
func findRowQueue(m *module) *rowQueue {
	for _, instance := range []string{"row_shift_queue.", "row_fifo."} {
		if port := func(name string) []net { return m.Netnames[instance+name].Bits }; port("in_data") != nil {
			return &rowQueue{
				m.Netnames["row_made"].Bits[0], m.Netnames["runs"].Bits[0], port("in_valid")[0], port("out_valid")[0], port("out_taken")[0],
				port("in_data"), port("out_data"), instance == "row_fifo.", map[int]bool{},
			}
		}
	}
	return nil
}

// bypass has the port take each row straight from the jobs, which wait for it.
func (q *rowQueue) bypass(b *bench) {
	hasRow, wills := b.bit(q.hasRow), b.free()
	offers := b.and(hasRow, wills)
	b.replace(q.offers, offers)
	for i, n := range q.out {
		b.standIns[n] = func() bit {
			q.marks[i] = true
			return b.mux(offers, b.bit(q.in[i]), b.free())
		}
	}
	b.replace(q.free, b.mux(hasRow, b.bit(q.taken), wills))
}

// replace gives a net a value, and its complement too, which Yosys may have read in its place.
func (b *bench) replace(n net, value bit) {
	b.known[n] = value
	if at := b.module.drivers[n]; at.cell != nil && at.cell.Type == "$not" {
		b.replace(at.cell.Connections["A"][at.index], value.not())
	}
}

// problems states what bypass assumes.
func (q *rowQueue) problems(s *subject, m *module) []problem {
	b := newBench(s.core, m, fromAnyState, regexp.MustCompile(`^$`))
	var moves []bit
	for _, name := range slices.Sorted(maps.Keys(m.Netnames)) {
		for _, n := range m.Netnames[name].Bits {
			if at := m.drivers[n]; jobRegister.MatchString(name) && at.cell != nil && at.cell.Connections["Q"] != nil {
				moves = append(moves, b.xor(b.after(at), b.bit(n)))
			}
		}
	}
	problems := []problem{b.problem(
		b.rule("a job moves while the output has no room", b.bit(q.free).not(), b.or(moves...)),
		b.rule("a row misses the output's queue", b.xor(b.bit(q.enters), b.and(b.bit(q.free), b.bit(q.hasRow)))),
	)}
	for _, mark := range slices.Sorted(maps.Keys(q.marks)) {
		b := newBench(s.core, m, fromReset, queueRegister)
		if q.in[mark] > netHigh { // so that every bit poses the same problem
			b.known[q.in[mark]] = b.free()
		}
		in, out := word{b.bit(q.in[mark])}, word{b.bit(q.out[mark])}
		problems = append(problems, b.problem(b.passesOn("the output's queue", s.core.Video.Rows, b.bit(q.enters), b.bit(q.offers), b.bit(q.taken), in, out)...))
	}
	return problems
}

// passesOn states that something holds at most some words, and gives them in their order. It follows any one.
func (b *bench) passesOn(what string, most int, enters, offers, taken bit, in, out word) []rule {
	inside := b.counter(most+1, func(now word) word { return b.step(now, enters, taken) })
	follow, ahead := b.followAny(inside, most, enters, taken)
	b.followed = func() bit { return follow }
	var value word
	value = b.register(b.graph, len(in), func() word { return b.choose(follow, in, value) })
	return []rule{
		b.rule(what+" loses a beat", b.is(inside, most+1)),
		b.rule(what+" repeats a beat", offers, b.is(inside, 0)),
		b.rule(what+" changes a beat's marks", offers, b.is(ahead, 1), b.differ(out, value)),
	}
}
