package c

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fbhdl/fbhdl/internal/model/frame"
	"github.com/fbhdl/fbhdl/ir"
)

// framed is the model of a bank with a frame or an image block, as the templates read it.
type framed struct {
	*model
	// Walks is nil for frames of one dimension.
	Walks   []walk
	names   []string
	kernels []*ir.Kernel
}

// A walk names the functions that one side of a picture's transform calls.
type walk struct {
	Side   ir.Side
	Pixel  string
	Levels []walkedLevel
}

type walkedLevel struct {
	Passes []walkedPass
	// Bands has a function for each place in a block, or NULL. It is nil if none has one.
	Bands []string
}

type walkedPass struct {
	Function string
	Rows     bool
}

// frameFiles returns the model of a bank with a frame or an image block, and its wrapper.
func frameFiles(bank *ir.Bank) (map[string][]byte, error) {
	bank, err := frame.Plan(bank)
	if err != nil {
		return nil, err
	}
	if bank.Program(ir.Analysis).Periodic() {
		return nil, fmt.Errorf("%s has a periodic boundary, which the C model lacks; use fbhdl sim, or a symmetric boundary", bank.Name)
	}
	f, wrapper := new(framed), "frame"
	for _, side := range []ir.Side{ir.Analysis, ir.Synthesis} {
		if bank.IsImage() {
			f.Walks, wrapper = append(f.Walks, f.walkOf(bank, side)), "picture"
		} else {
			f.add(bank, string(side), bank.Program(side).Kernels()[0])
		}
	}
	var graphs []*ir.Graph
	for _, k := range f.kernels {
		graphs = append(graphs, k.Graph)
	}
	if f.model, err = newModel(bank, f.names, graphs); err != nil {
		return nil, err
	}
	for i, k := range f.kernels {
		f.Sides[i].Frame = k
	}
	return render(bank.Name, f, "model.h", "model.c", wrapper+"/dpi.c", wrapper+"/dpi_pkg.sv")
}

// add returns the function that runs a kernel on a frame, and prints each graph once.
func (f *framed) add(bank *ir.Bank, name string, k *ir.Kernel) string {
	at := slices.IndexFunc(f.kernels, func(known *ir.Kernel) bool { return known.Graph == k.Graph })
	if at < 0 {
		at, f.names, f.kernels = len(f.kernels), append(f.names, name), append(f.kernels, k)
	}
	return bank.Name + "_" + f.names[at] + "_frame"
}

func (f *framed) walkOf(bank *ir.Bank, side ir.Side) walk {
	p, pyramid := bank.Picture(), bank.Pyramid(side)
	pointwise := func(name string, g *ir.Graph) string {
		k := ir.Pointwise(g)
		k.Ends = new(ir.Ends)
		return f.add(bank, name, k)
	}
	w := walk{Side: side, Levels: make([]walkedLevel, len(pyramid.Levels))}
	if g := bank.PixelGraph(side); g != nil {
		w.Pixel = pointwise(fmt.Sprint(side, "_pixel"), g)
	}
	for i, l := range pyramid.Levels {
		for _, pass := range l.Passes {
			function := f.add(bank, fmt.Sprintf("%s_%v%d", side, pass.Axis, i), pass.Kernel)
			w.Levels[i].Passes = append(w.Levels[i].Passes, walkedPass{function, pass.Axis == ir.Rows})
		}
	}
	for i, g := range pyramid.Bands {
		s := p.Subbands[i]
		l := &w.Levels[s.Level]
		if l.Bands == nil {
			l.Bands = slices.Repeat([]string{"NULL"}, p.Channels*p.Channels)
		}
		l.Bands[s.Vertical*p.Channels+s.Horizontal] = pointwise(fmt.Sprint(side, "_subband", s.ID), g)
	}
	return w
}

// moments returns the condition that a step of a frame is one of these.
func moments(all []ir.Moment, lanes int) string {
	var tests []string
	for _, at := range all {
		test := fmt.Sprintf("seen == %d && ending == %d", at.Blocks, at.Ending)
		if at.Odd {
			test += fmt.Sprintf(" && length %% %du != 0u", lanes)
		} else if at.Ending > 0 {
			test += fmt.Sprintf(" && length %% %du == 0u", lanes)
		}
		tests = append(tests, "("+test+")")
	}
	if len(tests) == 0 {
		return "0"
	}
	return strings.Join(tests, " ||\n            ")
}
