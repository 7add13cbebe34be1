package cosine

import (
	"context"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/design/prototype"
	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/internal/output/report"
	"github.com/fbhdl/fbhdl/lower"
)

func request(channels, taps int) Request {
	return Request{Spec: prototype.Spec{Channels: channels, Taps: taps, Delay: max(taps-1, 0), Edge: 1}, InputBits: 16}
}

// figuresOf designs a bank, and measures it from its report.
func figuresOf(ctx context.Context, t *testing.T, r Request, progress func(string)) (decibels, addersASample float64) {
	t.Helper()
	result, err := Design(ctx, r, progress)
	if err != nil {
		t.Fatalf("%+v: %v", r, err)
	}
	result.File.Name = "designed"
	text, err := result.File.Bytes()
	if err != nil {
		t.Fatal(err)
	}
	bank, err := lower.Load("designed.hcl", text, []string{"input.bits=16"})
	if err != nil {
		t.Fatal(err)
	}
	figures, err := report.Build(bank)
	if err != nil {
		t.Fatal(err)
	}
	decibels = min(worstFilter(figures.Analysis.Filters, r.Edge), worstFilter(figures.Synthesis.Filters, r.Edge))
	return decibels, float64(figures.Analysis.Adders) / float64(r.Channels)
}

func quiet(string) {}

// Haar's gains are cos(ω/2) and sin(ω/2), and the stopbands start at 3π/4 and π/4.
func TestWorstFilterOfHaar(t *testing.T) {
	got, want := worstFilter([][]float64{{1, 1}, {3, -3}}, 1), -20*math.Log10(math.Cos(3*math.Pi/8))
	if math.Abs(got-want) > 1e-9 {
		t.Errorf("got %g dB, want %g", got, want)
	}
}

func TestDesignsMeetTheirFigures(t *testing.T) {
	with := func(r Request, change func(*Request)) Request { change(&r); return r }
	for _, c := range []struct {
		Request
		decibels, adders float64
		long             bool
	}{
		{request(8, 64), 40, 27, false},
		{with(request(4, 32), func(r *Request) { r.Adders = 12 }), 30, 12, false},
		{with(request(4, 0), func(r *Request) { r.Attenuation = 35 }), 35, 27, false},
		{with(request(16, 256), func(r *Request) { r.Bits = 12 }), 70, 55, true},
		{with(request(16, 256), func(r *Request) { r.Edge = 1.15 }), 82, 55, true},
	} {
		if c.long && os.Getenv("FBHDL_LONG") == "" {
			continue
		}
		if decibels, adders := figuresOf(t.Context(), t, c.Request, quiet); decibels < c.decibels || adders > c.adders {
			t.Errorf("%+v: %.2f dB in %g adders a sample", c, decibels, adders)
		}
	}
}

func TestAnInterruptedSearchGivesItsBestSoFar(t *testing.T) {
	for _, stage := range []string{"prototype", "tuning"} {
		ctx, cancel := context.WithCancel(t.Context())
		decibels, _ := figuresOf(ctx, t, request(4, 32), func(line string) {
			if strings.HasPrefix(line, stage) {
				cancel()
			}
		})
		if ctx.Err() == nil || decibels < 25 {
			t.Errorf("after %v in %s, the bank keeps %.1f dB", ctx.Err(), stage, decibels)
		}
		cancel()
	}
}

func TestWeightsDeepenTheFarStopbandAtTheNearOnesCost(t *testing.T) {
	const from, extra = 2, 20
	nearAndFar := func(weights prototype.Weights) (near, far float64) {
		r := request(4, 24)
		r.Weights = weights
		result, err := Design(t.Context(), r, quiet)
		if err != nil {
			t.Fatal(err)
		}
		bank, err := load(result.File)
		if err != nil {
			t.Fatal(err)
		}
		filters := append(measure.Analysis(bank.Analysis), measure.Synthesis(bank.Synthesis)...)
		return min(worstFilter(filters[:4], 1), worstFilter(filters[4:], 1)), min(worstFilter(filters[:4], from), worstFilter(filters[4:], from))
	}
	plainNear, plainFar := nearAndFar(nil)
	// Two images of the prototype add in each filter, so its steps are less sharp.
	if near, far := nearAndFar(prototype.Weights{{From: from, ExtraDB: extra}}); near >= plainNear || far < plainFar+6 || far-near < extra-4 {
		t.Errorf("%.1f and %.1f dB became %.1f and %.1f dB", plainNear, plainFar, near, far)
	}
}
