package prototype

import (
	"math"
	"strings"
	"testing"
)

func TestCheckSaysWhy(t *testing.T) {
	for want, s := range map[string]Spec{
		"at least 2 channels":   {1, 8, 7, 0, 1, Minimax, nil},
		"at most 1024":          {5000, 10000, 9999, 0, 1, Minimax, nil},
		"at least 16":           {8, 15, 14, 0, 1, Minimax, nil},
		"at most 4096":          {8, 1 << 30, 1<<30 - 1, 0, 1, Minimax, nil},
		"ask for 7 to 31":       {8, 32, 6, 0, 1, Minimax, nil},
		"or for more taps":      {8, 32, 32, 0, 1, Minimax, nil},
		"inside the transition": {8, 32, 31, 0, 0.5, Minimax, nil},
		"edge of NaN":           {8, 32, 31, 0, math.NaN(), Minimax, nil},
		"leaves no stopband":    {8, 32, 31, 0, 8, Minimax, nil},
		"unknown norm":          {8, 32, 31, 0, 1, 7, nil},
		"is negative":           {8, 32, 31, -1, 1, Minimax, nil},
		"ask for at most 1,":    {8, 16, 15, 1 << 30, 1, Minimax, nil},
	} {
		if err := s.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name(s), err, want)
		}
	}
}

func TestWeakModes(t *testing.T) {
	for _, c := range [][4]int{{8, 95, 94, 96}, {8, 96, 95, 0}, {17, 102, 101, 0}, {5, 29, 28, 30}, {8, 64, 31, 0}, {8, 64, 30, 64}} {
		if warning, better := WeakModes(c[0], c[1], c[2]); better != c[3] || (warning == "") != (better == 0) {
			t.Errorf("%v: %q, %d", c, warning, better)
		}
	}
}

func TestTheBetterLengthIsClearlyBetter(t *testing.T) {
	for _, c := range [][2]int{{4, 9}, {4, 13}, {5, 11}, {5, 15}, {8, 25}} {
		_, better := WeakModes(c[0], c[1], c[1]-1)
		weak, strong := Spec{c[0], c[1], c[1] - 1, 0, 1, Minimax, nil}, Spec{c[0], better, better - 1, 0, 1, Minimax, nil}
		before, _ := stopbandBySums(design(t, weak, nil), weak)
		after, _ := stopbandBySums(design(t, strong, nil), strong)
		if after < before+2 {
			t.Errorf("%v: %.1f dB, and %.1f dB with %d taps", c, before, after, better)
		}
	}
}

func TestEstimateTapsIsWithinOneStep(t *testing.T) {
	for _, f := range figures {
		s := f.spec
		if step := 2 * s.Channels; s.Norm == Minimax && s.Regularity == 0 && s.Taps%step == 0 {
			if got := EstimateTaps(s.Channels, f.dB, s.Edge); got%step != 0 || got < s.Taps-step || got > s.Taps+step {
				t.Errorf("%s: estimated %d taps for %.1f dB", name(s), got, f.dB)
			}
		}
	}
}
