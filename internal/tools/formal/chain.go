package formal

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/rtl"
)

// A chain has too many states to search at once, so it is cut at its links:
//
//   - the head, from the input port, passes every beat on, and ticks while the output has room;
//   - each later stage has exactly the timing of its engine.Passage, whatever comes in. So it
//     gives as many beats as it takes, and a span's last a fixed number of ticks late;
//   - a stage that regroups gives a block for each that it takes;
//   - the tail takes whatever the last stage may give to the output port, and has room
//     unless it offers a beat.
type chain struct {
	*engine.Chain
	core       *rtl.Core
	module     *module
	head, tail end
}

// An end lies between a port and a link. For each group of beats that it takes it gives
// another. It holds so many groups at most, and rests for so many clocks at most.
type end struct{ link, takes, gives, most, clocks int }

func newChain(core *rtl.Core, m *module) *chain {
	c, pace, last := &chain{Chain: core.Chain, core: core, module: m}, core.Pace, len(core.Chain.Stages)
	c.head, c.tail = end{takes: pace.InBeats / c.Links[0].Beats, gives: 1, most: 1}, end{link: last, takes: 1, gives: pace.OutBeats / c.Links[last].Beats}
	// Analysis can regroup only at the pace of its input, so that stage stays with the port.
	if i := slices.IndexFunc(c.Stages, func(p engine.Passage) bool { return p.Regroups }); i >= 0 && core.Side == ir.Analysis {
		c.head = end{link: i + 1, takes: pace.InBeats, gives: c.Links[i+1].Beats, most: 3}
	}
	before, after, slack := c.Links[c.head.link].Latency, core.Latency-c.Links[last].Latency, 3*c.Period+last+2
	c.head.most, c.head.clocks = c.head.most+before/(c.head.gives*c.Period), before+slack+pace.InRest()
	c.tail.most, c.tail.clocks = after/c.Period+core.Queued/c.tail.gives+c.tail.gives+1, after+slack
	return c
}

const lostOrStuck = "a beat is lost or stuck: "

func (p *prover) chainFlow(ctx context.Context, core *rtl.Core, m *module) error {
	c := newChain(core, m)
	problems := []problem{c.headProblem(), c.tailProblem()}
	for i := c.head.link; i < len(c.Stages); i++ {
		if c.Stages[i].Regroups {
			problems = append(problems, c.regroupProblem(i))
		} else {
			problems = append(problems, c.stageProblem(i))
		}
	}
	order, err := c.sidebandProblems()
	if err != nil {
		return err
	}
	for _, q := range append(problems, order...) {
		// A bounded proof of one part would say nothing of the whole.
		if _, err := p.always(ctx, q, math.MaxInt, p.provers()); err != nil {
			return err
		}
	}
	return nil
}

func (c *chain) bench() *bench { return newBench(c.core, c.module, fromReset, nil) }

// net finds one of the generator's bits in the printed core.
func (c *chain) net(b *bench, e netlist.Expr) net {
	if s, ok := e.(netlist.Slice); ok && s.Low < len(c.module.Netnames[s.Signal.Name].Bits) {
		return c.module.Netnames[s.Signal.Name].Bits[s.Low]
	}
	b.unmodelled("the core lacks a wire that %s", "links its stages")
	return netUnknown
}

// bit reads an enable that is missing as set.
func (c *chain) bit(b *bench, e netlist.Expr) bit {
	if e == nil {
		return high
	}
	return b.bit(c.net(b, e))
}

// cut lets a bit take any value.
func (c *chain) cut(b *bench, e netlist.Expr) bit {
	if e != nil {
		b.standIns[c.net(b, e)] = b.free
	}
	return c.bit(b, e)
}

func (c *chain) passes(b *bench, link int) bit {
	return b.and(c.bit(b, c.Links[link].Tick), c.bit(b, c.Links[link].Valid))
}

func (c *chain) blocksAt(b *bench, link int) tally {
	return b.tally(c.passes(b, link), c.Links[link].Beats)
}

func (c *chain) headProblem() problem {
	b, h := c.bench(), c.head
	room, tick := c.cut(b, c.Room), c.bit(b, c.Links[h.link].Tick)
	out := b.tally(c.passes(b, h.link), h.gives)
	inside := b.between(b.tally(b.accepted(), h.takes), out, h.most)
	var begun bit
	begun = b.flag(func() bit { return b.or(begun, out.passes) })
	never := func(broken string, waiting ...bit) rule {
		return b.rule(lostOrStuck+broken, b.outlasts(b.and(room, b.and(waiting...)), high, h.clocks))
	}
	rules := append(b.wholeBlockRules(out.passes, inside, h.most),
		never("it does not reach the stages", b.or(inside...), out.passes.not()),
		never("s_axis_tready stays low", b.inReady.not()),
		never("the stages stand still", begun, tick.not()))
	if c.spacesBlocks() {
		blocks := c.blocksAt(b, h.link)
		rules = append(rules, b.rule(lostOrStuck+"blocks come faster than they can leave", blocks.ends, c.tooSoon(b, tick, &blocks)))
	}
	return b.problem(rules...)
}

// spacesBlocks is true if a block takes longer to leave than to come.
func (c *chain) spacesBlocks() bool { return c.core.Side == ir.Synthesis && c.core.Pace.InRest() > 0 }

// tooSoon returns the bit that says that no block may end now. Blocks start some ticks
// apart, so their ends keep that pace, but for one that follows a slow block.
func (c *chain) tooSoon(b *bench, tick bit, blocks *tally) bit {
	apart := c.core.Pace.BlockClocks / c.Period
	debt := b.counter(2*apart, func(now word) word {
		return b.choose(blocks.ends, b.add(now, number(apart-1, len(now)), low), b.step(now, low, b.and(tick, b.or(now...))))
	})
	return b.exceeds(debt, number(apart-c.Links[0].Beats, len(debt)))
}

func (c *chain) stageProblem(i int) problem {
	b, stage := c.bench(), c.Stages[i]
	tick, emits := c.cut(b, c.Links[i].Tick), c.cut(b, c.Links[i].Valid)
	if stage.Hold > 0 {
		taken := b.tally(b.and(tick, emits), stage.Span)
		left := b.counter(stage.Hold, func(now word) word {
			return b.choose(taken.ends, number(stage.Hold, len(now)), b.step(now, low, b.and(tick, b.or(now...))))
		})
		emits = b.or(b.and(emits, b.exceeds(number(stage.Hold, 32), taken.place).not()), b.or(left...))
	}
	wrong := b.xor(c.bit(b, c.Links[i+1].Valid), b.stages(emits, tick, stage.Delay))
	return b.problem(b.rule(fmt.Sprintf("a beat is lost or repeated in stage %d", i), wrong), c.tickRule(b, i))
}

// tickRule states that the next stage moves with this one or a clock later, and so takes each beat once.
func (c *chain) tickRule(b *bench, i int) rule {
	want := c.bit(b, c.Links[i].Tick)
	if c.Links[i+1].Tick != c.Links[i].Tick {
		want = b.stages(want, high, 1)
	}
	return b.rule(fmt.Sprintf("%sstage %d is out of step with stage %d", lostOrStuck, i+1, i), b.xor(c.bit(b, c.Links[i+1].Tick), want))
}

func (c *chain) mostRegrouped(i int) int { return c.Stages[i].Delay/c.Links[i].Beats + 2 }

// regroupProblem assumes what the head proves of the blocks' ends, which every stage before keeps as far apart.
func (c *chain) regroupProblem(i int) problem {
	b, link := c.bench(), c.Links[i]
	tick, tooSoon := c.cut(b, link.Tick), low
	var in tally
	if c.spacesBlocks() {
		tooSoon = c.tooSoon(b, tick, &in)
	}
	in = b.gatedTally(link.Beats, func(last bit) bit {
		b.standIns[c.net(b, link.Valid)] = func() bit { return b.and(b.free(), b.and(last, tooSoon).not()) }
		return c.passes(b, i)
	})
	out, most := c.blocksAt(b, i+1), c.mostRegrouped(i)
	inside := b.between(in, out, most)
	stuck := b.outlasts(b.and(b.or(inside...), out.passes.not()), tick, c.Stages[i].Delay+c.core.Hardware.Rate.Clocks)
	return b.problem(append(b.wholeBlockRules(out.passes, inside, most), b.rule(fmt.Sprintf("%sin stage %d", lostOrStuck, i), stuck), c.tickRule(b, i))...)
}

func (c *chain) tailProblem() problem {
	b, t := c.bench(), c.tail
	c.cut(b, c.Links[t.link].Valid)
	inside := b.between(b.tally(c.passes(b, t.link), t.takes), b.tally(b.delivered(), t.gives), t.most)
	owed := b.or(b.or(inside...), c.bit(b, c.Room).not())
	return b.problem(append(b.wholeBlockRules(b.outValid, inside, t.most), b.neverStuck(owed, t.clocks))...)
}
