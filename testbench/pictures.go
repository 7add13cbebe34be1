package testbench

import (
	"math/rand/v2"
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/internal/model/plane"
	"github.com/fbhdl/fbhdl/internal/model/stimulus"
	"github.com/fbhdl/fbhdl/ir"
)

// A kernel is the weights of a run of samples along a row or a column.
type kernel struct {
	start   int
	weights []float64
}

// painter makes frames of pixels and of coefficients.
type painter struct {
	plan               *ir.Picture
	pixel, coefficient stimulus.Span
	kernels            []kernel // of each channel, in block 0
	random             *rand.Rand
}

func newPainter(bank *ir.Bank, seed uint64) painter {
	plan := bank.Picture()
	p := painter{plan: plan, pixel: stimulus.SpanOf(plan.Pixel), coefficient: stimulus.SpanOf(plan.Coefficient()), random: rand.New(rand.NewPCG(seed, 3))}
	m, overlaps := plan.Channels, bank.Frames.Ladder.Memory() > 0
	for channel, taps := range measure.Analysis(bank.Frames.Ladder) {
		k := kernel{weights: slices.Clone(taps)}
		// A boundary centres each filter on its block, or on its own sample.
		for range 2 * bit(overlaps) {
			slices.Reverse(k.weights)
			k.weights = k.weights[max(slices.IndexFunc(k.weights, func(w float64) bool { return w != 0 }), 0):]
		}
		slices.Reverse(k.weights)
		if k.start = m - len(k.weights); overlaps && m == 2 && len(k.weights)%2 == 1 {
			k.start = channel - len(k.weights)/2
		} else if overlaps {
			k.start /= 2
		}
		p.kernels = append(p.kernels, k)
	}
	return p
}

func (p painter) toss() bool { return p.random.Uint64()&1 == 0 }

func paint(width, height int, code func(x, y int) int64) plane.Plane {
	painted := plane.New(width, height)
	for i := range painted.Codes {
		painted.Codes[i] = code(i%width, i/width)
	}
	return painted
}

func (p painter) frame(code func(x, y int) int64) plane.Plane {
	return paint(p.plan.Width, p.plan.Height, code)
}

func (p painter) noises(count int) (frames []plane.Plane) {
	for range count {
		frames = append(frames, p.frame(func(_, _ int) int64 { return p.pixel.Random(p.random) }))
	}
	return frames
}

// extreme is black, white, a chessboard of them, or either at random.
func (p painter) extreme(kind, x, y int) int64 {
	return p.pixel.Extreme(kind == 1 || kind == 2 && (x+y)%2 == 0 || kind == 3 && p.toss())
}

const extremeKinds = 4

func (p painter) extremes() (frames []plane.Plane) {
	for kind := range extremeKinds {
		frames = append(frames, p.frame(func(x, y int) int64 { return p.extreme(kind, x, y) }))
	}
	return frames
}

// bounds returns frames that drive the lowpass and some other subbands to each bound.
func (p painter) bounds() []plane.Plane {
	frames := p.noises(4)
	for i, f := range frames {
		p.stampBounds(f, i < 2, i%2 == 0, 4*len(f.Codes))
	}
	return frames
}

// mixture is one frame with patches of every kind.
func (p painter) mixture() plane.Plane {
	const patches = 8
	kinds := p.random.Perm(patches * patches)
	f := p.frame(func(x, y int) int64 {
		if kind := kinds[y*patches/p.plan.Height*patches+x*patches/p.plan.Width] % (3 * extremeKinds); kind < extremeKinds {
			return p.extreme(kind, x, y)
		}
		return p.pixel.Random(p.random)
	})
	p.stampBounds(f, true, p.toss(), len(f.Codes)/3)
	if len(f.Codes) > hugePixels {
		// Between its top and its bottom, each line repeats its start, which keeps the files small.
		const edge, period = 16, 32
		for y := edge; y < f.Height-edge; y++ {
			for x := period; x < f.Width; x++ {
				f.Codes[y*f.Width+x] = f.Codes[y*f.Width+x-period]
			}
		}
	}
	return f
}

// stampBounds paints the signs of random coefficients' weights, wherever they do
// not overlap, until it has tried some number of pixels.
func (p painter) stampBounds(f plane.Plane, lowpassFirst, high bool, pixels int) {
	m, taken := p.plan.Channels, make([]bool, len(f.Codes))
	for ; pixels > 0; high, lowpassFirst = !high, false {
		s := p.plan.Subbands[p.random.IntN(len(p.plan.Subbands))]
		if lowpassFirst {
			s = p.plan.Subbands[len(p.plan.Subbands)-m*p.plan.Lines(len(p.plan.Levels)-1)]
		}
		down := p.weights(min(s.Level, len(p.plan.Levels)-p.plan.RowLevels-1), s.Vertical, p.plan.Stripes(s.Level), f.Height)
		across := p.weights(s.Level, s.Horizontal, ir.Blocks(p.plan.Levels[s.Level].Width, m), f.Width)
		pixels -= len(down.weights)*len(across.weights) + 1
		line := func(y int) int { return (down.start+y)*f.Width + across.start }
		free := len(across.weights) > 0
		for y := 0; free && y < len(down.weights); y++ {
			free = !slices.Contains(taken[line(y):][:len(across.weights)], true)
		}
		for y := 0; free && y < len(down.weights); y++ {
			for x, weight := range across.weights {
				f.Codes[line(y)+x], taken[line(y)+x] = p.pixel.Extreme((weight < 0) == (down.weights[y] < 0) == high), true
			}
		}
	}
}

// weights returns what a channel's code, in a random one of a level's blocks, takes
// from each pixel of a line.
func (p painter) weights(level, channel, blocks, length int) kernel {
	m := p.plan.Channels
	k := kernel{(p.random.IntN(blocks) + p.random.IntN(blocks)) / 2, []float64{1}}
	for ; level >= 0; level, channel = level-1, 0 {
		filter := p.kernels[channel]
		finer := kernel{k.start*m + filter.start, make([]float64, len(k.weights)*m+len(filter.weights))}
		for i, a := range k.weights {
			for j, b := range filter.weights {
				finer.weights[i*m+j] += float64(a * b)
			}
		}
		end := max(min(len(finer.weights)-m, length-finer.start), 0)
		first := min(max(-finer.start, 0), end)
		k = kernel{finer.start + first, finer.weights[first:end]}
	}
	return k
}

// arbitrary returns coefficients at their extremes, or noise whose level changes
// down the frame.
func (p painter) arbitrary(extreme bool) plane.Plane {
	const stretches = 4
	level, loudest := p.plan.Levels[0], p.random.IntN(stretches)
	return paint(level.Width, level.Height, func(_, y int) int64 {
		if extreme {
			return p.coefficient.Extreme(p.toss())
		}
		return p.coefficient.Random(p.random) >> ((y*stretches/level.Height + loudest) % stretches * 2)
	})
}

// quantise clears up to three low bits of each code in place, as a codec would. Equal codes stay equal.
func (p painter) quantise(planes []plane.Plane) {
	scramble := p.random.Uint64() | 1
	for _, f := range planes {
		for i, code := range f.Codes {
			f.Codes[i] = max(code&^(1<<(uint64(code)*scramble>>62)-1), p.coefficient.Low)
		}
	}
}
