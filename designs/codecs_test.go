package designs

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
	"github.com/fbhdl/fbhdl/sim"
)

func uniform(count int, limit int64) []int64 {
	random, codes := rand.New(rand.NewPCG(14, 1)), make([]int64, count)
	for i := range codes {
		codes[i] = random.Int64N(2*limit) - limit
	}
	return codes
}

// through returns the codes that a graph gives, and their values.
func through(t *testing.T, g *ir.Graph, in []int64) (codes []int64, values []float64) {
	t.Helper()
	m := sim.New(g)
	codes = make([]int64, m.Results(len(in)))
	if err := m.RunInt64(codes, in); err != nil {
		t.Fatal(err)
	}
	for i, code := range codes {
		values = append(values, math.Ldexp(float64(code), -g.Outputs[i%len(g.Outputs)].FractionBits))
	}
	return codes, values
}

func signalToError(want, got []float64) float64 {
	var signal, noise float64
	for i, w := range want {
		signal, noise = signal+w*w, noise+(got[i]-w)*(got[i]-w)
	}
	return 10 * math.Log10(signal/noise)
}

// againstFormulas measures each side of a bank against p[n]·cos((k+½)(n − centre ∓ M/2)π/M)
// times its gain, and then the round trip.
func againstFormulas(t *testing.T, bank *ir.Bank, p []float64, centre, synthesisGain float64) (analysis, synthesis, roundTrip float64) {
	m := bank.Analysis.Channels()
	x := uniform(m*(4096/m+2*len(p)/m), 1<<13)
	subbands, y := through(t, bank.Analysis, x)
	_, back := through(t, bank.Synthesis, subbands)
	wantY, wantBack := make([]float64, len(y)), make([]float64, len(x)+len(p))
	for k := range m {
		for n, tap := range p {
			carrier := func(turn int) float64 {
				return math.Cos((float64(k) + 0.5) * (float64(n) - centre + float64(turn)/2) * math.Pi / float64(m))
			}
			h, f := tap*carrier(-m), synthesisGain*tap*carrier(m)
			for start := 0; start < len(x); start += m {
				if at := start + m - 1 - n; at >= 0 {
					wantY[start+k] += h * float64(x[at])
				}
				wantBack[start+n] += f * y[start+k]
			}
		}
	}
	var sent []float64
	for _, code := range x[:len(x)-bank.Delay] {
		sent = append(sent, float64(code))
	}
	return signalToError(wantY, y), signalToError(wantBack[:len(x)], back), signalToError(sent, back[bank.Delay:])
}

// tableOf reads the published half of a design's prototype.
func tableOf(t *testing.T, name string) (half []float64) {
	source, _ := Source(name)
	for word := range strings.FieldsSeq(strings.ReplaceAll(regexp.MustCompile(`half = \[([^\]]*)`).FindStringSubmatch(string(source))[1], ",", " ")) {
		tap, err := strconv.ParseFloat(word, 64)
		if err != nil {
			t.Fatal(err)
		}
		half = append(half, tap)
	}
	return half
}

// The gains, the delays and the central taps are those of the standards.
func TestCodecBanksFollowTheirDefinitions(t *testing.T) {
	for _, c := range []struct {
		name                           string
		unit, central, gain, roundTrip float64
		delay                          int
	}{
		{"mpeg1", 0x1p-21, 0.035780907, 32, 78, 481},
		{"sbc4", 1, 2.94315332e-1, -4, 63, 37},
		{"sbc8", 1, 1.46955068e-1, -8, 65, 73},
	} {
		p := tableOf(t, c.name)
		for n := range p {
			p[n] *= c.unit
		}
		if central := p[len(p)-1]; math.Abs(central-c.central) > 1e-9 {
			t.Errorf("%s: the central tap is %v, want %v", c.name, central, c.central)
		}
		for n := len(p) - 2; n > 0; n-- {
			p = append(p, p[n])
		}
		bank := load(t, c.name)
		analysis, synthesis, roundTrip := againstFormulas(t, bank, p, 0, c.gain)
		t.Logf("| `%s` | %.1f dB | %.1f dB | %.1f dB |", c.name, analysis, synthesis, roundTrip)
		if min(analysis, synthesis) < 80 || roundTrip < c.roundTrip || bank.Delay != c.delay || bank.Lossless {
			t.Errorf("%s falls short, has the delay %d, or claims to be lossless", c.name, bank.Delay)
		}
	}
}

// A sine window reconstructs about any centre, so only rounding spoils the round trip.
func TestPseudoQMFOfAnySizeAndCentre(t *testing.T) {
	for _, m := range []int{2, 3, 4, 5, 6, 7, 10, 12} {
		for lead := range 2 * m {
			p, delay := make([]float64, lead), 2*(m+lead)-1
			for n := range 2 * m {
				p = append(p, math.Sin(math.Pi*(float64(n)+0.5)/float64(2*m))/float64(m))
			}
			source := fmt.Sprintf(`bank "b" {
			  channels = %d
			  input { bits = 16 }
			  arithmetic { fraction_bits = 4 }
			  steps = pseudo_qmf(%s, {delay = %d})
			}`, m, strings.ReplaceAll(fmt.Sprint(p), " ", ", "), delay)
			bank, err := lower.Load("b.hcl", []byte(source), nil)
			if err != nil {
				t.Fatal(err)
			}
			gain := float64(2 * m * (1 - delay/(2*m)%2*2))
			analysis, synthesis, roundTrip := againstFormulas(t, bank, p, float64(delay%(2*m))/2, gain)
			if min(analysis, synthesis, roundTrip) < 80 || bank.Delay != delay-(m-1) {
				t.Errorf("%d channels, delay %d: %.1f, %.1f and %.1f dB, %d samples late", m, delay, analysis, synthesis, roundTrip, bank.Delay)
			}
		}
	}
}

// The sums and shifts are those of ITU-T G.722's transmit and receive filters.
func TestG722IsBitExact(t *testing.T) {
	h := []int64{3, -11, -11, 53, 12, -156, 32, 362, -210, -805, 951, 3876, 3876, 951, -805, -210, 362, 32, -156, 12, 53, -11, -11, 3}
	// branch filters every second code, back from one place, with every second tap.
	branch := func(codes []int64, newest, firstTap int) (sum int64) {
		for i := 0; i < len(h) && i <= newest; i += 2 {
			sum += h[firstTap+i] * codes[newest-i]
		}
		return sum
	}
	bank, x := load(t, "g722"), slices.Concat(uniform(2000, 1<<15), uniform(2000, 1<<9))
	var bands, mixed, samples []int64
	for n := 0; n < len(x); n += 2 {
		even, odd := branch(x, n+1, 0), branch(x, n, 1)
		bands = append(bands, (even+odd)>>14, (even-odd)>>14)
		// As subbands, the loud half of x saturates.
		mixed = append(mixed, x[n]-x[n+1], x[n]+x[n+1])
		for phase := range 2 {
			samples = append(samples, min(max(branch(mixed, n+phase, phase)>>11, math.MinInt16), math.MaxInt16))
		}
	}
	if got, _ := through(t, bank.Analysis, x); !slices.Equal(got, bands) {
		t.Error("analysis differs")
	}
	if got, _ := through(t, bank.Synthesis, x); !slices.Equal(got, samples) {
		t.Error("synthesis differs")
	}
}
