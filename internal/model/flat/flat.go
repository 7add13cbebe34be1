// Package flat writes out a kernel's work on a whole frame as one block, for proofs.
package flat

import (
	"slices"

	"github.com/fbhdl/fbhdl/ir"
)

// Graph is one whole frame as a single block: a lane for each lane of each step,
// with the controls resolved. Any input but the frame's own is whatever the frames
// before and after left there.
type Graph struct {
	*ir.Graph
	In, Out []int // the lanes of the frame's codes
}

// StandIns returns the frames of at most some blocks that stand for a length:
// itself, cut by whole blocks, or for the length 0 each count of blocks.
func StandIns(length, blocks, channels int) []int {
	if length != 0 {
		return []int{length - max(ir.Blocks(length, channels)-blocks, 0)*channels}
	}
	var lengths []int
	for ; blocks > 0; blocks-- {
		lengths = append(lengths, blocks*channels)
	}
	return lengths
}

// Opening returns how many steps the start of a long frame has controls for.
func Opening(e *ir.Ends) (steps int) {
	for _, at := range slices.Concat(e.Controls...) {
		if at.Ending == 0 {
			steps = max(steps, at.Blocks)
		}
	}
	return steps
}

// Frame walks back from a frame's codes, and so keeps only what they depend on.
func Frame(k *ir.Kernel, length int) Graph {
	e, blocks, width := k.Ends, ir.Blocks(length, k.Takes), k.Graph.Channels()
	steps := blocks + e.Lag
	var read []bool // for each lane of the flat graph, at this point of the walk
	lanes := slices.Repeat([]int{-1}, steps*width)
	at := func(lane, step int) int {
		if step >= 0 && lanes[step*width+lane] >= 0 {
			return lanes[step*width+lane]
		}
		if step >= 0 {
			lanes[step*width+lane] = len(read)
		}
		read = append(read, false)
		return len(read) - 1
	}
	f := Graph{Graph: new(ir.Graph)}
	for i := range length {
		f.In = append(f.In, at(i%k.Takes, i/k.Takes))
		f.Out = append(f.Out, at(i%k.Takes, i/k.Takes+e.Lag))
		read[f.Out[i]] = true
	}
	for _, op := range slices.Backward(k.Graph.Ops) {
		if op.Kind == ir.Delay {
			op = ir.Op{Kind: ir.Select, Lanes: op.Lanes, Terms: op.Sums()[0].Terms}
		}
		// Reversed, the last step comes first, and finds the earlier ones unchanged.
		for step := range steps {
			isRead := func(lane int) bool { return lanes[step*width+lane] >= 0 && read[lanes[step*width+lane]] }
			if !slices.ContainsFunc(op.Lanes, isRead) || len(op.When) > 0 && !e.IsSet(op.When[0]-k.Takes, e.MomentAt(step, length, k.Takes)) {
				continue
			}
			now := op
			now.When = nil
			now = now.Moved(func(lane, age int) (int, int) { return at(lane, step-age), 0 })
			f.Ops = append(f.Ops, now)
			markReads(now, read)
		}
	}
	slices.Reverse(f.Ops)
	f.Inputs = make([]ir.Format, len(read))
	return f
}

// markReads turns the lanes that are read after an operation into those before it.
func markReads(op ir.Op, read []bool) {
	sums := op.Linear()
	for _, s := range sums {
		read[s.Lane] = read[s.Lane] && s.Onto
	}
	for _, s := range sums {
		for _, t := range s.Terms {
			read[t.Lane] = true
		}
	}
}
