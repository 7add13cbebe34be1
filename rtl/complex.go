package rtl

import (
	"errors"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// foldParts takes a complex bank whose I and Q pass through one real bank: each layout
// of that, with its engine twice. The two keep in step, so the first speaks for both.
func foldParts(bank *ir.Bank, side ir.Side) ([]layout, error) {
	part := *bank.Part
	part.Hardware = bank.Hardware
	layouts, err := fold(&part, side)
	for i := range layouts {
		l := &layouts[i]
		l.in.formats, l.out.formats, l.engine = interleaved(l.in.formats, l.in.formats), interleaved(l.out.formats, l.out.formats), twice(l.engine)
		if g := bank.Graph(side); g.Stages != nil {
			l.describe = describeChain(bank, g)
		} else {
			l.describe = describeStream(bank, ir.Streams(g, 1).Kernels()[0])
		}
	}
	return layouts, err
}

func interleaved[T any](even, odd []T) (both []T) {
	for i := range even {
		both = append(both, even[i], odd[i])
	}
	return both
}

func twice(build engine.Engine) engine.Engine {
	return func(m *netlist.Module, job engine.Job) (engine.Result, error) {
		var results [2]engine.Result
		for part, name := range []string{"i", "q"} {
			own := job
			own.Codes = nil
			for pair := range slices.Chunk(job.Codes, 2) {
				own.Codes = append(own.Codes, pair[part])
			}
			var err error
			if m.Within(name+"_", partNames[part]+", ", func() { results[part], err = build(m, own) }); err != nil {
				return engine.Result{}, err
			}
		}
		if results[0].Latency != results[1].Latency {
			return engine.Result{}, errors.New("internal error: the engines of I and Q are out of step")
		}
		both := results[0]
		both.Codes, both.Adders = interleaved(results[0].Codes, results[1].Codes), 2*both.Adders
		both.Summary += ", for each of I and Q"
		return both, nil
	}
}

var partNames = []string{"I", "Q"}
