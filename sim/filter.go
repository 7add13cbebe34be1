package sim

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/ir"
)

// A filter runs the formulas of ir.Filter as they stand, on the input's recent past.
type filter struct {
	*ir.Filter
	taps []int64
	past []int64 // whole blocks, the oldest first
	turn int     // the samples so far, modulo the channels
}

func newFilter(f *ir.Filter) *filter {
	model := &filter{Filter: f}
	model.reset()
	return model
}

func (f *filter) reset() {
	takes, _ := f.Rates()
	f.taps, f.past, f.turn = f.Taps, make([]int64, ir.Blocks(len(f.Taps), f.Hop)*takes[0]), 0
}

func (f *filter) run(in []int64) (out []int64, err error) {
	if i := firstOutside([]ir.Format{f.In}, in); i >= 0 {
		return nil, fmt.Errorf("code %d: %d is outside the filter's format, %v", i, in[i], f.In)
	}
	takes, _ := f.Rates()
	x, m := slices.Concat(f.past, in), f.Channels
	for end := len(f.past) + takes[0]; end <= len(x); end += takes[0] {
		if f.Synthesis {
			for d := range f.Hop {
				out = f.appendSum(out, x[:end-takes[0]+((f.turn+d+f.Phase)%m+1)*f.Parts], d)
			}
		}
		for j := 0; j < m && !f.Synthesis; j++ {
			first := ((f.turn+f.Hop-1-f.Phase-j)%m + m) % m
			out = f.appendSum(out, x[:max(end-first*f.Parts, 0)], first)
		}
		f.turn = (f.turn + f.Hop) % m
	}
	copy(f.past, x[len(in):])
	return out, nil
}

// appendSum weighs the last sample of x by a tap, and those a block of channels apart
// before it by the later taps of that sum.
func (f *filter) appendSum(out, x []int64, first int) []int64 {
	lo, hi := limits(f.Out)
	for part := range f.Parts {
		sum := splitSum{shift: f.Shift}
		for n, at := first, len(x)-f.Parts+part; n < len(f.taps); n, at = n+f.Stride(), at-f.Channels*f.Parts {
			sum.add(x[at], f.taps[n])
		}
		code := sum.rounded(f.Rounding)
		if f.Clips {
			code = min(max(code, lo), hi)
		}
		out = append(out, code)
	}
	return out
}

// Load replaces the taps of a channeliser that can be reloaded, from the next block on
// and until Reset. They are codes, as its port takes them.
func (s *Stages) Load(taps []int64) error {
	at := slices.IndexFunc(s.filters, func(f *filter) bool { return f != nil && f.TapBits > 0 })
	if at < 0 {
		return fmt.Errorf("this program has no taps to reload; give its channelizer the reload option, and run one stream")
	}
	f := s.filters[at]
	if len(taps) != len(f.Taps) || firstOutside([]ir.Format{f.TapFormat()}, taps) >= 0 {
		return fmt.Errorf("the filter takes %d taps of %v", len(f.Taps), f.TapFormat())
	}
	f.taps = slices.Clone(taps)
	return nil
}
