package prototype

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"testing"
)

var long = os.Getenv("FBHDL_LONG") == "1"

// figures are attenuations that a separate implementation of the
// method reached. Nguyen and Koilpillai print 15 dB for 8×95 and 40 dB for 17×102.
var figures = []struct {
	spec  Spec
	dB    float64
	quick bool
}{
	{Spec{8, 32, 31, 0, 1, Minimax, nil}, 26.8, true},
	{Spec{8, 48, 47, 0, 1, Minimax, nil}, 38.1, true},
	{Spec{8, 64, 63, 0, 1, Minimax, nil}, 43.8, true},
	{Spec{8, 96, 95, 0, 1, Minimax, nil}, 60.3, true},
	{Spec{8, 128, 127, 0, 1, Minimax, nil}, 75.0, false},
	{Spec{8, 95, 94, 0, 1, Minimax, nil}, 20.7, true},
	{Spec{16, 256, 255, 0, 1, Minimax, nil}, 75.2, false},
	{Spec{16, 256, 255, 0, 1.08, Minimax, nil}, 82.3, false},
	{Spec{16, 256, 255, 0, 1.15, Minimax, nil}, 89.4, false},
	{Spec{16, 256, 255, 0, 1.15, LeastSquares, nil}, 82, false},
	{Spec{17, 102, 101, 0, 1, Minimax, nil}, 37.7, true},
	{Spec{17, 102, 101, 0, 1.05, Minimax, nil}, 40.5, false},
	{Spec{32, 512, 511, 0, 1, Minimax, nil}, 76.4, false},
	{Spec{4, 54, 53, 0, 1, Minimax, nil}, 62.5, false},
	{Spec{4, 54, 53, 2, 1, Minimax, nil}, 60.2, false},
	{Spec{4, 40, 39, 1, 1, Minimax, nil}, 50.3, true},
	{Spec{4, 40, 23, 1, 1, Minimax, nil}, 46.6, true},
	{Spec{4, 40, 15, 1, 1, Minimax, nil}, 44.9, false},
}

func name(s Spec) string {
	return fmt.Sprintf("M%d_N%d_D%d_K%d_edge%g_%s", s.Channels, s.Taps, s.Delay, s.Regularity, s.Edge, s.Norm)
}

func design(t testing.TB, s Spec, start []float64) []float64 {
	t.Helper()
	p, err := Design(t.Context(), s, start, nil)
	if err != nil {
		t.Fatalf("%s: %v", name(s), err)
	}
	return p
}

func TestFigures(t *testing.T) {
	for _, f := range figures {
		if !f.quick && !long {
			continue
		}
		t.Run(name(f.spec), func(t *testing.T) {
			p := design(t, f.spec, nil)
			checkValid(t, f.spec, p)
			got, _ := stopbandBySums(p, f.spec)
			if got < f.dB-0.5 {
				t.Errorf("attenuation %.2f dB, want %.1f", got, f.dB)
			}
			if own := Attenuation(p, f.spec.Channels, f.spec.Edge); math.Abs(own-got) > 0.05 {
				t.Errorf("Attenuation = %.3f dB, direct sums give %.3f", own, got)
			}
		})
	}
}

func BenchmarkFigures(b *testing.B) {
	for _, f := range figures {
		b.Run(name(f.spec), func(b *testing.B) {
			var p []float64
			for b.Loop() {
				p = design(b, f.spec, nil)
			}
			b.ReportMetric(Attenuation(p, f.spec.Channels, f.spec.Edge), "dB")
		})
	}
}

func TestEverySize(t *testing.T) {
	count := 0
	for m := 2; m <= 9; m++ {
		for n := 2 * m; n <= 6*m; n++ {
			for _, d := range []int{n - 1, m - 1 + 7*n%(n-m)} {
				if count++; long || count%23 == 0 {
					s := Spec{m, n, d, 0, 1, Norm(n / 2 % 2), nil}
					p := design(t, s, nil)
					checkValid(t, s, p)
					got, _ := stopbandBySums(p, s)
					if floor, _ := stopbandBySums(sineWindow(s), s); s.Norm == Minimax && got < floor-0.1 {
						t.Errorf("%s: %.2f dB, below the sine window's %.2f", name(s), got, floor)
					}
				}
			}
		}
	}
}

func TestEachNormWinsItsOwnMeasure(t *testing.T) {
	s := Spec{4, 32, 31, 0, 1, Minimax, nil}
	peakA, energyA := stopbandBySums(design(t, s, nil), s)
	s.Norm = LeastSquares
	peakB, energyB := stopbandBySums(design(t, s, nil), s)
	if peakA <= peakB || energyB >= energyA {
		t.Errorf("minimax: %.2f dB, energy %g; least squares: %.2f dB, energy %g", peakA, energyA, peakB, energyB)
	}
}

func TestDesignRepeats(t *testing.T) {
	s := Spec{4, 22, 13, 0, 1, Minimax, nil}
	if !slices.Equal(design(t, s, nil), design(t, s, nil)) {
		t.Error("two runs differ")
	}
}

func TestDesignFromAStart(t *testing.T) {
	s := Spec{8, 48, 47, 0, 1, Minimax, nil}
	start := make([]float64, s.Taps)
	for n := range start {
		x := (float64(n) - 23.5) * math.Pi / 14
		start[n] = -1000 * math.Sin(x) / x * math.Sin((float64(n)+0.5)*math.Pi/48)
	}
	kept := slices.Clone(start)
	p := design(t, s, start)
	checkValid(t, s, p)
	if got, _ := stopbandBySums(p, s); got < 37.6 {
		t.Errorf("attenuation %.2f dB, want 38.1", got)
	}
	if !slices.Equal(start, kept) {
		t.Error("the start was overwritten")
	}
	for _, bad := range [][]float64{start[1:], make([]float64, 48), append(start[1:], math.NaN())} {
		if _, err := Design(t.Context(), s, bad, nil); err == nil {
			t.Errorf("accepted %v", bad)
		}
	}
}

func TestCancelKeepsAValidPrototype(t *testing.T) {
	for _, s := range []Spec{{8, 48, 47, 0, 1, Minimax, nil}, {5, 23, 6, 0, 1, Minimax, nil}, {4, 24, 23, 1, 1, Minimax, nil}} {
		ctx, cancel := context.WithCancel(t.Context())
		heard := 0.0
		for range 2 { // the second run is cancelled before it starts
			p, err := Design(ctx, s, nil, func(_ string, dB float64) { heard = dB; cancel() })
			if !errors.Is(err, context.Canceled) {
				t.Fatalf("%s: error %v", name(s), err)
			}
			checkValid(t, s, p)
			if got, _ := stopbandBySums(p, s); got < heard-0.05 {
				t.Errorf("%s: returned %.2f dB after reporting %.2f", name(s), got, heard)
			}
			heard = 0
		}
		cancel()
	}
}

func TestVeryLowDelayStaysWellScaled(t *testing.T) {
	s := Spec{4, 24, 3, 0, 1, Minimax, nil}
	analysis, synthesis := Filters(design(t, s, nil), s.Channels, s.Delay)
	for _, side := range [][][]float64{analysis, synthesis} {
		energy := 0.0
		for _, v := range slices.Concat(side...) {
			energy += v * v / float64(s.Channels)
		}
		if energy > 2 {
			t.Errorf("mean filter energy %.2f, where an orthogonal bank has 1", energy)
		}
	}
}
