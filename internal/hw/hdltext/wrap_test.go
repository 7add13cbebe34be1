package hdltext

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestCodeBreaksWhereItBindsLeast(t *testing.T) {
	got := wrapCode("sum <= {a[7], a} + {b[7], b} | (c & d);", "", 30)
	if want := []string{"sum <=", "    {a[7], a} + {b[7], b} |", "    (c & d);"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestBreakingKeepsEveryWord(t *testing.T) {
	vocabulary := []string{"<=", "=", "'1'", "|", "and", "(a", "b)", "{c,", "d}", "?", ":", "", "synthesis", "verilator", strings.Repeat("x", 40)}
	rapid.Check(t, func(t *rapid.T) {
		code := strings.Join(rapid.SliceOfN(rapid.SampledFrom(vocabulary), 20, 80).Draw(t, "words"), " ")
		w := Writer{CommentMark: "//"}
		w.Indent(func() { w.Line("x %s", code) })
		if got := strings.Fields(string(w.Bytes())); !slices.Equal(got[1:], strings.Fields(code)) {
			t.Fatalf("the words changed:\n%s", w.Bytes())
		}
		for line := range strings.SplitSeq(string(w.Bytes()), "\n") {
			if len(line) > Columns {
				t.Fatalf("too long: %s", line)
			}
		}
	})
}

func TestNoCommentBreaksIntoADirective(t *testing.T) {
	got := wrapText("Cost     that of the synthesis side", 22)
	if want := []string{"Cost     that of", "         the synthesis", "         side"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
