package formal

import (
	"slices"

	"github.com/fbhdl/fbhdl/ir"
)

// A chain's sidebands pass its stages by in a queue, with a word for each block. They keep
// their order if each word enters with its block and leaves with it, and the queue can hold
// as many as the chain can blocks.

const orderNotKept = "order is not kept: "

// sidebandProblems returns none for a core without sidebands.
func (c *chain) sidebandProblems() ([]problem, error) {
	count := len(c.bench().sidebands())
	switch {
	case count == 0:
		return nil, nil
	case c.Sidebands == nil || len(c.queuePort("in_data")) != count:
		return nil, uncovered("the sidebands are not in a queue")
	case !c.holdsWholeBlocks():
		return nil, uncovered("a block may start to leave before its last beat has come")
	}
	problems := []problem{c.leavingProblem()}
	for i := range count {
		problems = append(problems, c.enteringProblem(i), c.queueProblem(i))
	}
	return problems, nil
}

func (c *chain) queuePort(name string) []net {
	return c.module.Netnames[c.Sidebands.Name+"_fifo."+name].Bits
}

// holdsWholeBlocks reports whether a block's first beat out waits for its last beat in.
func (c *chain) holdsWholeBlocks() bool {
	needed := 1
	for i, stage := range slices.Backward(c.Stages) {
		if stage.Regroups {
			needed = c.Links[i].Beats
		} else {
			needed = min(needed+stage.Hold, ir.Blocks(needed, stage.Span)*stage.Span)
		}
	}
	return needed == c.Links[0].Beats
}

// mostBlocks bounds those that have gone in whole and not come out whole.
func (c *chain) mostBlocks() (blocks int) {
	beats := c.head.most * c.head.gives
	for i := c.head.link; i < len(c.Stages); i++ {
		if stage := c.Stages[i]; stage.Regroups {
			blocks, beats = blocks+ir.Blocks(beats, c.Links[i].Beats)+c.mostRegrouped(i), 0
		} else {
			beats += stage.Hold + stage.Delay
		}
	}
	return blocks + ir.Blocks(beats+c.tail.most, c.Links[len(c.Stages)].Beats)
}

// enteringProblem states that a bit enters the queue after its block's last beat is
// accepted, and before that beat leaves the head.
func (c *chain) enteringProblem(i int) problem {
	b := c.bench()
	c.cut(b, c.Room)
	enters, in := b.bit(c.queuePort("in_valid")[0]), b.tally(b.accepted(), c.core.Pace.InBeats)
	entered, value := b.stages(enters, high, 1), b.stages(b.bit(c.queuePort("in_data")[i]), high, 1)
	rules := b.passesOn(orderNotKept+"the way into the sidebands' queue", 2, in.ends, entered, entered, word{b.sidebands()[i].in}, word{value})
	passed := c.blocksAt(b, c.head.link)
	early := b.is(b.between(tally{ends: enters}, passed, c.head.most), 0)
	return b.problem(append(rules, b.rule(orderNotKept+"a block overtakes its sidebands", passed.ends, early))...)
}

// queueProblem lets words come at any time, and go from two clocks later.
func (c *chain) queueProblem(i int) problem {
	b, most := c.bench(), c.mostBlocks()
	var enters, taken bit
	inside := b.counter(most+1, func(now word) word { return b.step(now, enters, taken) })
	enters = b.and(b.free(), b.is(inside, most).not())
	offers, in := b.exceeds(inside, word{b.stages(enters, high, 1)}), b.free()
	taken = b.and(b.free(), offers)
	b.known[c.queuePort("in_valid")[0]], b.known[c.queuePort("out_taken")[0]], b.known[c.queuePort("in_data")[i]] = enters, taken, in
	return b.problem(b.passesOn(orderNotKept+"the sidebands' queue", most, enters, offers, taken, word{in}, word{b.bit(c.queuePort("out_data")[i])})...)
}

// leavingProblem states that the port shows the queue's oldest word until its block has left.
func (c *chain) leavingProblem() problem {
	b := c.bench()
	b.outValid = b.free()
	b.connect("m_axis_tvalid", word{b.outValid})
	b.forgetful = true
	out := b.tally(b.delivered(), c.core.Pace.OutBeats)
	rules := []rule{b.rule(orderNotKept+"the sidebands' queue does not move with the blocks", b.xor(b.bit(c.queuePort("out_taken")[0]), out.ends))}
	for i, s := range b.sidebands() {
		want := b.bit(c.queuePort("out_data")[i])
		if s.port == "m_axis_tlast" {
			want = b.and(want, out.last)
		}
		rules = append(rules, b.rule(orderNotKept+s.port+" comes out with another block", b.xor(s.out, want)))
	}
	return b.problem(rules...)
}
