package frame

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/ir"
)

// maxBits keeps every coefficient inside an int64.
const maxBits = 62

// A planner works out both sides of a picture's transform.
type planner struct {
	ir.Frames
	picture             *ir.Picture
	analysis, synthesis *ir.Pyramid
	axes                [2]axis
	levels              []level
	// samples and reach describe what the first level takes.
	samples ir.Format
	reach   bounds.Range
}

// An axis is the columns, or the rows.
type axis struct {
	*Builder
	resizable *resizable // nil for a picture of one size
}

// A level has its passes in the order of analysis.
type level struct {
	ir.Size
	passes []pass
}

type pass struct {
	axis ir.Axis
	spec Spec
	Pair
}

func (l level) last() pass { return l.passes[len(l.passes)-1] }

func pictureStages(f ir.Frames, pixel ir.Format) (*ir.Stages, error) {
	pl := &planner{Frames: f, analysis: new(ir.Pyramid), synthesis: new(ir.Pyramid), samples: pixel, reach: bounds.OfFormat(pixel)}
	pl.picture = &ir.Picture{
		Channels: f.Ladder.Channels(), Size: ir.Size{Width: f.Width, Height: f.Height}, Pixel: pixel,
		Components: max(f.Components, 1), RowLevels: f.RowLevels, Resizable: f.Resizable,
	}
	for _, step := range []func() error{pl.planAxes, pl.planColor, pl.planLevels, pl.narrowAnalysis, pl.planSubbands, pl.planSynthesis} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	pl.planShared()
	pl.fillPyramids()
	return &ir.Stages{
		Analysis: analysisOf(pl.picture, pl.analysis), Synthesis: synthesisOf(pl.picture, pl.synthesis), Picture: pl.picture, For: f,
		Pyramids: map[ir.Side]*ir.Pyramid{ir.Analysis: pl.analysis, ir.Synthesis: pl.synthesis},
	}, nil
}

// planAxes decides the padding, and the sizes that a resizable picture may have.
func (pl *planner) planAxes() (err error) {
	m, unit, least := pl.picture.Channels, [2]int{1, 1}, [2]int{1, 1}
	for i, levels := range []int{pl.Levels, pl.Levels + pl.RowLevels} {
		a := &pl.axes[i]
		if a.Builder = pl.axes[0].Builder; a.Builder == nil || pl.RowLadder != nil {
			a.Builder = NewBuilder(pl.LadderAlong(ir.Axis(i)))
		}
		span := 1
		for range levels {
			span *= m
		}
		if pl.Pad || pl.Boundary == ir.Clamp || m > 2 {
			unit[i] = span
		}
		if pl.Resizable && levels > 0 {
			if a.resizable, err = a.everyLength(Spec{Boundary: pl.Boundary}, min(unit[i], m)); err != nil {
				return err
			}
			if unit[i] == 1 {
				least[i] = span/m + 1
			}
		}
	}
	p := pl.picture
	p.Unit, p.Least = ir.Size{Width: unit[ir.Rows], Height: unit[ir.Columns]}, ir.Size{Width: least[ir.Rows], Height: least[ir.Columns]}
	if p.Width < p.Least.Width || p.Height < p.Least.Height {
		return fmt.Errorf("a resizable picture must be %v or more, so that each level has two samples each way", p.Least)
	}
	return nil
}

func (pl *planner) planColor() (err error) {
	if pl.Color != "" {
		// The other fraction bits are zeros, which the first pass need not store.
		if pl.analysis.Pixel, pl.reach, err = colorGraph(pl.picture, pl.Color, min(pl.FractionBits, colorBits)); err == nil {
			pl.samples = pl.analysis.Pixel.Outputs[0]
		}
	}
	return err
}

func (pl *planner) axesOf(index int) []ir.Axis {
	switch {
	case index >= pl.Levels:
		return []ir.Axis{ir.Rows}
	case pl.RowsFirst:
		return []ir.Axis{ir.Rows, ir.Columns}
	}
	return []ir.Axis{ir.Columns, ir.Rows}
}

func (pl *planner) planLevels() error {
	size, sample, reach := pl.picture.RoundedUp(pl.picture.Unit), pl.samples, pl.reach
	for index := range pl.Levels + pl.RowLevels {
		l, lowpass := level{Size: size}, reach
		for i, a := range pl.axesOf(index) {
			spec := Spec{Boundary: pl.Boundary, Length: size.Along(a), Sample: sample, Reach: reach, Unclipped: pl.ClipOnce, Unbiased: pl.Unbiased, resizable: pl.axes[a].resizable}
			switch {
			case i > 0:
			case index > 0:
				spec.FractionBits = pl.Shift
			case pl.ClipOnce:
				spec.FractionBits, spec.KeptBits = pl.Shift, pl.FractionBits-pl.samples.FractionBits
			default:
				spec.FractionBits = pl.Shift + pl.FractionBits
			}
			pair, err := pl.axes[a].Pair(spec)
			if err != nil {
				return err
			}
			l.passes = append(l.passes, pass{a, spec, pair})
			// The binary point now differs from lane to lane, and no step depends on it.
			sample, reach, lowpass = ir.Format{Bits: pair.Analysis.Outputs()[0].Bits, Signed: true}, pair.reachOfAll(reach), pair.gains[0].Reach(lowpass)
		}
		pl.levels = append(pl.levels, l)
		size, reach, sample = l.side(ir.Analysis).Blocks(), lowpass, ir.Format{Bits: lowpass.SignedBits(), Signed: true, FractionBits: l.point(0, 0)}
	}
	return nil
}

func (l level) point(vertical, horizontal int) (fractionBits int) {
	for _, p := range l.passes {
		fractionBits += p.Analysis.Outputs()[[...]int{vertical, horizontal}[p.axis]].FractionBits
	}
	return fractionBits
}

// side returns the level as one side runs it.
func (l level) side(side ir.Side) ir.Level {
	result := ir.Level{Size: l.Size}
	for _, p := range l.passes {
		if side == ir.Analysis {
			result.Passes = append(result.Passes, ir.Pass{Axis: p.axis, Kernel: p.Analysis, Shift: p.spec.FractionBits + p.spec.KeptBits})
		} else {
			result.Passes = slices.Insert(result.Passes, 0, ir.Pass{Axis: p.axis, Kernel: p.Synthesis, Shift: p.spec.FractionBits, Clips: !p.spec.Unclipped})
		}
	}
	return result
}

// tile returns where a channel's codes start once they are gathered, and how many
// there are.
func tile(channel, length, channels int) (start, count int) {
	return channel*(length/channels) + min(channel, length%channels), (length - channel + channels - 1) / channels
}

func (pl *planner) planSubbands() error {
	p, m := pl.picture, pl.picture.Channels
	for index, l := range pl.levels {
		field := l.last().Analysis.Outputs()[0]
		if !pl.ClipOnce {
			field = l.last().Synthesis.Inputs()[0] // not narrowed, as released
		}
		p.Levels, p.Bits = append(p.Levels, l.Size), max(p.Bits, field.Bits)
		block := l.side(ir.Analysis).Block()
		for band := min(len(pl.levels)-1-index, 1); band < block.Area(); band++ {
			s := ir.Subband{ID: index*m*m + band, Level: index, Vertical: band / m, Horizontal: band % m, FractionBits: l.point(band/m, band%m)}
			s.X, s.Width = tile(s.Horizontal, l.Width, block.Width)
			s.Y, s.Height = tile(s.Vertical, l.Height, block.Height)
			p.Subbands = append(p.Subbands, s)
		}
	}
	widest := max(p.Bits, pl.Cut.Bits)
	if widest > maxBits {
		return tooWide(widest)
	}
	if pl.Cut.Bits > 0 {
		pl.cutSubbands()
	}
	return nil
}

func tooWide(bits int) error {
	return fmt.Errorf("its coefficients would need %d bits, and a picture's may have %d", bits, maxBits)
}

// planSynthesis makes that side take any coefficients that fit their field.
func (pl *planner) planSynthesis() error {
	p, m := pl.picture, pl.picture.Channels
	if !pl.ClipOnce {
		for _, l := range pl.levels {
			for lane := range m {
				l.last().Synthesis.Graph.Inputs[lane].Bits = p.Bits
			}
		}
		return nil
	}
	// Each level's lowpass, and the widest of its other bands.
	lowpass, details := bounds.Between(0, 0), slices.Repeat([]bounds.Range{bounds.Between(0, 0)}, len(pl.levels))
	for i, band := range p.Subbands {
		field := bounds.OfFormat(p.Coefficient())
		if pl.synthesis.Bands != nil {
			field = bounds.OfFormat(pl.synthesis.Bands[i].Outputs[0])
		}
		if band.ID%(m*m) == 0 {
			lowpass = field
		} else {
			details[band.Level] = details[band.Level].Union(field)
		}
	}
	for index, l := range slices.Backward(pl.levels) {
		others := details[index]
		for i, pass := range slices.Backward(l.passes) {
			var err error
			if lowpass, others, err = pass.widen(lowpass, others, i > 0); err != nil {
				return err
			}
		}
	}
	from := pl.levels[0].passes[0].Synthesis.Outputs()[0]
	from.FractionBits = pl.FractionBits
	pl.synthesis.Pixel = pixelGraph(p, pl.Color, from, pl.FractionBits, pl.Unbiased)
	return nil
}

// planShared finds a kernel for each axis that can serve all its levels.
func (pl *planner) planShared() {
	for i, a := range pl.axes {
		var lengths []int
		var widest [2]int
		for _, l := range pl.levels {
			for _, p := range l.passes {
				if p.axis == ir.Axis(i) {
					lengths = append(lengths, p.spec.Length)
					widest[0] = max(widest[0], bounds.OfFormat(p.Analysis.Inputs()[0]).Shift(p.spec.FractionBits+p.spec.KeptBits).SignedBits())
					widest[1] = max(widest[1], p.Synthesis.Inputs()[0].Bits)
				}
			}
		}
		if lengths == nil {
			continue
		}
		if shared, found := a.shared(Spec{Boundary: pl.Boundary, resizable: a.resizable}, lengths); found {
			// Words that grow too wide only rule out sharing.
			pl.analysis.Shared[i], _ = withInputs(shared.Analysis, widest[0])
			pl.synthesis.Shared[i], _ = withInputs(shared.Synthesis, widest[1])
		}
	}
}

// withInputs returns a kernel that takes signed codes of some bits, and gives all that they become.
func withInputs(k *ir.Kernel, bits int) (*ir.Kernel, error) {
	sized, g := *k, &ir.Graph{Inputs: slices.Clone(k.Graph.Inputs), Ops: k.Graph.Ops, Outputs: slices.Clone(k.Graph.Outputs)}
	copy(g.Inputs, slices.Repeat([]ir.Format{{Bits: bits, Signed: true}}, k.Takes))
	proven, err := bounds.Of(g)
	if err != nil {
		return nil, err
	}
	copy(g.Outputs, slices.Repeat([]ir.Format{{Bits: union(proven.Outputs).SignedBits(), Signed: true}}, k.Gives))
	sized.Graph = g
	return &sized, nil
}

func (pl *planner) fillPyramids() {
	for _, l := range pl.levels {
		for i, p := range l.passes {
			// Every column is a group, and so is each of the rows that a block of lines becomes.
			groups := 1
			if p.axis == ir.Columns {
				groups = l.side(ir.Analysis).Whole().Width
			} else if i > 0 {
				groups = pl.picture.Channels
			}
			p.Analysis.Groups, p.Synthesis.Groups = groups, groups
		}
		pl.analysis.Levels, pl.synthesis.Levels = append(pl.analysis.Levels, l.side(ir.Analysis)), append(pl.synthesis.Levels, l.side(ir.Synthesis))
	}
}
