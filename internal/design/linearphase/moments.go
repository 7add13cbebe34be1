package linearphase

import (
	"slices"

	"github.com/fbhdl/fbhdl/internal/banks/lattice"
	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/exact"
)

// vanishes reports whether the highpass filters of each side have that many
// zeros at DC, in rationals. The pairings change only gains and rounding.
func vanishes(l lattice.LinearPhase, zeros [2]int) bool {
	l.Fold, l.Overlap = lattice.Butterfly, lattice.Butterfly
	for side, count := range zeros {
		for power := range count {
			if slices.ContainsFunc(moments(l, power, side == 1)[1:], func(x exact.Number) bool { return x.Sign() != 0 }) {
				return false
			}
		}
	}
	return true
}

// moments feeds t^power to the lattice, or to its inverse transpose, and returns
// the first block of subbands that the signal's start does not reach.
func moments(l lattice.LinearPhase, power int, dual bool) []exact.Number {
	steps := l.Steps()
	held := map[[2]int]exact.Number{} // by step and lane
	lanes := make([]exact.Number, l.Channels)
	for block := range l.V {
		for i := range lanes {
			lanes[i] = exact.Int(1)
			for range power {
				lanes[i] = lanes[i].Mul(exact.Int(block*l.Channels + i))
			}
		}
		for i, s := range steps {
			if s.Kind != ladder.KindDelay {
				applyExactly(s, lanes, dual)
				continue
			}
			for _, lane := range s.Lanes {
				lanes[lane], held[[2]int{i, lane}] = held[[2]int{i, lane}], lanes[lane]
			}
		}
	}
	return lanes
}

func applyExactly(s ladder.Step, lanes []exact.Number, dual bool) {
	a := s.Lanes[0]
	switch s.Kind {
	case ladder.KindLift:
		if t := s.Taps[0]; dual {
			lanes[t.From] = lanes[t.From].Sub(t.Coefficient.Mul(lanes[a]))
		} else {
			lanes[a] = lanes[a].Add(t.Coefficient.Mul(lanes[t.From]))
		}
	case ladder.KindButterfly:
		b := s.Lanes[1]
		lanes[a], lanes[b] = lanes[a].Add(lanes[b]), lanes[a].Sub(lanes[b])
		if dual {
			lanes[a], lanes[b] = lanes[a].Quo(exact.Int(2)), lanes[b].Quo(exact.Int(2))
		}
	case ladder.KindScale:
		if dual {
			lanes[a] = lanes[a].Quo(s.Factor)
		} else {
			lanes[a] = lanes[a].Mul(s.Factor)
		}
	case ladder.KindOrder:
		old := slices.Clone(lanes)
		for i, lane := range s.Lanes {
			lanes[lane] = old[s.From[i]]
		}
	}
}
