package sim

import (
	"math"
	"slices"
	"testing"

	"github.com/fbhdl/fbhdl/ir"
)

// Every remainder of the unrolled loops, in lanes and in blocks.
func TestUnrolledLoopsMatchTheWideEngine(t *testing.T) {
	for channels := 2; channels <= 9; channels++ {
		g, err := ir.Parse("inputs s8 s8\nbutterfly x0 x1\nlift x0 += half_up -3/8*x1\noutputs s11 s11")
		if err != nil {
			t.Fatal(err)
		}
		g.Inputs, g.Outputs = slices.Repeat(g.Inputs[:1], channels), slices.Repeat(g.Outputs[:1], channels)
		for _, blocks := range []int{1, 2, 3, 4, 5, batchBlocks + 7} {
			src, dst, machine := make([]int64, channels*blocks), make([]int64, channels*blocks), New(g)
			for i := range src {
				src[i] = int64(int8(i * 37))
			}
			if err := machine.RunInt64(dst, src); err != nil {
				t.Fatal(err)
			}
			for i, want := range newWideEngine(g).run(toBig(src)) {
				if dst[i] != want.Int64() {
					t.Fatalf("%d channels, %d blocks: code %d is %d, not %v", channels, blocks, i, dst[i], want)
				}
			}
			for i, good := range src {
				for _, src[i] = range []int64{128, -129, math.MaxInt64, math.MinInt64} {
					if got := machine.narrow.firstOutside(src); got != i {
						t.Fatalf("%d at %d was found at %d", src[i], i, got)
					}
				}
				src[i] = good
			}
		}
	}
}
