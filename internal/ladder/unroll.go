package ladder

import "slices"

// Unroll returns steps that do several blocks at once. signal lists the lanes
// that hold the blocks' samples, in time order; each run of channels lanes
// becomes one block's subbands. Offsets and delays then count whole signals.
func Unroll(steps []Step, channels int, signal []int) []Step {
	u := unroller{channels, signal}
	var unrolled []Step
	// A step may read its neighbours, so every block takes it before the next.
	for _, s := range steps {
		if s.Kind == KindDelay {
			unrolled = append(unrolled, u.delay(s)...)
			continue
		}
		for block := range u.blocks() {
			unrolled = append(unrolled, u.inBlock(s, block))
		}
	}
	return unrolled
}

type unroller struct {
	channels int
	signal   []int
}

func (u unroller) blocks() int { return len(u.signal) / u.channels }

// locate returns where a lane of any block is, and in which signal from this one.
func (u unroller) locate(lane, block int) (at, offset int) {
	within := (block%u.blocks() + u.blocks()) % u.blocks()
	return u.signal[within*u.channels+lane], (block - within) / u.blocks()
}

func (u unroller) inBlock(s Step, block int) Step {
	s.Lanes, s.From, s.Taps = slices.Clone(s.Lanes), slices.Clone(s.From), slices.Clone(s.Taps)
	for _, lanes := range [][]int{s.Lanes, s.From} {
		for i, lane := range lanes {
			lanes[i], _ = u.locate(lane, block)
		}
	}
	for i, t := range s.Taps {
		s.Taps[i].From, s.Taps[i].Offset = u.locate(t.From, block+t.Offset)
	}
	return s
}

// delay rotates a lane through the blocks, and delays those that wrap around.
func (u unroller) delay(s Step) []Step {
	var steps []Step
	rotation := Step{Kind: KindOrder, Origin: s.Origin}
	for _, lane := range s.Lanes {
		for block := range u.blocks() {
			to, _ := u.locate(lane, block)
			from, offset := u.locate(lane, block-s.Blocks)
			rotation.Lanes, rotation.From = append(rotation.Lanes, to), append(rotation.From, from)
			if offset != 0 {
				steps = append(steps, Step{Kind: KindDelay, Lanes: []int{from}, Blocks: -offset, Origin: s.Origin})
			}
		}
	}
	return append(steps, rotation)
}
