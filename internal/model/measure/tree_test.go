package measure_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
)

func TestABandsLanesHaveOneFilter(t *testing.T) {
	near := func(a, b []float64) bool {
		return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-y) < 1e-12 })
	}
	for design, settings := range map[string]string{
		"legall53": "tree.levels=4 output.bits=7 output.normalize=true",
		"db4":      "tree.levels=3 tree.split=all",
		"ghm":      "tree.levels=3",
		"cdf97":    "tree.levels=3 role=transmultiplexer",
	} {
		source, _ := designs.Source(design)
		bank, err := lower.Load("b.hcl", source, strings.Fields(settings))
		if err != nil {
			t.Fatal(err)
		}
		forward, _ := bank.Sides()
		if !slices.EqualFunc(measure.Of(bank, ir.Analysis), measure.Analysis(bank.Analysis), near) ||
			!slices.EqualFunc(measure.Of(bank, ir.Synthesis), measure.Synthesis(bank.Synthesis), near) ||
			!near(measure.NoiseOf(bank), measure.RoundingNoise(bank.Graph(forward))) {
			t.Errorf("%s: measuring a lane of each band differs from measuring all", design)
		}
	}
}
