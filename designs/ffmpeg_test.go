package designs

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/model/plane"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
	"github.com/fbhdl/fbhdl/sim"
)

func TestVC2EqualsFFmpeg(t *testing.T) {
	if !testkit.Long() {
		t.Skip("make test-long runs it")
	}
	program := filepath.Join(t.TempDir(), "ffmpeg_vc2")
	if text, err := exec.CommandContext(t.Context(), "cc", "-no-pie", "-o", program, "testdata/ffmpeg_vc2.c", "-l:libavcodec.a", "-lavutil").CombinedOutput(); err != nil {
		t.Fatalf("%v; scripts/setup test-long installs FFmpeg's library\n%s", err, text)
	}
	random := rand.New(rand.NewPCG(2, 42))
	for wavelet := range 7 {
		for _, c := range []struct{ width, height, levels, bits int }{{32, 16, 1, 8}, {61, 45, 2, 10}, {130, 67, 3, 12}, {200, 129, 4, 16}} {
			shift := vc2Shifts[wavelet]
			if wavelet == 6 {
				// FFmpeg 5.1 floors this wavelet's shift, which the standard rounds. So one level
				// runs here without it, on pixels with one more bit, and is floored below.
				c.levels, c.bits, shift = 1, 9, 0
			}
			model := pictureOf(t, "vc2", fmt.Sprint("var.wavelet=", wavelet), fmt.Sprint("image.width=", c.width), fmt.Sprint("image.height=", c.height),
				fmt.Sprint("tree.levels=", c.levels), fmt.Sprint("input.bits=", c.bits), fmt.Sprint("tree.shift=", shift))
			ffmpeg := func(direction string, in plane.Plane) plane.Plane {
				return runFFmpeg(t, exec.CommandContext(t.Context(), program, direction,
					strconv.Itoa(wavelet), strconv.Itoa(c.levels), strconv.Itoa(in.Width), strconv.Itoa(in.Height)), in)
			}
			half, pixels := int64(1)<<(c.bits-1), harshPlanes(random, model)
			tiles := must(model.AnalysePlanes(pixels))(t)
			if wavelet != 2 && wavelet < 5 { // the others have no encoder
				padded := redrawn(tiles[0].Width, tiles[0].Height, func(x, y int) int64 { return at(pixels[0], min(x, c.width-1), min(y, c.height-1)) - half })
				samePlanes(t, fmt.Sprint("analysis ", wavelet, c), tiles, []plane.Plane{ffmpeg("forward", padded)})
			}
			coarse := quantised(tiles, half/2)
			decoded := ffmpeg("inverse", rowsInterleaved(model, coarse[0]))
			floored, got := vc2Shifts[wavelet]-shift, must(model.SynthesisePlanes(coarse))(t)
			want := redrawn(c.width, c.height, func(x, y int) int64 { return min(max(at(decoded, x, y)<<floored, -half), half-1<<floored) + half })
			samePlanes(t, fmt.Sprint("synthesis ", wavelet, c), quantised(got, 1<<floored), []plane.Plane{want})
		}
	}
}

// rowsInterleaved lays tiles out as FFmpeg's decoder keeps them: each row where its pixels are.
func rowsInterleaved(model *sim.Picture, tiles plane.Plane) plane.Plane {
	laid := plane.New(tiles.Width, tiles.Height)
	for _, s := range model.Subbands {
		for y := range s.Height {
			copy(laid.Codes[(2*y+s.Vertical)<<s.Level*laid.Width+s.X:], tiles.Codes[(s.Y+y)*tiles.Width+s.X:][:s.Width])
		}
	}
	return laid
}

func runFFmpeg(t *testing.T, cmd *exec.Cmd, in plane.Plane) plane.Plane {
	t.Helper()
	cmd.Stdin = strings.NewReader(strings.Trim(fmt.Sprint(in.Codes), "[]"))
	out := plane.Plane{Width: in.Width, Height: in.Height}
	for word := range strings.FieldsSeq(string(must(cmd.Output())(t))) {
		out.Codes = append(out.Codes, must(strconv.ParseInt(word, 10, 64))(t))
	}
	return out
}
