package linearphase

import (
	"context"
	"slices"
)

// episode is one unit of work: an annealing from a start or from a known bank,
// whose finds are then crossed with the known ones. The result depends only on
// the seed, the episode's number and known, which it does not change.
func (a *annealer) episode(ctx context.Context, number int, prefilter bool, known archive, moves int) []entry {
	a.mover.Seed(a.Seed, uint64(number)*0x9e3779b97f4a7c15)
	a.found.clear()
	starts := a.starts(prefilter)
	for i := range starts {
		f := a.measure(&starts[i], a.inner)
		a.offer(&starts[i], a.inner, &f)
	}
	var kept []*entry
	if start := &starts[len(starts)-1]; a.Area {
		kept = a.shrink(ctx, start, known, moves)
	} else {
		p := a.draw(start, known)
		p.moves = moves
		a.anneal(ctx, p)
		a.cross(ctx, known, p)
		kept = a.found.front(nil, a.maxAdders)
	}

	var finds []entry
	for _, e := range kept {
		if e.score > known[e.slot].score-nearlyEqual {
			finds = append(finds, entry{slot: e.slot, score: e.score})
			finds[len(finds)-1].set(&e.bank)
		}
	}
	return finds
}

// draw makes a plan. Its choices are spread widely, since the best of them
// differ from problem to problem.
func (a *annealer) draw(start *bank, known archive) plan {
	d := &a.mover.dice
	scale := 8 / float64(a.Channels) // one lane's share of the gain
	budget := a.maxAdders - a.half
	least, _ := a.least(start.prefilter)
	p := plan{start: start, stage: allStages, target: budget, leakPrice: d.between(0.02, 0.1) * scale}
	if a.Frontier && d.below(4) > 0 {
		p.target = least + d.below(budget-least+1)
	}
	p.target += d.below(5) - 2
	if max(a.Vanishing[0], a.Vanishing[1]) > 1 {
		p.leakPrice = d.between(0.02, 0.6) * scale
	}
	p.price, p.hot = d.between(0.002, 0.03)*scale, d.between(0.016, 0.08)*scale

	if parent := known.best(p.target + d.below(5) - 2); parent != nil && d.below(8) > 0 {
		p.start, p.hot = &parent.bank, d.between(0.003, 0.08)*scale
		if cheaper := known.best(p.target - a.half); cheaper != nil {
			slope := (known.best(p.target+a.half/2).score - cheaper.score) / (1.5 * float64(a.half))
			p.price = min(max(slope, 3e-4), 0.1) * d.between(0.3, 1.2)
		}
		if d.below(4) > 0 {
			p.stage = d.below(len(start.stages))
		} else {
			p.hot = d.between(0.5, 4) * p.price
		}
	} else if a.large() && d.below(4) > 0 {
		p.start = a.cosineStart(start)
		p.price = d.between(0.001, 0.02) * scale
		p.hot = d.between(0.5, 4) * p.price
	}
	if a.large() && p.stage != allStages && d.below(4) > 0 { // a melted stage seldom recovers
		p.hot = d.between(0.5, 6) * p.price
	}
	p.cold = min(0.15*p.price, p.hot)
	return p
}

// cross puts each stage that the annealing found into the known banks. The
// stages act nearly apart, so this finds how best to share the adders out.
func (a *annealer) cross(ctx context.Context, known archive, p plan) {
	const reach = 4 // adders from the target
	var finds []bank
	for _, e := range a.found.front(nil, a.maxAdders) {
		if e.slot >= p.target-2*reach {
			finds = append(finds, bank{})
			finds[len(finds)-1].set(&e.bank)
		}
	}
	child := bank{prefilter: p.start.prefilter, stages: make([][]op, len(p.start.stages))}
	for stage := range child.stages {
		var tried [][]op
		for _, find := range finds {
			ops := find.stages[stage]
			if ctx.Err() != nil || slices.ContainsFunc(tried, func(t []op) bool { return slices.Equal(t, ops) }) {
				continue
			}
			tried = append(tried, ops)
			for _, host := range known.front(nil, a.maxAdders) {
				copy(child.stages, host.stages)
				child.stages[stage] = ops
				if adders := child.adders(a.half); adders >= p.target-reach && adders <= min(p.target+reach, a.maxAdders) {
					f := a.measure(&child, a.trial)
					a.offer(&child, a.trial, &f)
				}
			}
		}
	}
}
