package lower

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/sim"
)

func load(t *testing.T, src string, overrides ...string) *ir.Bank {
	t.Helper()
	bank, err := Load("b.hcl", []byte(src), overrides)
	if err != nil {
		t.Fatal(err)
	}
	return bank
}

func play(t *testing.T, g *ir.Graph, codes []int64) []int64 {
	t.Helper()
	out := make([]int64, len(codes))
	if err := sim.New(g).RunInt64(out, codes); err != nil {
		t.Fatal(err)
	}
	return out
}

func pick(codes []int64, block, first, count int) (band []int64) {
	for row := range slices.Chunk(codes, block) {
		band = append(band, row[first:first+count]...)
	}
	return band
}

func TestATreeIsTheBankRunOnItsOwnBands(t *testing.T) {
	const src = `bank "b" {
	  channels = 3
	  input { bits = 16 }
	  steps = [lift(0, [tap(1, 3/8, -1), tap(2, 1/3, -4)]), delay(1, 2), haar(0, 1), order([2, 0, 1]), delay(2, 5), butterfly(1, 2)]
	}`
	base, random := load(t, src), rand.New(rand.NewPCG(1, 2))
	signal := make([]int64, 27*40)
	for i := range signal {
		signal[i] = random.Int64N(256) - 128
	}
	for split, bands := range map[string]int{"lowpass": 7, "all": 27} {
		tree := load(t, src, "tree.levels=3", "tree.split="+split)
		if len(tree.Tree.Bands) != bands {
			t.Fatalf("%s: %d bands, want %d", split, len(tree.Tree.Bands), bands)
		}
		out := play(t, tree.Analysis, signal)
		for _, band := range tree.Tree.Bands {
			want := signal
			for channel := range strings.SplitSeq(band.Name, ".") {
				want = pick(play(t, base.Analysis, want), 3, int(channel[0]-'0'), 1)
			}
			if got := pick(out, 27, band.First, band.Count); !slices.Equal(got, want) {
				t.Errorf("%s, band %s:\ngot  %v\nwant %v", split, band.Name, got, want)
			}
		}
		if back := play(t, tree.Synthesis, out); !slices.Equal(back[tree.Delay:], signal[:len(signal)-tree.Delay]) {
			t.Errorf("%s: the round trip is not the input, %d samples late", split, tree.Delay)
		}
	}
}

func TestLevelsKeepThePhaseOfJPEG2000(t *testing.T) {
	// Sample 4 is on the grid of both levels, so it is the centre of the second
	// level's second lowpass filter, whose middle tap is 3/4·3/4 + 2·(1/4·-1/8) = 1/2.
	tree := load(t, string(design(legall53)), "tree.levels=2", "arithmetic.rounding=exact")
	signal := make([]int64, 32)
	signal[4] = 1
	lowpass := pick(play(t, tree.Analysis, signal), 4, 0, 1)
	half := int64(1) << (tree.Analysis.Outputs[0].FractionBits - 1)
	centre := slices.Index(lowpass, half)
	if centre < 1 || lowpass[centre-1] != lowpass[centre+1] {
		t.Errorf("lowpass %v is not symmetric about %d", lowpass, half)
	}
}

func TestTheDerivedPrefilterKeepsAConstantOutOfTheHighpass(t *testing.T) {
	// This bank passes the pair (2, 1) and nothing of it reaches channels 2 and 3.
	const src = `bank "b" {
	  channels     = 4
	  multiplicity = 2
	  steps        = [lift(2, 0, -1), lift(3, 0, -1/2), lift(1, 0, -1/2), scale(1, 1/4), lift(1, 0, 1/2)]
	}`
	tree := load(t, src, "tree.levels=3")
	if got := fmt.Sprint(play(t, tree.Analysis, slices.Repeat([]int64{100}, 16))[2:]); got != fmt.Sprint(make([]int, 14)) {
		t.Errorf("the highpass bands are %s", got)
	}
}
