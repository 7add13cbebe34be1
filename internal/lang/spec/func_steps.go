package spec

import (
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
)

// stepFunctions check what a step can know of itself. readSteps checks lanes
// against the channels, once nothing can renumber them any more.
var stepFunctions = family{
	"lift(to, from, coefficient?, options?)": lift,
	"fir(lane, taps, options?)":              fir,
	"tap(from, coefficient, offset?)":        newTap,
	"butterfly(a, b)":                        pairStep(ladder.Butterfly),
	"haar(a, b)":                             pairStep(ladder.Haar),
	"unhaar(a, b)":                           pairStep(ladder.Unhaar),
	"delay(lanes, blocks)":                   delay,
	"scale(lane, factor)":                    scale,
	"order(lanes)":                           order,
}

// lanes returns a lane, or a list of different ones.
func (a arg) lanes() []int {
	lanes := each(a.flat(), arg.int)
	if lane, ok := firstRepeat(lanes); ok {
		a.fail("Repeated lane", "Lane %d comes twice. List each lane once.", lane)
	}
	return lanes
}

func firstRepeat(lanes []int) (lane int, ok bool) {
	sorted := slices.Sorted(slices.Values(lanes))
	for i := 1; i < len(sorted); i++ {
		if sorted[i] == sorted[i-1] {
			return sorted[i], true
		}
	}
	return 0, false
}

func lift(c *call) value {
	to, from := c.args[0].int(), c.args[1]
	var taps []ladder.Tap
	_, isLane := from.value.(number)
	options := 2
	switch {
	case isLane && c.has(2):
		taps, options = []ladder.Tap{{From: from.int(), Coefficient: c.args[2].number()}}, 3
	case isLane || c.has(3):
		c.e.fail(c.at, "Wrong number of arguments", "Write lift(to, from, coefficient) or lift(to, [tap(from, coefficient, offset), ...]). Options may follow.")
	default:
		taps = from.taps()
	}
	if slices.ContainsFunc(taps, func(t ladder.Tap) bool { return t.From == to }) {
		c.e.report(c.at, "Lift from a lane to itself",
			"A lift that reads lane %d as it writes it cannot be undone. Read another lane, or use scale to multiply this one.", to)
	}
	s := ladder.LiftTaps(to, taps...)
	c.eachOption(options, map[string]func(arg){
		"rounding": func(a arg) { s.Rounding = string(choice(a, roundings...)) },
		"subtract": func(a arg) { s.Subtract = a.bool() },
	})
	if s.Taps = s.Written(); len(taps) == 0 { // negating twice gives the taps as written
		return c.steps()
	}
	return c.step(s)
}

func (a arg) taps() []ladder.Tap {
	return each(a.flat(), func(a arg) ladder.Tap { return ladder.Tap(as[tap](a, "a tap(from, coefficient, offset)")) })
}

func fir(c *call) value {
	s := ladder.Fir(c.args[0].int(), c.args[1].taps()...)
	c.eachOption(2, map[string]func(arg){"rounding": func(a arg) { s.Rounding = string(choice(a, roundings...)) }})
	return c.step(s)
}

func newTap(c *call) value {
	t := tap{From: c.args[0].int(), Coefficient: c.args[1].number()}
	if c.has(2) {
		c.e.attempt(func() { t.Offset = c.args[2].between(-maxBlocks, maxBlocks) })
	}
	return t
}

func pairStep(build func(a, b int) ladder.Step) func(*call) value {
	return func(c *call) value {
		a, b := c.args[0].int(), c.args[1].int()
		if a == b {
			c.e.report(c.at, "Step needs two lanes", "Both lanes are %d. Give two different lanes.", a)
		}
		return c.step(build(a, b))
	}
}

func delay(c *call) value {
	blocks := 0
	c.e.attempt(func() { blocks = c.args[1].between(0, maxBlocks) })
	lanes := c.args[0].lanes()
	if len(lanes) == 0 {
		return c.steps()
	}
	return c.step(ladder.Delay(blocks, lanes...))
}

func scale(c *call) value {
	lane, factor := c.args[0].int(), c.args[1].number()
	if factor.Sign() == 0 {
		c.e.report(c.args[1].at, "Zero scale", "Scaling by 0 loses the lane for good. Use a factor that is not 0.")
	}
	return c.step(ladder.Scale(lane, factor))
}

func order(c *call) value {
	from := each(c.args[0], arg.int)
	if lane, ok := firstRepeat(from); ok {
		c.e.fail(c.at, "Order is not a permutation", "Lane %d comes twice. List each lane once.", lane)
	}
	s := c.step(ladder.Order(from...))
	s.everyLane = true
	return s
}
