package channelizer

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

// gains returns the least and the most gain between two frequencies, over that at DC, in decibels.
func gains(taps []float64, channels int, from, to float64) (least, most float64) {
	at := func(f float64) float64 {
		sum, z := 0i, cmplx.Rect(1, 2*math.Pi*f/float64(channels))
		for _, tap := range taps {
			sum = sum*z + complex(tap, 0)
		}
		return 20 * math.Log10(cmplx.Abs(sum))
	}
	least, most = at(to), at(to)
	for f := from; f < to; f += float64(channels) / float64(len(taps)) / 32 {
		least, most = min(least, at(f)), max(most, at(f))
	}
	return least - at(0), most - at(0)
}

// roundTripDB is the error on white noise, from every weight of the two sides together.
func roundTripDB(h, f []float64, channels, hop int) float64 {
	var wanted, wantedSquared, rest float64
	for n := range hop {
		weights := map[int]float64{}
		for i := n; i < len(f); i += hop {
			for j := (len(h) - 1 - i) % channels; j < len(h); j += channels {
				weights[i+j] += f[i] * h[j]
			}
		}
		for at, w := range weights {
			if at == len(h)-1 {
				wanted, wantedSquared = wanted+w, wantedSquared+w*w
			} else {
				rest += w * w
			}
		}
	}
	signal := wanted * wanted / float64(hop)
	return 10 * math.Log10(signal/(math.Abs(wantedSquared-signal)+rest))
}

// Parks and McClellan's algorithm, in liquid-dsp's firdespm, reaches 67.5 dB at these edges
// and this length, with a stopband that does not fall.
func TestLowpassNearsTheOptimum(t *testing.T) {
	if _, fits := lowpass(128, 16, mask{0.3, 0.7, 0.1, 64.5, false}); !fits {
		t.Error("64.5 dB was not reached")
	}
	if _, fits := lowpass(128, 16, mask{0.3, 0.7, 0.1, 69, false}); fits {
		t.Error("69 dB is claimed")
	}
}

func TestLowpassesKeepTheirMasks(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 12 {
		channels := []int{4, 5, 12, 30}[random.IntN(4)]
		r := Request{Channels: channels, Hop: channels - random.IntN(channels), Complex: true, InputBits: 24,
			Attenuation: float64(40 + random.IntN(90)), Ripple: math.Pow(10, -2*random.Float64())}
		if random.IntN(3) == 0 {
			r.Taps = 80*channels + random.IntN(channels) // windowed
		}
		s := &search{Request: r, ctx: t.Context(), progress: func(string) {}}
		if err := s.findLowpass(); err != nil {
			t.Fatalf("%+v: %v", r, err)
		}
		if meet, _ := gains(s.analysis, channels, 0.5, 0.5); meet < -6.3 {
			t.Errorf("%+v: channels meet at %.1f dB", r, meet)
		}
		low, high := gains(s.analysis, channels, 0, s.mask.pass)
		if _, leak := gains(s.analysis, channels, s.mask.stop, float64(channels)/2); high-low > r.Ripple || leak > -r.Attenuation || s.mask.stop > 1 {
			t.Errorf("%+v: a ripple of %.3g dB, and %.1f dB from %g", r, high-low, leak, s.mask.stop)
		}
	}
}

// The codecs' figures are computed from their published tables.
func TestPairsBeatTheCodecs(t *testing.T) {
	for _, c := range []struct {
		name           string
		bands, taps    int
		stopband, trip float64
	}{{"SBC", 4, 39, 62.4, 64.1}, {"SBC", 8, 79, 63.6, 66.1}, {"MPEG-1", 32, 511, 95.5, 84.5}} {
		p := findPair(c.taps, 2*c.bands, c.bands, 1, c.stopband+0.1)
		h := p.build()
		_, leak := gains(h, 2*c.bands, 1, float64(c.bands))
		if trip := roundTripDB(h, h, 2*c.bands, c.bands); -leak < c.stopband || trip < c.trip || math.Abs(trip-p.errorDB) > 2 { // that estimate tries only some phases
			t.Errorf("%s, %d bands: a stopband of %.1f dB and a round trip of %.1f, said to be %.1f", c.name, c.bands, -leak, trip, p.errorDB)
		}
	}
}

// A short prototype with no zeros has an exact dual whenever the hop is at most half the channels.
func TestDualUndoesAnyPrototype(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, hop := range []int{1, 3, 4, 5} {
		h := make([]float64, 33+hop)
		for n := range h {
			h[n] = 0.5 + random.Float64()
		}
		if trip := roundTripDB(h, dual(h, 12, hop, 150), 12, hop); !(trip > 120) {
			t.Errorf("hop %d: %.1f dB", hop, trip)
		}
	}
}
