package linearphase

import (
	"context"
	"math"
)

// slack is the Metropolis allowance at unit temperature: -ln of an even draw.
var slack = func() (table [1024]float64) {
	for i := range table {
		table[i] = -math.Log((float64(i) + 0.5) / float64(len(table)))
	}
	return table
}()

const (
	allStages = -1
	levels    = 32 // of temperature in an annealing
)

// A plan is one annealing. Temperatures and prices are in decibels.
type plan struct {
	start     *bank
	stage     int // the only one to change until the bank is nearly cold, or allStages
	moves     int
	hot, cold float64
	price     float64 // of an adder
	target    int     // adders beyond these cost more
	leakPrice float64
	// In a search for area, what the cost weighs against missing gain, and what the
	// stopband does besides: a selective bank is hard to reach from one that is not.
	thrift, selectivity float64
}

// An annealer walks from bank to bank, and keeps the best that it passes.
type annealer struct {
	*evaluator
	mover        mover
	bank         bank
	spare        []op
	inner, trial *[2]inner
	now          figures
	found        archive

	plan                    plan
	temperature, adderPrice float64
	energy                  float64
	// sizing is set once a search for area is cold enough for the area to matter, which
	// takes most of a move's time.
	sizing bool
}

func newAnnealer(m *model) *annealer {
	return &annealer{
		evaluator: newEvaluator(m), mover: mover{lanes: m.half, maxOps: m.maxOps, dyadicInverse: m.pricesSynthesis()},
		bank: m.roomyBank(), spare: m.roomyStage(), inner: m.newInner(), trial: m.newInner(), found: m.newArchive(),
	}
}

// anneal carries a plan out, unless ctx ends first.
func (a *annealer) anneal(ctx context.Context, p plan) {
	const jointLevels, movesPerCheck = 4, 1024
	a.plan, a.sizing = p, false
	a.bank.set(p.start)
	a.now = a.measure(&a.bank, a.inner)
	a.offer(&a.bank, a.inner, &a.now)
	cooling := p.cold / p.hot
	for n := levels; n > 1; n /= 2 {
		cooling = math.Sqrt(cooling)
	}
	a.temperature = p.hot
	for level := range levels {
		a.temperature *= cooling
		// A hot ladder would fill with idle steps if they were cheap.
		a.adderPrice = max(p.price, a.temperature)
		if a.Area && !a.sizing && (a.temperature < sizingHeat*p.thrift || level >= levels-jointLevels) {
			a.now, a.sizing = a.measure(&a.bank, a.inner), true
		}
		a.energy = a.energyOf(&a.now)
		for i := range p.moves / levels {
			if i%movesPerCheck == 0 && ctx.Err() != nil {
				return
			}
			if p.stage == allStages || level >= levels-jointLevels {
				a.step(a.anyStage())
			} else {
				a.step(p.stage)
			}
		}
	}
}

// anyStage favours the last stages, whose moves are quicker to judge.
func (a *annealer) anyStage() int {
	stage := a.mover.below(len(a.bank.stages))
	if _, last := a.bank.lastParity(stage); !last {
		return a.mover.below(len(a.bank.stages))
	}
	return stage
}

func (a *annealer) adderCost(adders int) float64 {
	return float64(a.adderPrice * float64(adders+2*max(adders-a.plan.target, 0)))
}

func (a *annealer) energyOf(f *figures) float64 {
	if a.Area {
		return a.areaEnergy(f)
	}
	return a.adderCost(f.adders) - f.score() +
		float64(a.plan.leakPrice*(f.leak[even]+f.leak[odd])) + float64(1.5*a.adderPrice*float64(f.excessDepth))
}

// step tries one move on a stage.
func (a *annealer) step(stage int) {
	b, f := &a.bank, a.now
	parity, last := b.lastParity(stage)
	old := b.stages[stage]
	f.adders -= b.stageAdders(stage, a.half)
	b.stages[stage] = a.mover.change(append(a.spare[:0], old...), !last && !b.prefilter && stage > 0)
	f.adders += b.stageAdders(stage, a.half)

	limit := a.energy + float64(a.temperature*slack[a.mover.below(len(slack))])
	in, first, end := a.inner, parity, parity+1
	if !last {
		in, first, end = a.trial, even, odd+1
		a.expand(b, in)
	}
	if !a.passes(&f, in, first, end, limit) {
		b.stages[stage] = old
		return
	}
	if !last {
		a.inner, a.trial = a.trial, a.inner
	}
	a.spare, a.now, a.energy = old, f, a.energyOf(&f)
	if a.sizing || !a.Area {
		a.offer(b, a.inner, &f)
	}
}

// passes measures the parities from first to end anew, and reports whether the
// energy is within the limit. It starts from hopeful figures and stops at the
// first that rules the bank out, as the coding gain does for most.
func (a *annealer) passes(f *figures, in *[2]inner, first, end int, limit float64) bool {
	b := &a.bank
	f.shape = shape{depth: f.depth - 1, growth: f.growth - 4}
	if a.sizing {
		f.area, f.noise = f.area-0.08, 0.75*f.noise
	}
	for parity := first; parity < end; parity++ {
		f.loss[parity], f.leak[parity], f.stopband[parity] = a.loss(b, &in[parity], parity), 0, 0
	}
	if !(a.energyOf(f) <= limit) {
		return false
	}
	for parity := first; parity < end; parity++ {
		f.leak[parity] = a.leak(b, &in[parity], parity)
		f.stopband[parity] = a.stopband(b, &in[parity], parity)
	}
	if !(a.energyOf(f) <= limit) {
		return false
	}
	if f.shape = a.shapeOf(b); a.sizing && a.energyOf(f) <= limit {
		a.size(f)
	}
	return a.energyOf(f) <= limit
}

// offer keeps the bank last measured if it is the best yet for its adders.
func (a *annealer) offer(b *bank, in *[2]inner, f *figures) {
	if a.Area {
		a.offerByDepth(b, f)
		return
	}
	if f.adders >= len(a.found) || !f.feasible() || !(f.score() > a.found[f.adders].score) {
		return
	}
	noise := a.noise()
	flaws := float64(noisePrice*noise) + float64(excessNoisePrice*max(noise-noiseLimit, 0)) +
		float64(roughnessPrice*a.roughness(b, &in[even]))
	a.found.keep(b, f.adders, f.score()-flaws)
}
