package testbench

import (
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/plane"
	"github.com/fbhdl/fbhdl/ir"
)

// A faultKind is one way to send a frame wrongly, and names its run.
type faultKind string

const (
	missingStart faultKind = "missing_tuser"
	shortLine    faultKind = "early_tlast"
	longLine     faultKind = "late_tlast"
	earlyStart   faultKind = "early_tuser"

	lostBeat    faultKind = "lost_beat"
	extraBeat   faultKind = "extra_beat"
	lostEnd     faultKind = "lost_end"
	lostLevel   faultKind = "lost_level"
	wrongLevels faultKind = "level_by_level"
)

// The faults of pixels, and of coefficients.
var (
	faultKinds = []faultKind{missingStart, shortLine, longLine, earlyStart}
	orderKinds = []faultKind{lostBeat, extraBeat, lostEnd, lostLevel, wrongLevels}
)

// A fault is the beat that shows it, counted from 1, and the beats that the core must then
// make up. For coefficients, it is instead the frame whose pixels are spoiled, counted
// from 1, or 0 for none.
type fault struct{ beat, missing int }

// spoil returns a frame's beats with those of the faults that it has room for,
// and the frame that the core should make of them. Another frame must follow.
func (b *imageBench) spoil(frame *picture, kinds []faultKind) (beats []videoBeat, faults []fault, mended *picture) {
	whole := b.pixelBeats(frame)
	width, area := len(whole)/b.Height, len(whole)
	mended = &picture{model: frame.model}
	for _, p := range frame.planes {
		mended.planes = append(mended.planes, plane.Plane{Width: p.Width, Height: p.Height, Codes: slices.Clone(p.Codes)})
	}
	repeat := func(from, to int) {
		for _, p := range mended.planes {
			for i := whole[from].at; i < whole[to-1].at+whole[to-1].count; i++ {
				p.Codes[i] = p.Codes[i-1]
			}
		}
	}
	strays := func() {
		for i := b.random.IntN(2 * width); i >= 0; i-- {
			stray := whole[b.random.IntN(area)]
			stray.first, stray.last = false, i == 0
			beats = append(beats, stray)
		}
	}
	if slices.Contains(kinds, missingStart) {
		faults = append(faults, fault{beat: 1})
		strays()
	}
	end := area
	if slices.Contains(kinds, earlyStart) && area > 1 {
		end -= 1 + b.random.IntN(min(area-1, 3*width))
	}
	shortRow, longRow := -1, -1
	if rows := b.random.Perm(end / width); len(rows) > 0 {
		if slices.Contains(kinds, longLine) {
			longRow = rows[0]
		}
		if slices.Contains(kinds, shortLine) && width > 1 {
			shortRow = rows[len(rows)-1]
		}
	}
	for row := 0; row*width < end; row++ {
		beats = append(beats, whole[row*width:min((row+1)*width, end)]...)
		switch row {
		case shortRow:
			missing := 1 + b.random.IntN(width-1)
			beats = beats[:len(beats)-missing]
			beats[len(beats)-1].last = true
			faults = append(faults, fault{len(beats), missing})
			repeat((row+1)*width-missing, (row+1)*width)
		case longRow:
			beats[len(beats)-1].last = false
			faults = append(faults, fault{beat: len(beats)})
			strays()
		}
	}
	if end < area {
		faults = append(faults, fault{len(beats) + 1, area - end})
		repeat(end, area)
	}
	return beats, faults, mended
}

// misorder returns a frame's coefficients out of order, and how many at the start are
// right. It returns nil if the frame is too small for the core to be sure of the fault.
func (b *imageBench) misorder(beats []videoBeat, kind faultKind) (spoiled []videoBeat, right int) {
	level := func(beat videoBeat) int { return int(beat.tag) / (b.Channels * b.Channels) }
	// These lie well inside the finest level.
	var inside []int
	for i, beat := range beats[:len(beats)*3/4] {
		if level(beat) == 0 && !beat.first && !beat.last {
			inside = append(inside, i)
		}
	}
	// A queue that holds a whole frame takes its levels in any order.
	coarsest, span := len(b.Levels)-1, 1
	for i := range b.Levels {
		span *= b.Lines(i)
	}
	overflows := coarsest > 0 && b.Height > span*(2*b.lead[0]+4) && len(beats) > 4*b.window
	if len(inside) < 2 || !overflows && (kind == lostLevel || kind == wrongLevels) {
		return nil, 0
	}
	at := inside[b.random.IntN(len(inside))]
	switch beats = slices.Clone(beats); kind {
	case lostBeat:
		return slices.Delete(beats, at, at+1), at
	case extraBeat:
		return slices.Insert(beats, at, beats[at]), at
	case lostEnd:
		return beats[:at], at
	case lostLevel:
		return slices.DeleteFunc(beats, func(beat videoBeat) bool { return level(beat) == coarsest*bit(!b.coarseFirst) }), 0
	}
	slices.SortStableFunc(beats, func(x, y videoBeat) int { return (level(x) - level(y)) * (1 - 2*bit(b.coarseFirst)) })
	return beats, 0
}

// outOfRange returns a size that the core's ports can state but that it does not take.
func (b *imageBench) outOfRange() ir.Size {
	sizes := []ir.Size{{Width: b.Least.Width - 1, Height: b.Height}, {Width: b.Width, Height: b.Least.Height - 1}}
	if b.Width&(b.Width+1) != 0 {
		sizes = append(sizes, ir.Size{Width: b.Width + 1, Height: b.Height})
	}
	if b.Height&(b.Height+1) != 0 {
		sizes = append(sizes, ir.Size{Width: b.Width, Height: b.Height + 1})
	}
	return sizes[b.random.IntN(len(sizes))]
}
