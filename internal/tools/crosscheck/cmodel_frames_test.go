package crosscheck

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/model/plane"
	"github.com/fbhdl/fbhdl/internal/tools/eda"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/sim"
)

// modelCalls is the body of a C program that checks calls of a model.
type modelCalls struct {
	strings.Builder
	bank   *ir.Bank
	random *rand.Rand
}

func (m *modelCalls) codes(count int, f ir.Format) []int64 {
	codes := make([]int64, count)
	for i := range codes {
		codes[i] = f.Min().Int64() + m.random.Int64N(1<<f.Bits)
	}
	return codes
}

func (m *modelCalls) expect(function, arguments string, in, want []int64) {
	list := func(codes []int64) string { return strings.ReplaceAll(strings.Trim(fmt.Sprint(codes), "[]"), " ", ",") }
	fmt.Fprintf(m, "{ %s_code in[] = {%s}, want[] = {%s}, out[%d], line[99]; (void)line;\n", m.bank.Name, list(in), list(want), len(want))
	fmt.Fprintf(m, "%s_%s(in, out, %s); assert(!memcmp(out, want, sizeof out)); }\n", m.bank.Name, function, arguments)
}

func (m *modelCalls) frames() error {
	for _, name := range []ir.Side{ir.Analysis, ir.Synthesis} {
		p := m.bank.Program(name)
		k := p.Kernels()[0]
		for blocks := 1; blocks <= k.Ends.Settled+2; blocks++ {
			in := m.codes(blocks*k.Takes, k.Inputs()[0])
			want, err := sim.NewStages(p).RunInt64(slices.Clone(in))
			if err != nil {
				return err
			}
			m.expect(string(name)+"_frame", fmt.Sprint(len(in)), in, want[0])
		}
	}
	return nil
}

func (m *modelCalls) pictures() error {
	plan, err := sim.NewPicture(m.bank)
	if err != nil {
		return err
	}
	if err := m.picture(plan, "picture", "line"); err != nil || !plan.Resizable {
		return err
	}
	size := ir.Size{Width: plan.Width - 3, Height: plan.Height - 1}
	if plan, err = plan.At(size); err != nil {
		return err
	}
	return m.picture(plan, "resized", fmt.Sprintf("line, %d, %d", size.Width, size.Height))
}

func (m *modelCalls) picture(plan *sim.Picture, function, arguments string) error {
	planes := func(size ir.Size, f ir.Format) []plane.Plane {
		return plane.Separate(m.codes(size.Area()*plan.Components, f), size.Width, size.Height, plan.Components)
	}
	inTurn := func(planes []plane.Plane) (codes []int64) {
		for _, p := range planes {
			codes = append(codes, p.Codes...)
		}
		return codes
	}
	pixels := planes(plan.Size, plan.Pixel)
	tiles, err := plan.AnalysePlanes(pixels)
	if err != nil {
		return err
	}
	m.expect("analysis_"+function, arguments, plane.Interleave(pixels), inTurn(tiles))
	for _, tiles := range [][]plane.Plane{tiles, planes(plan.Levels[0], plan.Coefficient())} {
		if pixels, err = plan.SynthesisePlanes(tiles); err != nil {
			return err
		}
		m.expect("synthesis_"+function, arguments, inTurn(tiles), plane.Interleave(pixels))
	}
	return nil
}

func TestDPIScoreboardOfFramesAndPictures(t *testing.T) {
	t.Parallel()
	cases := []string{"legall53 image.width=13 image.height=10 tree.levels=2"}
	if testkit.Long() {
		cases = append(cases, "cdf97 frame.boundary=symmetric input.level_shift=true", "bindct8 image.width=16 image.height=8 hardware.backpressure=false",
			"vc2 image.width=21 image.height=13 tree.levels=2 image.color_transform=rct hardware.samples_per_clock=2 image.sequence=coarse_first image.resizable=true",
			"legall53 frame.boundary=symmetric tree.levels=3 hardware.samples_per_clock=2 hardware.streams=3")
	}
	for _, words := range cases {
		t.Run(words, func(t *testing.T) {
			t.Parallel()
			fields := strings.Fields(words)
			source := catalogued(t, fields[0])
			bank := loadModel(t, source, fields[1:]...)
			if output, err := runScoreboard(t, bank, bank); err != nil || !strings.Contains(output, "PASS "+bank.Name) {
				t.Errorf("%v\n%s", err, output)
			}
			if testkit.Long() {
				other := loadModel(t, source, append(fields[1:], "arithmetic.rounding=floor")...)
				if output, err := runScoreboard(t, bank, other); err == nil || !strings.Contains(output, "FAIL "+bank.Name+"_") {
					t.Errorf("a model that rounds otherwise: %v\n%s", err, output)
				}
			}
		})
	}
}

func TestCModelOfFramesAndPictures(t *testing.T) {
	t.Parallel()
	for _, words := range []string{
		"cdf97 frame.boundary=symmetric",
		"liftlt2 frame.boundary=symmetric input.bits=40",
		"legall53 frame.boundary=symmetric tree.levels=3",
		"legall53 image.width=13 image.height=3 tree.levels=3 input.signed=false",
		"cdf97 image.width=18 image.height=15 arithmetic.fraction_bits=2",
		"bindct8 image.width=19 image.height=9",
		"legall53 frame.boundary=clamp input.level_shift=true",
		"vc2 image.width=21 image.height=10 tree.levels=1 tree.row_levels=1 var.row_wavelet=6 image.components=2",
		"jpegxs image.width=22 image.height=7 image.resizable=true image.color_transform=rct",
		"ccsds122 image.width=17 image.height=9",
	} {
		t.Run(words, func(t *testing.T) {
			t.Parallel()
			fields, dir := strings.Fields(words), t.TempDir()
			m := &modelCalls{bank: loadModel(t, catalogued(t, fields[0]), fields[1:]...), random: rand.New(rand.NewPCG(1, 1))}
			fmt.Fprintf(m, "#include <assert.h>\n#include <string.h>\n#include \"%s_model.c\"\nint main(void) {\n", m.bank.Name)
			calls := m.frames
			if m.bank.IsImage() {
				calls = m.pictures
			}
			if err := calls(); err != nil {
				t.Fatal(err)
			}
			writeModel(t, dir, m.bank)
			if err := os.WriteFile(filepath.Join(dir, "use.c"), []byte(m.String()+"}\n"), 0o666); err != nil {
				t.Fatal(err)
			}
			if _, err := (eda.Tool{Program: "gcc"}).Run(t.Context(), dir, slices.Concat(strictC, []string{"use.c", "-o", "use"})...); err != nil {
				t.Fatal(err)
			}
			if output, err := runModel(t, filepath.Join(dir, "use"), ""); err != nil {
				t.Error(err, output)
			}
		})
	}
}
