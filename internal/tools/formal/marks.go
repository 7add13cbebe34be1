package formal

import (
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"

	"github.com/fbhdl/fbhdl/ir"
)

// In analysis, a job's marks travel beside the pipelines, in a register for every M ticks,
// and then wait in a queue. With all of those the states are too many. So each link has a
// proof of its own:
//
//   - each level's jobs start with the marks of its blocks, in raster order;
//   - the marks pass a plain delay line, and the queue keeps their order;
//   - the port gives the beats that any job's marks call for.

const markNames = `(kept|ends_line|ends_highpass|holds1_0|has_rows|hands_on|opens|level_tag)_t`

var (
	markRegister = regexp.MustCompile("^" + markNames + `(\d+)$`)
	sending      = regexp.MustCompile(`^(out_|tick_t|ticks$|clock_|` + markNames + `([2-9]|\d\d+)$|words_sent|coefficient_|tag$|(tag|last|first)_d\d)`)
)

// markProblems proves the delay line, and returns the other links: those that take a frame
// to search, and those that take a few jobs.
func (p *prover) markProblems(ctx context.Context, s *subject, m *module) (long, short []problem, err error) {
	skipped, end, err := p.markLine(ctx, s, m)
	if err != nil {
		return nil, nil, err
	}
	b, queue := newBench(s.core, m, fromReset, sending), findRowQueue(m)
	for n, before := range skipped {
		b.standIns[n] = func() bit { return b.bit(before) }
	}
	offers := m.Netnames["row_made"].Bits[0]
	if queue != nil {
		queue.bypass(b)
		offers = queue.offers
	}
	short = append(short, b.problem(b.sendingRules(s, end, b.bit(offers))...))
	for level := range s.plan.Levels {
		b := newBench(s.core, m, fromReset, regexp.MustCompile(fmt.Sprintf(`^(l%d_(run|stripe)|l\d+_starts$|tick_t0$|%s1$)`, level, markNames)))
		long = append(long, b.problem(b.startingRules(s.plan, level)...))
	}
	switch {
	case queue == nil:
	case s.core.Video.Rows > mostRows:
		return nil, nil, tooManyStates
	case queue.inRAM: // whose counters suit a search of every state
		long = append(long, queue.problems(s, m)...)
	default:
		short = append(short, queue.problems(s, m)...)
	}
	return long, short, nil
}

// named returns a signal of the core, or nil.
func (b *bench) named(name string) word { return b.word(b.module.Netnames[name].Bits) }

// jobsMove is set in the clock that gives the marks at some time to the next job.
func (b *bench) jobsMove(plan *ir.Picture, time int) bit {
	// Only a core with several clocks to a tick has ticks.
	return b.and(append(b.named("ticks"), b.named("runs")...)[0], b.is(b.named("tick_t0"), (time-1)%plan.Channels))
}

// jobAt returns the marks at some time. The core leaves out those that never change.
func (b *bench) jobAt(plan *ir.Picture, time int) (k block, kept bit) {
	mark := func(name string, always bit) bit { return append(b.named(fmt.Sprint(name, "_t", time)), always)[0] }
	first, anyOdd := plan.Levels[0], slices.ContainsFunc(plan.Levels, func(l ir.Size) bool { return l.Width%plan.Channels != 0 })
	k = block{
		opens: mark("opens", high), endsLine: mark("ends_line", high), handsOn: mark("hands_on", low),
		hasHighpass: mark("holds1_0", truth(first.Width > 1)), hasRows: mark("has_rows", truth(first.Height > 1)),
		firstID: append(b.named(fmt.Sprint("level_tag_t", time)), number(0, plan.TagBits())...)[:plan.TagBits()],
	}
	k.endsHighpass = mark("ends_highpass", b.or(k.endsLine, truth(anyOdd)))
	return k, mark("kept", low)
}

// namesALevel is set if a tid is some level's first.
func (b *bench) namesALevel(plan *ir.Picture, id word) (some bit) {
	some = low
	for level := range plan.Levels {
		some = b.or(some, b.is(id, level*plan.Channels*plan.Channels))
	}
	return some
}

func (b *bench) startingRules(plan *ir.Picture, level int) []rule {
	job, kept := b.jobAt(plan, 1)
	m, size := plan.Channels, plan.Levels[level]
	across, down, mine := ir.Blocks(size.Width, m), ir.Blocks(size.Height, m), b.and(kept, b.is(job.firstID, level*m*m))
	var p position
	passes := func() bit { return b.and(mine, b.jobsMove(plan, 1)) }
	p = b.position(across, down, passes, func() bit { return b.and(passes(), b.at(p, across-1, down-1)) })
	marks := func(k block) word {
		return word{k.opens, k.endsLine, b.and(k.hasHighpass, k.endsHighpass), k.hasHighpass, k.hasRows, k.handsOn}
	}
	return []rule{
		b.rule("a job is of no level", kept, b.namesALevel(plan, job.firstID).not()),
		b.rule("a job lacks the marks of its block", mine, b.differ(marks(job), marks(b.blockAt(plan, level, p)))),
	}
}

// mostAtPort bounds the beats between the queue and the port.
const mostAtPort = 14

// sendingRules follow any one beat from its job, at the end of the delay line, to the port.
func (b *bench) sendingRules(s *subject, end int, offers bit) []rule {
	job, kept := b.jobAt(s.plan, end)
	sends, moves := b.and(append(b.named("advance"), high)[0], offers), b.jobsMove(s.plan, end)
	beat := b.blockScan(s.plan.Channels, job, func() bit { return sends })
	var sent, assumed bit
	owes := b.and(kept, b.and(job.handsOn, job.hasHighpass.not(), job.hasRows.not()).not(), b.flag(func() bit { return b.and(sent, moves.not()) }).not())
	sent = b.or(owes.not(), b.and(sends, beat.ends))
	// startingRules show that every job is some level's.
	assumed = b.and(b.or(kept.not(), b.namesALevel(s.plan, job.firstID)), b.flag(func() bit { return assumed.not() }).not())

	want := append(word{beat.first, beat.last}, beat.id...)
	rules := b.passesOn("the port", mostAtPort, sends, b.outValid, b.delivered(), want, slices.Concat(b.port("m_axis_tuser"), b.port("m_axis_tlast"), b.port("m_axis_tid")))
	rules = append(rules, b.rule("a job gives too many beats", sends, owes.not()), b.rule("a job gives too few beats", moves, sent.not()))
	for i := range rules {
		rules[i].bad = b.and(rules[i].bad, assumed)
	}
	return rules
}

// markLine proves the delay line, and returns what stands in for each bit after its first
// stage, and the time of its last.
func (p *prover) markLine(ctx context.Context, s *subject, m *module) (_ map[net]net, end int, _ error) {
	ticks := s.plan.Channels
	marks := map[string]bool{}
	for name := range m.Netnames {
		if found := markRegister.FindStringSubmatch(name); found != nil {
			time, _ := strconv.Atoi(found[2]) // the pattern matches only digits
			marks[found[1]], end = true, max(end, time)
		}
	}
	b, skipped := newBench(s.core, m, fromAnyState, regexp.MustCompile(`^$`)), map[net]net{}
	moves := b.jobsMove(s.plan, end)
	var wrong []bit
	for _, mark := range slices.Sorted(maps.Keys(marks)) {
		stage := func(time int) []net { return m.Netnames[fmt.Sprintf("%s_t%d", mark, max(time, 1))].Bits }
		for time := end; time > 1; time -= ticks {
			now, before := stage(time), stage(time-ticks)
			if len(now) == 0 || len(now) != len(before) {
				return nil, 0, uncovered("the marks do not keep step with each other")
			}
			for i, n := range now {
				wrong = append(wrong, b.xor(b.after(m.drivers[n]), b.mux(moves, b.bit(before[i]), b.bit(n))))
				if time-ticks > 1 {
					skipped[n] = before[i]
				}
			}
		}
	}
	result, err := p.solve(ctx, b.problem(b.rule("a job's marks change on their way", b.or(wrong...))), p.limit, "pdr")
	switch {
	case err != nil || result.proved:
		return skipped, end, err
	case result.broken != "":
		return nil, 0, result.violation()
	}
	return nil, 0, undecided("the delay of the marks", result.late)
}
