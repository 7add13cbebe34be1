package spec

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/hashicorp/hcl/v2"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/lists"
)

// chainIn returns the transform in stages that is a value, or its only item, or else nil.
func chainIn(v value) *Chain { return soleIn[*Chain](v) }

func soleIn[T value](v value) T {
	if items, ok := v.(list); ok && len(items) == 1 {
		v = items[0]
	}
	sole, _ := v.(T)
	return sole
}

func readChannels(a arg) int {
	x, _ := a.value.(number)
	if n, _ := x.Whole(); n <= maxChannels || !a.e.given("steps") {
		return a.between(2, maxChannels)
	}
	steps := a.e.resolve("steps", a.at)
	if chainIn(steps) == nil && !poisoned(steps) {
		a.fail("Invalid channels", `A ladder of steps has 2 to %d. Only fft, mdct, channelizer and cosine_modulated with transform = "fft" take more.`, maxChannels)
	}
	return a.between(2, maxPoints)
}

func readBankSteps(d *Design, a arg) {
	if bank := soleIn[*pseudoQMF](a.value); bank != nil {
		bank.readSides(d, a)
	} else if d.Chain = chainIn(a.value); d.Chain == nil {
		d.Steps = readSteps(d, a, cmp.Or(d.Square.Side, d.lanes()))
	}
}

// readSteps flattens the steps and checks each against the rest of the design.
func readSteps(d *Design, a arg, lanes int) (steps []ladder.Step) {
	path := a.role
	e := a.e
	quantised := e.given("arithmetic.coefficient_bits")
	var visit func(value)
	visit = func(v value) {
		switch v := v.(type) {
		case *step:
			e.spend(placeOf(v.Origin), callWork+len(v.Lanes)+len(v.Taps))
			e.checkLanes(v, lanes, d.Spare)
			if !quantised {
				e.checkCoefficients(v.Step, d.Arithmetic.With(v.Rounding).Style)
			}
			steps = append(steps, v.Step)
			e.checkLength(d.Place(path), len(steps))
		case poison:
			a.with(v.salvage).walk(visit)
		case null:
		case *pseudoQMF:
			e.report(a.at, "Not a step", "A pseudo_qmf must be its side's only step. Remove the others.")
		case *Chain:
			e.report(a.at, "Not a step", "A transform in stages must be its bank's only step. Remove the others, or use dft or cosine_modulated without the transform option.")
		default:
			e.report(a.at, "Not a step", "This gives %s. Write a step, such as lift(1, 0, -1), or a list of steps.", v.describe())
		}
	}
	written, ok := e.bindings[path].expr.(*hclsyntax.TupleConsExpr)
	if !ok || poisoned(a.value) {
		a.walk(visit)
		return steps
	}
	for i, item := range a.list() {
		a.at = written.Exprs[i].Range()
		a.with(item).walk(visit)
	}
	return steps
}

// checkLanes takes 0 channels to mean that their number has a mistake. They include
// the spare lanes, which an order may leave out.
func (e *evaluator) checkLanes(s *step, channels, spare int) {
	if s.everyLane && channels != 0 && len(s.From) != channels && len(s.From) != channels-spare {
		e.report(placeOf(s.Origin), "Order is not a permutation", "It lists %d lanes. List each of the bank's %d lanes once.", len(s.From), channels)
		return
	}
	count := cmp.Or(channels, maxChannels)
	for _, lane := range slices.Concat(s.Lanes, s.From, lists.Map(s.Taps, func(t ladder.Tap) int { return t.From })) {
		if lane < 0 || lane >= count {
			e.report(placeOf(s.Origin), "Lane out of range", "There is no lane %d. With %d channels, use lanes 0 to %d.", lane, count-spare, count-1)
			return
		}
	}
}

// checkCoefficients reports those that the hardware cannot use unrounded.
func (e *evaluator) checkCoefficients(s ladder.Step, style Style) {
	coefficients := lists.Map(s.Taps, func(t ladder.Tap) exact.Number { return t.Coefficient })
	needsDyadic := style != RoundSum
	if s.Kind == ladder.KindScale {
		coefficients, needsDyadic = []exact.Number{s.Factor}, style == RoundNone
	}
	for _, c := range coefficients {
		if c.Irrational() {
			e.report(placeOf(s.Origin), "Irrational coefficient",
				"Hardware cannot hold this one (%s) exactly. Set arithmetic.coefficient_bits to round it, or write a fraction.", number{c}.describe())
			return
		}
		if _, dyadic := exact.Dyadic(c.Rat()); needsDyadic && !dyadic {
			e.report(placeOf(s.Origin), "Coefficient is not dyadic",
				`Under rounding "shift" or "exact" a denominator must be a power of two, unlike that of %s. `+
					"Set arithmetic.coefficient_bits to round it, or choose another rounding.", number{c}.describe())
			return
		}
	}
}

// placeOf returns where a step was made, which is nowhere for one that no call made.
func placeOf(origin fmt.Stringer) hcl.Range {
	place, _ := origin.(hcl.Range)
	return place
}
