package transform

import (
	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/exact"
)

// Kind is a transform of any size. docs/structures.md defines each.
type Kind func(f *flow, inputs []slot) (outputs []slot)

// The kinds of transform. ComplexFourier needs an even number of lanes.
var (
	Cosine2        Kind = (*flow).dct2
	Cosine3        Kind = (*flow).dct3
	Cosine4        Kind = (*flow).dct4
	Fourier        Kind = (*flow).realDFT
	ComplexFourier Kind = (*flow).complexDFT
)

// Scaled returns steps on lanes 0 to n-1, for n ≥ 1, that leave in lane k the
// orthonormal transform's output k times gains[k], which is positive.
func (kind Kind) Scaled(n int) (steps []ladder.Step, gains []exact.Number) {
	return kind.build(n, false)
}

// Orthonormal returns steps on lanes 0 to n-1, for n ≥ 1, whose gains are all 1.
func (kind Kind) Orthonormal(n int) []ladder.Step {
	steps, _ := kind.build(n, true)
	return steps
}

func (kind Kind) build(n int, orthonormal bool) ([]ladder.Step, []exact.Number) {
	inputs := make([]slot, n)
	for i := range inputs {
		inputs[i] = slot(i)
	}
	var f flow
	outputs := kind(&f, inputs)
	return realise(f, outputs, orthonormal)
}

// DCT2 is Cosine2.Scaled.
func DCT2(n int) (steps []ladder.Step, gains []exact.Number) { return Cosine2.Scaled(n) }

// DCT4 is Cosine4.Scaled.
func DCT4(n int) (steps []ladder.Step, gains []exact.Number) { return Cosine4.Scaled(n) }
