package polyphase

import (
	"math"

	"github.com/fbhdl/fbhdl/internal/num/linalg"
	"github.com/fbhdl/fbhdl/internal/num/lists"
)

// freedom says how a projection may move the taps.
type freedom struct {
	flush      float64 // taps up to this size become zero
	relative   bool    // each moves in proportion to its size, as a float's error does
	fill       bool    // zeros may move too
	asymmetric bool
}

// slot makes a tap a multiple of an unknown, nearly always ±1. A sign of 0 keeps
// it at zero.
type slot struct {
	unknown int
	sign    float64
}

// projection is the search for the true bank nearest to some taps.
type projection struct {
	system
	slots [][]slot
}

func newProjection(h taps, f freedom) *projection {
	p := &projection{}
	for _, filter := range h {
		sizes := linalg.Floats(filter)
		shape := symmetryOf(sizes, max(f.flush, 1e-13))
		slots := make([]slot, len(filter))
		for m, x := range sizes {
			mirror := shape.sum - m
			tied := shape.sign != 0 && !f.asymmetric
			switch {
			case math.Abs(x) <= f.flush && !f.fill:
			case tied && (mirror < 0 || mirror >= len(slots) || mirror == m && shape.sign < 0):
			case tied && mirror < m:
				slots[m] = slot{slots[mirror].unknown, slots[mirror].sign * float64(shape.sign)}
			case f.relative:
				slots[m] = p.unknown(filter[m], math.Abs(x))
			default:
				slots[m] = p.unknown(filter[m], 1)
			}
		}
		p.slots = append(p.slots, slots)
	}
	return p
}

// entry returns the slot of the polyphase matrix at a channel, lane and block.
func (p *projection) entry(channel, lane, block int) slot {
	m := len(p.slots)
	if tap := m*block + m - 1 - lane; block >= 0 && tap < len(p.slots[channel]) {
		return p.slots[channel][tap]
	}
	return slot{}
}

// requireOrthogonal also pins each energy that lies within slack of a power of
// two, so that unit filters need no scale.
func (p *projection) requireOrthogonal(h [][]float64, degree int, slack float64) {
	free := p.slots
	if len(h) == 2 {
		p.flip(h, 2*degree+1, slack)
		free = free[:1]
	}
	for i, a := range free {
		for j, b := range free {
			for lag := 0; lag < len(a); lag += len(p.slots) {
				var e equation
				if i == j && lag == 0 {
					energy := dot(h[i], h[i])
					_, exponent := math.Frexp(energy * math.Sqrt2)
					if e.target = math.Ldexp(1, exponent-1); math.Abs(energy-e.target) > slack {
						continue
					}
				}
				for t := lag; t < len(a) && (lag > 0 || j <= i); t++ {
					e.add(1, a[t], b[t-lag])
				}
				p.require(e)
			}
		}
	}
}

// flip makes the second of two filters the alternating flip of the first, as in
// every orthogonal pair. That spares three equations in four.
func (p *projection) flip(h [][]float64, sum int, slack float64) {
	gain, agreement := norm(h[1])/norm(h[0]), 0.0
	if math.Abs(gain-1) <= slack {
		gain = 1
	}
	clear(p.slots[1])
	for t, s := range p.slots[0] {
		if sum-t < 0 || sum-t >= len(h[1]) {
			p.slots[0][t] = slot{}
			continue
		}
		sign := float64(1 - t%2*2)
		p.slots[1][sum-t] = slot{s.unknown, sign * s.sign}
		agreement += float64(sign * h[0][t] * h[1][sum-t])
	}
	for t := range p.slots[1] {
		p.slots[1][t].sign *= math.Copysign(gain, agreement)
	}
}

// requireDeterminant leaves a two-channel determinant only one term.
func (p *projection) requireDeterminant(degree int) {
	for power := range len(p.slots[0]) {
		var e equation
		for b := 0; b <= power && power != degree; b++ {
			e.add(1, p.entry(0, 0, b), p.entry(1, 1, power-b))
			e.add(-1, p.entry(0, 1, b), p.entry(1, 0, power-b))
		}
		p.require(e)
	}
}

// requireInverse asks for an FIR inverse, whose taps become unknowns too. It
// may have those that stand a margin above what the miss alone would put there,
// and if dense, all others in the blocks that both their lane and channel reach.
func (p *projection) requireInverse(s survey, margin float64, dense bool) {
	m, points := len(p.slots), len(s.inverse[0][0])
	blocks := len(p.slots[0]) / m
	byLane, byChannel, total := make([]float64, m), make([]float64, m), 0.0
	for i := range m * m {
		energy := dot(s.inverse[i/m][i%m], s.inverse[i/m][i%m])
		byLane[i/m], byChannel[i%m], total = byLane[i/m]+energy, byChannel[i%m]+energy, total+energy
	}
	own, ofLane, ofChannel := make([]reach, m*m), make([]reach, m), make([]reach, m)
	for i := range own {
		floor := margin * max(s.miss, 1e-14) * math.Sqrt(byLane[i/m]*byChannel[i%m]/total)
		for b, x := range s.inverse[i/m][i%m] {
			if math.Abs(x) > floor {
				own[i], ofLane[i/m], ofChannel[i%m] = own[i].with(b), ofLane[i/m].with(b), ofChannel[i%m].with(b)
			}
		}
	}
	for lane, entries := range s.inverse {
		equations := make([]equation, (points+blocks)*m)
		equations[-s.first*m+lane].target = 1
		for channel, entry := range entries {
			for b, x := range entry {
				if !own[lane*m+channel].holds(b) && !(dense && ofLane[lane].holds(b) && ofChannel[channel].holds(b)) {
					continue
				}
				r := p.unknown(fromFloat64(x), math.Sqrt(byLane[lane]*byChannel[channel]))
				for i := range blocks * m {
					equations[b*m+i].add(1, r, p.entry(channel, i%m, i/m))
				}
			}
		}
		for _, e := range equations {
			p.require(e)
		}
	}
}

// reach is a run of blocks.
type reach struct{ first, end int }

func (r reach) holds(b int) bool { return r.first <= b && b < r.end }

func (r reach) with(b int) reach {
	if r.end == 0 {
		return reach{b, b + 1}
	}
	return reach{min(r.first, b), max(r.end, b+1)}
}

// taps returns the filters as the unknowns now stand.
func (p *projection) taps() taps {
	return lists.Map(p.slots, func(slots []slot) []scalar {
		return lists.Map(slots, func(s slot) scalar {
			if s.sign == 0 {
				return scalar{}
			}
			return p.x[s.unknown].Mul(fromFloat64(s.sign))
		})
	})
}
