package c

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/ir"
)

// filter returns a channeliser's taps, and the loops of its formula. The state's past holds
// the commutator's turn, whether taps are loaded, those taps, and then the latest inputs.
func (s *side) filter(label string, f *ir.Filter) (tables, body string) {
	takes, gives := f.Rates()
	loaded, kept := 0, ir.Blocks(len(f.Taps), f.Hop)*takes[0]
	if f.TapBits > 0 {
		loaded, s.Reloads = len(f.Taps), f
	}
	s.TapsAt, s.Past = s.Past+2, s.Past+2+loaded+kept+takes[0]
	weight := int64(1)
	for first := range f.Stride() {
		negative, positive := f.Gain(first)
		weight = max(weight, positive-negative)
	}
	denominator := new(big.Int).Lsh(one, uint(f.Shift))
	k := s.holding(new(big.Int).Mul(big.NewInt(weight), bounds.OfFormat(f.In).Magnitude()), denominator)
	product := "taps[n] * x[at]"
	if k == wide {
		product = k.call("mul", k.from(narrow64, "taps[n]"), k.from(narrow64, "x[at]"))
	}
	result := narrow64.from(k, k.round("sum", denominator, f.Rounding))
	if f.Clips {
		result = narrow64.call("clamp", result, f.Out.Min().String(), f.Out.Max().String())
	}
	taps := label + "_taps"
	if loaded > 0 {
		taps = fmt.Sprintf("turn[1] ? turn + 2 : %s", taps)
	}
	first, newest := fmt.Sprintf("((size_t)*turn + %du - place) %% %du", f.Hop-1-f.Phase+2*f.Channels, f.Channels), fmt.Sprintf("%du - first * %du", kept+takes[0]-f.Parts, f.Parts)
	if f.Synthesis {
		first, newest = "place", fmt.Sprintf("%du + ((size_t)*turn + place + %du) %% %du * %du", kept, f.Phase, f.Channels, f.Parts)
	}
	return array("int64_t", label+"_taps", f.Taps), indent(strings.Join(slices.Concat([]string{
		fmt.Sprintf("int64_t *const turn = state->past + %du, *const x = turn + %du;", s.TapsAt-2, 2+loaded),
		"const int64_t *const taps = " + taps + ";",
		fmt.Sprintf("for (size_t i = 0; i < %du; i++) x[i] = x[i + %du];", kept, takes[0]),
		fmt.Sprintf("for (size_t i = 0; i < %du; i++) x[%du + i] = state->block[i];", takes[0], kept),
		fmt.Sprintf("for (size_t i = 0; i < %du; i++) {", gives[0]),
		fmt.Sprintf("    const size_t place = i / %du, first = %s;", f.Parts, first),
		fmt.Sprintf("    %s sum = %s;", k, k.constant(new(big.Int))),
		fmt.Sprintf("    for (size_t n = first, at = %s + i %% %du; n < %du; n += %du, at -= %du)", newest, f.Parts, len(f.Taps), f.Stride(), f.Channels*f.Parts),
		"        sum = " + k.add("sum", product) + ";",
		"    state->block[i] = " + result + ";",
		"}",
		fmt.Sprintf("*turn = (*turn + %d) %% %d;", f.Hop, f.Channels),
	}), "\n") + "\n")
}
