package lower

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/sim"
)

func design(steps string) []byte {
	return []byte("bank \"b\" {\n  channels = 2\n  steps = [" + steps + "]\n}\n")
}

const legall53 = "lift(1, [tap(0, -1/2, 0), tap(0, -1/2, 1)]), lift(0, [tap(1, 1/4, -1), tap(1, 1/4, 0)])"

// The expected codes are worked from the definitions in docs/steps.md.
func TestStepsMeanWhatTheManualSays(t *testing.T) {
	for _, c := range []struct {
		steps, set string
		in, want   []int64
		points     string
		delay      int
	}{
		{"lift(0, 1, -1/2)", "", []int64{0, 3, 0, -3}, []int64{-1, 3, 2, -3}, "0 0", 0},
		{"haar(0, 1)", "", []int64{5, 2, -5, -2}, []int64{4, 3, -3, -3}, "0 0", 0},
		{"haar(0, 1), unhaar(0, 1)", "", []int64{5, 2}, []int64{5, 2}, "0 0", 0},
		{"scale(1, 1/4), butterfly(0, 1)", "", []int64{3, 5}, []int64{17, 7}, "2 2", 0},
		{"scale(0, 3), scale(1, -2)", "", []int64{5, 7}, []int64{8, -7}, "-1 -1", 0},
		{"scale(0, 2), lift(0, 1, 1)", "", []int64{1, 3}, []int64{3, 3}, "-1 0", 0},
		{"delay(1, 1), order([1, 0])", "", []int64{1, 2, 3, 4}, []int64{0, 1, 2, 3}, "0 0", 2},
		{legall53, "", []int64{8, 1, 4, 0}, []int64{-1, -4, 6, -5}, "0 0", 4},
		{"lift(0, 1, 3/8)", "arithmetic.rounding=shift", []int64{0, 7, 0, -1}, []int64{3, 7, 0, -1}, "0 0", 0},
		{"lift(0, 1, 3/8), scale(1, 3/2)", "arithmetic.rounding=exact", []int64{1, 7}, []int64{29, 21}, "3 1", 0},
		{"lift(0, 1, 1/3)", "arithmetic.fraction_bits=2", []int64{1, 5}, []int64{11, 20}, "2 2", 0},
		{"lift(0, 1, 1/3)", "arithmetic.coefficient_bits=2", []int64{0, 100}, []int64{25, 100}, "0 0", 0},
		{"butterfly(0, 1)", "output.bits=8", []int64{127, -128, 3, 2}, []int64{0, 127, 3, 1}, "-1 -1", 0},
		{"butterfly(0, 1)", "output.bits=8 output.overflow=wrap", []int64{127, -128}, []int64{0, -128}, "-1 -1", 0},
		{"butterfly(0, 1)", "output.bits=6 output.fraction_bits=0", []int64{100, 90}, []int64{31, 10}, "0 0", 0},
		{"butterfly(0, 1)", "output.normalize=true", []int64{60, 40}, []int64{141, 28}, "1 1", 0},
	} {
		t.Run(c.steps+" "+c.set, func(t *testing.T) {
			bank, err := Load("b.hcl", design(c.steps), strings.Fields(c.set))
			if err != nil {
				t.Fatal(err)
			}
			got := make([]int64, len(c.in))
			if err := sim.New(bank.Analysis).RunInt64(got, c.in); err != nil || !slices.Equal(got, c.want) {
				t.Errorf("got %v, want %v (%v)", got, c.want, err)
			}
			out := bank.Analysis.Outputs
			if points := fmt.Sprint(out[0].FractionBits, out[1].FractionBits); points != c.points || bank.Delay != c.delay {
				t.Errorf("fraction bits %s and delay %d, want %s and %d", points, bank.Delay, c.points, c.delay)
			}
		})
	}
}

func TestSynthesisSaturates(t *testing.T) {
	bank, err := Load("b.hcl", design("lift(0, 1, 1)"), nil)
	if err != nil {
		t.Fatal(err)
	}
	codes := []int64{255, -128, -256, 127}
	if err := sim.New(bank.Synthesis).RunInt64(codes, codes); err != nil || fmt.Sprint(codes) != "[127 -128 -128 127]" {
		t.Errorf("got %v (%v)", codes, err)
	}
}

func TestDumpsCanBeReadBack(t *testing.T) {
	for _, pass := range []string{"place", "causal", "outputs"} {
		text, err := Dump("b.hcl", design(legall53), nil, pass)
		if err != nil {
			t.Fatal(err)
		}
		g, err := ir.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		if looksAhead := strings.Contains(g.String(), "@-1"); looksAhead != (pass == "place") {
			t.Errorf("after %s:\n%s", pass, text)
		}
	}
}

func TestCombinationsOfSizesAreRefused(t *testing.T) {
	for _, c := range []struct{ steps, set, want string }{
		{"delay(0, 4096)", "channels=256", "Filters too long"},
		{"[for i in range(200) : butterfly(0, 1)]", "hardware.samples_per_clock=4096", "Rate too high"},
		{"delay(0, 100), butterfly(0, 1)", "frame.boundary=symmetric", "Too long for frames"},
	} {
		if _, err := Load("b.hcl", design(c.steps), []string{c.set}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s with %s: got %v, want %q", c.steps, c.set, err, c.want)
		}
	}
}

func TestExcessIsRefusedAtItsPlace(t *testing.T) {
	for steps, want := range map[string]string{
		"[for i in range(40) : [lift(0, 1, 1000), lift(1, 0, 1000)]]": "too wide",
		"[for i in range(40) : [delay(0, 4096), butterfly(0, 1)]]":    "Too much delay",
		"[for i in range(30000) : lift(i % 2, 1 - i % 2, 1/1024)]":    "Ladder too long",
		"[for i in range(30000) : lift(0, 1, 21845/65536)]":           "Ladder too long",
	} {
		if _, err := Load("b.hcl", design(steps), nil); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "b.hcl:3:") {
			t.Errorf("%s: got %v, want %q", steps, err, want)
		}
	}
}
