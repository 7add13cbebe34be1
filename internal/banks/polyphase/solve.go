package polyphase

import (
	"math"
	"slices"

	"github.com/fbhdl/fbhdl/internal/num/linalg"
	"github.com/fbhdl/fbhdl/internal/num/lists"
)

// How far a system is solved, and with how much work.
const (
	denseEquations = 110 // the most for which a step can be exact
	denseGoal      = 1e-140
	sparseGoal     = 1e-32
	denseSteps     = 80
	sparseSteps    = 24
	sparseWork     = 40_000_000 // products in one step
)

// term is sign·x[a]·x[b].
type term struct {
	a, b int
	sign float64
}

// equation says that its terms add up to target.
type equation struct {
	terms  []term
	target float64
}

func (e *equation) add(sign float64, a, b slot) {
	if sign = float64(sign * a.sign * b.sign); sign == 0 {
		return
	}
	t := term{min(a.unknown, b.unknown), max(a.unknown, b.unknown), sign}
	// Symmetry repeats or cancels terms.
	if i := slices.IndexFunc(e.terms, func(u term) bool { return u.a == t.a && u.b == t.b }); i < 0 {
		e.terms = append(e.terms, t)
	} else if e.terms[i].sign += sign; e.terms[i].sign == 0 {
		e.terms = slices.Delete(e.terms, i, i+1)
	}
}

// system is a set of bilinear equations, with a start near a solution.
type system struct {
	x         []scalar
	weights   []float64 // how readily each unknown moves
	equations []equation
}

func (s *system) unknown(start scalar, weight float64) slot {
	s.x, s.weights = append(s.x, start.Inexact(precision)), append(s.weights, weight)
	return slot{len(s.x) - 1, 1}
}

func (s *system) require(e equation) {
	if len(e.terms) > 0 {
		s.equations = append(s.equations, e)
	}
}

// solve takes the shortest steps to a solution (Levenberg-Marquardt, damped by
// the squared residual, which converges fast even if equations are redundant).
// It returns the residual that is left. Exact steps are slow, but only they
// get through the equations of a long wavelet.
func (s *system) solve(exactSteps bool) float64 {
	step, goal, steps := s.denseStep, denseGoal, denseSteps
	if !exactSteps || len(s.equations) > denseEquations {
		step, goal, steps = s.sparseStep, sparseGoal, sparseSteps
	}
	scales := s.scales()
	best, least, stalled := s.x, math.Inf(1), 0
	for range steps {
		residuals := s.residuals(scales)
		size := peak(linalg.Floats(residuals))
		if stalled++; size < least/2 {
			stalled = 0
		}
		if size < least {
			best, least = s.x, size
		}
		if size <= goal || !(size < 1e3) || stalled > steps/6 {
			break
		}
		s.x = linalg.Plus(s.x, one.Neg(), step(scales, residuals))
	}
	s.x = best
	return least
}

// scales brings each equation's gradient to about unit length.
func (s *system) scales() []float64 {
	x := linalg.Floats(s.x)
	return lists.Map(s.equations, func(e equation) float64 {
		largest := 1e-100
		for _, t := range e.terms {
			largest = max(largest, math.Abs(x[t.a]*s.weights[t.b]), math.Abs(x[t.b]*s.weights[t.a]))
		}
		// Where zeros may fill, a gradient may start at nothing.
		if !slices.ContainsFunc(e.terms, func(t term) bool { return s.weights[t.a] < 1 }) {
			largest = max(largest, 1e-2)
		}
		return 1 / largest
	})
}

func (s *system) residuals(scales []float64) []scalar {
	residuals := make([]scalar, len(s.equations))
	for i, e := range s.equations {
		sum := fromFloat64(-e.target)
		for _, t := range e.terms {
			sum = sum.Add(s.x[t.a].Mul(s.x[t.b]).Mul(fromFloat64(t.sign)))
		}
		residuals[i] = sum.Mul(fromFloat64(scales[i]))
	}
	return residuals
}

// denseStep returns W·Jᵀ(J·Jᵀ + μ)⁻¹·r, in full precision.
func (s *system) denseStep(scales []float64, residuals []scalar) []scalar {
	jacobian := make([][]scalar, len(residuals))
	damping := linalg.Dot(residuals, residuals).Add(fromFloat64(1e-110))
	for i, e := range s.equations {
		gradient := make([]scalar, len(s.x))
		for _, t := range e.terms {
			c := fromFloat64(t.sign).Mul(fromFloat64(scales[i]))
			gradient[t.a] = gradient[t.a].Add(c.Mul(fromFloat64(s.weights[t.a])).Mul(s.x[t.b]))
			gradient[t.b] = gradient[t.b].Add(c.Mul(fromFloat64(s.weights[t.b])).Mul(s.x[t.a]))
		}
		jacobian[i] = gradient
	}
	multipliers := linalg.SolveGram(jacobian, residuals, func(energy, explained scalar) scalar {
		if pivot := energy.Add(damping).Sub(explained); pivot.Sign() > 0 {
			return pivot
		}
		return damping
	})
	step := make([]scalar, len(s.x))
	for i, multiplier := range slices.Backward(multipliers) {
		step = linalg.Plus(step, multiplier, jacobian[i])
	}
	for j := range step {
		step[j] = step[j].Mul(fromFloat64(s.weights[j]))
	}
	return step
}

// sparseStep returns nearly the same step, by conjugate gradients in float64.
func (s *system) sparseStep(scales []float64, residuals []scalar) []scalar {
	type entry struct {
		row, column int32
		value       float64
	}
	var jacobian []entry
	x, r := linalg.Floats(s.x), linalg.Floats(residuals)
	for i, e := range s.equations {
		for _, t := range e.terms {
			jacobian = append(jacobian,
				entry{int32(i), int32(t.a), scales[i] * t.sign * s.weights[t.a] * x[t.b]},
				entry{int32(i), int32(t.b), scales[i] * t.sign * s.weights[t.b] * x[t.a]})
		}
	}
	damping := max(float64(peak(r)*peak(r)), 1e-22)
	step, direction, gradient, image := make([]float64, len(x)), make([]float64, len(x)), make([]float64, len(x)), make([]float64, len(r))
	goal, previous := 1e-20*dot(r, r), math.Inf(1)
	for range min(4*len(x), 50+sparseWork/len(jacobian)) {
		for j := range gradient {
			gradient[j] = -damping * step[j]
		}
		for _, e := range jacobian {
			gradient[e.column] += float64(e.value * r[e.row])
		}
		energy := dot(gradient, gradient)
		if !(energy > goal) {
			break
		}
		for j := range direction {
			direction[j] = gradient[j] + float64(energy/previous*direction[j])
		}
		clear(image)
		for _, e := range jacobian {
			image[e.row] += float64(e.value * direction[e.column])
		}
		length := energy / (dot(image, image) + float64(damping*dot(direction, direction)))
		for j := range step {
			step[j] += float64(length * direction[j])
		}
		for i := range r {
			r[i] -= float64(length * image[i])
		}
		previous = energy
	}
	result := make([]scalar, len(step))
	for j, d := range step {
		if !math.IsNaN(d) && !math.IsInf(d, 0) {
			result[j] = fromFloat64(d * s.weights[j])
		}
	}
	return result
}
