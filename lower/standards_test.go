package lower_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/lang/designfile"
	"github.com/fbhdl/fbhdl/internal/lang/spec"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
	"github.com/fbhdl/fbhdl/sim"
)

func twoLanes(steps string) []byte {
	return []byte("bank \"b\" {\nchannels = 2\nsteps = [" + steps + "]\n}")
}

func analysed(t *testing.T, steps string, codes []int64, overrides ...string) (*ir.Bank, []int64) {
	t.Helper()
	bank, err := lower.Load("b.hcl", twoLanes(steps), overrides)
	if err != nil {
		t.Fatal(err)
	}
	out, err := sim.NewStages(bank.Program(ir.Analysis)).RunInt64(slices.Clone(codes))
	if err != nil {
		t.Fatal(err)
	}
	return bank, slices.Concat(out...)
}

func TestALiftRoundsAndSubtractsAsItSays(t *testing.T) {
	// Lane 0 is 1 and then -1, so each lift meets a tie of each sign.
	for steps, want := range map[string][2]int64{
		`lift(1, 0, -1/2)`:                                                                          {0, 1},
		`lift(1, 0, 1/2, { subtract = true })`:                                                      {-1, 0},
		`lift(1, 0, 1/2, { rounding = "floor" })`:                                                   {0, -1},
		`lift(1, [tap(0, 1/2)], { rounding = "half_from_zero", subtract = true })`:                  {-1, 1},
		`lift(1, 0, 1/2, { subtract = true }), inverse(lift(1, 0, 1/2, { subtract = true }))`:       {0, 0},
		`lift(1, 0, 1/2, { rounding = "floor" }), inverse(lift(1, 0, 1/2, { rounding = "floor" }))`: {0, 0},
	} {
		if _, got := analysed(t, steps, []int64{1, 0, -1, 0}); [2]int64{got[1], got[3]} != want {
			t.Errorf("%s gives %v, want %v on lane 1", steps, got, want)
		}
	}
}

func TestALiftsOptionsAreWrittenBack(t *testing.T) {
	steps := `lift(1, 0, 3/8, { rounding = "shift" }), lift(0, [for n in range(12) : tap(1, 1/4, -n)], { rounding = "floor", subtract = true })`
	design, err := spec.Parse("b.hcl", twoLanes(steps), nil)
	if err != nil {
		t.Fatal(err)
	}
	file := designfile.File{Name: "b", Channels: 2, Steps: []designfile.Part{{Steps: design.Steps}}}
	text, err := file.Bytes()
	if err != nil || !strings.Contains(string(text), `], { rounding = "floor", subtract = true }),`) || !strings.Contains(string(text), "tap(1, 1/4, -11),") {
		t.Fatalf("%v\n%s", err, text)
	}
	reread, err := spec.Parse("b.hcl", text, nil)
	direct, directErr := spec.Of(file)
	if err != nil || directErr != nil {
		t.Fatal(err, directErr)
	}
	for i, s := range design.Steps {
		if reread.Steps[i].String() != s.String() || direct.Steps[i].String() != s.String() {
			t.Errorf("%v came back as %v and %v", s, reread.Steps[i], direct.Steps[i])
		}
	}
}

func TestLevelShiftTakesOffHalfTheRange(t *testing.T) {
	const steps = "lift(1, [tap(0, -1/2, 0), tap(0, -1/2, 1)]), lift(0, [tap(1, 1/4, -1), tap(1, 1/4, 0)])"
	random, signed, unsigned := rand.New(rand.NewPCG(1, 2)), make([]int64, 64), make([]int64, 64)
	for i := range signed {
		unsigned[i] = random.Int64N(256)
		signed[i] = unsigned[i] - 128
	}
	for _, words := range []string{"", "tree.levels=3", "frame.boundary=symmetric", "frame.boundary=clamp tree.levels=2", "input.complex=true", "steps=fft(16) channels=16", "image.width=8 image.height=8"} {
		_, want := analysed(t, steps, signed, strings.Fields(words)...)
		bank, got := analysed(t, steps, unsigned, strings.Fields(words+" input.level_shift=true")...)
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", words, got, want)
		}
		if bank.IsImage() {
			continue
		}
		if bank.Frames != nil {
			bank.Delay = 0 // which is that of a signal without end
		}
		back, err := sim.NewStages(bank.Program(ir.Synthesis)).RunInt64(got)
		if err != nil || !slices.Equal(back[0], slices.Concat(slices.Repeat([]int64{128}, bank.Delay), unsigned)[:len(unsigned)]) {
			t.Errorf("%s: %v came back as %v, %v", words, unsigned, back, err)
		}
	}
}

// The second lift reads only the past of a lane that is late, so at the start it must wait.
func TestClampTakesTheNearestBlock(t *testing.T) {
	_, got := analysed(t, "lift(1, [tap(0, 1, 2)]), lift(0, [tap(1, 1, -3)])", []int64{1, 10, 2, 20, 3, 30, 4, 40, 5, 50}, "frame.boundary=clamp")
	if want := []int64{14, 13, 15, 24, 16, 35, 17, 45, 29, 55}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// On 8 bits, Haar's subbands reach ±128, ±255, ±255 and ±510.
func TestOutputBitsCutEachSubbandOfAPicture(t *testing.T) {
	bank, got := analysed(t, "haar(0, 1)", []int64{127, -128, -128, 127}, "image.width=2", "image.height=2", "output.bits=8", "arithmetic.rounding=floor")
	var points []int
	for _, s := range bank.Picture().Subbands {
		points = append(points, s.FractionBits)
	}
	if !slices.Equal(points, []int{0, -1, -1, -2}) || !slices.Equal(got, []int64{-1, 0, 0, 127}) || bank.Picture().Bits != 8 {
		t.Errorf("the codes are %v, of %d bits with %v fraction bits", got, bank.Picture().Bits, points)
	}
}
