package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/emit/verilog"
	"github.com/fbhdl/fbhdl/internal/tools/synth"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
	"github.com/fbhdl/fbhdl/rtl"
)

// entry is one module to measure, and then its figures or why there are none.
type entry struct {
	label   string
	target  ir.Target
	verilog []byte
	rate    ir.Rate
	// registerBits orders cores by size before any tool has run.
	registerBits int

	done chan struct{}
	*synth.Core
	err error
}

func coreEntry(label, design string, side ir.Side, target ir.Target, overrides ...string) *entry {
	e := &entry{label: label, target: target}
	core, err := buildCore(design, side, overrides)
	if err != nil {
		e.err = fmt.Errorf("cannot be built: %w", err)
		return e
	}
	e.verilog, e.rate, e.registerBits = verilog.Print(core), core.Hardware.Rate, core.RegisterBits
	return e
}

func buildCore(design string, side ir.Side, overrides []string) (*rtl.Core, error) {
	source, found := designs.Source(design)
	if !found {
		return nil, fmt.Errorf("the catalogue has no design %q", design)
	}
	bank, err := lower.Load(design+".hcl", source, overrides)
	if err != nil {
		return nil, err
	}
	return rtl.Build(bank, side)
}

func (s settings) yardstickEntry(name string, target ir.Target) *entry {
	e := &entry{label: name, target: target, rate: ir.Rate{Samples: 8, Clocks: 1}}
	if s.folder != "" {
		if e.verilog, e.err = os.ReadFile(filepath.Join(s.folder, name+".v")); !errors.Is(e.err, fs.ErrNotExist) {
			return e
		}
		e.label += " (ours)"
	}
	e.verilog, e.err = []byte(yardsticks[name](name).verilog), nil
	return e
}

// start measures the entries in order, a few at a time, and closes each one's
// done. The function that it returns waits for them all.
func (s settings) start(ctx context.Context, entries []*entry) (wait func()) {
	queue := make(chan *entry, len(entries))
	for _, e := range entries {
		e.done = make(chan struct{})
		queue <- e
	}
	close(queue)
	var workers sync.WaitGroup
	for range s.jobs {
		workers.Go(func() {
			for e := range queue {
				e.measure(ctx, s.seeds)
			}
		})
	}
	return workers.Wait
}

func (e *entry) measure(ctx context.Context, seeds int) {
	defer close(e.done)
	if e.err != nil {
		return
	}
	var r *synth.Result
	if r, e.err = synth.Measure(ctx, e.verilog, synth.Options{Target: e.target, Seeds: seeds}); e.err == nil {
		e.Core = synth.NewCore(e.label, e.rate, r)
	}
}

// size is logic cells on iCE40, LUTs on Xilinx, and area in standard cells.
func (e *entry) size() float64 {
	if e.target == ir.Xilinx {
		return float64(e.LUTs)
	}
	if e.target == ir.OSU018 {
		return e.Area
	}
	return float64(e.Cells)
}

func (e *entry) merit() float64 { return e.figure().merit() }

func (e *entry) timed() bool { return e.err == nil && e.MHz > 0 }
