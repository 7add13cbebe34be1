package spec

import (
	"github.com/fbhdl/fbhdl/internal/banks/polyphase"
	"github.com/fbhdl/fbhdl/internal/num/exact"
)

var polyphaseFunctions = family{
	"polyphase(filters)": fromTaps,
}

// The budget admits one bank of about 4000 taps, or a few dozen small ones.
const (
	polyphaseWork    = 3_000_000
	polyphaseTapWork = 30_000
)

func fromTaps(c *call) value {
	a := c.args[0]
	filters := each(a, func(filter arg) []exact.Number { return each(filter, arg.number) })
	longest := 0
	for _, filter := range filters {
		longest = max(longest, len(filter))
	}
	a.spend(polyphaseWork + polyphaseTapWork*min(longest*len(filters), polyphase.MaxTaps))
	result, err := polyphase.Factor(filters, nil)
	if err != nil {
		a.fail("No ladder for these filters", "They cannot be factored: %v. To build them as they are, write them as fir steps; fbhdl import --as-is does that.", err)
	}
	return c.steps(result.Steps...)
}
