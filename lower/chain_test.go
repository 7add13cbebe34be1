package lower_test

import (
	"fmt"
	"math"
	"math/bits"
	"math/cmplx"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
	"github.com/fbhdl/fbhdl/sim"
)

func chainSource(channels int, steps string) []byte {
	return fmt.Appendf(nil, "bank \"t\" {\n channels = %d\n input { bits = 16 }\n steps = %s\n}\n", channels, steps)
}

func chainBank(t *testing.T, channels int, steps string, overrides ...string) *ir.Bank {
	t.Helper()
	bank, err := lower.Load("t.hcl", chainSource(channels, steps), overrides)
	if err != nil {
		t.Fatal(err)
	}
	return bank
}

func fullScaleNoise(f ir.Format, codes int) []int64 {
	random, x := rand.New(rand.NewPCG(1, uint64(codes))), make([]int64, codes)
	for i := range x {
		x[i] = f.Min().Int64() + random.Int64N(1<<f.Bits)
	}
	return x
}

func through(t *testing.T, g *ir.Graph, x []int64) []int64 {
	t.Helper()
	y := make([]int64, len(x))
	if err := sim.New(g).RunInt64(y, x); err != nil {
		t.Fatal(err)
	}
	return y
}

// accuracy runs noise through analysis and, if the bank is lossless, back. It returns the
// decibels by which the subbands match a formula.
func accuracy(t *testing.T, bank *ir.Bank, formula func(x []int64) []float64) float64 {
	t.Helper()
	g := bank.Analysis
	x := fullScaleNoise(g.Inputs[0], (max(4096/g.Channels(), 2)+g.Memory())*g.Channels())
	y := through(t, g, x)
	if back := through(t, bank.Synthesis, y); bank.Lossless && !slices.Equal(back[bank.Delay:], x[:len(x)-bank.Delay]) {
		t.Error("the round trip is not the input")
	}
	var signal, noise float64
	for i, want := range formula(x) {
		signal, noise = signal+want*want, noise+math.Pow(math.Ldexp(float64(y[i]), -g.Outputs[0].FractionBits)-want, 2)
	}
	return 10 * math.Log10(signal/noise)
}

func complexDFT(points int, gain float64, binAt func(place int) int) func([]int64) []float64 {
	return func(x []int64) (y []float64) {
		for block := range slices.Chunk(x, 2*points) {
			z := make([]complex128, points)
			for n := range z {
				z[n] = complex(float64(block[2*n]), float64(block[2*n+1]))
			}
			z = fourier.NewCmplxFFT(points).Coefficients(nil, z)
			for place := range z {
				y = append(y, gain*real(z[binAt(place)]), gain*imag(z[binAt(place)]))
			}
		}
		return y
	}
}

func inOrder(place int) int { return place }

func TestFFTIsTheDFT(t *testing.T) {
	for _, points := range []int{8, 9, 10, 12, 15, 16, 25, 30, 32, 45, 64, 480, 1024, 1200, 4096} {
		bank := chainBank(t, points, "fft(channels)", "input.complex=true")
		db, least := accuracy(t, bank, complexDFT(points, 1, inOrder)), 90.0
		if points == 1024 {
			least = 93
		}
		// The parts of a bin reach √2·N times an input's.
		if want := 16 + bits.Len(uint(math.Sqrt2*float64(points))); db < least || bank.Analysis.Outputs[0].Bits > want {
			t.Errorf("%d points: %.1f dB in %v; want %g dB in %d bits", points, db, bank.Analysis.Outputs[0], least, want)
		}
		t.Log(points, db, bank.Analysis.Outputs[0])
	}
}

func TestFFTOptions(t *testing.T) {
	reversed := func(place int) int { return int(bits.Reverse8(uint8(place)) >> 2) }
	for _, c := range []struct {
		steps     string
		overrides []string
		formula   func([]int64) []float64
		least     float64
	}{
		{`fft(64, {order = "bit_reversed"})`, nil, complexDFT(64, 1, reversed), 96},
		{"[fft(64)]", []string{"arithmetic.fraction_bits=6", "arithmetic.coefficient_bits=24"}, complexDFT(64, 1, inOrder), 130},
		{"fft(64)", []string{"input.bits=32", "arithmetic.coefficient_bits=28"}, complexDFT(64, 1, inOrder), 160},
		{"fft(64)", []string{"input.signed=false", "arithmetic.rounding=floor"}, complexDFT(64, 1, inOrder), 96},
		{"fft(64)", []string{"output.normalize=true"}, complexDFT(64, 0.125, inOrder), 96},
		// A code is then 2^7, and its rounding leaves 72.2 dB.
		{"fft(64)", []string{"output.bits=16", "arithmetic.rounding=half_even"}, complexDFT(64, 1, inOrder), 72},
	} {
		if db := accuracy(t, chainBank(t, 64, c.steps, append(c.overrides, "input.complex=true")...), c.formula); db < c.least {
			t.Errorf("%s %v: %.1f dB, want %g", c.steps, c.overrides, db, c.least)
		}
	}
}

func TestRealFFTIsTheDFT(t *testing.T) {
	for _, points := range []int{8, 10, 12, 16, 18, 20, 30, 60, 250, 256, 960} {
		db := accuracy(t, chainBank(t, points, "fft(channels)"), func(x []int64) (y []float64) {
			for block := range slices.Chunk(x, points) {
				samples := make([]float64, points)
				for n := range samples {
					samples[n] = float64(block[n])
				}
				bins := fourier.NewFFT(points).Coefficients(nil, samples)
				y = append(y, real(bins[0]))
				for _, bin := range bins[1 : points/2] {
					y = append(y, real(bin), imag(bin))
				}
				y = append(y, real(bins[points/2]))
			}
			return y
		})
		if db < 90 {
			t.Errorf("%d points: %.1f dB", points, db)
		}
	}
}

// filtered applies y_k[b] = Σ tap(k, n)·x[M·b + M - 1 - n].
func filtered(channels, taps int, tap func(k, n int) float64) func([]int64) []float64 {
	return func(x []int64) []float64 {
		y := make([]float64, len(x))
		for k := range channels {
			for n := range taps {
				h := tap(k, n)
				for block := n / channels; block*channels < len(x); block++ {
					y[block*channels+k] += h * float64(x[(block+1)*channels-1-n])
				}
			}
		}
		return y
	}
}

func TestMDCTFollowsItsFormula(t *testing.T) {
	sine := func(a float64) float64 { return math.Sin(a) }
	for _, c := range []struct {
		name    string
		overlap int
		window  func(a float64) float64
		sizes   []int
	}{
		{"sine", 2, sine, []int{4, 6, 8, 60, 120, 128, 160, 480, 960, 1024}},
		{"vorbis", 2, func(a float64) float64 { return sine(math.Pi / 2 * sine(a) * sine(a)) }, []int{32}},
		{"elt", 4, func(a float64) float64 { return math.Sqrt(0.125) - math.Cos(a)/2 }, []int{8, 40}},
	} {
		for _, m := range c.sizes {
			bank, taps := chainBank(t, m, "mdct("+c.name+"_window(channels))"), c.overlap*m
			db := accuracy(t, bank, filtered(m, taps, func(k, age int) float64 {
				n := float64(taps-1-age) + 0.5
				return c.window(n*math.Pi/float64(2*m)) * math.Cos(math.Pi*(n+float64(m)/2)*(float64(k)+0.5)/float64(m))
			}))
			if db < 84 || bank.Delay != taps-m {
				t.Errorf("%s window, %d channels: %.1f dB, delay %d", c.name, m, db, bank.Delay)
			}
			t.Log(c.name, m, db, bank.Analysis.Outputs[0])
		}
	}
}

func TestCosineBankInStagesHasTheFormulasFilters(t *testing.T) {
	for _, c := range []struct {
		design                 string
		channels, delay, zeros int
		mirror                 bool
	}{
		{"cosine8x64", 8, 63, 0, false}, {"cosine8x64", 8, 63, 0, true}, {"cosine16x256", 16, 255, 0, false},
		{"cosine8x64", 8, 65, 1, false}, {"cosine8x64", 8, 69, 3, true}, {"cosine4x54", 4, 53, 0, false},
		{"cosine8x95", 8, 94, 0, false}, {"cosine8x95", 8, 96, 1, true}, {"cosine4x40_low_delay", 4, 23, 0, false},
	} {
		source, _ := designs.Source(c.design)
		list := strings.Repeat("0, ", c.zeros) + regexp.MustCompile(`(?s)prototype = \[(.*?)\]`).FindStringSubmatch(string(source))[1]
		var p []float64
		for _, word := range strings.Fields(strings.ReplaceAll(list, ",", " ")) {
			tap, _ := strconv.ParseFloat(word, 64)
			p = append(p, tap)
		}
		sum, m := 0.0, float64(c.channels)
		for n := max(c.delay-len(p)+1, 0); n <= min(c.delay, len(p)-1); n++ {
			sum += p[n] * p[c.delay-n]
		}
		bank := chainBank(t, c.channels, fmt.Sprintf(`cosine_modulated([%s], {transform = "fft", normalize = true, delay = %d, mirror = %t})`, list, c.delay, c.mirror))
		db := accuracy(t, bank, filtered(c.channels, len(p), func(k, n int) float64 {
			phase := math.Pi / 4
			if (k%2 == 1) != c.mirror {
				phase = -phase
			}
			return 2 * p[n] / math.Sqrt(2*sum) * math.Cos(float64(2*k+1)*math.Pi/(2*m)*(float64(n)-float64(c.delay)/2)+phase)
		}))
		if db < 78 || bank.Delay > c.delay+c.channels {
			t.Errorf("%+v: %.1f dB, delay %d", c, db, bank.Delay)
		}
		t.Log(c, db, bank.Delay, len(bank.Analysis.Stages.Stages))
	}
}

// The flat graph is the meaning, and its own proof finds the inputs that reach each bound.
func TestStagesEqualTheirFlatGraph(t *testing.T) {
	for _, c := range []struct {
		channels         int
		steps, isComplex string
	}{
		{32, "fft(32)", "true"}, {30, "fft(30)", "true"}, {24, "fft(24)", "false"}, {18, "fft(18)", "false"},
		{12, "mdct(elt_window(12))", "false"}, {8, "mdct(sine_window(8))", "true"},
		{8, `cosine_modulated(concat([0], sine_window(8)), {transform = "fft", delay = 17})`, "false"},
	} {
		bank := chainBank(t, c.channels, c.steps, "input.complex="+c.isComplex, "arithmetic.rounding=half_odd")
		for _, g := range []*ir.Graph{bank.Analysis, bank.Synthesis} {
			flat, x := g.Flat(), fullScaleNoise(g.Inputs[0], 16*g.Channels())
			for _, code := range slices.Concat(bounds.Patterns(flat, 400)...) {
				x = append(x, code.Int64())
			}
			// Each kernel checks that what reaches it fits its format.
			if !slices.Equal(through(t, g, x), through(t, flat, x)) || g.Memory() < flat.Memory() {
				t.Errorf("%s: the stages and the flat graph differ", c.steps)
			}
			if back, err := ir.ParseProgram(g.String()); err != nil || back.String() != g.String() {
				t.Errorf("%s: the text does not read back: %v", c.steps, err)
			}
		}
	}
}

func TestFullScaleTonesOverflowNothing(t *testing.T) {
	const points = 256
	bank := chainBank(t, points, "fft(channels)", "input.complex=true")
	var x []int64
	for bin := range points {
		for n := range points {
			z := cmplx.Rect(1, 2*math.Pi*float64(bin*n%points)/points+float64(bin%4)*math.Pi/2+1e-9)
			x = append(x, int64(math.Floor(32767.5*math.Copysign(1, real(z)))), int64(math.Floor(32767.5*math.Copysign(1, imag(z)))))
		}
	}
	if y := through(t, bank.Analysis, x); !slices.Equal(through(t, bank.Synthesis, y), x) || slices.Max(y) < 32767*points*5/4 {
		t.Errorf("the tones do not come back, or reach only %d", slices.Max(y))
	}
}

func TestComplexSamplesPassALadderApart(t *testing.T) {
	source, _ := designs.Source("legall53")
	part, _ := lower.Load("t.hcl", source, []string{"tree.levels=2"})
	bank, err := lower.Load("t.hcl", source, []string{"tree.levels=2", "input.complex=true"})
	if err != nil {
		t.Fatal(err)
	}
	x := fullScaleNoise(part.Analysis.Inputs[0], 256)
	y := through(t, bank.Analysis, x)
	for first := range 2 {
		var samples, want []int64
		for i := first; i < len(x); i += 2 {
			samples, want = append(samples, x[i]), append(want, y[i])
		}
		if !slices.Equal(through(t, part.Analysis, samples), want) {
			t.Errorf("part %d is not the real bank's", first)
		}
	}
	if back := through(t, bank.Synthesis, y); !slices.Equal(back[bank.Delay:], x[:len(x)-bank.Delay]) {
		t.Error("the round trip is not the input")
	}
}

func TestChainsAreRefusedWithACure(t *testing.T) {
	for _, c := range []struct {
		channels              int
		steps, override, want string
	}{
		{64, "fft(131072)", "", "8 to 65536"},
		{1 << 20, "fft(64)", "", "2 to 65536"},
		{77, "fft(77)", "", "Use 75 or 80 points"},
		{45, "fft(45)", "", "Use 40 or 48, or set input.complex"},
		{64, `fft(64, {order = "bit_reversed"})`, "", "mirror image"},
		{64, "fft(32)", "", "this one has 32 channels"},
		{64, "[fft(64), lift(0, 1, 1)]", "", "only step"},
		{64, "fft(64)", "tree.levels=2", "Remove or change tree.levels"},
		{64, "fft(64)", "role=transmultiplexer", "analysis must come first"},
		{64, "fft(64)", "arithmetic.rounding=shift", "one whole product"},
		{64, "fft(64)", "input.bits=64", "Use fewer input.bits"},
		{48, "fft(48)", "hardware.samples_per_clock=3", "that can be met is 2"},
		{14, "mdct(sine_window(14))", "", "Use 12 or 16"},
		{8, "mdct(range(1, 17))", "", "does not reconstruct"},
		{8192, "mdct(sine_window(8192))", "", "2 to 4096"},
		{512, "cosine_modulated(sine_window(512))", "", `add the option transform = "fft"`},
		{512, "[lift(0, 1, 1)]", "", "A ladder of steps has 2 to 256"},
	} {
		if _, err := lower.Load("t.hcl", chainSource(c.channels, c.steps), strings.Fields(c.override)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s %s: got %v, want %q", c.steps, c.override, err, c.want)
		}
	}
}
