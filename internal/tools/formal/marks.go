package formal

import (
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
)

// In analysis, a job's marks travel beside the pipelines, in a register for every M ticks.
// With all of those the states are too many. So one proof shows that they are a plain delay
// line, and the others leave it out. They lose nothing, since they let any job be empty.

const markNames = `(kept|ends_line|ends_highpass|holds1_0|has_rows|hands_on|opens|level_tag)_t(\d+)$`

var markRegister = regexp.MustCompile("^" + markNames)

// markingOf matches the registers of analysis that mark one level's beats and take them to the port.
func markingOf(level int) *regexp.Regexp {
	return regexp.MustCompile(fmt.Sprintf(`^(out_|l%d_(run|stripe)|l\d+_starts$|tick_t|%s|row_(shift_queue|fifo|room)|words_sent|coefficient_|tag$|(tag|last|first)_d\d)`, level+1, markNames))
}

// markLine proves the delay line, and returns what stands in for each bit after its first stage.
func (p *prover) markLine(ctx context.Context, s *subject, m *module) (map[place]net, error) {
	ticks, end := s.plan.Channels, 0
	marks := map[string]bool{}
	for name := range m.Netnames {
		if found := markRegister.FindStringSubmatch(name); found != nil {
			time, _ := strconv.Atoi(found[2]) // the pattern matches only digits
			marks[found[1]], end = true, max(end, time)
		}
	}
	b, skipped := newBench(s.core, m, fromAnyState, regexp.MustCompile(`^$`)), map[place]net{}
	moves := b.and(b.word(m.Netnames["runs"].Bits)[0], b.is(b.word(m.Netnames["tick_t0"].Bits), (end-1)%ticks))
	var wrong []bit
	for _, mark := range slices.Sorted(maps.Keys(marks)) {
		stage := func(time int) []net { return m.Netnames[fmt.Sprintf("%s_t%d", mark, max(time, 1))].Bits }
		for time := end; time > 1; time -= ticks {
			now, before := stage(time), stage(time-ticks)
			if len(now) == 0 || len(now) != len(before) {
				return nil, uncovered("the marks do not keep step with each other")
			}
			for i, n := range now {
				wrong = append(wrong, b.xor(b.after(m.drivers[n]), b.mux(moves, b.bit(before[i]), b.bit(n))))
				if time-ticks > 1 {
					skipped[m.drivers[n]] = before[i]
				}
			}
		}
	}
	result, err := p.solve(ctx, b.problem(b.rule("a job's marks change on their way", b.or(wrong...))), p.limit, "pdr")
	switch {
	case err != nil || result.proved:
		return skipped, err
	case result.broken != "":
		return nil, result.violation()
	}
	return nil, undecided("the delay of the marks", result.late)
}
