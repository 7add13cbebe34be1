// Package sim is the golden model: it runs a graph bit for bit, on integers
// that never overflow. It never sees the hardware, so a wrong width or adder
// graph there shows as a mismatch.
//
// Load a design with package lower, give one of the bank's two graphs to [New],
// and pass whole blocks of codes to [Machine.RunInt64], or to [Machine.Run] if
// they are wider than that. A signal may come in pieces of any number of blocks,
// and its length costs no memory. To push out its end, follow it with
// [ir.Graph.Memory] blocks of zeros.
//
// A design with an image block goes to [NewPicture] instead. [NewStages] runs the
// whole program of any bank, and so also the mirrored ends of a frame block.
package sim

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/ir"
)

// Machine runs one side of a bank over a stream of blocks. It keeps the bank's
// delays between calls, and is not safe for concurrent use.
type Machine struct {
	graph  *ir.Graph
	err    error
	narrow *narrowEngine // nil if some value needs more than 64 bits
	wide   *wideEngine
	stages *Stages // in place of both, for a graph of stages
}

// New returns a machine at the start of a signal. If the graph is not valid,
// or only an excerpt, every run says why.
func New(g *ir.Graph) *Machine {
	m := &Machine{graph: g, err: g.Verify()}
	if g.Excerpt {
		m.err = errors.New("this graph is one level of a picture's transform, in one dimension; use sim.NewPicture on its bank")
	}
	if m.err != nil {
		return m
	}
	if g.Stages != nil {
		m.stages = NewStages(g.Stages)
	} else if m.narrow = newNarrowEngine(g); m.narrow == nil {
		m.wide = newWideEngine(g)
	}
	return m
}

// Reset starts a new signal.
func (m *Machine) Reset() {
	switch {
	case m.narrow != nil:
		m.narrow.reset()
	case m.wide != nil:
		m.wide = newWideEngine(m.graph)
	case m.stages != nil:
		m.stages.Reset()
	}
}

// FitsInt64 reports whether every input and output code fits an int64, so
// that RunInt64 can be used.
func (m *Machine) FitsInt64() bool {
	if m.stages != nil {
		return m.stages.FitsInt64()
	}
	tooWide := func(f ir.Format) bool { return f.Bits > 64 || f.Bits == 64 && !f.Signed }
	return !slices.ContainsFunc(m.graph.Inputs, tooWide) && !slices.ContainsFunc(m.graph.Outputs, tooWide)
}

// Run takes whole blocks of codes, one after another, and returns a block for
// each. After an error the machine is as it was.
func (m *Machine) Run(codes []*big.Int) ([]*big.Int, error) {
	if err := m.checkLength(len(codes)); err != nil {
		return nil, err
	}
	for i, code := range codes {
		if code == nil || !m.graph.Inputs[i%m.graph.Channels()].Holds(code) {
			return nil, m.rangeError(i, code)
		}
	}
	if m.stages != nil {
		outputs, err := m.stages.Run(codes)
		return slices.Concat(outputs...), err
	}
	if m.narrow == nil {
		return m.wide.run(codes), nil
	}
	small := make([]int64, len(codes))
	for i, code := range codes {
		small[i] = code.Int64()
	}
	results := make([]int64, m.Results(len(codes)))
	m.narrow.run(results, small)
	return toBig(results), nil
}

// Results returns how many codes come out for some that go in: as many, unless the
// bank has a hop.
func (m *Machine) Results(codes int) int {
	return codes / max(m.graph.Channels(), 1) * len(m.graph.Outputs)
}

// RunInt64 is Run without allocation, and much faster. It writes [Machine.Results]
// codes to dst, which may be src itself unless they are more.
func (m *Machine) RunInt64(dst, src []int64) error {
	if err := m.checkLength(len(src)); err != nil {
		return err
	}
	if results := m.Results(len(src)); len(dst) < results {
		return fmt.Errorf("dst has room for %d codes, but src gives %d", len(dst), results)
	}
	if m.narrow != nil {
		if i := m.narrow.firstOutside(src); i >= 0 {
			return m.rangeError(i, big.NewInt(src[i]))
		}
		m.narrow.run(dst, src)
		return nil
	}
	if !m.FitsInt64() {
		return errors.New("this bank's codes do not fit an int64; use Run")
	}
	if m.stages != nil {
		return m.runStages(dst, src)
	}
	codes, err := m.Run(toBig(src))
	for i, code := range codes {
		dst[i] = code.Int64()
	}
	return err
}

func (m *Machine) runStages(dst, src []int64) error {
	if i := firstOutside(m.graph.Inputs, src); i >= 0 {
		return m.rangeError(i, big.NewInt(src[i]))
	}
	outputs, err := m.stages.RunInt64(append(dst[:0:len(dst)], src...))
	if err == nil {
		copy(dst, outputs[0])
	}
	return err
}

func (m *Machine) checkLength(codes int) error {
	if m.err != nil {
		return m.err
	}
	if codes%m.graph.Channels() != 0 {
		return fmt.Errorf("%d codes are not whole blocks of %d; pad the last block with zeros", codes, m.graph.Channels())
	}
	return nil
}

func (m *Machine) rangeError(index int, code *big.Int) error {
	block, lane := index/m.graph.Channels(), index%m.graph.Channels()
	f := m.graph.Inputs[lane]
	return fmt.Errorf("block %d, lane %d: %v is outside the input's range, %v to %v", block, lane, code, f.Min(), f.Max())
}

func toBig(small []int64) []*big.Int {
	store := make([]big.Int, len(small))
	codes := make([]*big.Int, len(small))
	for i, code := range small {
		codes[i] = store[i].SetInt64(code)
	}
	return codes
}
