package linearphase

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/fbhdl/fbhdl/internal/banks/lattice"
	"github.com/fbhdl/fbhdl/internal/tools/eda"
	"github.com/fbhdl/fbhdl/internal/tools/synth"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/rtl"
)

// sampleCores calls visit with 36 cores for iCE40, from brief searches of many shapes.
// The estimates have no part in choosing them.
func sampleCores(t *testing.T, visit func(outline, *rtl.Core)) {
	shapes := [][3]int{{4, 4, 10}, {4, 8, 20}, {6, 6, 19}, {8, 8, 24}, {8, 8, 31}, {6, 12, 32}, {8, 16, 48}}
	for i := range 21 {
		shape := shapes[i%len(shapes)]
		p := problem(shape[0], shape[1], shape[2], 1)
		p.Seed, p.Both = uint64(i), i%7 != 3 && i%7 != 5
		if p.Taps > p.Channels {
			p.Type = 1 + i%2
		}
		c := newCampaign(p)
		c.round(t.Context(), c.newWorkers(), 0, 1000)
		b := &c.finalists[0].bank
		b.overlap = []lattice.Pairing{"", lattice.Haar, lattice.Mixed}[i/7]
		if i%3 == 0 && p.Type != 1 {
			b.fold = lattice.Haar
		}
		bank := load(t, Found{Lattice: c.lattice(b), Rounding: "shift"})
		bank.Hardware.Backpressure, bank.Hardware.Target = false, ir.ICE40
		outlines := newEvaluator(c.model).outlines(b)
		if visit(outlines[0], core(t, bank, ir.Analysis)); p.Both {
			visit(outlines[1], core(t, bank, ir.Synthesis))
		}
	}
}

// misses returns the RMS and the largest of some relative errors.
func misses(errors []float64) (rms, most float64) {
	for _, e := range errors {
		most = max(most, math.Abs(e))
	}
	return math.Sqrt(stat.MomentAbout(2, errors, 0, nil)), most
}

func TestSketchesForeseeTheRegisters(t *testing.T) {
	var errors []float64
	sampleCores(t, func(o outline, c *rtl.Core) {
		errors = append(errors, float64(o.registers)/float64(c.RegisterBits)-1)
	})
	if rms, most := misses(errors); rms > 0.05 || most > 0.12 {
		t.Errorf("the sketches miss by %.3f", errors)
	}
}

// With -v this prints the weights that fit best, and the errors of those in use.
func TestEstimatesMatchPlacements(t *testing.T) {
	if !testkit.Long() {
		t.Skip("minutes long; set FBHDL_LONG=1")
	}
	testkit.Require(t, eda.Yosys, synth.NextPNR)
	var terms, errors [3][]float64 // for cells, the period, and their product
	sampleCores(t, func(o outline, c *rtl.Core) {
		placed, err := synth.MeasureCore(t.Context(), c, synth.Options{Target: ir.ICE40, Seeds: 3})
		if err != nil {
			t.Fatal(err)
		}
		t.Logf("%+v: %d cells, %.2f ns", o, placed.Cells, placed.PeriodNS)
		for k := range 3 {
			terms[0] = append(terms[0], o.cellTerms()[k]/float64(placed.Cells))
			terms[1] = append(terms[1], o.periodTerms()[k]/placed.PeriodNS)
		}
		cells, period := o.estimate().Cells/float64(placed.Cells), o.estimate().PeriodNS/placed.PeriodNS
		for i, ratio := range []float64{cells, period, cells * period} {
			errors[i] = append(errors[i], ratio-1)
		}
	})
	for i, name := range []string{"cells", "period", "cells times period"} {
		rms, most := misses(errors[i])
		if t.Logf("%s: %.1f%% RMS, %.1f%% at most", name, 100*rms, 100*most); rms > 0.07 {
			t.Errorf("the weights no longer fit the %s", name)
		}
		if count := len(errors[i]); terms[i] != nil {
			var weights mat.VecDense
			err := weights.SolveVec(mat.NewDense(count, 3, terms[i]), mat.NewVecDense(count, slices.Repeat([]float64{1}, count)))
			t.Logf("%s: the best weights are %.4g (%v)", name, weights.RawVector().Data, err)
		}
	}
}
