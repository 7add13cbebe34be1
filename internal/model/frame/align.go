package frame

import (
	"errors"
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/ir"
)

// The reasons why a bank cannot be mirrored.
var (
	ErrNoSymmetry     = errors.New("its filters are not all symmetric or antisymmetric about one centre")
	ErrHiddenSymmetry = errors.New("its filters are symmetric, but its steps are not, so they need values from beyond the ends")
	ErrNotLossless    = errors.New("its filters are symmetric, but its steps round the two sides of a mirror apart, so the round trip could lose bits at the ends")
)

// An aligned bank has its subbands centred on the blocks of the frame, so that a
// mirrored frame gives mirrored subbands.
type aligned struct {
	sides [2]side // analysis, synthesis
	// whole is set if the mirror stands on the end sample, and not beyond it.
	whole bool
	// clamps is set if there is no mirror, and reads stop at the ends.
	clamps bool
	// reach is the most steps over which the round trip remembers.
	reach int
}

type side struct {
	graph *ir.Graph
	*trace
	centres []int
	lag     int // steps from a block of the frame in to the same block out
	ahead   int // the first side's lag, by which the second's steps are renumbered
}

func newAligned(g *ir.Graph, lag int, whole bool) *aligned {
	inverse, late := g.Inverse().Causal()
	a := &aligned{whole: whole, reach: g.Memory() + inverse.Memory()}
	a.sides = [2]side{{graph: g, trace: newTrace(g), lag: lag}, {graph: inverse, trace: newTrace(inverse), lag: late - lag, ahead: lag}}
	a.sides[0].centres, a.sides[1].centres = centres(a.sides[0].trace, a.sides[1].trace, a.reach+1)
	return a
}

// byWiring returns the bank with each value placed by its wiring. Cancelled taps
// can put half of a filter on the wrong side of its block's centre.
func (a aligned) byWiring() *aligned {
	reaches := make([][2]int, a.sides[0].channels)
	for lane := range reaches {
		reaches[lane] = [2]int{lane, lane}
	}
	for i := range a.sides {
		a.sides[i].centres, reaches = a.sides[i].wiredCentres(reaches)
	}
	return &a
}

func (a *aligned) hasSymmetricFilters() bool {
	return !slices.Contains(measure.Analysis(a.sides[0].graph).Symmetries(), measure.Asymmetric)
}

// centre returns twice the sample on which a read lies.
func (s side) centre(r ref, step int) int {
	return s.centres[r.value] + 2*s.channels*(step+s.ahead-r.age)
}

// align shifts the input by part of a block and delays the outputs, until each
// output block is centred on an input block.
func align(g *ir.Graph) (*aligned, error) {
	m := g.Channels()
	plain := newAligned(g, 0, false)
	if g.Memory() == 0 && m > 2 {
		return plain, nil // the blocks never meet the boundary
	}
	first := plain.sides[0]
	centre := func(lane int) int { return first.centre(first.outputs[lane].ref, 0) }
	whole := m == 2 && centre(0)%2 == 0
	wanted := func(lane int) int {
		if whole {
			return 2 * lane
		}
		return m - 1
	}
	shift := ((centre(0)-wanted(0))%(2*m) + 2*m) % (2 * m) / 2
	lags := make([]int, m)
	for lane := range lags {
		behind := wanted(lane) - centre(lane) + 2*shift
		if behind%(2*m) != 0 {
			return nil, ErrNoSymmetry
		}
		lags[lane] = behind / (2 * m)
	}
	lag := max(slices.Max(lags), 0)
	moved := &ir.Graph{Inputs: g.Inputs, Outputs: g.Outputs, Ops: slices.Concat(shiftInput(m, shift), g.Ops)}
	for lane, own := range lags {
		moved.Ops = append(moved.Ops, ir.Op{Kind: ir.Delay, Lanes: []int{lane}, Blocks: lag - own})
	}
	moved, _ = moved.Causal()
	return newAligned(moved, lag, whole), nil
}

// shiftInput delays the signal by less than a block.
func shiftInput(channels, samples int) (ops []ir.Op) {
	if samples == 0 {
		return nil
	}
	rotation := ir.Op{Kind: ir.Permute}
	for lane := range channels {
		from := (lane - samples + channels) % channels
		rotation.Lanes, rotation.From = append(rotation.Lanes, lane), append(rotation.From, from)
		if lane < samples {
			ops = append(ops, ir.Op{Kind: ir.Delay, Lanes: []int{from}, Blocks: 1})
		}
	}
	return append(ops, rotation)
}

// mirrored returns the index in a frame of any sample of its extension.
func (a *aligned) mirrored(i, length int) int {
	period, fold := 2*length, 2*length-1
	if a.whole {
		period, fold = 2*length-2, 2*length-2
	}
	if i = (i%period + period) % period; i >= length {
		return fold - i
	}
	return i
}

// inside reports whether twice a position lies between a frame's mirrors.
func (a *aligned) inside(centre, length int) bool {
	if a.whole {
		return centre >= 0 && centre <= 2*length-2
	}
	return centre >= -1 && centre <= 2*length-1
}
