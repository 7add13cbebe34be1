package ir

import (
	"errors"
	"math/big"
	"slices"
)

// Chain returns the graph that takes each block through some stages in turn. Their
// streams are numbered here.
func Chain(codes int, in, out Format, stages []Stage) *Graph {
	p, size := new(Program), Size{codes, 1}
	stream := p.Input(size, in)
	for _, s := range stages {
		s.In, s.Out = []int{stream}, []int{stream + 1}
		p.Stages, stream = append(p.Stages, s), stream+1
		if f, ok := s.Action.(*Filter); ok {
			_, gives := f.Rates()
			size.Width = gives[0]
		}
	}
	p.Output(stream, size, out)
	return &Graph{Inputs: slices.Repeat([]Format{in}, codes), Outputs: slices.Repeat([]Format{out}, size.Width), Stages: p}
}

func (g *Graph) verifyStages() error {
	p, block := g.Stages, Size{g.Channels(), 1}
	firings, err := p.Firings()
	if err != nil {
		return err
	}
	for i, s := range p.Stages {
		k, isKernel := s.Action.(*Kernel)
		_, filters := s.Action.(*Filter)
		if _, reorders := s.Action.(Reordering); !reorders && (firings[i] != 1 || !filters && (!isKernel || k.Ends != nil || k.Takes != k.Gives)) {
			return errors.New("a graph's stages must be reorderings, and filters or kernels without ends that fill its block")
		}
	}
	return require(len(g.Ops) == 0 && len(p.Inputs) == 1 && p.Inputs[0].Size == block && p.Outputs[0].Size == Size{len(g.Outputs), 1},
		"a graph of stages has no operations, and takes and gives one block")
}

// memory is Graph.Memory for a chain.
func (p *Program) memory() (blocks int) {
	if f := (&Graph{Stages: p}).Filter(); f != nil {
		blocks = f.memory()
	}
	for _, k := range p.Kernels() {
		if k.Graph.Memory() == 0 && !slices.ContainsFunc(k.Graph.Ops, func(op Op) bool { return op.Kind == Delay }) {
			continue
		}
		longest := 0
		for row := range max(len(k.Table), 1) {
			longest = max(longest, k.GraphOfRow(row).Memory())
		}
		blocks += longest
	}
	return blocks
}

// Flat returns the graph with its Stages, if it has any, written out as operations.
// A graph with a Filter has no such form, since it changes from block to block, and
// comes back as it is.
func (g *Graph) Flat() *Graph {
	if g == nil || g.Stages == nil || g.Filter() != nil {
		return g
	}
	flat := &Graph{Inputs: g.Inputs, Outputs: g.Outputs}
	holders := firstLanes(g.Channels()) // of each place in the stream
	for _, s := range g.Stages.Stages {
		k, isKernel := s.Action.(*Kernel)
		if !isKernel {
			takes, _ := s.Action.Rates()
			holders = Move(s.Action, len(holders)/takes[0], [][]int{holders}, 0)[0]
			continue
		}
		for group := range k.Groups {
			k.writeOut(flat, group, holders, s.Source)
		}
	}
	lanes, held := firstLanes(flat.Lanes()), make([]bool, flat.Lanes())
	for _, lane := range holders {
		held[lane] = true
	}
	holders = append(holders, slices.DeleteFunc(slices.Clone(lanes), func(lane int) bool { return held[lane] })...)
	if !slices.IsSorted(holders) {
		flat.Ops = append(flat.Ops, Op{Kind: Permute, Lanes: lanes, From: holders})
	}
	return flat
}

func firstLanes(count int) []int {
	lanes := make([]int, count)
	for i := range lanes {
		lanes[i] = i
	}
	return lanes
}

// writeOut follows permutations in holders, and so leaves them out. A lane past the block
// gets a spare one of flat once it is more than moved and delayed.
func (k *Kernel) writeOut(flat *Graph, group int, holders []int, source string) {
	const unused = -1
	lanes := slices.Repeat([]int{unused}, k.Graph.Channels())
	for lane := range k.Takes {
		lanes[lane] = holders[k.Place(group, lane)]
	}
	holder := func(lane, age int) (int, int) {
		if lanes[lane] == unused {
			lanes[lane] = flat.Lanes()
			flat.Spare++
		}
		return lanes[lane], age
	}
	for _, op := range k.GraphOf(group).Ops {
		if op.Source = source; op.Kind == Permute {
			Reorder(op, lanes)
		} else if op.Kind != Delay || lanes[op.Lanes[0]] != unused {
			flat.Ops = append(flat.Ops, op.Moved(holder))
		}
	}
	for lane := range k.Takes {
		holders[k.Place(group, lane)], _ = holder(lane, 0)
	}
}

// Inverse returns the reordering that puts each code back.
func (r Reordering) Inverse() Reordering {
	back := Reordering{Digits: slices.Clone(r.Digits), From: slices.Clone(r.From)}
	slices.Reverse(back.Digits)
	for to, from := range r.From {
		back.From[from] = to
	}
	return back
}

// Inverse returns the causal kernel that undoes k, some blocks late. Its rows may move
// lanes differently, so it undoes a delay by holding back all the other lanes.
func (k *Kernel) Inverse() (inverse *Kernel, late int) {
	inverse = new(*k)
	inverse.Graph, inverse.Table = &Graph{Inputs: k.Graph.Outputs, Outputs: k.Graph.Inputs}, make([][]*big.Rat, len(k.Table))
	end := len(k.Graph.Coefficients())
	for _, op := range slices.Backward(k.Graph.Ops) {
		first, undo := end-len(op.Columns()), kinds[op.Kind].undo
		for i, row := range k.Table {
			if inverse.Table[i] = append(inverse.Table[i], row[first:end]...); op.Kind == Scale {
				inverse.Table[i][len(inverse.Table[i])-1] = new(big.Rat).Inv(row[first])
			}
		}
		if end = first; op.Kind == Delay {
			late += op.Blocks
			for lane := range k.Graph.Inputs {
				if lane != op.Lanes[0] && lane < k.Takes {
					inverse.Graph.Ops = append(inverse.Graph.Ops, Op{Kind: Delay, Lanes: []int{lane}, Blocks: op.Blocks})
				}
			}
		} else if undo != nil {
			inverse.Graph.Ops = append(inverse.Graph.Ops, undo(op))
		}
	}
	if k.Table == nil {
		inverse.Table = nil
	}
	return inverse, late
}
