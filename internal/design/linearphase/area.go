package linearphase

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fbhdl/fbhdl/internal/banks/lattice"
)

// A search for area holds the gain at a floor, and minimises a cost in decibels: the
// price of the area, of the stopband energy and of the rounding noise.
const (
	areaPrice = 0.5 // of a factor of e, so 0.005 dB buys one per cent
	// shortfallPrice ranks a bank that misses the floor, for each decibel.
	shortfallPrice = 8
	// usualLoss is the floor's distance below the best bank within the adders, if
	// no gain is asked for.
	usualLoss = 0.01
	// sizingHeat is the temperature, in units of cost, above which the area is left out.
	sizingHeat = 0.01
)

func (m *model) cost(f *figures) float64 {
	return float64(areaPrice*f.area) + f.stopband[even] + f.stopband[odd] + float64(m.NoiseWeight*f.noise) + float64(opPrice*float64(f.ops))
}

// leastArea is Run for Problem.Area.
func leastArea(ctx context.Context, p Problem, progress func(float64, Found)) (Found, error) {
	var best Found
	first := 0.0 // the share of the work that sets the floor
	if p.Gain == 0 {
		first = 0.5
		plain := p
		plain.Area = false
		var err error
		if best, _, err = mostGain(ctx, plain, func(done float64, best Found) { progress(first*done, best) }); err != nil {
			return best, err
		}
		p.Gain = best.Gain - usualLoss
	}
	c := newCampaign(p)
	workers := c.newWorkers()
	rounds, moves := c.work()
	for round := 0; round == 0 || round < rounds && ctx.Err() == nil; round++ {
		if stint := (rounds + 5) / 6; round > 0 && round%stint == 0 {
			c.halveIslands()
		}
		c.round(ctx, workers, round, moves)
		for i := range c.finalists {
			if found, ok := c.confirm(&c.finalists[i].bank); ok {
				best = found
				break
			}
		}
		progress(first+float64((1-first)*float64(round+1))/float64(rounds), best)
	}
	if best.Adders > 0 || ctx.Err() != nil {
		return best, ctx.Err()
	}
	most := math.Inf(-1)
	for _, island := range c.islands {
		for _, e := range island.known.filled() {
			f := workers[0].measure(&e.bank, workers[0].inner)
			most = max(most, f.gain())
		}
	}
	if math.IsInf(most, 0) {
		return best, p.noBank()
	}
	return best, p.outOfReach(most)
}

// confirm builds a bank with plain shifts, and holds it to the budget.
func (m *model) confirm(b *bank) (found Found, ok bool) {
	e := newEvaluator(m)
	f := e.measure(b, m.newInner())
	found = Found{Lattice: m.lattice(b), Gain: f.gain(), Rounding: "shift"}
	cores, err := found.cores(m.pricesSynthesis())
	if err != nil || !vanishes(found.Lattice, m.Vanishing) {
		return found, false
	}
	for side, core := range cores {
		if core.Adders > m.Adders || m.Depth > 0 && core.Depth > m.Depth {
			return found, false
		}
		if side == 1 || !m.SynthesisOnly {
			found.Estimates[side] = e.outlines(b)[side].estimate()
		}
	}
	found.Adders, found.Depth = cores[0].Adders, cores[0].Depth
	return found, true
}

// areaEnergy is in decibels of gain. Adders are priced only while the bank is hot,
// and beyond the budget.
func (a *annealer) areaEnergy(f *figures) float64 {
	excess := 1.5*float64(f.excessDepth) + 2*float64(max(f.adders-a.Adders, 0))
	return max(a.Gain-f.gain(), 0) + float64(a.plan.thrift*a.cost(f)) + float64(a.temperature*float64(f.adders)) +
		float64(a.plan.selectivity*(f.stopband[even]+f.stopband[odd])) +
		float64(a.plan.leakPrice*(f.leak[even]+f.leak[odd])) + float64(a.adderPrice*excess)
}

// offerByDepth is offer for a search for area.
func (a *annealer) offerByDepth(b *bank, f *figures) {
	if f.adders > a.Adders || f.leak != [2]float64{} || a.Depth > 0 && f.depth > a.Depth || f.depth > a.maxAdders {
		return
	}
	const margin = 1e-9 // the filters as built give the same gain but for rounding
	if short := a.Gain + margin - f.gain(); short > 0 {
		a.found.keep(b, 2*f.depth, -a.cost(f)-float64(shortfallPrice*short))
	} else {
		a.found.keep(b, 2*f.depth+1, -a.cost(f))
	}
}

// shrink is an episode's annealing and crossing in a search for area. It returns
// what it found.
func (a *annealer) shrink(ctx context.Context, start *bank, known archive, moves int) []*entry {
	p := a.drawForArea(start, known)
	p.moves = moves
	a.anneal(ctx, p)
	// The annealing's best stages go into the best known banks.
	var finds []bank
	for _, e := range a.found.leaders() {
		finds = append(finds, bank{})
		finds[len(finds)-1].set(&e.bank)
	}
	for _, host := range known.leaders() {
		child := host.bank
		for _, find := range finds {
			for stage, ops := range find.stages {
				child.stages = slices.Clone(host.stages)
				child.stages[stage] = ops
				f := a.measure(&child, a.trial)
				a.offerByDepth(&child, &f)
			}
		}
	}
	return a.found.filled()
}

// drawForArea is draw for a search for area. A stage of registers is most of the cost,
// but it goes only when every lane is shallower, so each plan aims at some depth.
func (a *annealer) drawForArea(start *bank, known archive) plan {
	d := &a.mover.dice
	scale := 8 / float64(a.Channels)
	p := plan{start: start, stage: allStages, leakPrice: d.between(0.02, 0.1) * scale, thrift: d.between(0.03, 0.5)}
	if max(a.Vanishing[0], a.Vanishing[1]) > 1 {
		p.leakPrice = d.between(0.02, 0.6) * scale
	}
	p.price, p.hot = d.between(0.004, 0.03)*scale, d.between(0.016, 0.08)*scale
	p.cold = d.between(0.001, 0.004) * p.thrift
	p.selectivity = d.between(0.05, 1)
	depth := 0
	leaders := known.leaders()
	if len(leaders) > 0 {
		parent := leaders[min(d.below(len(leaders)), d.below(len(leaders)))]
		depth = max(parent.slot/2-d.below(3)/2, 1)
		if d.below(8) > 0 {
			p.start, p.hot, p.selectivity = &parent.bank, d.between(0.003, 0.08)*scale, p.selectivity*float64(d.below(2))
			if p.stage = d.below(len(start.stages)); d.below(4) == 0 || a.large() && d.below(4) > 0 {
				p.stage, p.hot = allStages, d.between(3, 20)*p.cold
			}
		}
	}
	fresh := p.start == start
	if fresh && a.large() && d.below(4) > 0 {
		p.start, p.hot = a.cosineStart(start), d.between(3, 20)*p.cold
	} else if fresh && a.cosine != nil && (start.prefilter || a.blocks == 1) && d.below(2) == 0 {
		p.start, p.hot = a.cosineStart(start), d.between(0.003, 0.03)*scale
	}
	if fresh || d.below(6) == 0 {
		paired := *p.start
		paired.overlap = [...]lattice.Pairing{"", lattice.Haar, lattice.Mixed}[d.below(3)]
		paired.fold = [...]lattice.Pairing{"", lattice.Haar}[d.below(2)]
		if a.blocks == 1 {
			paired.overlap = ""
		} else if !paired.prefilter { // a type 1 overlap would mix the halved sums with the differences
			paired.fold = ""
			if paired.overlap == lattice.Haar { // and this would lose bits at the edges of a picture
				paired.overlap = lattice.Mixed
			}
		}
		p.start = &paired
	}
	a.depthLimit = cmp.Or(depth, a.Depth)
	p.cold = min(p.cold, p.hot)
	return p
}

// filled returns the slots that hold a bank.
func (a archive) filled() (entries []*entry) {
	for i := range a {
		if !math.IsInf(a[i].score, -1) {
			entries = append(entries, &a[i])
		}
	}
	return entries
}

// leaders returns the few best banks, the best first.
func (a archive) leaders() []*entry {
	const count = 5
	entries := a.filled()
	slices.SortStableFunc(entries, func(x, y *entry) int { return cmp.Compare(y.score, x.score) })
	return entries[:min(len(entries), count)]
}
