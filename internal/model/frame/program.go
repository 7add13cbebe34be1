package frame

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/ir"
)

// stagesOf returns a level's stages from its samples to its blocks of bands, with the
// kernels of either side. Synthesis takes them backwards.
func stagesOf(l ir.Level, side ir.Side) []ir.Stage {
	m, passes := l.Block().Width, slices.Clone(l.Passes)
	lines, square := []int{m, l.Whole().Width}, []int{m, m}
	if side == ir.Synthesis {
		slices.Reverse(lines)
		slices.Reverse(passes)
	}
	var stages []ir.Stage
	for _, p := range passes {
		actions := []ir.Action{p.Kernel}
		if p.Axis == ir.Columns {
			actions = []ir.Action{ir.Reordering{Digits: lines}, p.Kernel, ir.Reordering{Digits: square}}
		}
		for _, action := range actions {
			stages = append(stages, ir.Stage{Action: action, Source: p.Axis.String()})
		}
	}
	if side == ir.Synthesis {
		slices.Reverse(stages)
	}
	return stages
}

func sizeOf(s ir.Subband) ir.Size { return ir.Size{Width: s.Width, Height: s.Height} }

func formatOf(p *ir.Picture, s ir.Subband) ir.Format {
	return ir.Format{Bits: p.Bits, Signed: true, FractionBits: s.FractionBits}
}

func inTurn(streams int) []int { return slices.Repeat([]int{1}, streams) }

// A joiner adds a pyramid's parts to a program.
type joiner struct {
	*ir.Program
	*ir.Pyramid
	picture *ir.Picture
}

func (j joiner) add(level int, part string, action ir.Action, in ...int) []int {
	return j.Add(fmt.Sprintf("level %d, %s", level, part), action, in...)
}

// pixels returns the size of the stream of pixels, with each one's components side by side.
func (j joiner) pixels() ir.Size {
	return ir.Size{Width: j.picture.Width * j.picture.Components, Height: j.picture.Height}
}

func (j joiner) eachPixel(stream int) int {
	if j.Pixel == nil {
		return stream
	}
	return j.Add("each pixel", ir.Pointwise(j.Pixel), stream)[0]
}

func (j joiner) eachCoefficient(subband, stream int) int {
	if j.Bands == nil {
		return stream
	}
	return j.Add("each coefficient", ir.Pointwise(j.Bands[subband]), stream)[0]
}

// analysisOf gives the subbands of each component in turn.
func analysisOf(p *ir.Picture, pyramid *ir.Pyramid) *ir.Program {
	j := joiner{new(ir.Program), pyramid, p}
	planes := []int{j.eachPixel(j.Input(j.pixels(), p.Pixel))}
	if p.Components > 1 {
		planes = j.Add("the components", ir.Split{Runs: inTurn(p.Components)}, planes...)
	}
	for _, plane := range planes {
		j.analyse(plane)
	}
	return j.Program
}

func (j joiner) analyse(plane int) {
	p, s, size := j.picture, []int{plane}, j.picture.Size
	for index, l := range j.Levels {
		// Two channels mirror at an odd end, and so never read what fills the block.
		s = j.add(index, "input", ir.Resize{From: size, To: l.Whole(), Unread: size == l.Size}, s[0])
		for _, stage := range stagesOf(l, ir.Analysis) {
			s = j.add(index, stage.Source, stage.Action, s...)
		}
		s, size = j.add(index, "output", ir.Split{Runs: inTurn(l.Block().Area())}, s...), l.Blocks()
		for i, band := range p.Subbands {
			if band.Level != index {
				continue
			}
			stream := s[band.Vertical*p.Channels+band.Horizontal]
			if sizeOf(band) != size {
				stream = j.add(index, "output", ir.Resize{From: size, To: sizeOf(band)}, stream)[0]
			}
			j.Output(j.eachCoefficient(i, stream), sizeOf(band), formatOf(p, band))
		}
	}
}

func synthesisOf(p *ir.Picture, pyramid *ir.Pyramid) *ir.Program {
	j := joiner{new(ir.Program), pyramid, p}
	for _, band := range slices.Repeat(p.Subbands, p.Components) {
		j.Input(sizeOf(band), formatOf(p, band))
	}
	var planes []int
	for component := range p.Components {
		planes = append(planes, j.synthesise(component*len(p.Subbands)))
	}
	if p.Components > 1 {
		planes = j.Add("the components", ir.Merge{Runs: inTurn(p.Components)}, planes...)
	}
	j.Output(j.eachPixel(planes[0]), j.pixels(), p.Pixel)
	return j.Program
}

// synthesise takes the stream of a component's first subband, and returns that of its plane.
func (j joiner) synthesise(first int) int {
	var s []int // the lowpass that the level below made
	for index, l := range slices.Backward(j.Levels) {
		for i, band := range j.picture.Subbands {
			if band.Level != index {
				continue
			}
			stream := j.eachCoefficient(i, first+i)
			if sizeOf(band) != l.Blocks() {
				stream = j.add(index, "input", ir.Resize{From: sizeOf(band), To: l.Blocks(), Unread: true}, stream)[0]
			}
			s = append(s, stream)
		}
		s = j.add(index, "input", ir.Merge{Runs: inTurn(len(s))}, s...)
		for _, stage := range stagesOf(l, ir.Synthesis) {
			s = j.add(index, stage.Source, stage.Action, s...)
		}
		size := l.Size
		if index == 0 {
			size = j.picture.Size
		}
		s = j.add(index, "output", ir.Resize{From: l.Whole(), To: size}, s...)
	}
	return s[0]
}
