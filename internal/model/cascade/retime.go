// Package cascade turns the levels of a tree into an ir.Cascade, and that back into
// one graph.
package cascade

import (
	"math"
	"slices"

	"github.com/fbhdl/fbhdl/ir"
)

// A Level is a kernel that works in place on some lanes of the tree's block. Its
// graph may look ahead.
type Level struct {
	Kernel *ir.Kernel
	// Signals has the lanes of each group's signal, in time order.
	Signals [][]int
	Source  string
}

// A Tree is some levels in the order of flow, and the lane of each code that comes
// in and that leaves.
type Tree struct {
	Levels          []Level
	Inputs, Outputs []int
	// Joins is set if the samples leave, and clear if they come in.
	Joins bool
}

// Reversed returns the tree that flows the other way, with the same kernels.
func (t Tree) Reversed() Tree {
	levels := slices.Clone(t.Levels)
	slices.Reverse(levels)
	return Tree{levels, t.Outputs, t.Inputs, !t.Joins}
}

// A tier is a level while its lags are chosen. Round n of its kernel takes block
// n - in[lane] of each lane, and gives block n - out[lane].
//
// The whole tree may lag no more than its flat graph does, which looks at single
// samples. So a kernel cannot always wait for a whole block: some lanes must run
// ahead of others. The differences between the lags decide where its delays lie, and
// only levels with the same differences can share a kernel.
type tier struct {
	Level
	lanes, rounds int
	// reach[j][k] is how far output k lags input j, or unreached.
	reach    [][]int
	from, to []place // of each code, were there no lags
	in, out  []int
}

type place struct{ tier, code int }

const unreached = math.MinInt32

type retimer struct {
	tiers  []*tier
	leaves []place
	late   int
}

// Retime returns the cascade whose blocks leave some blocks late, without its Entry,
// Exit and formats. It is nil if the levels cannot be that early.
func Retime(t Tree, late int) *ir.Cascade {
	r := connect(t)
	if r.late = late; r.earliest() > late {
		return nil
	}
	r.share(t.Joins)
	return r.cascade()
}

// earliest gives each tier its least lags, and returns the fewest blocks by which the tree can lag.
func (r *retimer) earliest() int {
	late := unreached
	for i, level := range r.tiers {
		level.setLags(r.least(i))
	}
	for _, p := range r.leaves {
		block, _ := r.given(p)
		late = max(late, block)
	}
	return late
}

func connect(t Tree) *retimer {
	r, holder := new(retimer), make([]place, len(t.Inputs))
	for code, lane := range t.Inputs {
		holder[lane] = place{ir.Entered, code}
	}
	take := func(lane int, by place) place {
		from := holder[lane]
		if holder[lane] = by; from.tier != ir.Entered {
			r.tiers[from.tier].to[from.code] = by
		}
		return from
	}
	for i, level := range t.Levels {
		lanes := level.Kernel.Takes
		next := &tier{Level: level, lanes: lanes, rounds: len(level.Signals[0]) / lanes, reach: reachOf(level.Kernel)}
		for round := range next.rounds {
			for _, signal := range level.Signals {
				for _, lane := range signal[round*lanes:][:lanes] {
					next.from = append(next.from, take(lane, place{i, len(next.from)}))
				}
			}
		}
		next.to = make([]place, len(next.from))
		r.tiers = append(r.tiers, next)
	}
	for code, lane := range t.Outputs {
		r.leaves = append(r.leaves, take(lane, place{len(t.Levels), code}))
	}
	return r
}

// lagged returns the causal form of a graph whose inputs lag, and the lags of its outputs.
func lagged(g *ir.Graph, in []int) (ops []ir.Op, out []int) {
	for lane, lag := range in {
		ops = append(ops, ir.Op{Kind: ir.Delay, Lanes: []int{lane}, Blocks: -lag})
	}
	causal, late := (&ir.Graph{Inputs: g.Inputs, Ops: append(ops, g.Ops...), Outputs: g.Outputs}).Causal()
	ops, out = causal.Ops, slices.Repeat([]int{late}, len(in))
	for ; len(ops) > 0 && ops[len(ops)-1].Kind == ir.Delay; ops = ops[:len(ops)-1] {
		out[ops[len(ops)-1].Lanes[0]] -= ops[len(ops)-1].Blocks
	}
	return ops, out
}

func reachOf(k *ir.Kernel) (reach [][]int) {
	for lane := range k.Takes {
		if k.Ends != nil { // it takes and gives whole blocks
			reach = append(reach, slices.Repeat([]int{k.Ends.Lag}, k.Gives))
			continue
		}
		in := slices.Repeat([]int{unreached / 2}, k.Takes)
		in[lane] = 0
		_, out := lagged(k.Graph, in)
		for i, lag := range out {
			if lag < unreached/4 {
				out[i] = unreached
			}
		}
		reach = append(reach, out)
	}
	return reach
}

func (t *tier) setLags(in []int) {
	t.in, t.out = in, slices.Repeat([]int{unreached}, t.lanes)
	for j, row := range t.reach {
		for k, lag := range row {
			if lag != unreached {
				t.out[k] = max(t.out[k], in[j]+lag)
			}
		}
	}
}

func (t *tier) round(code int) int { return code / (t.lanes * len(t.Signals)) }

// moved returns in which of the tree's blocks the kernel meets a code, and as which of its codes.
func (t *tier) moved(code int, lags []int) (block, at int) {
	round := t.round(code) + lags[code%t.lanes]
	within := (round%t.rounds + t.rounds) % t.rounds
	return (round - within) / t.rounds, code + (within-t.round(code))*t.lanes*len(t.Signals)
}

func (r *retimer) given(p place) (block, at int) {
	if p.tier == ir.Entered {
		return 0, p.code
	}
	return r.tiers[p.tier].moved(p.code, r.tiers[p.tier].out)
}

func (r *retimer) taken(p place) (block, at int) {
	if p.tier == len(r.tiers) {
		return r.late, p.code
	}
	return r.tiers[p.tier].moved(p.code, r.tiers[p.tier].in)
}

// least returns the lags below which a tier would take codes before they are given.
func (r *retimer) least(i int) []int {
	t := r.tiers[i]
	in := slices.Repeat([]int{unreached}, t.lanes)
	for code, from := range t.from {
		block, _ := r.given(from)
		in[code%t.lanes] = max(in[code%t.lanes], block*t.rounds-t.round(code))
	}
	if t.Kernel.Ends != nil {
		return slices.Repeat([]int{slices.Max(in)}, t.lanes)
	}
	return in
}

// most returns the lags above which a tier would give codes after they are taken.
func (r *retimer) most(i int) []int {
	t := r.tiers[i]
	in, out := slices.Repeat([]int{math.MaxInt32}, t.lanes), slices.Repeat([]int{math.MaxInt32}, t.lanes)
	for code, to := range t.to {
		block, _ := r.taken(to)
		out[code%t.lanes] = min(out[code%t.lanes], (block+1)*t.rounds-1-t.round(code))
	}
	for j, row := range t.reach {
		for k, lag := range row {
			if lag != unreached {
				in[j] = min(in[j], out[k]-lag)
			}
		}
	}
	return in
}

func atMost(a, b []int) bool {
	for i := range a {
		if a[i] > b[i] {
			return false
		}
	}
	return true
}

// share chooses the lags, from the samples' side on, so that runs of levels have one
// kernel. Each level keeps as close to that side as it can, which leaves the long
// delays to the bands. It starts from the least lags.
func (r *retimer) share(joins bool) {
	var order []int
	var forms [][]int
	for i, t := range r.tiers {
		order, forms = append(order, i), append(forms, t.in)
	}
	lows := slices.Clone(forms)
	for _, i := range slices.Backward(order) {
		r.tiers[i].setLags(r.most(i))
		forms = append(forms, r.tiers[i].in)
	}
	if joins {
		slices.Reverse(order)
		for i, t := range r.tiers {
			t.setLags(lows[i])
		}
	}
	// Now each level lies as far from the samples as it can, and leaves all room to those before it.
	for len(order) > 0 {
		var best []int
		longest, fewest := 0, 0
		for _, form := range append([][]int{r.nearest(order[0], joins)}, forms...) {
			run, undo := r.fit(order, form, joins)
			if run > 0 {
				if words := r.tiers[order[0]].delays(); run > longest || run == longest && words < fewest {
					best, longest, fewest = form, run, words
				}
			}
			undo()
		}
		r.fit(order, best, joins)
		order = order[longest:]
	}
}

func (r *retimer) nearest(i int, joins bool) []int {
	if joins {
		return r.most(i)
	}
	return r.least(i)
}

// fit gives as many tiers as it can lags that differ as those of a form do.
func (r *retimer) fit(order, form []int, joins bool) (run int, undo func()) {
	var before [][]int
	first := r.tiers[order[0]]
	for _, i := range order {
		t := r.tiers[i]
		if len(form) != t.lanes || !SameOps(t.Kernel.Graph, first.Kernel.Graph) {
			break
		}
		gaps := r.nearest(i, joins)
		for j := range gaps {
			gaps[j] -= form[j]
		}
		in, shift := slices.Clone(form), slices.Max(gaps)
		if joins {
			shift = slices.Min(gaps)
		}
		for j := range in {
			in[j] += shift
		}
		if !atMost(r.least(i), in) || !atMost(in, r.most(i)) {
			break
		}
		before = append(before, t.in)
		t.setLags(in)
	}
	return len(before), func() {
		for n, in := range before {
			r.tiers[order[n]].setLags(in)
		}
	}
}

// SameOps reports whether two graphs differ at most in their formats.
func SameOps(a, b *ir.Graph) bool {
	return a == b || a.Channels() == b.Channels() && slices.EqualFunc(a.Ops, b.Ops, func(x, y ir.Op) bool { return x.String() == y.String() })
}

func (t *tier) ops() []ir.Op {
	if t.Kernel.Ends != nil {
		return t.Kernel.Graph.Ops
	}
	ops, _ := lagged(t.Kernel.Graph, t.in)
	return ops
}

// delays is about how many words the kernel keeps.
func (t *tier) delays() (words int) {
	for _, op := range t.ops() {
		oldest := op.Blocks
		for _, term := range op.Terms {
			oldest = max(oldest, term.Age)
		}
		words += oldest
	}
	return words
}

func (r *retimer) wires(tier int, from []place) []ir.Wire {
	wires := make([]ir.Wire, len(from))
	for code, source := range from {
		given, there := r.given(source)
		taken, here := r.taken(place{tier, code})
		wires[here] = ir.Wire{Tier: source.tier, Code: there, Age: taken - given}
	}
	return wires
}

func (r *retimer) cascade() *ir.Cascade {
	c := &ir.Cascade{Outputs: r.wires(len(r.tiers), r.leaves)}
	for i, t := range r.tiers {
		k, g := *t.Kernel, t.Kernel.Graph
		k.Graph, k.Groups = &ir.Graph{Inputs: slices.Clone(g.Inputs), Ops: t.ops(), Outputs: slices.Clone(g.Outputs)}, len(t.Signals)
		c.Tiers = append(c.Tiers, ir.Tier{Kernel: &k, From: r.wires(i, t.from), Source: t.Source})
	}
	return c
}
