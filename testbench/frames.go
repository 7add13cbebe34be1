package testbench

import (
	"math/rand/v2"
	"slices"

	"github.com/fbhdl/fbhdl/ir"
)

// useFrames gives the streams the kernels of a bank with a frame block.
func useFrames(bank *ir.Bank, streams []stream) {
	for i := range streams {
		s := &streams[i]
		for _, core := range s.cores {
			s.framed = append(s.framed, bank.Program(core.Side).Kernels()[0])
		}
		if len(s.cores) > 1 {
			s.model = delay(0)
		}
	}
}

// mostOpenFrames is how many streams are inside a frame at once.
const mostOpenFrames = 3

// lag returns how many beats' worth of blocks, or blocks, a core holds back until more come.
func (s stream) lag(k *ir.Kernel) int { return ir.Blocks(k.Ends.Lag, s.blocksPerBeat(k.Takes)) }

// pause returns the clocks for which a stream may stop after a frame.
func (s stream) pause() (clocks int) {
	for _, k := range s.framed {
		blocks := s.lag(k)
		if s.cores[0].Hardware.Streams > 1 {
			blocks *= mostOpenFrames + 2 // each open frame may hold its own back
		}
		if blocks > 0 && len(s.input()) < k.Takes {
			blocks++ // after a gap, a block may wait for a frame of the timetable
		}
		clocks += blocks * s.clocksPerBlock()
	}
	return clocks
}

// distinctLengths returns a count of blocks beyond which all frames behave alike.
func (s stream) distinctLengths() int { return s.framed[0].Ends.Settled + 2 }

// frames returns the frame of each block: one frame for a pattern, each length in
// turn, or random lengths.
func (o order) frames(blocks, lengths int, source *rand.PCG) []int {
	ids, random := make([]int, 0, blocks), rand.New(source)
	for id := 0; len(ids) < blocks; id++ {
		length := blocks
		switch o {
		case fewStreams:
			length = 1 + random.IntN(1+random.IntN(2*lengths))
		case everyStream:
			length = 1 + id%lengths
		}
		for range min(length, blocks-len(ids)) {
			ids = append(ids, id)
		}
	}
	return ids
}

// mingle deals frames to some streams, and mixes their blocks. It returns the frame and
// the stream of each block. The first frame stays whole, so that it shows the latency.
func mingle(frames []int, streams int, source *rand.PCG) (mixed, owners []int) {
	if streams == 1 {
		return frames, make([]int, len(frames))
	}
	type open struct{ frame, stream, left int }
	var all []open
	for random := rand.New(source); len(frames) > 0 || len(all) > 0; {
		for len(frames) > 0 && len(all) < min(streams, mostOpenFrames) && (len(all) == 0 || all[0].frame > 0) {
			next := open{frames[0], random.IntN(streams), 0}
			if slices.ContainsFunc(all, func(o open) bool { return o.stream == next.stream }) {
				continue
			}
			for ; len(frames) > 0 && frames[0] == next.frame; frames = frames[1:] {
				next.left++
			}
			all = append(all, next)
		}
		i := random.IntN(len(all))
		mixed, owners = append(mixed, all[i].frame), append(owners, all[i].stream)
		if all[i].left--; all[i].left == 0 {
			all = slices.Delete(all, i, i+1)
		}
	}
	return mixed, owners
}

func endsFrame(frames []int, block int) bool {
	return !slices.Contains(frames[block+1:], frames[block])
}

// leaving returns some blocks in the order in which they come out. A core holds each
// frame's latest back, until more of that frame come, or it ends.
func (s stream) leaving(frames []int) (order []int) {
	for block := range frames {
		order = append(order, block)
	}
	for _, k := range s.framed {
		held, coming := map[int][]int{}, order
		order = nil
		for _, block := range coming {
			queue := append(held[frames[block]], block)
			leave := max(len(queue)-s.lag(k), 0)
			if endsFrame(frames, block) {
				leave = len(queue)
			}
			order, held[frames[block]] = append(order, queue[:leave]...), queue[leave:]
		}
	}
	return order
}
