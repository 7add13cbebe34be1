package crosscheck

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/tools/eda"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
	"github.com/fbhdl/fbhdl/sim"
)

// Each side of a channeliser follows liquid-dsp's own, with no gain, phase or delay fitted.
func TestChannelizerAgainstLiquid(t *testing.T) {
	if !testkit.Long() {
		t.Skip("for make test-long")
	}
	testkit.Require(t, eda.Compiler)
	program := filepath.Join(t.TempDir(), "liquid")
	if out, err := exec.CommandContext(t.Context(), eda.Compiler.Program, "-x", "c", "-O1", "testdata/liquid.c", "-o", program, "-lliquid", "-lm").CombinedOutput(); err != nil {
		t.Fatalf("%v; scripts/setup test-long installs libliquid-dev\n%s", err, out)
	}
	const leastDB, branch = 85, 8
	for _, channels := range []int{8, 12, 60, 256, 1024, 4096} {
		for _, c := range []struct {
			convention string
			hop        int
			sides      []ir.Side
		}{
			{"firpfbch", channels, []ir.Side{ir.Analysis, ir.Synthesis}},
			{"firpfbch2", channels / 2, []ir.Side{ir.Analysis, ir.Synthesis}},
			// The library has no synthesis at other hops.
			{"firpfbchr", channels, []ir.Side{ir.Analysis}},
			{"firpfbchr", 3 * channels / 4, []ir.Side{ir.Analysis}},
			{"firpfbchr", channels / 2, []ir.Side{ir.Analysis}},
		} {
			t.Run(fmt.Sprintf("%s/%d/%d", c.convention, channels, c.hop), func(t *testing.T) {
				random := rand.New(rand.NewPCG(uint64(channels), uint64(c.hop)))
				taps, words := make([]float32, branch*channels), []string{}
				for n := range taps {
					taps[n] = float32(2*random.Float64() - 1)
					words = append(words, strconv.FormatFloat(float64(taps[n]), 'g', 12, 64))
				}
				bank, err := lower.Load("liquid.hcl", fmt.Appendf(nil, `bank "liquid" {
					channels = %d
					hop      = %d
					input {
						bits    = 16
						complex = true
					}
					steps = channelizer([%s], { convention = %q })
				}`, channels, c.hop, strings.Join(words, ","), c.convention), nil)
				if err != nil {
					t.Fatal(err)
				}
				codes := make([]int64, 2*c.hop*(4*branch+3))
				for i := range codes {
					codes[i] = random.Int64N(1<<16) - 1<<15
				}
				for _, side := range c.sides {
					p := bank.Program(side)
					input := valuesOf(codes, p.Inputs[0])
					results, err := sim.NewStages(p).RunInt64(codes)
					if err != nil {
						t.Fatal(err)
					}
					codes = results[0] // synthesis takes what analysis gave
					want := runLiquid(t, program, taps, input, c.convention, string(side), strconv.Itoa(channels), strconv.Itoa(c.hop), strconv.Itoa(branch))
					if len(want) != len(codes) {
						t.Fatalf("%s gives %d codes, and liquid-dsp %d", side, len(codes), len(want))
					}
					var signal, noise float64
					for i, got := range valuesOf(codes, p.Outputs[0]) {
						signal, noise = signal+math.Pow(want[i], 2), noise+math.Pow(got-want[i], 2)
					}
					db := 10 * math.Log10(signal/noise)
					if t.Logf("%s: %.1f dB", side, db); !(db >= leastDB) {
						t.Errorf("%s is not within %d dB", side, leastDB)
					}
				}
			})
		}
	}
}

func valuesOf(codes []int64, port ir.Port) (values []float64) {
	for i, code := range codes {
		values = append(values, math.Ldexp(float64(code), -port.Formats[i%len(port.Formats)].FractionBits))
	}
	return values
}

func runLiquid(t *testing.T, program string, taps []float32, input []float64, args ...string) (output []float64) {
	floats := taps[:len(taps):len(taps)]
	for _, value := range input {
		floats = append(floats, float32(value))
	}
	data, _ := binary.Append(nil, binary.NativeEndian, floats)
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Stdin = bytes.NewReader(data)
	data, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	for ; len(data) >= 4; data = data[4:] {
		output = append(output, float64(math.Float32frombits(binary.NativeEndian.Uint32(data))))
	}
	return output
}
