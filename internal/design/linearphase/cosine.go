package linearphase

import (
	"math"
	"slices"

	"github.com/fbhdl/fbhdl/internal/banks/transform"
	"github.com/fbhdl/fbhdl/internal/lang/ladder"
)

// cosineStages returns U0 and V0 of a rounded fast DCT. Annealing from nothing
// finds as good a structure in a small stage, but not in a large one.
func (m *model) cosineStages() [][]op {
	sums, _ := transform.DCT2(m.half)
	differences, _ := transform.DCT4(m.half)
	outward := ladder.Span(0, m.half)
	slices.Reverse(outward)
	stages := [][]op{rounded(sums, ladder.Span(0, m.half)), rounded(differences, outward)}
	for i, ops := range stages {
		stages[i] = ops[:min(len(ops), m.maxOps)]
	}
	return stages
}

// cosineStart returns an empty start with that DCT in it.
func (m *model) cosineStart(empty *bank) *bank {
	return &bank{prefilter: empty.prefilter, stages: slices.Concat(m.cosine, empty.stages[2:])}
}

// rounded returns ops near the steps, up to each output's gain and place. The
// steps' lane i is the ops' lane places[i].
func rounded(steps []ladder.Step, places []int) (ops []op) {
	type lane struct {
		place uint8
		gain  float64 // the steps' value over the ops'
	}
	var lanes []lane
	for _, place := range places {
		lanes = append(lanes, lane{uint8(place), 1})
	}
	addLift := func(to, from int, c float64) {
		for c *= lanes[from].gain / lanes[to].gain; math.Abs(c) > 2*finestLift; c -= nearestPower(c) {
			ops = append(ops, op{lift, lanes[to].place, lanes[from].place, nearestPower(c)})
		}
	}
	for _, s := range steps {
		switch a, b := s.Lanes[0], s.Lanes[len(s.Lanes)-1]; s.Kind {
		case ladder.KindLift:
			for _, t := range s.Taps {
				addLift(a, t.From, t.Coefficient.Float())
			}
		case ladder.KindButterfly:
			c := nearestPower(lanes[b].gain / lanes[a].gain)
			ops = append(ops, op{butterfly, lanes[a].place, lanes[b].place, math.Abs(c)})
			if lanes[b].gain = lanes[a].gain; c < 0 {
				lanes[a], lanes[b] = lanes[b], lanes[a]
			}
		case ladder.KindHaar:
			addLift(a, b, -1)
			addLift(b, a, 0.5)
			lanes[a], lanes[b] = lanes[b], lanes[a]
		case ladder.KindScale:
			lanes[a].gain *= s.Factor.Float()
		case ladder.KindOrder:
			old := slices.Clone(lanes)
			for i, to := range s.Lanes {
				lanes[to] = old[s.From[i]]
			}
		}
	}
	return ops
}

func nearestPower(x float64) float64 { return math.Copysign(math.Ldexp(1, exponent(x*4/3)), x) }
