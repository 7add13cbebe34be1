package formal

import (
	"fmt"

	"github.com/fbhdl/fbhdl/ir"
)

// A scan follows a run of beats that comes again in every frame: the pixels, or
// the coefficients of one level. Its fields describe the beat that is next.
type scan struct {
	first, last bit  // tuser and tlast
	id          word // tid, for coefficients
	begun, ends bit  // the frame is under way; this beat is its last
	empty       bool // there is none: a level of one sample passes it on
}

// position is a place in raster order, which step moves on and end takes home.
type position struct{ x, y word }

func (b *bench) position(width, height int, step, end func() bit) position {
	wrap := func(now word, home, up bit) word { return b.choose(home, number(0, len(now)), b.step(now, up, low)) }
	var p position
	endsLine := func() bit { return b.and(step(), b.is(p.x, width-1)) }
	p.x = b.counter(width-1, func(now word) word { return wrap(now, b.or(end(), endsLine()), step()) })
	p.y = b.counter(height-1, func(now word) word { return wrap(now, end(), endsLine()) })
	return p
}

func (b *bench) at(p position, x, y int) bit { return b.and(b.is(p.x, x), b.is(p.y, y)) }

func (b *bench) pixelScan(plan *ir.Picture, moves func() bit) scan {
	var s scan
	p := b.position(plan.Width, plan.Height, moves, func() bit { return b.and(moves(), s.ends) })
	s.first, s.last, s.ends = b.at(p, 0, 0), b.is(p.x, plan.Width-1), b.at(p, plan.Width-1, plan.Height-1)
	s.begun = s.first.not()
	return s
}

// levelScan goes block by block. Only the last level
// has a lowpass, and an odd last column or row has no highpass.
func (b *bench) levelScan(plan *ir.Picture, index int, moves func() bit) (s scan) {
	level, m, final := plan.Levels[index], plan.Channels, index == len(plan.Levels)-1
	across, down := ir.Blocks(level.Width, m), ir.Blocks(level.Height, m)
	oddWidth, oddHeight := level.Width%m != 0, level.Height%m != 0
	lastX, lastY := across-1, down-1
	if !final && oddWidth && oddHeight { // the corner block is empty
		if lastX--; lastX < 0 {
			lastX, lastY = 0, lastY-1
		}
		if lastY < 0 {
			return scan{empty: true}
		}
	}
	var endsBlock bit
	p := b.position(across, down, func() bit { return b.and(moves(), endsBlock) }, func() bit { return b.and(moves(), s.ends) })
	s = b.blockScan(m, b.blockAt(plan, index, p), moves)
	endsBlock = s.ends
	s.begun, s.ends = b.or(s.first.not(), s.begun), b.and(endsBlock, b.at(p, lastX, lastY))
	return s
}

// A block is all that decides the marks of its beats.
type block struct {
	opens, endsLine, endsHighpass bit
	hasHighpass, hasRows, handsOn bit
	firstID                       word
}

func (b *bench) blockAt(plan *ir.Picture, index int, p position) block {
	level, m := plan.Levels[index], plan.Channels
	across, down, oddWidth := ir.Blocks(level.Width, m), ir.Blocks(level.Height, m), level.Width%m != 0
	endsLine := b.is(p.x, across-1)
	return block{
		opens: b.at(p, 0, 0), endsLine: endsLine, endsHighpass: b.or(endsLine, b.and(truth(oddWidth), b.is(p.x, max(across-2, 0)))),
		hasHighpass: b.and(truth(oddWidth), endsLine).not(), hasRows: b.and(truth(level.Height%m != 0), b.is(p.y, down-1)).not(),
		handsOn: truth(index+1 < len(plan.Levels)), firstID: number(index*m*m, plan.TagBits()),
	}
}

// blockScan follows the beats of one block, by rising tid. Its begun and ends are the block's.
func (b *bench) blockScan(m int, k block, moves func() bit) (s scan) {
	var band word
	unseen := b.counter(m*m-1, func(now word) word {
		return b.choose(moves(), b.choose(s.ends, number(0, len(now)), b.step(band, high, low)), now)
	})
	band = b.step(unseen, b.and(k.handsOn, b.is(unseen, 0)), low)
	band = b.step(band, b.and(k.hasHighpass.not(), band[0]), low)
	lastBand := number(m*m-1, len(band))
	lastBand[0], lastBand[1] = b.and(lastBand[0], k.hasHighpass), b.and(lastBand[1], k.hasRows)
	s.id = b.add(band.resize(len(k.firstID), false), k.firstID, low)
	s.first, s.last = k.opens, b.mux(band[0], k.endsHighpass, k.endsLine)
	s.begun, s.ends = b.or(unseen...), b.differ(band, lastBand).not()
	return s
}

func truth(b bool) bit {
	if b {
		return high
	}
	return low
}

// An outlet is a scan of the output port, and the bit that says that the beat on
// offer belongs to it.
type outlet struct {
	scan
	offered bit
}

// outlet follows the pixels, or if the port has tid then one level's coefficients.
func (b *bench) outlet(plan *ir.Picture, level int) outlet {
	id, bands := b.port("m_axis_tid"), plan.Channels*plan.Channels
	if len(id) == 0 {
		return outlet{b.pixelScan(plan, b.delivered), b.outValid}
	}
	offered := b.and(b.outValid, b.exceeds(number(level*bands, 32), id).not(), b.exceeds(number((level+1)*bands, 32), id))
	return outlet{b.levelScan(plan, level, func() bit { return b.and(offered, b.outReady) }), offered}
}

// framingRules state that one level's part of the output is whole frames, rightly
// marked. They assume nothing of the input. Pixels count as the first level.
func (b *bench) framingRules(plan *ir.Picture, level int) []rule {
	id := b.port("m_axis_tid")
	rules := []rule{b.rule("m_axis_tid names no subband", b.outValid, b.exceeds(id, number(len(plan.Levels)*plan.Channels*plan.Channels-1, 32)))}
	o := b.outlet(plan, level)
	if o.empty {
		return append(rules, b.rule("m_axis_tid names an empty subband", o.offered))
	}
	return append(rules,
		b.rule("m_axis_tid is out of order", o.offered, b.differ(id, o.id)),
		b.rule("m_axis_tuser does not mark the start of a frame", o.offered, b.xor(b.port("m_axis_tuser")[0], o.first)),
		b.rule("m_axis_tlast does not mark the end of a line", o.offered, b.wasSpoiled().not(), b.xor(b.port("m_axis_tlast")[0], o.last)))
}

// wasSpoiled is set once a core without frame_error has begun to invert tlast.
func (b *bench) wasSpoiled() (ever bit) {
	var stages word
	for clocks := 1; ; clocks++ {
		stage, found := b.module.Netnames[fmt.Sprint("spoiled_d", clocks)]
		if !found {
			break
		}
		stages = append(stages, b.word(stage.Bits)...)
	}
	if stages == nil {
		return low
	}
	ever = b.or(b.or(stages...), b.flag(func() bit { return ever }))
	return ever
}

// sendFrames makes the source send whole frames, at any pace: pixels, or the
// coefficients of a single level.
func (b *bench) sendFrames(plan *ir.Picture) scan {
	in := b.pixelScan(plan, b.accepted)
	if id := b.inputs["s_axis_tid"]; id != nil {
		in = b.levelScan(plan, 0, b.accepted)
		b.drive("s_axis_tid", in.id.resize(len(id), false))
	}
	b.drive("s_axis_tuser", word{in.first})
	b.drive("s_axis_tlast", word{in.last})
	return in
}

// pictureRules state, of a single level, that as many frames come out as go in,
// and with no further input. That each is whole is for framingRules.
func (b *bench) pictureRules(plan *ir.Picture, in scan, wait int) []rule {
	out, most := b.outlet(plan, 0), wait/(plan.Width*plan.Height)+3
	open := b.counter(most+1, func(now word) word {
		return b.step(now, b.and(b.accepted(), in.begun.not()), b.and(b.delivered(), out.ends))
	})
	return []rule{
		b.rule("a beat is repeated: more frames come out than went in", b.outValid, b.is(open, 0)),
		b.rule(fmt.Sprintf("a beat is lost: over %d frames went in and did not come out", most), b.is(open, most+1)),
		b.neverStuck(b.or(b.exceeds(open, word{in.begun}), b.inReady.not()), wait),
	}
}
