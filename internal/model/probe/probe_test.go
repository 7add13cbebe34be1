package probe

import (
	"fmt"
	"math"
	"testing"

	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
)

func benchOf(t *testing.T, body string, details ...any) *Bench {
	t.Helper()
	bank, err := lower.Load("test.hcl", fmt.Appendf(nil, "bank \"test\" {\n"+body+"\n}", details...), nil)
	if err != nil {
		t.Fatal(err)
	}
	return New(bank)
}

func near(t *testing.T, name string, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Errorf("%s is %g, want %g", name, got, want)
	}
}

// The echo is a sixteenth of what comes a block late, and so 24.08 dB down.
func TestRoundTripFindsDelayGainAndEcho(t *testing.T) {
	for _, signed := range []bool{true, false} {
		trip, err := benchOf(t, `channels = 2
			input {
				bits   = 16
				signed = %v
			}
			steps     = [for k in [0, 1] : fir(k, [tap(k, 1/2, -1), tap(k, 1/32, -3)])]
			synthesis = []`, signed).RoundTrip()
		if err != nil || trip.Delay != 2 {
			t.Fatal(trip, err)
		}
		near(t, "the gain", trip.Gain, 0.5, 0.001)
		near(t, "the ratio", trip.SNRDB, 24.08, 0.05)
	}
}

// Two equal taps on eight channels give cos(πf/8) at f spacings off a centre.
func TestTonesFollowTheResponse(t *testing.T) {
	response := func(f float64) float64 { return 20 * math.Log10(math.Abs(math.Cos(math.Pi*f/8))) }
	b := benchOf(t, `channels = 8
		hop           = 6
		stopband_edge = 2.5
		input {
			bits    = 16
			complex = true
		}
		steps = channelizer([1, 1], { centered = true })`)
	centred, err := b.Centred()
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the rejection", centred.RejectionDB, -response(1), 0.01)
	stopband, _ := b.ToneStopband()
	near(t, "the stopband", stopband, -response(2.5), 0.01)
	traces, _ := b.Sweep()
	for _, trace := range traces {
		for i, offset := range trace.Offsets {
			near(t, fmt.Sprint("the level at ", offset), trace.DB[i], response(offset), 0.1)
		}
	}
}

// The formulas and the integer model share no code, so they agree only if both are right.
func TestFormulasMatchTheModel(t *testing.T) {
	for _, complex := range []bool{false, true} {
		for _, hop := range []int{12, 9, 5} {
			b := benchOf(t, `channels = 12
				hop = %d
				input {
					bits    = 16
					complex = %v
				}
				steps     = channelizer([for n in range(41) : (n * n * 7) %% 19 - 9], { phase = 5, centered = %[2]v })
				synthesis = channelizer([for n in range(29) : (n * n * 5) %% 17 - 8], { phase = -2, centered = %[2]v })`, hop, complex)
			for _, side := range []ir.Side{ir.Analysis, ir.Synthesis} {
				if miss, err := b.Accuracy(side); err != nil || miss.DB() < 70 {
					t.Errorf("complex %v, hop %d, %s: %.1f dB, %v", complex, hop, side, miss.DB(), err)
				}
			}
		}
	}
}
