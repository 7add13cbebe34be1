package testbench

import (
	"cmp"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/frame"
	"github.com/fbhdl/fbhdl/internal/model/plane"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/rtl"
	"github.com/fbhdl/fbhdl/sim"
)

// Pictures of more pixels than these get a few frames in all, no faults of order, one frame
// a stream in files that repeat themselves, and only the top of a frame.
const manyPixels, orderedPixels, hugePixels, mostPixels = 32 * 32, 128 * 128, 512 * 512, 2048 * 2048

// longHistory is how many beats back the files of a huge picture may repeat.
const longHistory = 4096

// A clip is beats to send and to expect, with how to play them.
type clip struct {
	name    string
	in, out []videoBeat
	faults  []fault
	traffic
}

// imageBench makes the clips of a bank with an image block.
type imageBench struct {
	*sim.Picture
	painter
	backpressure, coarseFirst, levelShift, lossless bool
	synthesis                                       *ir.Pyramid
	// pixels counts those in a beat, and lead is the analysis core's.
	pixels int
	lead   []int
	window int
	err    error // the first from the model
}

func newImageBench(bank *ir.Bank, analysis *rtl.Core, seed uint64) (*imageBench, error) {
	bank, err := frame.Plan(bank)
	if err != nil {
		return nil, err
	}
	model, err := sim.NewPicture(bank)
	if err != nil {
		return nil, err
	}
	b := &imageBench{
		Picture: model, painter: newPainter(bank, seed), synthesis: bank.Pyramid(ir.Synthesis), pixels: analysis.Hardware.Rate.Samples, lead: analysis.Video.Lead,
		backpressure: bank.Hardware.Backpressure, coarseFirst: bank.Hardware.CoarseFirst, levelShift: bank.LevelShift, lossless: bank.Lossless,
	}
	b.window = b.disorder(analysis.Depth)
	return b, nil
}

// top returns a bank with fewer lines, whose cores would do the same for some
// clocks, or nil if whole frames are few enough pixels.
func (b *imageBench) top(bank *ir.Bank, latency int) (short *ir.Bank, clocks int) {
	stripe := 1
	for level := range b.Levels {
		stripe *= b.Lines(level)
	}
	clocks = hugePixels/b.pixels + latency + b.window
	lines := ((clocks+b.window)*b.pixels/b.Width/stripe + 2*bank.Frames.Ladder.Memory() + 3) * stripe
	if b.area() <= mostPixels || lines >= b.Height {
		return nil, 0
	}
	lower, frames := *bank, *bank.Frames
	lower.Frames, frames.Height = &frames, lines
	return &lower, clocks
}

func (b *Bench) addImages(bank *ir.Bank, analysis, synthesis *rtl.Core, options Options) ([]stream, error) {
	images, err := newImageBench(bank, analysis, options.Seed)
	if err != nil {
		return nil, err
	}
	pictures, err := images.split(options.Input)
	if err != nil {
		return nil, err
	}
	played, clocks := images, 0
	if short, safe := images.top(bank, analysis.Latency+synthesis.Latency); short != nil {
		if played, err = newImageBench(short, analysis, options.Seed); err != nil {
			return nil, err
		}
		clocks = safe
	}
	pixel := []sideband{{Name: "tlast", Bits: 1, Scalar: true}, {Name: "tuser", Bits: 1}}
	tagged, size := append(slices.Clone(pixel), sideband{Name: streamBand, Bits: images.TagBits()}), sizeBands(bank.Picture())
	streams := []stream{
		{name: "analysis", cores: []*rtl.Core{analysis}, bands: [][]sideband{slices.Concat(pixel, size), tagged}},
		{name: "synthesis", cores: []*rtl.Core{synthesis}, bands: [][]sideband{slices.Concat(tagged, size), pixel}},
		{name: "loop", cores: []*rtl.Core{analysis, synthesis}, bands: [][]sideband{slices.Concat(pixel, size), tagged, pixel}},
	}
	if images.coarseFirst { // which is not the analysis core's order
		streams = streams[:2]
	}
	for i := range streams {
		s := &streams[i]
		s.history = longHistory * bit(images.area() > hugePixels)
		clips := []func(stream) []clip{played.analysisClips, played.synthesisClips, played.loopClips}[i](*s)
		if clocks > 0 {
			top := played.cutAt("top", clips[slices.IndexFunc(clips, func(c clip) bool { return c.name == mixture })], clocks)
			for i := range top.in {
				top.in[i].size = &images.Size
			}
			clips, b.Beats = []clip{top}, clocks
		}
		clips = append(clips, images.inputClips(*s, pictures)...)
		if err := cmp.Or(played.err, images.err); err != nil {
			return nil, fmt.Errorf("vectors for %s: %w", s.name, err)
		}
		inFile, outFile := vectorFiles(bank, *s)
		if b.Vectors[inFile], b.Vectors[outFile], err = images.videoVectors(*s, clips, rand.NewPCG(options.Seed, uint64(i))); err != nil {
			return nil, fmt.Errorf("vectors for %s: %w", s.name, err)
		}
		s.image = images.view(*s, clips)
		for _, c := range clips {
			if c.cut == 0 {
				b.Frames += countFrames(c.out)
			}
		}
	}
	return streams, nil
}

// split makes frames of pixels whose components lie side by side.
func (b *imageBench) split(input []*big.Int) (pictures []*picture, err error) {
	area := b.Area() * b.Components
	if len(input)%area != 0 {
		return nil, fmt.Errorf("%d pixels are not whole frames of %d by %d", len(input)/b.Components, b.Width, b.Height)
	}
	low, high, codes := b.Pixel.Min(), b.Pixel.Max(), make([]int64, len(input))
	for i, code := range input {
		if code.Cmp(low) < 0 || code.Cmp(high) > 0 {
			return nil, fmt.Errorf("pixel %d is %v, outside the input's range of %v to %v", i/b.Components, code, low, high)
		}
		codes[i] = code.Int64()
	}
	for frame := range slices.Chunk(codes, area) {
		pictures = append(pictures, &picture{plane.Separate(frame, b.Width, b.Height, b.Components), b.Picture})
	}
	return pictures, nil
}

// area counts a frame's coefficients of one component.
func (b *imageBench) area() int { return b.Levels[0].Area() }

func (b *imageBench) view(s stream, clips []clip) *imageView {
	view := &imageView{
		Levels: 1, Window: 1, FullRate: true, Patience: 4*b.area() + 1000*len(b.Levels) + s.latency(),
		Ordered: s.cores[0].Side == ir.Synthesis, Flags: s.cores[0].Video.FlagsFaults,
	}
	for _, core := range s.cores {
		view.FullRate = view.FullRate && !core.Pauses
	}
	if s.cores[len(s.cores)-1].Side == ir.Analysis {
		view.Levels = len(b.Levels)
		for _, c := range clips {
			view.Window = max(view.Window, min(len(c.out), b.window))
		}
	}
	return view
}
