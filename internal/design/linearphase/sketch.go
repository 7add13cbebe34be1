package linearphase

import (
	"math"
	"slices"
)

// A sketch foresees the pipeline that a flattened bank becomes on iCE40, with plain
// shifts for rounding. It takes microseconds where the generator takes milliseconds,
// and it keeps what a command finds from changing when the generator does.
type sketch struct {
	words   []word
	lanes   []sketchLane
	points  points     // of the lanes
	earlier [][2]int32 // the points of each op's lanes, before it
	colours []colour
}

// A word is an input, a delay or an adder, and the registers that carry it on.
type word struct {
	operands   [2]int // -1 for none
	subtracts  bool
	delay      bool
	waits      bool // its only reader could come later
	bits       int
	dropped    int // low bits of the adder that only make a carry
	sibling    int // the other half of its butterfly, or 0
	reader     int // the last adder to take it, or 0
	stage      int
	until, due int // the last and the first stage to read it
}

// An addend is a word in a lane's open sum. Its size bounds it, in the lane's codes.
type addend struct {
	word     int
	negative bool
	size     float64
}

type sketchLane struct {
	sum      []addend
	response []float64 // to each input of each block, at full scale
}

// An outline is what a core's size and speed are estimated from.
type outline struct {
	registers, adders, spare int // spare cells have no register
	chain                    int // the longest, in bits
}

const sampleBits = 8

func newSketch(channels, taps int) sketch {
	s := sketch{lanes: make([]sketchLane, channels)}
	for i := range s.lanes {
		s.lanes[i].response = make([]float64, taps)
	}
	return s
}

// bitsFor returns the width of a signed word of some size.
func bitsFor(size float64) int { return max(exponent(size*(1-1e-9))+2, 1) }

func (s *sketch) size(lane int) (size float64) {
	for _, tap := range s.lanes[lane].response {
		size += math.Abs(tap)
	}
	return size * power(s.points[lane])
}

func power(exponent int32) float64 { return math.Float64frombits(uint64(exponent+1023) << 52) }

func (s *sketch) input(lane, bits int) {
	l, size := &s.lanes[lane], power(int32(bits-1))
	clear(l.response)
	l.response[lane] = size * power(-s.points[lane])
	l.sum = append(l.sum[:0], addend{word: len(s.words), size: size})
	s.words = append(s.words, word{operands: [2]int{-1, -1}, bits: bits})
}

func (s *sketch) add(x, y addend) addend {
	w := word{operands: [2]int{x.word, y.word}, subtracts: x.negative != y.negative, bits: bitsFor(x.size + y.size)}
	w.stage = max(s.words[x.word].stage, s.words[y.word].stage) + 1
	i, last := len(s.words), s.words[x.word].reader
	if last > 0 && last == s.words[y.word].reader && x.word != y.word && s.words[last].sibling == 0 && s.words[last].subtracts != w.subtracts {
		w.sibling, s.words[last].sibling = last, i
	}
	s.words[x.word].reader, s.words[y.word].reader, s.words = i, i, append(s.words, w)
	return addend{i, x.negative && y.negative, x.size + y.size}
}

// read adds a lane up, the earliest terms first.
func (s *sketch) read(lane int) addend {
	sum := s.lanes[lane].sum
	if len(sum) == 1 {
		return sum[0]
	}
	for len(sum) > 1 {
		for first := range 2 {
			for i := first + 1; i < len(sum); i++ {
				if later := s.words[sum[first].word].stage - s.words[sum[i].word].stage; later > 0 || later == 0 && sum[i].size < sum[first].size {
					sum[first], sum[i] = sum[i], sum[first]
				}
			}
		}
		sum[0] = s.add(sum[0], sum[1])
		sum = slices.Delete(sum, 1, 2)
	}
	sum[0].size = s.size(lane)
	s.words[sum[0].word].bits, s.lanes[lane].sum = bitsFor(sum[0].size), sum
	return sum[0]
}

// ready returns the stage by which a lane can be added up.
func (s *sketch) ready(sum []addend) int {
	var t tree
	for _, x := range sum {
		t += tree(power(int32(s.words[x.word].stage)))
	}
	return exponent(float64(t.summed()))
}

// overtaken takes out of one of two lanes a term that their butterfly need not wait
// for, and returns it with its lane, or -1.
func (s *sketch) overtaken(i, j int) (late addend, lane int) {
	for _, lanes := range [2][2]int{{i, j}, {j, i}} {
		sum := s.lanes[lanes[0]].sum
		last := len(sum) - 1
		for k, x := range sum {
			if s.words[x.word].stage > s.words[sum[last].word].stage {
				sum[k], sum[last] = sum[last], x
			}
		}
		if last > 0 && max(s.ready(sum[:last]), s.ready(s.lanes[lanes[1]].sum)) < s.words[sum[last].word].stage {
			s.lanes[lanes[0]].sum = sum[:last]
			return sum[last], lanes[0]
		}
	}
	return late, -1
}

func (x addend) times(c float64) addend {
	return addend{x.word, x.negative != (c < 0), float64(x.size * math.Abs(c))}
}

// follow does an op, or undoes it and puts the lanes' points back as they were.
func (s *sketch) follow(o op, undo bool, earlier [2]int32) {
	i, j := int(o.a), int(o.b)
	a, b := &s.lanes[i], &s.lanes[j]
	movePoints := func() {
		if undo {
			s.points[i], s.points[j] = earlier[0], earlier[1]
		} else {
			s.points.move(o)
		}
	}
	switch o.kind {
	case lift:
		if undo {
			o.c = -o.c
		}
		a.sum = append(a.sum, s.read(j).times(o.c*power(s.points[i]-s.points[j])))
		addScaled(a.response, o.c, b.response)
	case butterfly:
		from := [2]int32{s.points[i], s.points[j]}
		late, slow := addend{}, -1
		if undo || o.c == 1 && from[0] == from[1] {
			late, slow = s.overtaken(i, j)
		}
		x, y := s.read(i), s.read(j)
		movePoints()
		if !undo {
			x, y = x.times(power(s.points[i]-from[0])), y.times(o.c*power(s.points[i]-from[1]))
		}
		a.sum, b.sum = append(a.sum[:0], x, y), append(b.sum[:0], x, y.times(-1))
		if slow == i {
			a.sum, b.sum = append(a.sum, late), append(b.sum, late)
		} else if slow == j {
			a.sum, b.sum = append(a.sum, late), append(b.sum, late.times(-1))
		}
		for t, p := range a.response {
			if q := b.response[t]; undo {
				a.response[t], b.response[t] = (p+q)/2, (p-q)/(2*o.c)
			} else {
				a.response[t], b.response[t] = p+float64(o.c*q), p-float64(o.c*q)
			}
		}
		if undo {
			sum, difference := s.read(i).word, s.read(j).word
			s.words[sum].dropped = 1 + int(from[0]-s.points[i])
			s.words[difference].dropped = 1 + int(from[1]-s.points[j]) + exponent(o.c)
		}
	case scale:
		if !isPowerOfTwo(o.c) {
			x := s.read(i)
			// The second digit of 3/2, 5/4 and 9/8 is positive, and that of 7/4 is not.
			mantissa := o.c * power(-int32(exponent(o.c)))
			a.sum = append(a.sum[:0], s.add(x, x.times(math.Copysign(mantissa-1, 1.6-mantissa))))
		}
		if movePoints(); undo {
			o.c = 1 / o.c
		}
		for t := range a.response {
			a.response[t] *= o.c
		}
		for k := range a.sum {
			a.sum[k].negative = a.sum[k].negative != (o.c < 0)
		}
	case swap:
		*a, *b = *b, *a
		s.points[i], s.points[j] = s.points[j], s.points[i]
	case hold:
		if undo {
			i, a = j, b
		}
		x := s.read(i)
		// The register that the word passes anyway holds it, and is read a stage early.
		held := word{operands: [2]int{x.word, -1}, delay: true, bits: s.words[x.word].bits, stage: max(s.words[x.word].stage-1, 0)}
		a.sum[0].word, s.words = len(s.words), append(s.words, held)
		copy(a.response[len(s.lanes):], a.response)
		clear(a.response[:len(s.lanes)])
	}
}

// analysis outlines the analysis core, and leaves the lanes as its outputs.
func (s *sketch) analysis(flat []op, wanted bool) outline {
	s.words, s.earlier, s.points = s.words[:0], s.earlier[:0], points{}
	for lane := range s.lanes {
		s.input(lane, sampleBits)
	}
	for _, o := range flat {
		s.earlier = append(s.earlier, [2]int32{s.points[o.a], s.points[o.b]})
		s.follow(o, false, [2]int32{})
	}
	if s.finish(); !wanted {
		return outline{}
	}
	return s.outline()
}

// synthesis follows analysis. Its inputs are any codes that fit their ports.
func (s *sketch) synthesis(flat []op) outline {
	var ports [2 * maxHalf]int
	for lane, l := range s.lanes {
		ports[lane] = s.words[l.sum[0].word].bits
	}
	s.words = s.words[:0]
	for lane := range s.lanes {
		s.input(lane, ports[lane])
	}
	for i, o := range slices.Backward(flat) {
		s.follow(o, true, s.earlier[i])
	}
	s.finish()
	for lane := range s.lanes {
		s.pass(lane, sampleBits) // to saturate
	}
	o := s.outline()
	o.spare += len(s.lanes)
	return o
}

// finish adds every lane up, and negates those that need it.
func (s *sketch) finish() {
	for lane := range s.lanes {
		if x := s.read(lane); x.negative {
			s.pass(lane, s.words[x.word].bits)
		}
	}
}

// pass puts a lane through a stage of logic.
func (s *sketch) pass(lane, bits int) {
	x := &s.lanes[lane].sum[0]
	s.words = append(s.words, word{operands: [2]int{x.word, -1}, bits: bits, stage: s.words[x.word].stage + 1})
	x.word = len(s.words) - 1
}
