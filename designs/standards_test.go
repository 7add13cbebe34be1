package designs

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/model/plane"
	"github.com/fbhdl/fbhdl/internal/model/stimulus"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/sim"
)

func must[T any](result T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return result
	}
}

func pictureOf(t *testing.T, name string, overrides ...string) *sim.Picture {
	t.Helper()
	return must(sim.NewPicture(load(t, name, overrides...)))(t)
}

// harsh returns planes of noise and of the format's two ends.
func harsh(random *rand.Rand, count int, size ir.Size, f ir.Format) (planes []plane.Plane) {
	span := stimulus.SpanOf(f)
	for range count {
		planes = append(planes, redrawn(size.Width, size.Height, func(_, y int) int64 {
			if y/3%3 == 2 {
				return span.Random(random)
			}
			return span.Extreme(random.IntN(2) == 0)
		}))
	}
	return planes
}

func harshPlanes(random *rand.Rand, model *sim.Picture) []plane.Plane {
	return harsh(random, model.Components, model.Size, model.Pixel)
}

func quantised(tiles []plane.Plane, step int64) (coarse []plane.Plane) {
	for _, p := range tiles {
		coarse = append(coarse, redrawn(p.Width, p.Height, func(x, y int) int64 { return at(p, x, y) / step * step }))
	}
	return coarse
}

func samePlanes(t *testing.T, what string, got, want []plane.Plane) {
	t.Helper()
	for c, p := range want {
		if got[c].Width != p.Width || got[c].Height != p.Height {
			t.Fatalf("%s: the size is %d×%d, want %d×%d", what, got[c].Width, got[c].Height, p.Width, p.Height)
		}
		for i, code := range p.Codes {
			if got[c].Codes[i] != code {
				t.Fatalf("%s: plane %d, row %d, column %d is %d, want %d", what, c, i/p.Width, i%p.Width, got[c].Codes[i], code)
			}
		}
	}
}

// A standardCase is a catalogue design, and the standard that it must equal.
type standardCase struct {
	name      string
	overrides []string
	standard
}

func (c standardCase) String() string { return fmt.Sprint(c.name, c.overrides) }

// drawStandards returns each design and wavelet at its defaults, and then at random settings.
func drawStandards(random *rand.Rand, rounds, largest int) (cases []standardCase) {
	for round := range rounds {
		for design := range 9 {
			bits, size := 8+random.IntN(9), func() int { return 1 + random.IntN(largest)>>random.IntN(3) }
			c := standardCase{"ccsds122", []string{fmt.Sprint("input.bits=", bits), fmt.Sprint("image.width=", size()), fmt.Sprint("image.height=", size())}, ccsdsStandard}
			set := func(path string, value int) int {
				c.overrides = append(c.overrides, fmt.Sprint(path, "=", value))
				return value
			}
			switch {
			case design < 7 && round%3 == 2:
				c.name, c.standard = "vc2", vc2Standard(set("var.wavelet", design), set("var.row_wavelet", random.IntN(7)))
			case design < 7:
				c.name, c.standard = "vc2", vc2Standard(set("var.wavelet", design), design)
			case design == 7:
				c.name, c.standard = "jpegxs", jpegXSStandard(bits)
			}
			if c.bits = bits; round > 0 && c.name != "ccsds122" {
				c.levels = set("tree.levels", random.IntN(3))
				c.rowLevels = set("tree.row_levels", max(random.IntN(3), 1-c.levels))
			}
			if round%2 == 1 && design > 4 {
				c.color = []string{"rct", "ycocg_r"}[(round/2+design+1)%2]
				c.overrides = append(c.overrides, "image.color_transform="+c.color)
			}
			cases = append(cases, c)
		}
	}
	return cases
}

func (c standardCase) check(t *testing.T, random *rand.Rand, model *sim.Picture) {
	t.Helper()
	pixels := harshPlanes(random, model)
	tiles := must(model.AnalysePlanes(pixels))(t)
	samePlanes(t, "analysis", tiles, c.encode(pixels))
	if c.fq == 0 {
		samePlanes(t, "the round trip", must(model.SynthesisePlanes(tiles))(t), pixels)
	}
	for what, codes := range map[string][]plane.Plane{
		"its own":   tiles,
		"quantised": quantised(tiles, 1<<(c.bits-2)),
		"arbitrary": harsh(random, model.Components, model.Levels[0], model.Coefficient()),
	} {
		samePlanes(t, "synthesis of "+what+" coefficients", must(model.SynthesisePlanes(codes))(t), c.decode(codes, model.Width, model.Height))
	}
}

func TestPictureStandardsEqualTheirFormulas(t *testing.T) {
	random, rounds := rand.New(rand.NewPCG(2042, 21122)), 4
	if testkit.Long() {
		rounds = 60
	}
	for _, c := range drawStandards(random, rounds, 90) {
		t.Run(c.String(), func(t *testing.T) { c.check(t, random, pictureOf(t, c.name, c.overrides...)) })
	}
}

func TestResizablePicturesEqualTheStandardsAtEachSize(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, c := range slices.DeleteFunc(drawStandards(random, 1, 1), func(c standardCase) bool { return len(c.rows[0].weights) > 4 || len(c.rows) > 2 }) {
		t.Run(c.String(), func(t *testing.T) {
			largest := pictureOf(t, c.name, append(c.overrides, "image.width=70", "image.height=41", "image.resizable=true")...)
			for _, size := range []ir.Size{largest.Least, {Width: 33, Height: 6}, {Width: 70, Height: 41}} {
				model := must(largest.At(size))(t)
				if c.check(t, random, model); model.Bits != largest.Bits {
					t.Errorf("at %v the coefficients have %d bits, not %d", size, model.Bits, largest.Bits)
				}
			}
			if _, err := largest.At(ir.Size{Width: 71, Height: 1}); err == nil {
				t.Error("a frame may be wider than the design")
			}
		})
	}
}

// worstSigns returns, for each place of a signal's transform, the sign of each sample's weight in it.
func (s standard) worstSigns(steps []lifting, levels, length int) [][]bool {
	line := standard{rowLevels: levels, rows: steps, clamps: s.clamps}
	signs := make([][]bool, length)
	for i := range length {
		impulse := plane.New(length, 1)
		impulse.Codes[i] = 1 << 30
		line.transform(impulse, false)
		for place, weight := range impulse.Codes {
			signs[place] = append(signs[place], weight > 0)
		}
	}
	return signs
}

// A word that is a bit too narrow wraps only on the picture that is worst for it.
func TestPictureStandardsHoldTheirWorstPictures(t *testing.T) {
	for _, c := range []standardCase{
		{"vc2", nil, vc2Standard(0, 0)},
		{"vc2", []string{"var.wavelet=5", "var.row_wavelet=6"}, vc2Standard(5, 6)},
		{"jpegxs", []string{"image.width=61", "image.height=22"}, jpegXSStandard(8)},
		{"ccsds122", nil, ccsdsStandard},
	} {
		t.Run(c.String(), func(t *testing.T) {
			c.bits = 8
			model, reached := pictureOf(t, c.name, c.overrides...), bounds.Between(0, 0)
			for _, s := range model.Subbands {
				across, down := c.worstSigns(c.rows, s.Level+1, model.Width), c.worstSigns(c.columns, min(s.Level+1, c.levels), model.Height)
				for i := range 6 { // a corner, the middle and the far corner, with each sign
					x, y := s.X+i/2*(s.Width-1)/2, s.Y+i/2*(s.Height-1)/2
					pixels := []plane.Plane{redrawn(model.Width, model.Height, func(column, row int) int64 {
						return stimulus.SpanOf(model.Pixel).Extreme(across[x][column] == down[y][row] == (i%2 == 0))
					})}
					tiles := must(model.AnalysePlanes(pixels))(t)
					samePlanes(t, "analysis", tiles, c.encode(pixels))
					reached = reached.Union(bounds.Between(at(tiles[0], x, y), at(tiles[0], x, y)))
				}
			}
			if model.Bits > reached.SignedBits()+1 {
				t.Errorf("the coefficients have %d bits, but reach only %v", model.Bits, reached)
			}
		})
	}
}
