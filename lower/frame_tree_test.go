package lower

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/sim"
)

func playFrame(t *testing.T, bank *ir.Bank, side ir.Side, frame []int64) []int64 {
	t.Helper()
	out, err := sim.NewStages(bank.Program(side)).RunInt64(slices.Clone(frame))
	if err != nil {
		t.Fatal(err)
	}
	return out[0]
}

// reversible53 is one level of ITU-T T.800, Annex F, on a signal of even length.
func reversible53(x []int64) (bands []int64) {
	detail := func(n int) int64 {
		n = max(n, 0)
		return x[2*n+1] - (x[2*n]+x[min(2*n+2, len(x)-2)])>>1
	}
	for n := range len(x) / 2 {
		bands = append(bands, x[2*n]+(detail(n-1)+detail(n)+2)>>2, detail(n))
	}
	return bands
}

func TestEachLevelOfAFrameHasItsOwnBoundary(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, c := range []struct{ design, settings string }{
		{"legall53", "tree.levels=5"},
		{"legall53", "tree.levels=3 tree.split=all"},
		{"legall53", "tree.levels=3 frame.boundary=clamp"},
		{"legall53", "tree.levels=3 frame.boundary=periodic"},
		{"cdf97", "tree.levels=4"},
		{"haar", "tree.levels=3"},
		{"tran4x8", "tree.levels=2"},
	} {
		source, _ := designs.Source(c.design)
		settings := strings.Fields(c.settings)
		if !strings.Contains(c.settings, "boundary") {
			settings = append(settings, "frame.boundary=symmetric")
		}
		tree := load(t, string(source), append(settings, "input.bits=8", "arithmetic.fraction_bits=0")...)
		one := load(t, string(source), settings[len(settings)-1], "input.bits=24", "arithmetic.fraction_bits=0")
		level := func(x []int64) []int64 { return playFrame(t, one, ir.Analysis, x) }
		if c.design == "legall53" && tree.Frames.Boundary == ir.Symmetric {
			level = reversible53
		}
		block := tree.Analysis.Channels()
		for blocks := 1; blocks <= tree.Program(ir.Analysis).Kernels()[0].Ends.Settled+3; blocks++ {
			name, frame := fmt.Sprint(c, " in ", blocks, " blocks"), make([]int64, blocks*block)
			for i := range frame {
				frame[i] = []int64{-128, 127, random.Int64N(256) - 128}[random.IntN(3)]
			}
			out := playFrame(t, tree, ir.Analysis, frame)
			for _, band := range tree.Tree.Bands {
				want := frame
				for channel := range strings.SplitSeq(band.Name, ".") {
					want = pick(level(want), one.Analysis.Channels(), int(channel[0]-'0'), 1)
				}
				if got := pick(out, block, band.First, band.Count); !slices.Equal(got, want) {
					t.Fatalf("%s, band %s:\ngot  %v\nwant %v", name, band.Name, got, want)
				}
			}
			if !slices.Equal(playFrame(t, tree, ir.Synthesis, out), frame) {
				t.Fatalf("%s: the frame does not come back", name)
			}
		}
	}
}
