package linearphase

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
)

const (
	episodesPerRound = 48
	// nearlyEqual is the decibels within which the smaller core wins.
	nearlyEqual  = 3e-4
	maxFinalists = 24
)

// An island is a line of descent. Banks on one island come to resemble each
// other, so several start apart, and the worse ones are given up.
type island struct {
	prefilter bool
	known     archive
}

// A campaign is one search: rounds of episodes, each round starting from what
// the earlier ones found.
type campaign struct {
	*model
	islands   []island // those still searched come first
	live      int
	finalists []entry // within the budget, best first
}

// Run returns the best bank within the budget, and the front: by rising adders,
// each bank that beats all cheaper ones. progress may be nil; its calls do not
// overlap, done runs from 0 to 1, and best has no Adders until a bank is found.
// If ctx ends, Run returns the best so far with ctx's error.
func Run(ctx context.Context, p Problem, progress func(done float64, best Found)) (best Found, front []Found, err error) {
	if err := p.Check(); err != nil {
		return Found{}, nil, err
	}
	if progress == nil {
		progress = func(float64, Found) {}
	}
	switch p = p.withBudget(); {
	case p.Area:
		best, err = leastArea(ctx, p, progress)
		return best, []Found{best}, err
	case p.Gain != 0:
		return fewestAdders(ctx, p, progress)
	}
	return mostGain(ctx, p, progress)
}

// fewestAdders returns the first bank of the front that reaches the gain.
func fewestAdders(ctx context.Context, p Problem, progress func(float64, Found)) (best Found, front []Found, err error) {
	p.Frontier = true
	best, front, err = mostGain(ctx, p, progress)
	if i := slices.IndexFunc(front, func(f Found) bool { return f.Gain >= p.Gain }); i >= 0 {
		return front[i], front, err
	}
	if err == nil {
		return Found{}, nil, p.outOfReach(best.Gain)
	}
	return best, front, err
}

func (p Problem) outOfReach(most float64) error {
	return fmt.Errorf("found no bank of %g dB, but one of %.4f dB; ask for less gain, or allow more adders, depth, taps or effort", p.Gain, most)
}

func (p Problem) noBank() error {
	return fmt.Errorf("found no bank with %d and %d vanishing moments within the budget; allow more adders, depth, taps or effort", p.Vanishing[0], p.Vanishing[1])
}

func mostGain(ctx context.Context, p Problem, progress func(float64, Found)) (best Found, front []Found, err error) {
	c := newCampaign(p)
	workers := c.newWorkers()
	rounds, moves := c.work()
	shown := math.Inf(-1)
	for round := 0; round == 0 || round < rounds && ctx.Err() == nil; round++ {
		if stint := (rounds + 5) / 6; round > 0 && round%stint == 0 && !p.Frontier {
			c.halveIslands()
		}
		c.round(ctx, workers, round, moves)
		if len(c.finalists) > 0 && c.finalists[0].score > shown {
			if built, ok := c.build(&c.finalists[0]); ok {
				best, shown = built.Found, built.score
			}
		}
		progress(float64(round+1)/float64(rounds), best)
	}
	if front = c.results(); len(front) == 0 {
		return Found{}, nil, cmp.Or(ctx.Err(), p.noBank())
	}
	return front[len(front)-1], front, ctx.Err()
}

func newCampaign(p Problem) *campaign {
	c := &campaign{model: newModel(p)}
	types := slices.DeleteFunc(p.types(), func(prefilter bool) bool { return p.checkBudget(prefilter) != nil })
	c.live = 8
	if p.Frontier || c.large() { // the work is better spent on few
		c.live = len(types)
	}
	for i := range c.live {
		c.islands = append(c.islands, island{types[i%len(types)], c.newArchive()})
	}
	return c
}

// work returns the rounds, and the moves in an episode. Effort buys both.
func (c *campaign) work() (rounds, moves int) {
	const defaultRounds, movesPerEntry, maxEpisodeCost = 48, 1500, 6_000_000
	entries := c.half * c.half * c.blocks
	moveCost := entries
	if c.blocks > 1 {
		moveCost += entries * c.length / 16
	}
	moves = min(movesPerEntry*entries, maxEpisodeCost/moveCost)
	if c.StopbandWeight > 0 {
		moves /= 3
	}
	effort := cmp.Or(c.Effort, 1)
	length := math.Sqrt(min(effort, math.Sqrt(effort)))
	return int(math.Ceil(defaultRounds * effort / length)), max(int(float64(moves)*length), levels)
}

func (c *campaign) newWorkers() []*annealer {
	workers := make([]*annealer, min(runtime.GOMAXPROCS(0), episodesPerRound))
	for i := range workers {
		workers[i] = newAnnealer(c.model)
	}
	return workers
}

func (c *campaign) round(ctx context.Context, workers []*annealer, round, moves int) {
	var finds [episodesPerRound][]entry
	var next atomic.Int32
	var group sync.WaitGroup
	for _, worker := range workers {
		group.Go(func() {
			for i := int(next.Add(1)) - 1; i < len(finds); i = int(next.Add(1)) - 1 {
				home := c.islands[i%c.live]
				finds[i] = worker.episode(ctx, round*len(finds)+i, home.prefilter, home.known, moves)
			}
		})
	}
	group.Wait()
	for i := range finds {
		for _, e := range finds[i] {
			c.islands[i%c.live].known.keep(&e.bank, e.slot, e.score)
			c.nominate(e)
		}
	}
}

func (c *campaign) nominate(e entry) {
	if !c.meetsAll(e.slot) || slices.ContainsFunc(c.finalists, func(f entry) bool { return f.equal(&e.bank) }) {
		return
	}
	c.finalists = append(c.finalists, e)
	slices.SortStableFunc(c.finalists, func(x, y entry) int { return cmp.Compare(y.score, x.score) })
	c.finalists = c.finalists[:min(len(c.finalists), maxFinalists)]
}

func (c *campaign) halveIslands() {
	if len(c.finalists) == 0 {
		return
	}
	score := func(i island) float64 {
		if best := i.known.best(c.lastSlot()); best != nil {
			return best.score
		}
		return math.Inf(-1)
	}
	slices.SortStableFunc(c.islands[:c.live], func(x, y island) int { return cmp.Compare(score(y), score(x)) })
	c.live = (c.live + 1) / 2
}

// results builds the front, which ends with the best bank.
func (c *campaign) results() []Found {
	known := c.newArchive()
	for _, island := range c.islands {
		for _, e := range island.known {
			known.keep(&e.bank, e.slot, e.score)
		}
	}
	var candidates []built
	for _, e := range known.front(nil, c.Adders) {
		if b, ok := c.build(e); ok {
			candidates = append(candidates, b)
		}
	}
	top := math.Inf(-1)
	for i := 0; i < len(c.finalists) && c.finalists[i].score >= top-nearlyEqual; i++ {
		if b, ok := c.build(&c.finalists[i]); ok {
			candidates, top = append(candidates, b), max(top, b.score)
		}
	}
	if len(candidates) == 0 {
		return nil
	}
	slices.SortStableFunc(candidates, func(x, y built) int { return cmp.Compare(y.score, x.score) })
	best := candidates[0]
	for _, b := range candidates {
		if b.score >= candidates[0].score-nearlyEqual && cmp.Or(b.Depth-best.Depth, b.registerBits-best.registerBits) < 0 {
			best = b
		}
	}
	slices.SortStableFunc(candidates, func(x, y built) int { return x.Adders - y.Adders })
	var front []Found
	passed := math.Inf(-1)
	for _, b := range candidates {
		if b.Adders < best.Adders && b.merit > passed && b.merit < best.merit && (front == nil || b.Adders > front[len(front)-1].Adders) {
			front, passed = append(front, b.Found), b.merit
		}
	}
	return append(front, best.Found)
}
