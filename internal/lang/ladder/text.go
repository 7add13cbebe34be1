package ladder

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fbhdl/fbhdl/internal/num/exact"
)

// String returns the step as the call that a design file would make.
func (s Step) String() string {
	switch s.Kind {
	case KindLift, KindFir:
		return s.liftString()
	case KindButterfly:
		return fmt.Sprintf("butterfly(%d, %d)", s.Lanes[0], s.Lanes[1])
	case KindHaar:
		return fmt.Sprintf("haar(%d, %d)", s.Lanes[0], s.Lanes[1])
	case KindUnhaar:
		return fmt.Sprintf("unhaar(%d, %d)", s.Lanes[0], s.Lanes[1])
	case KindDelay:
		if s.Blocks < 0 {
			return "inverse(" + Delay(-s.Blocks, s.Lanes...).String() + ")"
		}
		if len(s.Lanes) == 1 {
			return fmt.Sprintf("delay(%d, %d)", s.Lanes[0], s.Blocks)
		}
		return fmt.Sprintf("delay(%s, %d)", list(s.Lanes), s.Blocks)
	case KindScale:
		return fmt.Sprintf("scale(%d, %s)", s.Lanes[0], Literal(s.Factor))
	default:
		return s.orderString()
	}
}

func (s Step) liftString() string {
	var options []string
	if s.Rounding != "" {
		options = append(options, fmt.Sprintf("rounding = %q", s.Rounding))
	}
	if s.Subtract {
		options = append(options, "subtract = true")
	}
	written, end := s.Written(), ")"
	if options != nil {
		end = ", { " + strings.Join(options, ", ") + " })"
	}
	if s.Kind == KindLift && len(written) == 1 && written[0].Offset == 0 {
		return fmt.Sprintf("lift(%d, %d, %s%s", s.Lanes[0], written[0].From, Literal(written[0].Coefficient), end)
	}
	taps := make([]string, len(written))
	for i, t := range written {
		taps[i] = fmt.Sprintf("tap(%d, %s, %d)", t.From, Literal(t.Coefficient), t.Offset)
	}
	name := "lift"
	if s.Kind == KindFir {
		name = "fir"
	}
	return fmt.Sprintf("%s(%d, [%s]%s", name, s.Lanes[0], strings.Join(taps, ", "), end)
}

func (s Step) orderString() string {
	lanes := slices.Sorted(slices.Values(s.Lanes))
	from := make([]int, len(lanes))
	for i, lane := range s.Lanes {
		to, _ := slices.BinarySearch(lanes, lane)
		from[to], _ = slices.BinarySearch(lanes, s.From[i])
	}
	order := "order(" + list(from) + ")"
	if s.Partial || !slices.Equal(lanes, Span(0, len(lanes))) {
		return "on(" + list(lanes) + ", " + order + ")"
	}
	return order
}

// Literal returns a number as a design file holds it: a fraction, or for an
// irrational the shortest decimal of its float64.
func Literal(c exact.Number) string {
	if c.Irrational() {
		return strconv.FormatFloat(c.Float(), 'g', -1, 64)
	}
	return c.Rat().RatString()
}

func list(lanes []int) string { return strings.ReplaceAll(fmt.Sprint(lanes), " ", ", ") }
