package testbench

import (
	"cmp"
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/plane"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/sim"
)

// mixture names the main run of a large picture.
const mixture = "mixture"

// each applies the model to frames.
func (b *imageBench) each(model func(*sim.Picture, []plane.Plane) ([]plane.Plane, error), frames []*picture) (results []*picture) {
	for _, frame := range frames {
		planes, err := model(frame.model, frame.planes)
		if err != nil {
			b.err = err
			return nil
		}
		results = append(results, &picture{planes, frame.model})
	}
	return results
}

func (b *imageBench) analyse(frames ...*picture) []*picture {
	return b.each((*sim.Picture).AnalysePlanes, frames)
}

func (b *imageBench) synthesise(tiles ...*picture) []*picture {
	return b.each((*sim.Picture).SynthesisePlanes, tiles)
}

// framesOf paints some frames for each component.
func (b *imageBench) framesOf(paint func() []plane.Plane) (frames []*picture) {
	for range b.Components {
		for i, p := range paint() {
			if i == len(frames) {
				frames = append(frames, &picture{model: b.Picture})
			}
			frames[i].planes = append(frames[i].planes, p)
		}
	}
	return frames
}

func (b *imageBench) frameOf(paint func() plane.Plane) *picture {
	return b.framesOf(func() []plane.Plane { return []plane.Plane{paint()} })[0]
}

func (b *imageBench) noisy(frames int) []*picture {
	return b.framesOf(func() []plane.Plane { return b.noises(frames) })
}

// resized returns frames of noise whose size changes: the least, the largest, and some between.
func (b *imageBench) resized() (frames []*picture) {
	const largest = 96
	between := func(least, most int) int { return least + b.random.IntN(min(most-least, largest)+1) }
	random := func() ir.Size {
		return ir.Size{Width: between(b.Least.Width, b.Width), Height: between(b.Least.Height, b.Height)}
	}
	twice := random()
	for _, size := range []ir.Size{twice, twice, b.Least, {Width: b.Width, Height: random().Height}, random(), {Width: random().Width, Height: b.Height}} {
		model, err := b.At(size)
		if b.err = cmp.Or(b.err, err); err != nil {
			return nil
		}
		frame := b.frameOf(func() plane.Plane {
			return paint(size.Width, size.Height, func(_, _ int) int64 { return b.pixel.Random(b.random) })
		})
		frame.model, frames = model, append(frames, frame)
	}
	return frames
}

// sizeClips plays frames of several sizes, and among them one out of range.
func (b *imageBench) sizeClips(play func(name string, frames ...*picture) clip) []clip {
	frames := b.resized()
	if b.err != nil {
		return nil
	}
	// A clock of stall at the start says that the input may stop.
	sizes := play("sizes", frames...)
	sizes.hold = 1
	before, refused, after := play("", frames[0]), play("", frames[1]), play("", frames[4])
	for i := range refused.in {
		refused.in[i].size = new(b.outOfRange())
	}
	return []clip{sizes, {
		name: "wrong_size", in: slices.Concat(before.in, refused.in, after.in), out: slices.Concat(before.out, after.out),
		faults: []fault{{beat: len(before.in) + 1}}, traffic: b.pausing(15),
	}}
}

// pausing is gaps and stalls, or gaps alone for cores that cannot stall.
func (b *imageBench) pausing(percent int) traffic {
	return traffic{gaps: percent, stalls: percent * bit(b.backpressure)}
}

// cutAt returns the start of a clip, which a reset ends at a clock.
func (b *imageBench) cutAt(name string, c clip, clock int) clip {
	return clip{name: name, in: c.in[:min(len(c.in), clock)], out: c.out[:min(len(c.out), clock+2*b.window)], traffic: traffic{cut: clock}}
}

// cutShort ends a clip in mid-frame, once every level has work.
func (b *imageBench) cutShort(name string, s stream, c clip, stalled bool) clip {
	c = b.cutAt(name, c, min(s.latency()+b.window+b.Width*3/2/b.pixels, len(c.in)*3/4)+2)
	if stalled {
		c.hold = c.cut + 1
	}
	return c
}

func (b *imageBench) analysed(name string, frames ...*picture) clip {
	return clip{name: name, in: b.pixelBeats(frames...), out: b.coefficientBeats(false, b.analyse(frames...)...)}
}

func (b *imageBench) synthesised(name string, tiles ...*picture) clip {
	return clip{name: name, in: b.coefficientBeats(b.coarseFirst, tiles...), out: b.pixelBeats(b.synthesise(tiles...)...)}
}

func (b *imageBench) looped(name string, t traffic, frames ...*picture) clip {
	c := clip{name: name, in: b.pixelBeats(frames...), traffic: t}
	if c.out = c.in; !b.lossless {
		c.out = b.pixelBeats(b.synthesise(b.analyse(frames...)...)...)
	}
	return c
}

// inputClips plays the user's pictures through analysis, and back.
func (b *imageBench) inputClips(s stream, pictures []*picture) []clip {
	switch {
	case len(pictures) == 0:
		return nil
	case len(s.cores) > 1 && b.area() > hugePixels: // the full rate matters most
		return []clip{b.looped("input", traffic{}, pictures...)}
	case len(s.cores) > 1:
		return []clip{b.looped("input", b.pausing(25), pictures...)}
	case s.cores[0].Side == ir.Analysis:
		return []clip{b.analysed("input", pictures...)}
	case b.coarseFirst: // which has no loop
		return []clip{b.synthesised("input", b.analyse(pictures...)...)}
	}
	return nil
}

// trafficClips plays noise under every kind of traffic, for a small picture.
func (b *imageBench) trafficClips(s stream, play func(frames ...*picture) clip) []clip {
	played := func(name string, t traffic) clip {
		c := play(b.noisy(2)...)
		c.name, c.traffic = name, t
		return c
	}
	// Tiny frames must still fill the pipeline and go round the queues.
	flowing := play(b.noisy(max(256*b.pixels/b.area(), 3))...)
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

// mixtures returns one frame of a huge picture, and else two.
func (b *imageBench) mixtures() []*picture {
	if b.area() > hugePixels {
		return []*picture{b.frameOf(b.mixture)}
	}
	return []*picture{b.frameOf(b.mixture), b.frameOf(b.mixture)}
}

func (b *imageBench) analysisClips(s stream) []clip {
	faulty := func(name string, t traffic, kinds ...faultKind) []clip {
		in, faults, mended := b.spoil(b.frameOf(b.mixture), kinds)
		if len(faults) == 0 {
			return nil
		}
		whole := b.frameOf(b.mixture)
		c := b.analysed(name, mended, whole)
		c.in, c.faults, c.traffic = append(in, b.pixelBeats(whole)...), faults, t
		return []clip{c}
	}
	var clips []clip
	if b.area() <= manyPixels {
		clips = append(b.trafficClips(s, func(frames ...*picture) clip { return b.analysed("", frames...) }),
			b.analysed("extremes", b.framesOf(b.extremes)...), b.analysed("bounds", b.framesOf(b.bounds)...))
		for _, kind := range faultKinds {
			clips = append(clips, faulty(string(kind), traffic{}, kind)...)
		}
	} else {
		mixed := b.analysed(mixture, b.frameOf(b.mixture))
		clips = []clip{b.cutShort("cut_flowing", s, mixed, false), mixed}
	}
	if b.area() <= hugePixels {
		clips = append(clips, faulty("faults", b.pausing(15), faultKinds...)...)
	}
	if b.Resizable {
		clips = append(clips, b.sizeClips(b.analysed)...)
	}
	return clips
}

// quantised returns the tiles of some frames as a codec leaves them. Most arbitrary
// coefficients would saturate the pixels, which hides their low bits.
func (b *imageBench) quantised(frames ...*picture) []*picture {
	tiles := b.analyse(frames...)
	for _, t := range tiles {
		b.quantise(t.planes)
	}
	return tiles
}

func (b *imageBench) synthesisClips(s stream) (clips []clip) {
	restored := func(name string, frames ...*picture) clip { return b.synthesised(name, b.quantised(frames...)...) }
	arbitrary := func(extreme bool) *picture { return b.frameOf(func() plane.Plane { return b.arbitrary(extreme) }) }
	if b.area() <= manyPixels {
		clips = append(b.trafficClips(s, func(frames ...*picture) clip { return restored("", frames...) }),
			b.synthesised("arbitrary", arbitrary(true), arbitrary(false), arbitrary(false)), restored("bounds", b.framesOf(b.bounds)...))
	} else {
		tiles := b.quantised(b.frameOf(b.mixture))
		if b.area() <= hugePixels {
			tiles = append(tiles, arbitrary(false))
		}
		mixed := b.synthesised(mixture, tiles...)
		mixed.traffic = b.pausing(15)
		clips = []clip{b.cutShort("cut_flowing", s, mixed, false), mixed}
	}
	if b.Resizable {
		clips = append(clips, b.sizeClips(restored)...)
	}
	if b.area() > orderedPixels {
		return clips
	}
	// The frames on both sides of a broken one must be right.
	whole := restored("", b.noisy(1)...)
	for i, kind := range orderKinds {
		if spoiled, right := b.misorder(whole.in, kind); spoiled != nil {
			faults := []fault{{len(whole.in) + right, 2}}
			if !b.backpressure { // the core cannot hold the next frame back while it makes up this one
				rest := len(whole.in) + s.latency()
				switch kind {
				case lostBeat, extraBeat:
					rest = s.latency()
				case lostEnd: // which only the next frame shows, so that is dropped
					spoiled = slices.Concat(spoiled, whole.in)
				case lostLevel, wrongLevels:
				}
				faults = append(faults, fault{len(whole.in) + len(spoiled), rest})
			}
			clips = append(clips, clip{
				name: string(kind), in: slices.Concat(whole.in, spoiled, whole.in), out: slices.Repeat(whole.out, 3),
				faults: faults, traffic: b.pausing(i % 2 * 15),
			})
		}
	}
	return clips
}

func (b *imageBench) loopClips(s stream) []clip {
	if b.area() <= manyPixels {
		return append(b.trafficClips(s, func(frames ...*picture) clip { return b.looped("", traffic{}, frames...) }),
			b.looped("bounds", traffic{}, b.framesOf(b.bounds)...))
	}
	mixed := b.looped(mixture, traffic{}, b.mixtures()...)
	return []clip{b.cutShort("cut_flowing", s, mixed, false), mixed}
}
