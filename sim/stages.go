package sim

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/ir"
)

// Stages runs one side's whole program, as [ir.Bank.Program] gives it. It keeps the
// kernels' delays between calls, and is not safe for concurrent use.
type Stages struct {
	program *ir.Program
	err     error
	firings []int
	kernels []*kernel // by stage
	filters []*filter // by stage
	wide    bool      // some code does not fit an int64
}

// NewStages returns a model at the start of its signals. If the program is not
// valid, every run says why.
func NewStages(p *ir.Program) *Stages {
	if p == nil {
		return &Stages{err: errors.New("the bank has no program for this side")}
	}
	s := &Stages{program: p, kernels: make([]*kernel, len(p.Stages)), filters: make([]*filter, len(p.Stages))}
	if s.firings, s.err = p.Firings(); s.err != nil {
		return s
	}
	for i, stage := range p.Stages {
		if k, ok := stage.Action.(*ir.Kernel); ok {
			s.kernels[i] = newKernel(k)
		} else if f, ok := stage.Action.(*ir.Filter); ok {
			s.filters[i] = newFilter(f)
		}
	}
	s.wide = slices.ContainsFunc(s.machines(), func(m *Machine) bool { return !m.FitsInt64() })
	return s
}

// Reset starts new signals.
func (s *Stages) Reset() {
	for _, m := range s.machines() {
		m.Reset()
	}
	for _, k := range s.kernels {
		if k != nil && k.tabled != nil {
			clear(k.tabled.past)
		}
	}
	for _, f := range s.filters {
		if f != nil {
			f.reset()
		}
	}
}

// FitsInt64 reports whether RunInt64 can be used.
func (s *Stages) FitsInt64() bool { return !s.wide }

func (s *Stages) machines() (all []*Machine) {
	for _, k := range s.kernels {
		if k != nil {
			all = append(all, k.machines...)
		}
	}
	return all
}

// Run takes the same number of whole periods for each input, and returns each
// output. Where frames may have any length, one call is one frame. After an
// error, Reset.
func (s *Stages) Run(inputs ...[]*big.Int) ([][]*big.Int, error) {
	var streams [][]*big.Int
	var narrow [][]int64
	for _, codes := range inputs {
		if small, ok := toSmall(codes); ok && !s.wide {
			narrow = append(narrow, small)
		}
	}
	if len(narrow) < len(inputs) {
		for _, codes := range inputs {
			streams = append(streams, slices.Clone(codes))
		}
		return run(s, streams, bigCodes())
	}
	outputs, err := run(s, narrow, smallCodes())
	for _, codes := range outputs {
		streams = append(streams, toBig(codes))
	}
	return streams, err
}

// RunInt64 is Run for codes that fit an int64, and much faster. It works in place
// where it can, so it may overwrite the inputs, and return them as outputs.
func (s *Stages) RunInt64(inputs ...[]int64) ([][]int64, error) {
	return run(s, slices.Clone(inputs), smallCodes())
}

// run overwrites its inputs.
func run[T code](s *Stages, streams [][]T, a arithmetic[T]) ([][]T, error) {
	if s.err != nil {
		return nil, s.err
	}
	periods, err := periodsOf(s.program.Inputs, streams)
	if err != nil {
		return nil, err
	}
	for i, stage := range s.program.Stages {
		in := make([][]T, len(stage.In))
		for j, stream := range stage.In {
			in[j], streams[stream] = streams[stream], nil // so that it can be freed
		}
		var out []T
		switch {
		case s.filters[i] != nil:
			out, err = a.narrowly(in[0], s.filters[i].run)
		case s.kernels[i] != nil:
			out, err = runKernel(s.kernels[i], in[0], a)
		default:
			streams = append(streams, ir.Move(stage.Action, periods*s.firings[i], in, a.zero)...)
			continue
		}
		if err != nil && stage.Source != "" {
			err = fmt.Errorf("%s: %w", stage.Source, err)
		}
		if err != nil {
			return nil, err
		}
		streams = append(streams, out)
	}
	outputs := make([][]T, len(s.program.Outputs))
	for i, port := range s.program.Outputs {
		outputs[i] = a.own(streams[port.Stream])
	}
	return outputs, nil
}

func periodsOf[T code](ports []ir.Port, inputs [][]T) (periods int, err error) {
	if len(inputs) != len(ports) {
		return 0, fmt.Errorf("the program has %d inputs, not %d", len(ports), len(inputs))
	}
	for i, port := range ports {
		periods = max(periods, ir.Blocks(len(inputs[i]), max(port.Area(), 1)))
	}
	for i, port := range ports {
		if want := periods * port.Area(); len(inputs[i]) != want {
			return 0, fmt.Errorf("input %d has %d codes, but %d periods of %d are %d; pad it with zeros", i, len(inputs[i]), periods, port.Area(), want)
		}
	}
	return periods, nil
}
