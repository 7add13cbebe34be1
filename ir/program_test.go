package ir_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
)

const everyStage = `input %0 3x2 s8
input %1 2x1 s8 u3
%2 = resize %0 3x2 to 4x2 unread
%3 = merge %2 %1 runs 4 1
%4 = reorder %3 from 1 0
%5 = reorder %4 digits 5 2                     ; a comment
%6 = kernel %5 groups 5 takes 2 gives 1
  row -1/2 2
  inputs s8 s8
    lift x0 += floor 1*x1@1
    scale x0 floor 1
  outputs s12 s8
%7 %8 = split %6 runs 3 2
output %7 3x1 s12
output %8 1x2 s12
`

func load(t *testing.T, design string, overrides ...string) *ir.Bank {
	t.Helper()
	source, _ := designs.Source(design)
	bank, err := lower.Load(design+".hcl", source, overrides)
	if err != nil {
		t.Fatal(err)
	}
	return bank
}

func TestProgramTextRoundTrips(t *testing.T) {
	texts := []string{everyStage}
	for _, words := range []string{
		"haar hardware.streams=3",
		"cdf97 frame.boundary=symmetric",
		"legall53 image.width=7 image.height=1 tree.levels=2",
		"db4 image.width=5 image.height=6 image.boundary=periodic arithmetic.fraction_bits=2",
	} {
		bank := load(t, strings.Fields(words)[0], strings.Fields(words)[1:]...)
		texts = append(texts, bank.Program(ir.Analysis).String(), bank.Program(ir.Synthesis).String())
	}
	for _, text := range texts {
		if read, err := ir.ParseProgram(text); err != nil || read.String() != text {
			t.Errorf("%v\nwrote\n%s\nread\n%v", err, text, read)
		}
	}
}

func TestMistakesInProgramsAreNamed(t *testing.T) {
	for _, c := range []struct{ right, wrong, want string }{
		{"merge %2 %1", "merge %2 %2", "stage 1: stream 2 is read twice"},
		{"merge %2 %1", "merge %2 %9", "nothing before it makes stream 9"},
		{"runs 4 1", "runs 4 2", "does not use up the 2 of stream 1"},
		{"runs 4 1", "runs 4 1 1", "must read 3 streams"},
		{"runs 3 2", "runs 5 0", "runs of one code or more"},
		{"%4 = reorder", "%5 = reorder", "the next is 4"},
		{"from 1 0", "from 1 1", "each place from 0 to 1 once"},
		{"digits 5 2", "digits 999999 999999 999999", "a radix is out of range"},
		{"gives 1", "gives 3", "from 1 to 2 lanes"},
		{"groups 5", "groups 0", "groups is out of range"},
		{"row -1/2 2", "row -1/2", "row 0 must have 2 coefficients"},
		{"row -1/2 2", "row -1/2 0", "row 0: operation 1: a scale needs a factor"},
		{"row -1/2 2", "row 1 1\nrow 1 1", "2 rows do not repeat over 5 groups"},
		{"row -1/2 2", "frames length 2 lag 0 settled 0", "as many lanes as it takes"},
		{"1*x1@1", "1*x1@-1", "looks ahead"},
		{"output %8 1x2 s12\n", "", "nothing reads stream 8"},
		{"%7 3x1", "%7 4x1", "output 0 is 4x1, but its stream has 3 codes"},
		{"2x1 s8 u3", "2x1 s8 u3 u3", "input 1: 3 formats do not repeat"},
		{"= split", "= spill", "line 13: expected kernel, filter, reorder"},
	} {
		if _, err := ir.ParseProgram(strings.Replace(everyStage, c.right, c.wrong, 1)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.wrong, err, c.want)
		}
	}
}

func TestDigitsReverse(t *testing.T) {
	for _, c := range [][2][]int{
		{{2, 3}, {0, 3, 1, 4, 2, 5}},
		{{2, 2, 2}, {0, 4, 2, 6, 1, 5, 3, 7}},
		{{3, 2, 2}, {0, 4, 8, 2, 6, 10, 1, 5, 9, 3, 7, 11}},
	} {
		if got := (ir.Reordering{Digits: c[0]}).Order(); !slices.Equal(got, c[1]) {
			t.Errorf("%v: got %v, want %v", c[0], got, c[1])
		}
	}
}

func TestAChangeToFramesShows(t *testing.T) {
	bank := load(t, "haar", "image.width=4", "image.height=4")
	if bank.Picture() == nil {
		t.Fatal("a loaded picture has no plan")
	}
	if bank.Frames.Width++; bank.Picture() != nil || bank.Program(ir.Analysis) != nil {
		t.Error("a wider picture kept the old plan")
	}
	if bank.Frames = nil; len(bank.Program(ir.Analysis).Stages) != 1 {
		t.Error("without frames, the program is more than the graph")
	}
}

func FuzzParseProgram(f *testing.F) {
	f.Add(everyStage)
	f.Add("input %0 2x1 s8\n%1 = kernel %0 groups 1 takes 1 gives 1\nframes length 2 lag 1 settled 2\ncontrol 1:0\ninputs s8 u1\noutputs s8 u1\noutput %1 2x1 s8")
	f.Fuzz(func(t *testing.T, text string) {
		p, err := ir.ParseProgram(text)
		if err != nil {
			return
		}
		if again, err := ir.ParseProgram(p.String()); err != nil || again.String() != p.String() {
			t.Fatalf("%q does not survive printing: %v", text, err)
		}
	})
}
