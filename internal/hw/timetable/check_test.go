package timetable

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
)

func legall(t *testing.T, levels int, side ir.Side) *builder {
	t.Helper()
	source, _ := designs.Source("legall53")
	bank, err := lower.Load("b.hcl", source, []string{fmt.Sprint("tree.levels=", levels), "input.bits=16", "hardware.samples_per_clock=1", "hardware.user_bits=1"})
	if err != nil {
		t.Fatal(err)
	}
	m, job := newJob(bank, side)
	b := newBuilder(bank.Cascade(side), m, job)
	if err := b.makePlan(nil); err != nil {
		t.Fatal(err)
	}
	return b
}

func TestTheCheckFindsWrongTimetables(t *testing.T) {
	largest := func(p *plan) *store {
		return slices.MaxFunc(p.stores, func(a, b *store) int { return a.words(1) - b.words(1) })
	}
	for want, spoil := range map[string]func(*plan){
		"comes before its write":  func(p *plan) { p.exit.origin-- },
		"is written again":        func(p *plan) { largest(p).copyBits-- },
		"has no slots of its own": func(p *plan) { p.tasks[1].first = p.tasks[2].first },
		"needs more than a frame": func(p *plan) { p.units[0].in.spacing++ },
		"the stores carry":        func(p *plan) { p.stores = p.stores[1:] },
		"share a port":            func(p *plan) { largest(p).add(largest(p).transfers[0]) },
	} {
		for _, side := range []ir.Side{ir.Analysis, ir.Synthesis} {
			b := legall(t, 5, side)
			if err := b.check(); err != nil {
				t.Fatal(err)
			}
			spoil(&b.plan)
			if err := b.check(); !strings.Contains(fmt.Sprint(err), want) {
				t.Errorf("%s: got %v, want %q", side, err, want)
			}
		}
	}
}

// The recursive pyramid algorithm needs one filter, and a few words for each level.
func TestADyadicTreeNeedsOneKernel(t *testing.T) {
	for _, side := range []ir.Side{ir.Analysis, ir.Synthesis} {
		var bits []int
		for _, levels := range []int{5, 10} {
			b := legall(t, levels, side)
			if _, err := b.lay(); err != nil || len(b.units) != 1 {
				t.Fatalf("%s of %d levels: %d kernels, %v", side, levels, len(b.units), err)
			}
			bits = append(bits, b.Module.RegisterBits())
		}
		if bits[1] > 2*bits[0] {
			t.Errorf("%s has %d register bits at five levels, and %d at ten", side, bits[0], bits[1])
		}
	}
}
