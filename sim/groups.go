package sim

import (
	"errors"
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/ir"
)

type code interface{ int64 | *big.Int }

// arithmetic is what the stages need of one type of code.
type arithmetic[T code] struct {
	zero, one T
	// run may work in place.
	run func(*Machine, []T) ([]T, error)
	// apply maps one code.
	apply func(func(*big.Int) *big.Int, T) T
	// narrowly runs a function of codes that fit an int64.
	narrowly func([]T, func([]int64) ([]int64, error)) ([]T, error)
	// own makes codes that share nothing with the inputs or each other.
	own func([]T) []T
}

func smallCodes() arithmetic[int64] {
	return arithmetic[int64]{
		one: 1,
		run: func(m *Machine, codes []int64) ([]int64, error) {
			results := codes
			if count := m.Results(len(codes)); count != len(codes) {
				results = make([]int64, count)
			}
			return results, m.RunInt64(results, codes)
		},
		apply: func(f func(*big.Int) *big.Int, code int64) int64 { return f(big.NewInt(code)).Int64() },
		own:   func(codes []int64) []int64 { return codes },

		narrowly: func(codes []int64, f func([]int64) ([]int64, error)) ([]int64, error) { return f(codes) },
	}
}

func bigCodes() arithmetic[*big.Int] {
	return arithmetic[*big.Int]{
		zero: new(big.Int), one: big.NewInt(1),
		run:   (*Machine).Run,
		apply: func(f func(*big.Int) *big.Int, code *big.Int) *big.Int { return f(code) },
		narrowly: func(codes []*big.Int, f func([]int64) ([]int64, error)) ([]*big.Int, error) {
			small, ok := toSmall(codes)
			if !ok {
				return nil, errors.New("a code is outside the input's range")
			}
			small, err := f(small)
			return toBig(small), err
		},
		own: func(codes []*big.Int) []*big.Int {
			for i, code := range codes {
				codes[i] = new(big.Int).Set(code)
			}
			return codes
		},
	}
}

// A kernel's groups share a machine wherever nothing tells them apart.
type kernel struct {
	*ir.Kernel
	machines []*Machine
	tabled   *tabled // in place of the machines
}

func newKernel(k *ir.Kernel) *kernel {
	model := &kernel{Kernel: k, tabled: newTabled(k)}
	distinct := k.Period()
	if k.Ends == nil && k.Graph.Memory() > 0 {
		distinct = k.Groups
	}
	for group := 0; group < distinct && model.tabled == nil; group++ {
		model.machines = append(model.machines, New(k.GraphOf(group)))
	}
	return model
}

// runKernel brings each block's codes together, and puts them back afterwards.
func runKernel[T code](k *kernel, in []T, a arithmetic[T]) ([]T, error) {
	if k.Spread == (ir.Spread{}) {
		return runGroups(k, in, a)
	}
	run, stride := k.Spread.Run, k.Spread.Stride
	exchange := func(blocks []T, gather bool) {
		for span := range slices.Chunk(in, k.Takes/run*stride) {
			for first := 0; first < stride; first += run {
				for at := first; at < len(span); at, blocks = at+stride, blocks[run:] {
					if gather {
						copy(blocks[:run], span[at:])
					} else {
						copy(span[at:], blocks[:run])
					}
				}
			}
		}
	}
	blocks := make([]T, len(in))
	exchange(blocks, true)
	blocks, err := runGroups(k, blocks, a)
	if err == nil {
		exchange(blocks, false)
	}
	return in, err
}

// runGroups takes the groups one at a time, each through a frame or all of its codes.
func runGroups[T code](k *kernel, in []T, a arithmetic[T]) ([]T, error) {
	if k.tabled != nil {
		return a.narrowly(in, k.tabled.run)
	}
	if g := k.Graph; k.Ends == nil && len(k.machines) == 1 && k.Takes == len(g.Inputs) && k.Gives == len(g.Outputs) {
		return a.run(k.machines[0], in) // there is nothing to gather
	}
	turns, out := len(in)/k.Takes/k.Groups, in
	if k.Gives != k.Takes {
		out = make([]T, turns*k.Groups*k.Gives)
	}
	blocks := turns
	if k.Ends != nil && k.Ends.Length > 0 {
		blocks = k.FrameBlocks()
	}
	f := frame[T]{arithmetic: a, Kernel: k.Kernel, blocks: blocks}
	for turn := 0; turn < turns; turn += blocks {
		for group := range k.Groups {
			first := turn*k.Groups + group
			if err := f.transform(k.machines[group%len(k.machines)], out[first*k.Gives:], in[first*k.Takes:]); err != nil {
				return nil, err
			}
		}
	}
	return out, nil
}

// A frame is some blocks of one group, with those of the others between them.
type frame[T code] struct {
	arithmetic[T]
	*ir.Kernel
	blocks int
	steps  []T // every lane of every step
}

func (f *frame[T]) transform(m *Machine, out, in []T) error {
	e, lanes := f.Ends, f.Graph.Channels()
	if e == nil {
		e = new(ir.Ends)
	}
	// The graph gives the whole blocks, and then some lanes of one more.
	whole, odd := f.blocks, e.Length%f.Takes
	if odd > 0 {
		whole--
	}
	f.steps = slices.Grow(f.steps[:0], (e.WarmUp+f.blocks+e.Lag)*lanes)
	for step := -e.WarmUp; step < f.blocks+e.Lag; step++ {
		end := len(f.steps) + lanes
		switch {
		case e.Periodic && whole > 0:
			f.steps = append(f.steps, in[(step%whole+whole)%whole*f.Groups*f.Takes:][:f.Takes]...)
		case e.Periodic:
		case step < whole:
			f.steps = append(f.steps, in[step*f.Groups*f.Takes:][:f.Takes]...)
		case step < f.blocks:
			f.steps = append(f.steps, in[step*f.Groups*f.Takes:][:odd]...)
		}
		for len(f.steps) < end {
			f.steps = append(f.steps, f.zero)
		}
		for control := range e.Controls {
			if e.IsSet(control, e.MomentAt(step, whole*f.Takes+odd, f.Takes)) {
				f.steps[end-lanes+f.Takes+control] = f.one
			}
		}
	}
	results, err := f.run(m, f.steps)
	if err != nil {
		return err
	}
	lanes = len(f.Graph.Outputs)
	results = results[(e.WarmUp+e.Lag)*lanes:]
	for block := range whole {
		copy(out[block*f.Groups*f.Gives:], results[block*lanes:][:f.Gives])
	}
	for lane := 0; odd > 0 && lane < f.Gives; lane++ {
		switch at := whole*f.Groups*f.Gives + lane; {
		case lane >= odd:
			out[at] = f.zero
		case e.Periodic:
			out[at] = f.apply(f.passBy, in[at])
		default:
			out[at] = results[whole*lanes+lane]
		}
	}
	return nil
}

// passBy moves a code to the lowpass's binary point, and saturates it.
func (f *frame[T]) passBy(code *big.Int) *big.Int {
	moved := bounds.Range{Lo: code, Hi: code}.Shift(f.Ends.TailShift).Lo
	switch out := f.Graph.Outputs[0]; {
	case out.Holds(moved):
		return moved
	case moved.Sign() < 0:
		return out.Min()
	default:
		return out.Max()
	}
}

func toSmall(codes []*big.Int) (small []int64, ok bool) {
	small = make([]int64, len(codes))
	for i, code := range codes {
		if code == nil || !code.IsInt64() {
			return nil, false
		}
		small[i] = code.Int64()
	}
	return small, true
}
