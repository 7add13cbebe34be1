package designs

import (
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/plane"
)

// This file computes the picture standards from their formulas, in place on whole
// planes. It shares nothing with the ladders, the boundaries or the stages.

// A lifting adds sign·((Σ weights·other[n + first…] + bias) >> shift) to the even or the odd samples.
type lifting struct {
	odd         bool
	sign        int64
	weights     []int64
	first       int
	bias, shift int64
}

func rounded(odd bool, sign int64, first int, shift int64, weights ...int64) lifting {
	return lifting{odd, sign, weights, first, 1 << shift >> 1, shift}
}

const toEven, toOdd = false, true

var (
	cubic  = rounded(toOdd, -1, -1, 4, -1, 9, 9, -1)
	update = rounded(toEven, 1, -1, 2, 1, 1)
	sHaar  = []lifting{rounded(toOdd, -1, 0, 0, 1), rounded(toEven, 1, 0, 1, 1)}

	// SMPTE ST 2042-1, tables 15.1 to 15.6.
	vc2Shifts   = []int64{1, 1, 1, 0, 1, 0, 1}
	vc2Wavelets = [][]lifting{
		{cubic, update},
		{rounded(toOdd, -1, 0, 1, 1, 1), update},
		{cubic, rounded(toEven, 1, -2, 5, -1, 9, 9, -1)},
		sHaar,
		sHaar,
		{rounded(toEven, 1, -4, 8, -8, 21, -46, 161, 161, -46, 21, -8), rounded(toOdd, -1, -3, 8, -2, 10, -25, 81, 81, -25, 10, -2)},
		{rounded(toOdd, -1, 0, 12, 6497, 6497), rounded(toEven, -1, -1, 12, 217, 217), rounded(toOdd, 1, 0, 12, 3616, 3616), rounded(toEven, 1, -1, 12, 1817, 1817)},
	}
	reversible53 = []lifting{{toOdd, -1, []int64{1, 1}, 0, 0, 1}, update}
	integer97    = []lifting{cubic, rounded(toEven, -1, -1, 2, -1, -1)}
)

type standard struct {
	bits, levels, rowLevels int
	columns, rows           []lifting
	rowsFirst, clamps, pads bool
	centres                 bool
	shift, fraction, fq     int64
	color                   string
}

func vc2Standard(wavelet, rowWavelet int) standard {
	return standard{
		levels: 3, columns: vc2Wavelets[wavelet], rows: vc2Wavelets[rowWavelet], shift: vc2Shifts[rowWavelet],
		rowsFirst: true, clamps: true, pads: true, centres: true,
	}
}

func jpegXSStandard(bits int) standard {
	return standard{levels: 2, rowLevels: 3, columns: reversible53, rows: reversible53, centres: true, fraction: int64(20 - bits), fq: 8}
}

var ccsdsStandard = standard{levels: 3, columns: integer97, rows: integer97, rowsFirst: true, pads: true}

func at(p plane.Plane, x, y int) int64 { return p.Codes[y*p.Width+x] }

func redrawn(width, height int, code func(x, y int) int64) plane.Plane {
	p := plane.New(width, height)
	for i := range p.Codes {
		p.Codes[i] = code(i%width, i/width)
	}
	return p
}

func shiftRounded(v, bits int64) int64 { return (v + 1<<bits>>1) >> bits }

func (s standard) lift(x []int64, l lifting, direction int64) {
	own := 0
	if l.odd {
		own = 1
	}
	for i := own; i < len(x) && len(x) > 1; i += 2 {
		sum := l.bias
		for k, weight := range l.weights {
			j := 2*(i/2+l.first+k) + 1 - own
			if s.clamps {
				j = min(max(j, 1-own), len(x)-1-own)
			}
			for j < 0 || j >= len(x) {
				j = min(max(j, -j), 2*(len(x)-1)-j)
			}
			sum += weight * x[j]
		}
		x[i] += direction * l.sign * (sum >> l.shift)
	}
}

// pass filters some lines, whose codes are a stride apart, and gathers the lowpass first.
func (s standard) pass(codes []int64, steps []lifting, lines, apart, length, stride int, inverse bool) {
	gathered := func(i int) int { return i/2 + i%2*((length+1)/2) }
	for line := range lines {
		x, all := make([]int64, length), codes[line*apart:]
		for i := range x {
			if x[i] = all[i*stride]; inverse {
				x[i] = all[gathered(i)*stride]
			}
		}
		for k := range steps {
			if inverse {
				s.lift(x, steps[len(steps)-1-k], -1)
			} else {
				s.lift(x, steps[k], 1)
			}
		}
		for i := range x {
			if inverse {
				all[i*stride] = x[i]
			} else {
				all[gathered(i)*stride] = x[i]
			}
		}
	}
}

func (s standard) transform(p plane.Plane, inverse bool) {
	var actions []func()
	for level := range s.levels + s.rowLevels {
		down := min(level, s.levels)
		width, height := (p.Width+1<<level-1)>>level, (p.Height+1<<down-1)>>down
		shift := func() {
			for i := range width * height {
				if code := &p.Codes[i/width*p.Width+i%width]; inverse {
					*code = shiftRounded(*code, s.shift)
				} else {
					*code <<= s.shift
				}
			}
		}
		rows := func() { s.pass(p.Codes, s.rows, height, p.Width, width, 1, inverse) }
		columns := func() { s.pass(p.Codes, s.columns, width, 1, height, p.Width, inverse) }
		switch {
		case level >= s.levels:
			actions = append(actions, shift, rows)
		case s.rowsFirst:
			actions = append(actions, shift, rows, columns)
		default:
			actions = append(actions, shift, columns, rows)
		}
	}
	if inverse {
		slices.Reverse(actions)
	}
	for _, action := range actions {
		action()
	}
}

func (s standard) offset() int64 {
	if s.centres {
		return 1 << (int64(s.bits) + s.fraction - 1)
	}
	return 0
}

func mix(planes []plane.Plane, pixel func(a, b, c int64) (int64, int64, int64)) {
	a, b, c := planes[0].Codes, planes[1].Codes, planes[2].Codes
	for i := range a {
		a[i], b[i], c[i] = pixel(a[i], b[i], c[i])
	}
}

func (s standard) encode(pixels []plane.Plane) (tiles []plane.Plane) {
	for _, p := range pixels {
		width, height := p.Width, p.Height
		if across, down := 1<<(s.levels+s.rowLevels), 1<<s.levels; s.pads {
			width, height = (width+across-1)/across*across, (height+down-1)/down*down
		}
		tiles = append(tiles, redrawn(width, height, func(x, y int) int64 { return at(p, min(x, p.Width-1), min(y, p.Height-1))<<s.fraction - s.offset() }))
	}
	switch s.color {
	case "rct":
		mix(tiles, func(r, g, b int64) (int64, int64, int64) { return (r + 2*g + b) >> 2, b - g, r - g })
	case "ycocg_r":
		mix(tiles, func(r, g, b int64) (int64, int64, int64) {
			t := b + (r-b)>>1
			return t + (g-t)>>1, r - b, g - t
		})
	}
	for _, p := range tiles {
		s.transform(p, false)
		for i, c := range p.Codes {
			p.Codes[i] = shiftRounded(max(c, -c), s.fq) * (c>>63 | 1)
		}
	}
	return tiles
}

func (s standard) decode(tiles []plane.Plane, width, height int) (pixels []plane.Plane) {
	for _, t := range tiles {
		p := redrawn(t.Width, t.Height, func(x, y int) int64 { return at(t, x, y) << s.fq })
		s.transform(p, true)
		pixels = append(pixels, p)
	}
	switch s.color {
	case "rct":
		mix(pixels, func(y, cb, cr int64) (int64, int64, int64) {
			g := y - (cb+cr)>>2
			return cr + g, g, cb + g
		})
	case "ycocg_r":
		mix(pixels, func(y, co, cg int64) (int64, int64, int64) {
			t := y - cg>>1
			return t - co>>1 + co, cg + t, t - co>>1
		})
	}
	for c, p := range pixels {
		pixels[c] = redrawn(width, height, func(x, y int) int64 {
			return min(max(shiftRounded(at(p, x, y)+s.offset(), s.fraction), 0), 1<<s.bits-1)
		})
	}
	return pixels
}
