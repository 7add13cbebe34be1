package sequencer

import (
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// A limiter is a limit on the way to a memory, and the bit that applies it.
type limiter struct {
	limit
	when netlist.Expr
}

func (l limit) String() string {
	switch {
	case l == limit{}:
		return "none"
	case l.wraps:
		return "wrap to " + l.format.String()
	}
	return "saturate to " + l.format.String()
}

// limitsOf returns the limits of the results that go to a home, and whether
// there is only one, which does no harm to the results that do not need it.
func (p *program) limitsOf(h home) (limits []limit, always bool) {
	for _, r := range p.runs {
		if r.to.home == h && r.limit != (limit{}) && !slices.Contains(limits, r.limit) {
			limits = append(limits, r.limit)
		}
	}
	return limits, len(limits) == 1 && !slices.ContainsFunc(p.runs, func(r *run) bool {
		return r.to.home == h && r.limit != limits[0] && !r.span.Within(limits[0].format)
	})
}

// chooseLimits fills in the field for the writes that have a choice.
func (p *program) chooseLimits(f *field) {
	for _, h := range []home{inWords, inOutput} {
		if limits, always := p.limitsOf(h); always || len(limits) == 0 {
			continue
		}
		for row, a := range p.accesses {
			if a.writer != nil && a.home == h {
				f.choose(row, a.writer.limit.String())
			}
		}
	}
}

func (u *unit) limiters(f *field) map[home][]limiter {
	limiters := map[home][]limiter{}
	for _, h := range []home{inWords, inOutput} {
		limits, always := u.limitsOf(h)
		for _, l := range limits {
			when := kit.Yes
			if !always {
				when = kit.Noted(u.Data("limiting", f.is(l.String())), l.String())
			}
			limiters[h] = append(limiters[h], limiter{l, when})
		}
	}
	return limiters
}

// limited returns the accumulator as a memory of the given width takes it.
func (u *unit) limited(name string, at addressing, h home, bits int) netlist.Expr {
	acc := u.accumulator.All()
	value := kit.Resize(acc, bits, true)
	if len(at.limits[h]) == 0 {
		return value
	}
	for _, l := range at.limits[h] {
		f := l.format
		if !l.wraps {
			bound := u.Wire(name+"_bound", kit.Choose(acc.Bit(acc.Bits-1), netlist.BigNumber(f.Min(), bits), netlist.BigNumber(f.Max(), bits)))
			value = kit.Choose(u.Wire(name+"_clips", kit.And(l.when, kit.Beyond(acc, f))), bound, value)
			continue
		}
		wrapped := kit.Resize(acc.Part(0, min(f.Bits, acc.Bits)), bits, f.Signed)
		if f.Bits > acc.Bits && !f.Signed {
			wrapped = netlist.Widen(kit.Resize(acc, min(f.Bits, bits), true), bits, false)
		}
		value = kit.Choose(l.when, wrapped, value)
	}
	return u.Wire(name, value)
}
