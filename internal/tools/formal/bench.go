package formal

import (
	"math/bits"
	"regexp"
	"strings"

	"github.com/fbhdl/fbhdl/rtl"
)

// bench runs a core from any power-up state, between a source and a sink that
// may do anything, and a reset that may come at any time.
type bench struct {
	*circuit
	core   *rtl.Core
	inputs map[string]word
	// started is low in the first clock only.
	started, reset bit
	// The handshake. Without backpressure both readies are high.
	inValid, inReady, outValid, outReady bit
	cells                                map[ramColumn]word
	// forgetful lets every read of a RAM give anything, but for one that queues marks. What holds
	// even so holds of the real core, at a cost that does not grow with the RAM.
	forgetful bool
	// followed, if set, likewise keeps only the word that was last written with this bit.
	followed func() bit
	// only, if set, likewise lets every other flip-flop hold anything.
	only map[place]bool
}

type ramColumn struct {
	ram    *cell
	column int
}

// A scenario is what a bench lets happen.
type scenario int

const (
	fromAnyState scenario = iota
	fromReset
	// These have one reset and a source that never pauses, and unhindered a sink
	// that never stalls. They are for finding faults, and prove nothing.
	steadySource
	unhindered
)

// newBench models the registers whose names match only, or with nil all of them.
func newBench(core *rtl.Core, m *module, runs scenario, only *regexp.Regexp) *bench {
	g, h := newGraph(), core.Hardware
	b := &bench{core: core, inputs: freeInputs(g, core.Netlist), inReady: high, outReady: high, cells: map[ramColumn]word{}}
	if only != nil {
		b.only = m.flipFlopsNamed(only)
	}
	b.started, b.reset, b.inValid = g.latch(func() bit { return high }), g.free(), g.free()
	switch runs {
	case fromReset:
		b.reset = g.or(b.reset, b.started.not())
	case unhindered:
		b.inputs["m_axis_tready"] = word{high}
		fallthrough
	case steadySource:
		b.reset, b.inValid = b.started.not(), high
	}
	if !h.Backpressure {
		b.keepPace(g, core.Pace)
	}
	b.inputs["s_axis_tvalid"], b.inputs[h.Reset.Port()] = word{b.inValid}, word{b.reset}
	if h.Reset.ActiveLow() {
		b.inputs[h.Reset.Port()] = word{b.reset.not()}
	}
	b.circuit = newCircuit(g, m, b, b.inputs)
	b.outValid = b.port("m_axis_tvalid")[0]
	if h.Backpressure {
		b.inReady, b.outReady = b.port("s_axis_tready")[0], b.inputs["m_axis_tready"][0]
	}
	return b
}

// keepPace holds a source without tready to what the core asks of it.
func (b *bench) keepPace(g *graph, p rtl.Pace) {
	rested := func(clocks int, since func() bit) bit {
		var rest word
		rest = b.register(g, bits.Len(uint(max(clocks, 1)-1)), func() word {
			return g.choose(since(), number(clocks-1, len(rest)), g.step(rest, low, g.or(rest...)))
		})
		return g.or(rest...).not()
	}
	due := rested(p.InClocks, func() bit { return b.inValid })
	if p.InRest() > 0 {
		var beat word
		beat = b.register(g, bits.Len(uint(p.InBeats)), func() word {
			return g.choose(g.and(b.inValid, g.is(beat, p.InBeats-1)), number(0, len(beat)), g.step(beat, b.inValid, low))
		})
		first := g.is(beat, 0)
		due = g.and(due, g.or(first.not(), rested(p.BlockClocks, func() bit { return g.and(b.inValid, first) })))
	}
	b.inValid = g.and(b.inValid, due)
}

// drive ties an input to the bench's own logic, before any rule has read it.
func (b *bench) drive(port string, value word) {
	b.inputs[port] = value
	b.connect(port, value)
}

// register returns a word of the bench's own, which reset clears.
func (b *bench) register(g *graph, width int, next func() word) word {
	var value word
	return wordOf(width, func(i int) bit {
		return g.latch(func() bit {
			if value == nil {
				value = next()
			}
			return g.and(b.reset.not(), value[i])
		})
	})
}

func (b *bench) flag(next func() bit) bit {
	return b.register(b.graph, 1, func() word { return word{next()} })[0]
}

// counter returns a register that can hold the given value.
func (b *bench) counter(most int, next func(now word) word) word {
	var now word
	now = b.register(b.graph, bits.Len(uint(most)), func() word { return next(now) })
	return now
}

func (b *bench) accepted() bit  { return b.and(b.inValid, b.inReady) }
func (b *bench) delivered() bit { return b.and(b.outValid, b.outReady) }
func (b *bench) stalled() bit   { return b.and(b.outValid, b.outReady.not()) }

// rule returns a rule that holds outside reset.
func (b *bench) rule(broken string, when ...bit) rule {
	return rule{broken, b.and(b.reset.not(), b.and(when...))}
}

func (b *bench) problem(rules ...rule) problem {
	return newProblem(b.graph, rules, b.circuit)
}

// unknownAtFirst returns a latch that powers up with any value.
func (b *bench) unknownAtFirst(next func() bit) bit {
	return b.mux(b.started, b.latch(next), b.free())
}

func (b *bench) held(c *circuit, flipFlop place) bit {
	if b.only != nil && !b.only[flipFlop] {
		return b.free()
	}
	return b.unknownAtFirst(func() bit { return c.after(flipFlop) })
}

func (b *bench) read(c *circuit, ram *cell, address word, column int) bit {
	if b.forgetful && !queueRegister.MatchString(strings.TrimPrefix(ram.Parameters["MEMID"], `\`)) {
		return b.free()
	} else if b.followed != nil {
		return b.readFollowed(c, ram, address, column)
	}
	key := ramColumn{ram, column}
	if b.cells[key] == nil {
		b.cells[key] = wordOf(ram.integer("SIZE"), func(i int) bit {
			return b.unknownAtFirst(func() bit {
				enable, at, data := c.written(ram, column)
				return b.mux(b.and(enable, b.is(at, i)), data, b.cells[key][i])
			})
		})
	}
	return b.pick(b.cells[key], address)
}

func (b *bench) readFollowed(c *circuit, ram *cell, address word, column int) bit {
	var place word
	var known, value bit
	enable, at, data := c.written(ram, column)
	chosen := func() bit { return b.and(enable, b.followed()) }
	place = b.register(b.graph, len(at), func() word { return b.choose(chosen(), at, place) })
	known = b.flag(func() bit { return b.or(chosen(), b.and(known, b.and(enable, b.differ(at, place).not()).not())) })
	value = b.flag(func() bit { return b.mux(chosen(), data, value) })
	return b.mux(b.and(known, b.differ(address, place).not()), value, b.free())
}

// sideband is one bit of tlast, tuser or tid at both ports.
type sideband struct {
	port    string
	index   int
	in, out bit
}

func (b *bench) sidebands() []sideband {
	var all []sideband
	for _, name := range []string{"tlast", "tuser", "tid"} {
		for i, out := range b.port("m_axis_" + name) {
			all = append(all, sideband{"m_axis_" + name, i, b.inputs["s_axis_"+name][i], out})
		}
	}
	return all
}
