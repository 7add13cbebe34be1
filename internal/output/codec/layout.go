package codec

import (
	"math"
	"slices"

	"github.com/fbhdl/fbhdl/internal/output/codec/spiht"
	"github.com/fbhdl/fbhdl/ir"
)

// octaves is how often the picture is halved in all.
const octaves = 6

// layout arranges the tiles of one plane as the bands of SPIHT's trees.
type layout struct {
	bands []spiht.Band
	areas []area // of each band
	// splits are what the codec's own wavelet divides, in order.
	splits        []area
	waveletLevels int
}

// frequency names a subband by its level and its channels' ranks from low to high.
type frequency struct{ level, vertical, horizontal int }

// quarters holds the bands of one wavelet level, by vertical and horizontal channel.
type quarters [2][2]int

// levelsFor returns how many of the wanted halvings leave a lowpass worth having.
func levelsFor(width, height, wanted int) int {
	levels := 0
	for side := max(width, height); levels < wanted && side > 4; side = (side + 1) / 2 {
		levels++
	}
	return levels
}

// newLayout makes (v, h) the parent of the four subbands from (2v, 2h), as in a
// wavelet's tree. order lists the channels by frequency.
func newLayout(plan *ir.Picture, order []int) *layout {
	l, m, top := &layout{}, plan.Channels, len(plan.Levels)-1-plan.RowLevels
	tiles := map[frequency]area{}
	for _, s := range plan.Subbands {
		tiles[frequency{s.Level, s.Vertical, s.Horizontal}] = areaOf(s)
	}
	if m > 2 && plan.RowLevels == 0 {
		done := int(math.Round(float64(top+1) * math.Log2(float64(m))))
		l.waveletLevels = levelsFor(plan.Levels[top].Width/m, plan.Levels[top].Height/m, octaves-done)
	}
	index := map[frequency]int{}
	// A level along the rows alone has no square of children, so its bands are all roots.
	finest := quarters{{spiht.NoParent, spiht.NoParent}, {spiht.NoParent, spiht.NoParent}}
	for _, s := range slices.Backward(plan.Subbands) {
		if s.Level > top {
			l.add(areaOf(s), spiht.NoParent, 1, min(s.Horizontal, 1))
		}
	}
	for level := top; level >= 0; level-- {
		for i := range m * m {
			v, h := i/m, i%m
			at, above := frequency{level, v, h}, frequency{level, v / 2, h / 2}
			tile, exists := tiles[frequency{level, order[v], order[h]}]
			if !exists {
				continue
			}
			if i == 0 {
				finest = l.addPyramid(tile, l.waveletLevels)
				continue
			}
			parent, scale := index[above], 1
			if max(v, h) == 1 && level == top {
				parent, scale = finest[v][h], 1+min(l.waveletLevels, 1)
			} else if max(v, h) == 1 {
				parent, scale = index[frequency{level + 1, v * (m - 1), h * (m - 1)}], m
			}
			index[at] = l.add(tile, parent, scale, 4+3*signKind(v)+signKind(h))
			for _, other := range []frequency{{level, v - 1, h}, {level, v, h - 1}} {
				if band, exists := index[other]; exists {
					l.pair(index[at], band)
				}
			}
		}
	}
	return l
}

// signKind tells apart the lowpass, the odd and the even channels.
func signKind(rank int) int { return min(rank, 2-rank%2) }

// addPyramid adds a tile as so many wavelet levels, and returns the finest.
func (l *layout) addPyramid(tile area, levels int) quarters {
	if levels == 0 {
		root := l.add(tile, spiht.NoParent, 1, 0)
		return quarters{{root, root}, {root, root}}
	}
	l.splits = append(l.splits, tile)
	q := l.addPyramid(tile.quarter(0, 0), levels-1)
	for i := 1; i < 4; i++ {
		q[i/2][i%2] = l.add(tile.quarter(i/2, i%2), q[i/2][i%2], min(levels, 2), i)
	}
	l.pair(q[0][1], q[1][1])
	l.pair(q[1][0], q[1][1])
	return q
}

func (l *layout) add(tile area, parent, scale, kind int) int {
	l.areas = append(l.areas, tile)
	l.bands = append(l.bands, spiht.Band{Width: tile.width, Height: tile.height, Parent: parent, Scale: scale, Kind: kind})
	return len(l.bands) - 1
}

func (l *layout) pair(a, b int) {
	l.bands[a].Beside, l.bands[b].Beside = append(l.bands[a].Beside, b), append(l.bands[b].Beside, a)
}

// forest returns the trees of several planes, which share one stream.
func (l *layout) forest(planes int) *spiht.Forest {
	var all []spiht.Band
	for range planes {
		first := len(all)
		for _, b := range l.bands {
			if b.Parent != spiht.NoParent {
				b.Parent += first
			}
			beside := make([]int, len(b.Beside))
			for i, band := range b.Beside {
				beside[i] = first + band
			}
			b.Beside = beside
			all = append(all, b)
		}
	}
	return spiht.NewForest(all)
}
