package prototype

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// malvarSine is the MLT's window, at the scale of the equations.
func malvarSine(m int) []float64 {
	p := make([]float64, 2*m)
	for n := range p {
		p[n] = math.Sin((float64(n)+0.5)*math.Pi/float64(2*m)) / math.Sqrt(float64(2*m))
	}
	return p
}

func TestResidual(t *testing.T) {
	p := malvarSine(8)
	if r := Residual(p, 8, 15); r > 1e-16 {
		t.Errorf("the MLT is off by %g", r)
	}
	floats.Scale(2, p)
	if r := Residual(p, 8, 15); math.Abs(r-3.0/16) > 1e-15 {
		t.Errorf("twice the MLT is off by %g, want 3/16", r)
	}
	p[3] = math.NaN()
	for _, r := range []float64{Residual(p, 8, 15), Residual(nil, 8, 15), Residual(p, 0, 15), Residual(p, 8, -1)} {
		if !math.IsInf(r, 1) {
			t.Errorf("bad input has residual %g", r)
		}
	}
}

// With 2M symmetric taps each pair of taps lies on a circle, so the nearest point is known.
func TestProjectOntoCircles(t *testing.T) {
	p := []float64{1, 3, 4, 7, 7, 4, 3, 1}
	got, err := Project(p, 4, 7)
	if err != nil {
		t.Fatal(err)
	}
	for n := range p {
		if want := p[n] / math.Hypot(p[n], p[(n+4)%8]) / math.Sqrt(8); math.Abs(got[n]-want) > 1e-12 {
			t.Errorf("tap %d is %g, want %g", n, got[n], want)
		}
	}
}

func TestProjectIsNoFartherThanAKnownSolution(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for _, s := range []Spec{{4, 24, 23, 0, 1, LeastSquares, nil}, {5, 23, 22, 0, 1, LeastSquares, nil}, {4, 22, 13, 0, 1, LeastSquares, nil}} {
		known := design(t, s, nil)
		for _, noise := range []float64{0, 1e-6, 1e-3} {
			p := make([]float64, s.Taps)
			for n := range p {
				p[n] = known[n] + noise*random.NormFloat64()
			}
			got, err := Project(floats.ScaleTo(make([]float64, s.Taps), 32768, p), s.Channels, s.Delay)
			if err != nil {
				t.Fatal(err)
			}
			if e := roundTripError(got, s.Channels, s.Delay); e > 1e-12 {
				t.Errorf("%s: round trip is off by %g", name(s), e)
			}
			if d, limit := floats.Distance(got, p, 2), floats.Distance(known, p, 2); d > limit+1e-12 {
				t.Errorf("%s: moved %g with a solution %g away", name(s), d, limit)
			}
		}
	}
}

func TestProjectEverySize(t *testing.T) {
	for m := 2; m <= 9; m++ {
		for n := 2 * m; n <= 6*m; n++ {
			for _, d := range []int{n - 1, m - 1 + 7*n%(n-m)} {
				s := Spec{Channels: m, Taps: n, Delay: d}
				p, err := Project(kaiser(s, 5), m, d)
				if err != nil {
					t.Fatalf("%s: %v", name(s), err)
				}
				checkValid(t, s, p)
			}
		}
	}
}

func TestProjectRefuses(t *testing.T) {
	for _, c := range []struct {
		p               []float64
		channels, delay int
	}{
		{nil, 4, 7}, {make([]float64, 8), 4, 7}, {malvarSine(4), 0, 7}, {malvarSine(4), 4, 2}, {malvarSine(4), 4, 99},
		{[]float64{1, math.Inf(1), 1, 1}, 2, 3}, {[]float64{1, 2, -2, -1}, 2, 3},
	} {
		if _, err := Project(c.p, c.channels, c.delay); err == nil {
			t.Errorf("accepted %v", c)
		}
	}
}
