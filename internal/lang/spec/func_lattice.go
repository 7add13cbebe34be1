package spec

import (
	"maps"
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/banks/lattice"
	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/lists"
)

var latticeFunctions = family{
	"on(lanes, steps)":                         onLanes,
	"inverse(steps)":                           inverseSteps,
	"rotate(a, b, angle, options?)":            rotateLanes,
	"scale_pair(a, b, factor)":                 scalePair,
	"matrix(rows)":                             func(c *call) value { return c.steps(c.args[0].factored()...) },
	"linear_phase(channels, u0, vs, options?)": linearPhase,
}

// givenSteps returns a step, or those in nested lists, without the nulls.
func (a arg) givenSteps() []*step {
	var steps []*step
	for _, item := range a.flat().list() {
		if _, absent := item.(null); !absent {
			s := as[*step](a.with(item), "a step or a list of steps")
			a.spend(callWork + len(s.Lanes) + len(s.Taps))
			steps = append(steps, s)
		}
	}
	return steps
}

// stepsWithin returns steps that are to run on count lanes of their own.
func (a arg) stepsWithin(count int) []ladder.Step {
	fits := true
	steps := lists.Map(a.givenSteps(), func(s *step) ladder.Step {
		lanes := s.Touched()
		if s.everyLane && len(s.From) != count {
			a.e.report(placeOf(s.Origin), "Order is not a permutation", "It lists %d lanes, but the %s has %d. List each of those once.", len(s.From), a.role, count)
			fits = false
		} else if i := slices.IndexFunc(lanes, func(lane int) bool { return lane < 0 || lane >= count }); i >= 0 {
			a.e.report(placeOf(s.Origin), "Lane out of range", "There is no lane %d in the %s, which has %d. Count its lanes from 0.", lanes[i], a.role, count)
			fits = false
		}
		return s.Step
	})
	if !fits {
		a.e.unwind(thisAttempt)
	}
	return steps
}

// composed is like steps, but one that the user wrote keeps its own origin.
func (c *call) composed(steps []ladder.Step) value {
	return c.list(lists.Map(steps, func(s ladder.Step) value {
		made := c.step(s)
		if s.Origin != nil {
			made.Origin = s.Origin
		}
		return made
	}))
}

func onLanes(c *call) value {
	lanes := c.args[0].lanes()
	for _, lane := range lanes {
		c.args[0].with(integer(lane)).between(0, maxChannels-1)
	}
	return c.composed(ladder.On(lanes, c.args[1].stepsWithin(len(lanes))))
}

func inverseSteps(c *call) value {
	var undone []value
	for _, s := range slices.Backward(c.args[0].givenSteps()) {
		if s.Kind == ladder.KindFir {
			c.e.fail(c.at, "No inverse", "A fir cannot be undone. Write the other side's steps yourself, or use a lift.")
		}
		if s.Kind == ladder.KindScale && c.args[0].with(number{s.Factor}).number().Sign() == 0 {
			c.e.unwind(thisAttempt) // scale has reported it
		}
		for _, t := range s.Taps {
			c.args[0].spend(numberWork + t.Coefficient.Bits()/64)
		}
		for _, back := range ladder.Inverse([]ladder.Step{s.Step}) {
			undone = append(undone, &step{Step: back, everyLane: s.everyLane})
		}
	}
	return c.list(undone)
}

// twoLanes returns the first two arguments.
func (c *call) twoLanes() (a, b int) {
	a, b = c.args[0].int(), c.args[1].int()
	if a == b {
		c.e.fail(c.at, "Step needs two lanes", "Both lanes are %d. Give two different lanes.", a)
	}
	return a, b
}

// eachOption hands the entries of an optional object to their readers.
func (c *call) eachOption(i int, readers map[string]func(arg)) {
	if !c.has(i) {
		return
	}
	given := c.args[i]
	for _, name := range given.object().keys() {
		option := given.with(given.object()[name])
		option.role = "option"
		read := readers[choice(option.with(text(name)), slices.Sorted(maps.Keys(readers))...)]
		if _, absent := option.value.(null); !absent {
			option.role = "option \"" + name + "\""
			read(option)
		}
	}
}

func rotateLanes(c *call) value {
	a, b := c.twoLanes()
	angle, rotate := c.args[2].number(), lattice.Rotate
	c.args[2].must(angle.Abs().Cmp(exact.Int(exact.MaxAngle)) <= 0, "within 2^30 radians of 0")
	c.eachOption(3, map[string]func(arg){"lifts": func(lifts arg) {
		if lifts.between(2, 3) == 2 {
			rotate = lattice.RotateScaled
		}
	}})
	c.args[2].spend(4 * seriesWork)
	return c.steps(rotate(a, b, exact.Cos(angle), exact.Sin(angle))...)
}

func scalePair(c *call) value {
	a, b := c.twoLanes()
	factor := c.args[2].number()
	c.args[2].must(factor.Snap().Sign() != 0, "a number other than 0")
	c.args[2].spend(seriesWork + factor.Bits())
	return c.steps(lattice.ScalePair(a, b, factor)...)
}

// factored returns the steps of a matrix given as a list of rows.
func (a arg) factored() []ladder.Step {
	rows := each(a, func(row arg) []exact.Number { return each(row, arg.number) })
	a.must(len(rows) <= maxChannels, "no more rows than a bank has lanes")
	a.payForElimination(rows)
	steps, err := lattice.Matrix(rows)
	if err != nil {
		a.fail("Invalid matrix", "Here %v. Give a square matrix that has an inverse, as a list of rows.", err)
	}
	return steps
}

// payForElimination charges for n³ operations on numbers as long as the
// determinant, which grows with every row of rationals.
func (a arg) payForElimination(rows [][]exact.Number) {
	bits, irrationalBits, paid := 0, 0, 0
	for _, row := range rows {
		var rationals []*big.Rat
		for _, x := range row[:min(len(row), len(rows))] {
			if x.Irrational() {
				irrationalBits = 2 * exact.Precision
			} else {
				rationals = append(rationals, x.Rat())
			}
		}
		numerators, denominator := exact.CommonDenominator(rationals)
		longest := denominator.BitLen()
		for _, n := range numerators {
			longest = max(longest, n.BitLen())
		}
		bits += longest
		words := (bits + irrationalBits) / 64
		due := min(len(rows)*len(rows)*len(rows)*(numberWork+2*words*(12+words/8)), workBudget+1)
		a.spend(due - paid)
		paid = due
	}
}

func linearPhase(c *call) value {
	l := lattice.LinearPhase{Channels: c.args[0].between(2, maxChannels), Fold: lattice.Butterfly, Overlap: lattice.Butterfly}
	c.args[0].must(l.Channels%2 == 0, "even")
	c.eachOption(3, map[string]func(arg){
		"type":    func(a arg) { l.Prefilter = a.between(1, 2) == 2 },
		"fold":    func(a arg) { l.Fold = choice(a, lattice.Butterfly, lattice.Haar) },
		"overlap": func(a arg) { l.Overlap = choice(a, lattice.Butterfly, lattice.Haar, lattice.Mixed) },
	})
	l.U0 = c.args[1].latticeMatrix(l.Channels / 2)
	l.V = each(c.args[2], func(v arg) []ladder.Step {
		// Else [lift(…), lift(…)], meant as V0, would quietly be V0 and V1.
		if _, bare := v.value.(*step); bare {
			v.fail("Invalid "+v.role, "Each V is a list of its own. Write [[steps of V0], [steps of V1], ...].")
		}
		v.spend(4 * l.Channels * callWork)
		return v.latticeMatrix(l.Channels / 2)
	})
	c.args[2].must(len(l.V) > 0, "a list that holds at least V0")
	return c.composed(l.Steps())
}

// latticeMatrix returns a U or a V, given as steps or as rows of numbers.
func (a arg) latticeMatrix(size int) []ladder.Step {
	if leaves := a.flat().list(); len(leaves) > 0 {
		if _, isRows := leaves[0].(number); isRows {
			if rows := len(a.list()); rows != size {
				a.fail("Invalid matrix", "It has %d rows. With %d channels, give %d.", rows, 2*size, size)
			}
			return a.factored()
		}
	}
	steps := a.stepsWithin(size)
	for _, s := range steps {
		if s.Blocks != 0 || slices.ContainsFunc(s.Taps, func(t ladder.Tap) bool { return t.Offset != 0 }) {
			a.e.fail(placeOf(s.Origin), "Delay inside a lattice", "A U or a V that reads another block would spoil the symmetry. For longer filters, add a V.")
		}
	}
	return steps
}
