package spec

import (
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/lists"
)

func TestStructures(t *testing.T) {
	for _, c := range [][2]string{
		{"on([3, 1], [lift(0, 1, 1/2), null, [order([1, 0])]])", "lift(3, 1, 1/2) on([1, 3], order([1, 0]))"},
		{"on([3, 0, 2], order([1, 2, 0]))", "on([0, 2, 3], order([1, 2, 0]))"},
		{"on([1, 2, 3], on([2, 0], haar(0, 1)))", "haar(3, 1)"},
		{"on([0, 1], order([1, 0]))", "on([0, 1], order([1, 0]))"},
		{"inverse([butterfly(0, 1), delay(2, 3), haar(1, 2)])", "unhaar(1, 2) inverse(delay(2, 3)) butterfly(0, 1) scale(0, 1/2) scale(1, 1/2)"},
		{"inverse([order([1, 2, 3, 0]), scale(0, 3), lift(1, 0, 2)])", "lift(1, 0, -2) scale(0, 1/3) order([3, 0, 1, 2])"},
		{"rotate(0, 1, atan2(3, 4))", "lift(0, 1, 1/3) lift(1, 0, -3/5) lift(0, 1, 1/3)"},
		{"rotate(0, 1, atan2(3, 4), {lifts = 2})", "lift(0, 1, 3/4) lift(1, 0, -12/25) scale(0, 4/5) scale(1, 5/4)"},
		{"rotate(2, 3, pi/2)", "scale(2, -1) on([2, 3], order([1, 0]))"},
		{"scale_pair(0, 1, 1/2)", "lift(1, 0, -1) lift(0, 1, 1/2) lift(1, 0, 2) lift(0, 1, -1/4)"},
		{"matrix([[1, 1], [1, -1]])", "lift(0, 1, 1) lift(1, 0, -1/2) scale(1, -2)"},
		{"linear_phase(4, [], [[]])", "butterfly(0, 3) butterfly(1, 2) order([0, 2, 1, 3])"},
		{`linear_phase(4, [], [[], scale_pair(0, 1, 1)], {type = 2, fold = "haar", overlap = null})`,
			"delay([2, 3], 1) order([2, 3, 0, 1]) haar(0, 3) haar(1, 2) order([0, 2, 1, 3])"},
	} {
		d := mustParse(t, bankOf(c[0]))
		if got := stepsText(d); got != c[1] {
			t.Errorf("%s gives %s, want %s", c[0], got, c[1])
		}
		printed := strings.Join(lists.Map(d.Steps, ladder.Step.String), ", ")
		if again := stepsText(mustParse(t, bankOf(printed))); again != c[1] {
			t.Errorf("%s reads back as %s", printed, again)
		}
	}
}

func TestStructureMistakes(t *testing.T) {
	for _, c := range [][2]string{
		{"on([1, 2], lift(0, 2, 1))", "b.hcl:3:23: Lane out of range"},
		{"on([1, 2], lift(0, -1, 1))", "no lane -1"},
		{"on([1, 7], lift(0, 1, 1))", "no lane 7"},
		{"on([1, 1], [])", "Lane 1 comes twice"},
		{"on([0, 1, 2], order([1, 0]))", "It lists 2 lanes"},
		{"on([0, 1, 2], inverse(order([1, 0])))", "It lists 2 lanes"},
		{"on([0, 1], order([0, 5]))", "no lane 5"},
		{"inverse(order([1, 0]))", "It lists 2 lanes"},
		{"inverse(scale(0, 0))", "Zero scale"},
		{"inverse([3])", "a step or a list of steps"},
		{"rotate(0, 0, 1)", "two different lanes"},
		{"rotate(0, 1, 1)", "coefficient_bits"},
		{"rotate(0, 1, 1e20)", "radians"},
		{"rotate(0, 1, 1, {lift = 2})", `"lifts"`},
		{"scale_pair(0, 1, 0)", "other than 0"},
		{"matrix([[1, 2], [2, 4]])", "singular"},
		{"matrix([[1, 2], []])", "not square"},
		{"matrix([])", "no rows"},
		{"matrix([for i in range(100) : [for j in range(100) : 1/(1 + i + j*j)]])", "Too much"},
		{"linear_phase(3, [], [[]])", "even"},
		{"linear_phase(4, [], [])", "at least V0"},
		{"linear_phase(4, [], [lift(0, 1, 1)])", "list of its own"},
		{"linear_phase(4, [[1]], [[]])", "give 2"},
		{"linear_phase(4, order([1, 0, 2, 3]), [[]])", "It lists 4 lanes"},
		{"linear_phase(4, [], [[lift(0, 2, 1)]])", "no lane 2"},
		{"linear_phase(4, delay(0, 1), [[]])", "spoil the symmetry"},
		{"linear_phase(4, [], [[lift(0, [tap(1, 1, -1)])]])", "spoil the symmetry"},
		{"linear_phase(4, [], [[]], {type = 3})", "from 1 to 2"},
		{`linear_phase(4, [], [[]], {fold = "mixed"})`, "not a choice"},
	} {
		if err := reject(t, bankOf(c[0])); len(err.Diagnostics) != 1 || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("want %q, got\n%v", c[1], err)
		}
	}
}
