package polyphase

import (
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/linalg"
	"github.com/fbhdl/fbhdl/internal/num/lists"
)

// rotator turns a rotation into steps.
type rotator func(a, b int, cos, sin exact.Number) []ladder.Step

// rotations factors a bank of orthogonal filters into its lattice: from its
// outputs, or transposed, from its inputs.
func rotations(h taps, rotate rotator, transposed bool, noise float64) ([]ladder.Step, bool) {
	unit := make(taps, len(h))
	var gains []ladder.Step
	for k, filter := range h {
		gain := linalg.Dot(filter, filter).Sqrt()
		unit[k], gains = linalg.Times(one.Quo(gain), filter), append(gains, ladder.Scale(k, gain.Number()))
	}
	steps, ok := peelRotations(unit.matrix(transposed), rotate, noise)
	if ok && transposed {
		steps, ok = transpose(steps)
	}
	return append(steps, gains...), ok
}

// peelRotations factors a paraunitary matrix. Rotations clear as many rows of
// the first block as its rank allows; those rows then lose a delay, and the
// matrix a block. No angle is above 45 degrees.
func peelRotations(matrix []row, rotate rotator, noise float64) ([]ladder.Step, bool) {
	m := len(matrix)
	var steps []ladder.Step // last first
	rows := lists.Map(matrix, func(r row) []scalar { return r.terms })
	for range len(rows[0]) {
		free, from := ladder.Span(0, m), make([]int, m)
		for len(free) > 0 {
			p, column, ok := linalg.Largest(rows, free, m, noise*linalg.Margin)
			if !ok {
				break
			}
			free, from[p] = slices.DeleteFunc(free, func(i int) bool { return i == p }), column
			for _, i := range free {
				if !rows[i][column].Within(noise) {
					steps = append(steps, reversed(rotateOut(rows, p, i, column, rotate))...)
				}
			}
		}
		if len(free) == 0 {
			for k, column := range from {
				if rows[k][column].Sign() < 0 {
					steps = append(steps, ladder.Scale(k, one.Neg().Number()))
				}
			}
			return reversed(append(steps, ladder.Order(from...))), true
		}
		for _, i := range free {
			rows[i] = slices.Concat(rows[i][m:], make([]scalar, m))
		}
		steps = append(steps, ladder.Delay(1, free...))
	}
	return nil, false
}

// rotateOut clears rows[i][column] into row p, and returns the way back.
func rotateOut(rows [][]scalar, p, i, column int, rotate rotator) []ladder.Step {
	tan := rows[i][column].Quo(rows[p][column])
	cos := one.Quo(one.Add(tan.Mul(tan)).Sqrt())
	sin := cos.Mul(tan)
	rows[p], rows[i] = linalg.Plus(linalg.Times(cos, rows[p]), sin, rows[i]), linalg.Plus(linalg.Times(cos, rows[i]), sin.Neg(), rows[p])
	rows[i][column] = scalar{}
	// A fixed order of the lanes lets neighbouring rotations share a lift.
	if p > i {
		return rotate(i, p, cos.Number(), sin.Number())
	}
	return rotate(p, i, cos.Number(), sin.Neg().Number())
}

func reversed(steps []ladder.Step) []ladder.Step {
	slices.Reverse(steps)
	return steps
}
