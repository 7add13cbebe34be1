package testbench

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/fbhdl/fbhdl/internal/picture"
	"github.com/fbhdl/fbhdl/internal/raster"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/rtl"
)

// Pictures of more pixels than these get a few frames in all, and one a stream.
const manyPixels, hugePixels = 32 * 32, 1024 * 1024

// A clip is beats to send and to expect, with how to play them.
type clip struct {
	name    string
	in, out []videoBeat
	faults  []fault
	traffic
}

// imageBench makes the clips of a bank with an image block.
type imageBench struct {
	*picture.Plan
	painter
	pictures     []picture.Plane // the user's
	backpressure bool
	window       int
	err          error // the first from the model
}

func (b *Bench) addImages(bank *ir.Bank, analysis, synthesis *rtl.Core, options Options) ([]stream, error) {
	plan, err := picture.New(bank)
	if err != nil {
		return nil, err
	}
	images := &imageBench{Plan: plan, painter: newPainter(bank, plan, options.Seed), backpressure: bank.Hardware.Backpressure}
	if images.pictures, err = splitPictures(plan, options.Input); err != nil {
		return nil, err
	}
	images.window = disorder(plan, analysis.Depth)
	pixel := []sideband{{Name: "tlast", Bits: 1, Scalar: true}, {Name: "tuser", Bits: 1}}
	tagged := append(slices.Clone(pixel), sideband{Name: streamBand, Bits: raster.TagBits(plan)})
	streams := []stream{
		{name: "analysis", cores: []*rtl.Core{analysis}, bands: [][]sideband{pixel, tagged}},
		{name: "synthesis", cores: []*rtl.Core{synthesis}, bands: [][]sideband{tagged, pixel}},
		{name: "loop", cores: []*rtl.Core{analysis, synthesis}, bands: [][]sideband{pixel, tagged, pixel}},
	}
	for i, clipsOf := range []func(stream) []clip{images.analysisClips, images.synthesisClips, images.loopClips} {
		s := &streams[i]
		clips := clipsOf(*s)
		if images.err != nil {
			return nil, fmt.Errorf("vectors for %s: %w", s.name, images.err)
		}
		inFile, outFile := vectorFiles(bank, *s)
		if b.Vectors[inFile], b.Vectors[outFile], err = videoVectors(*s, clips, rand.NewPCG(options.Seed, uint64(i))); err != nil {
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

func splitPictures(plan *picture.Plan, input []*big.Int) (pictures []picture.Plane, err error) {
	area := plan.Width * plan.Height
	if len(input)%area != 0 {
		return nil, fmt.Errorf("%d pixels are not whole frames of %d by %d", len(input), plan.Width, plan.Height)
	}
	low, high := plan.Pixel.Min(), plan.Pixel.Max()
	for i, code := range input {
		if code.Cmp(low) < 0 || code.Cmp(high) > 0 {
			return nil, fmt.Errorf("pixel %d is %v, outside the input's range of %v to %v", i, code, low, high)
		}
		if i%area == 0 {
			pictures = append(pictures, picture.NewPlane(plan.Width, plan.Height))
		}
		pictures[i/area].Codes[i%area] = code.Int64()
	}
	return pictures, nil
}

// area counts a frame's coefficients.
func (b *imageBench) area() int { return b.Levels[0].Width * b.Levels[0].Height }

func (b *imageBench) view(s stream, clips []clip) *imageView {
	view := &imageView{Levels: 1, Window: 1, FullRate: true, Patience: 4*b.area() + 1000*len(b.Levels) + s.latency()}
	for _, core := range s.cores {
		view.FullRate = view.FullRate && raster.Stalls(b.Plan, core.Side) == ""
	}
	if s.cores[len(s.cores)-1].Side == ir.Analysis {
		view.Levels = len(b.Levels)
		for _, c := range clips {
			view.Window = max(view.Window, min(len(c.out), b.window))
		}
	}
	return view
}

// each applies the model to frames.
func (b *imageBench) each(model func(picture.Plane) (picture.Plane, error), frames []picture.Plane) (results []picture.Plane) {
	for _, frame := range frames {
		result, err := model(frame)
		if err != nil {
			b.err = err
			return nil
		}
		results = append(results, result)
	}
	return results
}

// pausing is gaps and stalls, or gaps alone for cores that cannot stall.
func (b *imageBench) pausing(percent int) traffic {
	return traffic{gaps: percent, stalls: percent * bit(b.backpressure)}
}

// cutShort returns the start of a clip, which a reset ends in mid-frame.
func (b *imageBench) cutShort(name string, s stream, c clip, stalled bool) clip {
	clock := min(s.latency()+b.window+b.Width*3/2, len(c.in)*3/4) + 2
	c = clip{name: name, in: c.in[:min(len(c.in), clock)], out: c.out[:min(len(c.out), clock+2*b.window)], traffic: traffic{cut: clock}}
	if stalled {
		c.hold = clock + 1
	}
	return c
}

// trafficClips plays noise under every kind of traffic, for a small picture.
func (b *imageBench) trafficClips(s stream, noise func(frames int) clip) []clip {
	played := func(name string, t traffic) clip {
		c := noise(2)
		c.name, c.traffic = name, t
		return c
	}
	// Tiny frames must still fill the pipeline and go round the queues.
	flowing := noise(max(256/b.area(), 3))
	flowing.name = "random"
	clips := []clip{flowing, b.cutShort("cut_flowing", s, flowing, false), played("gaps", traffic{gaps: 60})}
	if !b.backpressure {
		return clips
	}
	full := flowing
	full.name, full.traffic = "long_stall", traffic{hold: len(full.in) + s.latency(), stalls: 50}
	return append(clips, b.cutShort("cut_stalled", s, flowing, true), played("gaps_and_stalls", b.pausing(30)),
		played("waiting_sink", traffic{gaps: 30, waits: true}), full)
}

func (b *imageBench) analysisClips(s stream) []clip {
	analysed := func(name string, frames ...picture.Plane) clip {
		return clip{name: name, in: pixelBeats(frames), out: coefficientBeats(b.Plan, b.each(b.Analyse, frames))}
	}
	faulty := func(name string, t traffic, kinds ...faultKind) []clip {
		in, faults, mended := b.spoil(b.mixture(), kinds)
		if len(faults) == 0 {
			return nil
		}
		whole := b.mixture()
		c := analysed(name, mended, whole)
		c.in, c.faults, c.traffic = append(in, pixelBeats([]picture.Plane{whole})...), faults, t
		return []clip{c}
	}
	var clips []clip
	if b.area() <= manyPixels {
		clips = append(b.trafficClips(s, func(frames int) clip { return analysed("", b.noises(frames)...) }),
			analysed("extremes", b.extremes()...), analysed("bounds", b.bounds()...))
		for _, kind := range faultKinds {
			clips = append(clips, faulty(string(kind), traffic{}, kind)...)
		}
	} else {
		mixed := analysed("mixture", b.mixture())
		clips = []clip{b.cutShort("cut_flowing", s, mixed, false), mixed}
	}
	if b.area() <= hugePixels {
		clips = append(clips, faulty("faults", b.pausing(15), faultKinds...)...)
	}
	if len(b.pictures) > 0 {
		clips = append(clips, analysed("input", b.pictures...))
	}
	return clips
}

func (b *imageBench) synthesisClips(s stream) []clip {
	synthesised := func(name string, tiles ...picture.Plane) clip {
		return clip{name: name, in: coefficientBeats(b.Plan, tiles), out: pixelBeats(b.each(b.Synthesise, tiles))}
	}
	// Most arbitrary coefficients saturate the pixels, which hides their low bits.
	quantised := func(frames ...picture.Plane) []picture.Plane { return b.quantise(b.each(b.Analyse, frames)) }
	if b.area() <= manyPixels {
		return append(b.trafficClips(s, func(frames int) clip { return synthesised("", quantised(b.noises(frames)...)...) }),
			synthesised("arbitrary", b.arbitrary(true), b.arbitrary(false), b.arbitrary(false)),
			synthesised("bounds", quantised(b.bounds()...)...))
	}
	tiles := quantised(b.mixture())
	if b.area() <= hugePixels {
		tiles = append(tiles, b.arbitrary(false))
	}
	mixed := synthesised("mixture", tiles...)
	mixed.traffic = b.pausing(15)
	return []clip{b.cutShort("cut_flowing", s, mixed, false), mixed}
}

func (b *imageBench) loopClips(s stream) []clip {
	looped := func(name string, t traffic, frames ...picture.Plane) clip {
		beats := pixelBeats(frames)
		return clip{name: name, in: beats, out: beats, traffic: t}
	}
	var clips []clip
	if b.area() <= manyPixels {
		clips = append(b.trafficClips(s, func(frames int) clip { return looped("", traffic{}, b.noises(frames)...) }),
			looped("bounds", traffic{}, b.bounds()...))
	} else {
		frames := []picture.Plane{b.mixture()}
		if b.area() <= hugePixels {
			frames = append(frames, b.mixture())
		}
		mixed := looped("mixture", traffic{}, frames...)
		clips = []clip{b.cutShort("cut_flowing", s, mixed, false), mixed}
	}
	if len(b.pictures) > 0 {
		clips = append(clips, looped("input", b.pausing(25), b.pictures...))
	}
	return clips
}
