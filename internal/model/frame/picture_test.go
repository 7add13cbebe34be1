package frame_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/model/plane"
	"github.com/fbhdl/fbhdl/internal/model/stimulus"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
	"github.com/fbhdl/fbhdl/sim"
)

func planOf(t *testing.T, design string, width, height, levels int, overrides ...string) *sim.Picture {
	t.Helper()
	source, _ := designs.Source(design)
	overrides = append(slices.Clip(overrides), fmt.Sprint("image.width=", width), fmt.Sprint("image.height=", height), fmt.Sprint("tree.levels=", levels))
	bank, err := lower.Load(design+".hcl", source, overrides)
	if err != nil {
		t.Fatal(err)
	}
	// Synthesis never narrows a stream, so each stage can be proven alone.
	if _, err := bounds.OfProgram(bank.Program(ir.Synthesis)); err != nil {
		t.Fatal(err)
	}
	plan, err := sim.NewPicture(bank)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func paint(plan *sim.Picture, pixel func(x, y int) int64) plane.Plane {
	painted := plane.New(plan.Width, plan.Height)
	for i := range painted.Codes {
		painted.Codes[i] = pixel(i%plan.Width, i/plan.Width)
	}
	return painted
}

func noise(plan *sim.Picture) plane.Plane {
	random := rand.New(rand.NewPCG(uint64(plan.Width), uint64(plan.Height)))
	return paint(plan, func(int, int) int64 { return stimulus.SpanOf(plan.Pixel).Random(random) })
}

// extreme returns a picture of only the highest and the lowest pixel.
func extreme(plan *sim.Picture, high func(x, y int) bool) plane.Plane {
	return paint(plan, func(x, y int) int64 { return stimulus.SpanOf(plan.Pixel).Extreme(high(x, y)) })
}

func analyse(t *testing.T, plan *sim.Picture, pixels plane.Plane) plane.Plane {
	t.Helper()
	tiles, err := plan.Analyse(pixels)
	if err != nil {
		t.Fatal(err)
	}
	return tiles
}

func checkRoundTrip(t *testing.T, plan *sim.Picture, pixels plane.Plane) {
	t.Helper()
	tiles := analyse(t, plan, pixels)
	for _, code := range []int64{slices.Min(tiles.Codes), slices.Max(tiles.Codes)} {
		if !plan.Coefficient().Holds(big.NewInt(code)) {
			t.Fatalf("%d does not fit in %d bits", code, plan.Bits)
		}
	}
	back, err := plan.Synthesise(tiles)
	if err != nil {
		t.Fatal(err)
	}
	if back.Width != pixels.Width || !slices.Equal(back.Codes, pixels.Codes) {
		t.Fatalf("%v came back as %v", pixels, back)
	}
}

var banks = []struct {
	design, boundary string
	levels           int
}{
	{"legall53", "symmetric", 4}, {"cdf97", "symmetric", 3}, {"haar", "symmetric", 4},
	{"tran4x8", "symmetric", 2}, {"bindct8", "symmetric", 1}, {"liftlt2", "symmetric", 1},
	{"legall53", "periodic", 4}, {"db4", "periodic", 3}, {"liftlt", "periodic", 1}, {"mlt", "periodic", 1},
}

func TestRoundTripAtAnySize(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for _, bank := range banks {
		sizes := [][2]int{{1, 1}, {2, 3}, {1, 9}}
		for range 4 {
			sizes = append(sizes, [2]int{1 + random.IntN(40), 1 + random.IntN(40)})
		}
		for _, size := range sizes {
			levels := 1 + random.IntN(bank.levels)
			overrides := []string{
				"image.boundary=" + bank.boundary, fmt.Sprint("input.bits=", 1+random.IntN(16)),
				fmt.Sprint("input.signed=", random.IntN(2) == 0), fmt.Sprint("arithmetic.fraction_bits=", random.IntN(3)),
			}
			t.Run(fmt.Sprint(bank.design, size, levels, overrides), func(t *testing.T) {
				plan := planOf(t, bank.design, size[0], size[1], levels, overrides...)
				checkRoundTrip(t, plan, noise(plan))
				checkTiling(t, plan)
			})
		}
	}
}

// checkTiling checks that the subbands cover the padded picture exactly once.
func checkTiling(t *testing.T, plan *sim.Picture) {
	t.Helper()
	cover := plane.New(plan.Levels[0].Width, plan.Levels[0].Height)
	for _, s := range plan.Subbands {
		for i := range s.Width * s.Height {
			cover.Codes[(s.Y+i/s.Width)*cover.Width+s.X+i%s.Width]++
		}
	}
	if slices.Min(cover.Codes) != 1 || slices.Max(cover.Codes) != 1 {
		t.Errorf("the subbands cover the picture as %v", cover)
	}
	if plan.Channels == 2 && len(cover.Codes) != plan.Width*plan.Height {
		t.Errorf("a two-channel bank pads to %d×%d", cover.Width, cover.Height)
	}
}

// A coefficient is at its worst when every pixel takes the sign of its weight.
func TestExtremePicturesStayInsideTheWidth(t *testing.T) {
	const size = 16
	for _, bank := range banks {
		for _, signed := range []string{"true", "false"} {
			t.Run(fmt.Sprint(bank, signed), func(t *testing.T) {
				levels, boundary := min(bank.levels, 2), "image.boundary="+bank.boundary
				plan := planOf(t, bank.design, size, size, levels, boundary, "input.signed="+signed)
				wide := planOf(t, bank.design, size, size, levels, boundary, "input.bits=24")
				// The transform is separable, so one row and one column of impulses give every sign.
				var across, down [size]plane.Plane
				for _, s := range plan.Subbands {
					x, y := s.X+s.Width/2, s.Y+s.Height/2
					if s.ID%5 > 1 && len(plan.Subbands) > 16 {
						continue
					}
					if across[0].Codes == nil {
						for i := range size {
							across[i] = analyse(t, wide, paint(wide, func(x, y int) int64 { return probe(x == i, y) }))
							down[i] = analyse(t, wide, paint(wide, func(x, y int) int64 { return probe(y == i, x) }))
						}
					}
					for _, flip := range []bool{false, true} {
						checkRoundTrip(t, plan, extreme(plan, func(px, py int) bool {
							return (across[px].Codes[y*size+x] > 0) != (down[py].Codes[y*size+x] > 0) != flip
						}))
					}
				}
			})
		}
	}
}

// probe is a line with no symmetry, so that every channel answers to it.
func probe(on bool, along int) int64 {
	if !on {
		return 0
	}
	return int64(along*along*along%29-11) << 17
}
