package main

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/ir"
)

// A benchmark is some rows, and the name that chooses them on the command line.
type benchmark struct {
	name string
	rows func(t *table, name string)
}

// benchmarks is all that a run measures, in order. A new one is a line here, a
// function that calls add, and a row in tables.go.
var benchmarks = []benchmark{
	{"dct8_fast", bothSides("direct_dct8")},
	{"dct8_pair", bothSides("direct_dct8")},
	{"lapped8_pair", bothSides("direct_lapped8")},
	{"dct8_fine", withVariants("direct_dct8")},
	{"lapped8_fine", withVariants("direct_lapped8")},
	{"bindct8", withVariants("plain_bindct8")},
	{"liftlt2", digitSerial},
	{"cosine16x256", microcoded("1/128")},
	{"sbc8", microcoded("1/256")},
	{"jpeg_dct", withHandshake},
	{"legall53", deepTree},
	{"fft", fastFourier},
	{"pfb", counted},
	{"mpeg1", counted},
	{"pictures", pictures},
}

var sides = []ir.Side{ir.Analysis, ir.Synthesis}

// A table collects rows.
type table struct {
	settings
	rows []row
}

func (s settings) rowsOf(names []string) ([]row, error) {
	var known []string
	for _, b := range benchmarks {
		known = append(known, b.name)
	}
	names, err := choose(known, names)
	t := table{settings: s}
	for _, name := range names {
		benchmarks[slices.Index(known, name)].rows(&t, name)
	}
	return t.rows, err
}

// add appends a row unless its module has one, and returns the entry to compare with.
func (t *table) add(r row) *entry {
	for _, earlier := range t.rows {
		if earlier.label == r.label && earlier.target == r.target {
			return earlier.entry
		}
	}
	t.rows = append(t.rows, r)
	return r.entry
}

// tuned returns one side of a catalogue design, tuned for a target and without
// backpressure. variant ends its label.
func tuned(design string, side ir.Side, target ir.Target, variant string, overrides ...string) *entry {
	usual := []string{"hardware.backpressure=false", "hardware.target=" + string(target)}
	return coreEntry(design+" "+string(side)+variant, design, side, target, append(usual, overrides...)...)
}

// race adds a core and its yardstick, and for synthesis also that one's inverse.
func (t *table) race(design string, side ir.Side, target ir.Target, yardstick string) (core, rival *entry) {
	rival, remark := t.add(row{entry: t.yardstickEntry(yardstick, target)}), ratio
	if name := yardstick + "_inverse"; side == ir.Synthesis && yardsticks[name] != nil {
		inverse := t.add(row{entry: t.yardstickEntry(name, target)})
		remark = func(e, forward *entry) string {
			if !inverse.timed() {
				return ratio(e, forward)
			}
			return fmt.Sprintf("%s, %.2f times its inverse", ratio(e, forward), e.merit()/inverse.merit())
		}
	}
	return t.add(row{tuned(design, side, target, ""), rival, remark}), rival
}

// bothSides races both cores on iCE40.
func bothSides(yardstick string) func(*table, string) {
	return func(t *table, design string) {
		for _, side := range sides {
			t.race(design, side, ir.ICE40, yardstick)
		}
	}
}

// withVariants races both sides on iCE40, and prices the analysis core's options.
func withVariants(yardstick string) func(*table, string) {
	return func(t *table, design string) {
		core, rival := t.race(design, ir.Analysis, ir.ICE40, yardstick)
		t.race(design, ir.Synthesis, ir.ICE40, yardstick)
		if !t.quick {
			t.add(row{tuned(design, ir.Analysis, ir.ICE40, ", generic", "hardware.target=generic"), rival, ratio})
			t.add(row{tuned(design, ir.Analysis, ir.ICE40, ", backpressure", "hardware.backpressure=true"), core, shareLost})
			t.race(design, ir.Analysis, ir.OSU018, yardstick)
		}
	}
}

func digitSerial(t *table, design string) {
	for _, side := range sides {
		parallel := t.add(row{entry: tuned(design, side, ir.ICE40, "")})
		t.add(row{tuned(design, side, ir.ICE40, ", a sample a clock", "hardware.samples_per_clock=1"), parallel, shareOfCells})
	}
}

func microcoded(rate string) func(*table, string) {
	return func(t *table, design string) {
		for _, side := range sides {
			t.add(row{entry: tuned(design, side, ir.ICE40, ", "+rate, "hardware.samples_per_clock="+rate)})
		}
	}
}
