package search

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

// A campaign is one search: rounds of episodes, each round starting from what
// the earlier ones found.
type campaign struct {
	*model
	lattices  []bool // whether each has prefilters
	known     map[bool]archive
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
	c := &campaign{model: newModel(p), known: map[bool]archive{}}
	for _, prefilter := range p.types() {
		if p.checkBudget(prefilter) == nil {
			c.lattices, c.known[prefilter] = append(c.lattices, prefilter), c.newArchive()
		}
	}
	workers := make([]*annealer, min(runtime.GOMAXPROCS(0), episodesPerRound))
	for i := range workers {
		workers[i] = newAnnealer(c.model)
	}
	rounds, moves := c.work()
	shown := math.Inf(-1)
	for round := 0; round == 0 || round < rounds && ctx.Err() == nil; round++ {
		if round > rounds/4 {
			c.dropTheWorseLattice()
		}
		c.round(ctx, workers, round, moves)
		if progress == nil {
			continue
		}
		if len(c.finalists) > 0 && c.finalists[0].score > shown {
			if built, ok := c.build(&c.finalists[0]); ok {
				best, shown = built.Found, built.score
			}
		}
		progress(float64(round+1)/float64(rounds), best)
	}
	if front = c.results(); len(front) == 0 {
		return Found{}, nil, cmp.Or(ctx.Err(), fmt.Errorf(
			"found no bank with %d and %d vanishing moments within the budget; allow more adders, depth, taps or effort",
			p.Vanishing[0], p.Vanishing[1]))
	}
	return front[len(front)-1], front, ctx.Err()
}

// work returns the rounds, and the moves in an episode. Effort buys more
// rounds, and below the default shorter episodes too.
func (c *campaign) work() (rounds, moves int) {
	effort := cmp.Or(c.Effort, 1)
	length := min(math.Sqrt(effort), 1)
	moves = min(c.half*c.half*c.blocks*3000, 150_000)
	if c.StopbandWeight > 0 {
		moves /= 3
	}
	return int(math.Ceil(40 * effort / length / tune[6])), max(int(float64(moves)*length*tune[6]), 256)
}

func (c *campaign) round(ctx context.Context, workers []*annealer, round, moves int) {
	var finds [episodesPerRound][]entry
	var next atomic.Int32
	var group sync.WaitGroup
	for _, worker := range workers {
		group.Go(func() {
			for i := int(next.Add(1)) - 1; i < len(finds); i = int(next.Add(1)) - 1 {
				prefilter := c.lattices[0]
				if i%4 == 3 { // type 1 seldom wins, and is slower to search
					prefilter = c.lattices[len(c.lattices)-1]
				}
				finds[i] = worker.episode(ctx, round*len(finds)+i, prefilter, c.known[prefilter], moves)
			}
		})
	}
	group.Wait()
	for _, e := range slices.Concat(finds[:]...) {
		c.known[e.prefilter].keep(&e.bank, e.adders, e.score)
		if e.adders <= c.Adders && !slices.ContainsFunc(c.finalists, func(f entry) bool { return f.equal(&e.bank) }) {
			c.finalists = append(c.finalists, e)
			slices.SortStableFunc(c.finalists, func(x, y entry) int { return cmp.Compare(y.score, x.score) })
			c.finalists = c.finalists[:min(len(c.finalists), maxFinalists)]
		}
	}
}

func (c *campaign) dropTheWorseLattice() {
	if len(c.finalists) > 0 && !c.Frontier {
		c.lattices = []bool{c.finalists[0].prefilter}
	}
}

// results builds the front, which ends with the best bank.
func (c *campaign) results() []Found {
	var candidates []built
	for _, prefilter := range c.types() {
		for _, e := range c.known[prefilter].front(nil, c.Adders) {
			if b, ok := c.build(e); ok {
				candidates = append(candidates, b)
			}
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
