package designs

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
	"github.com/fbhdl/fbhdl/sim"
)

func load(t *testing.T, name string, overrides ...string) *ir.Bank {
	t.Helper()
	source, ok := Source(name)
	if !ok {
		t.Fatalf("no design %s", name)
	}
	bank, err := lower.Load(name+extension, source, overrides)
	if err != nil {
		t.Fatal(err)
	}
	return bank
}

func run(t *testing.T, g *ir.Graph, codes []*big.Int) []*big.Int {
	t.Helper()
	results, err := sim.New(g).Run(codes)
	if err != nil {
		t.Fatal(err)
	}
	return results
}

func TestDesignsAreNamedAfterTheirFiles(t *testing.T) {
	for _, name := range Names() {
		if bank := load(t, name); bank.Name != name || bank.Description == "" {
			t.Errorf("%s holds bank %q, described as %q", name, bank.Name, bank.Description)
		}
	}
	if _, ok := Source("../designs/haar"); ok {
		t.Error("a path was taken for a name")
	}
}

// The formulas are those of ITU-T T.800, Annex F, on a signal that is zero
// outside its extent.
func TestLeGallIsJPEG2000(t *testing.T) {
	const length = 4000
	random := rand.New(rand.NewPCG(5, 3))
	codes := make([]*big.Int, length)
	for i := range codes {
		codes[i] = big.NewInt([]int64{-128, 127, random.Int64N(256) - 128, random.Int64N(7) - 3}[random.IntN(4)])
	}
	x := func(i int) int64 {
		if i < 0 {
			return 0
		}
		return codes[i].Int64()
	}
	d := func(n int) int64 { return x(2*n+1) - (x(2*n)+x(2*n+2))>>1 }
	s := func(n int) int64 { return x(2*n) + (d(n-1)+d(n)+2)>>2 }

	got := run(t, load(t, "legall53").Analysis, codes)
	for block := range length / 2 {
		low, high := got[2*block].Int64(), got[2*block+1].Int64()
		if n := block - 1; low != s(n) || high != d(n) {
			t.Fatalf("block %d is (%d, %d), want (%d, %d)", block, low, high, s(n), d(n))
		}
	}
}

func TestOutputsAreWithinABitOfTheirWorstCase(t *testing.T) {
	for _, name := range Names() {
		g := load(t, name).Analysis
		if g.Excerpt || g.Stages != nil {
			continue // all their subbands share one width, and they have tests of their own
		}
		for k, taps := range measure.Analysis(g) {
			needed := 0
			for _, sign := range []float64{1, -1} {
				pattern := make([]*big.Int, len(taps))
				for m, tap := range taps {
					code := g.Inputs[0].Min()
					if sign*tap > 0 {
						code = g.Inputs[0].Max()
					}
					pattern[len(taps)-1-m] = code
				}
				reached := run(t, g, pattern)[len(taps)-g.Channels()+k]
				if !g.Outputs[k].Holds(reached) {
					t.Fatalf("%s: channel %d is %v but reaches %v", name, k, g.Outputs[k], reached)
				}
				for needed == 0 || !(ir.Format{Bits: needed, Signed: g.Outputs[k].Signed}).Holds(reached) {
					needed++
				}
			}
			if g.Outputs[k].Bits > needed+1 {
				t.Errorf("%s: channel %d is %v but its worst case needs %d bits", name, k, g.Outputs[k], needed)
			}
		}
	}
}

func TestDesignsReconstructAfterTheirDelay(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for _, name := range Names() {
		bank := load(t, name)
		if !bank.Lossless || bank.IsImage() {
			continue
		}
		forward, inverse := bank.Sides()
		there, back := bank.Graph(forward), bank.Graph(inverse)
		codes := make([]*big.Int, bank.Delay+32*bank.Analysis.Channels())
		for i := range codes {
			codes[i] = new(big.Int).Quo(there.Inputs[i%there.Channels()].Max(), big.NewInt(1+random.Int64N(9)))
		}
		for i, got := range run(t, back, run(t, there, codes))[bank.Delay:] {
			if got.Cmp(codes[i]) != 0 {
				t.Errorf("%s: sample %d came back as %v, want %v", name, i, got, codes[i])
				break
			}
		}
	}
}
