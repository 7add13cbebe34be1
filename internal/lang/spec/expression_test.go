package spec

import (
	"fmt"
	"math/big"
	"os"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/fbhdl/fbhdl/internal/num/lists"
)

// evaluate returns an expression's value as a string prints it.
func evaluate(t rapid.TB, expr string) string {
	d, err := Parse("b.hcl", []byte(bank("description = tostring("+expr+")")), nil)
	if err != nil {
		t.Errorf("%v", err)
		return ""
	}
	return d.Description
}

var expressions = []struct{ expr, want string }{
	{"floor(1/25*25)", "1"},
	{"0.1 + 0.2 == 0.3", "true"},
	{"010 + 1.5e-2", "2003/200"},
	{"1e200 + 1 - 1e200", "1"},
	{"[-7 % 3, 7 % -3, 7/2 % 1, mod(-7, 3)] == [-1, 1, 1/2, 2]", "true"},
	{"[1 < 1, 1 <= 1, 2 > 1, 1 >= 2, 1 != 2, !true] == [false, true, true, false, true, false]", "true"},
	{"true ? 1 : 1/0", "1"},
	{"2147483647 * -2147483647 - 2147483647", "-4611686016279904256"},
	{"false && 1/0 > 0 || true || 1/0 > 0", "true"},
	{`"1" == 1`, "false"},
	{`join(" ", [floor(-5/2), ceil(-5/2), round(-5/2), round(5/2), trunc(-5/2), abs(-2), signum(-1/9)])`, "-3 -2 -3 3 -2 2 -1"},
	{`join(" ", [min(3, 1, 2), max([1, 5, 2]...), max([1, 4]), sum([1/2, 1/3]), sum([]), product([2, 3])])`, "1 5 4 5/6 0 6"},
	{`join(" ", [sqrt(4/9), pow(2, -3), pow(-2, 3), pow(27/8, -2/3), pow(0, 0), pow(-1, 1e30), pow(sqrt(2), 6)])`, "2/3 1/8 -8 4/9 1 1 8"},
	{`join(" ", [cos(pi/3), sin(pi()), tan(pi/4), sqrt(2) * sqrt(2), log(1024, 2), log(exp(3)), exp(0)])`, "1/2 0 1 2 10 3 1"},
	{`join(" ", [asin(1/2) / pi, acos(-1) / pi, atan(1) / pi, atan2(-1, -1) / pi, 3 * pi % pi])`, "1/6 1 1/4 -3/4 0"},
	{"sqrt(2) == 2 / sqrt(2)", "true"},
	{"pi", "3.1415926535897932"},
	{`join(" ", concat(range(2), range(5, 3), range(0, 1, 1/3), range(3, 0, 1), range(0)))`, "0 1 5 4 0 1/3 2/3"},
	{`join(" ", reverse(flatten([1, [[2], []], slice([3, 4, 5], 1, 3)])))`, "5 4 2 1"},
	{`join(" ", [element([1, 2], 5), element([1, 2], -2), index([4, 5], 5), contains([[1]], [1]), length("é"), length({})])`, "2 1 1 true 1 0"},
	{`join(" ", concat(sort(distinct([10, 9, 10])), sort(["b", "a"]), tolist([0])))`, "9 10 a b 0"},
	{"chunklist([1, 2, 3], 2) == [[1, 2], [3]]", "true"},
	{"setproduct([1, 2], [3, 4]) == [[1, 3], [1, 4], [2, 3], [2, 4]]", "true"},
	{`alltrue([]) && anytrue([false, true]) && coalesce(null, "", 0) == 0`, "true"},
	{`join(" ", [for i, x in [5, 6, 7] : i * x if x != 6])`, "0 14"},
	{`join(" ", [for k, v in {b = 1, "a" = 2, (1 + 2) = 3} : "${k}${v}"])`, "33 a2 b1"},
	{`{for i in range(4) : i % 2 => i...} == {0 = [0, 2], 1 = [1, 3]}`, "true"},
	{`{for k in ["x"] : k => [1, 2]}["x"][2 - 1]`, "2"},
	{"[{a = [1]}, {a = [2]}][*].a[0] == [1, 2]", "true"},
	{`merge({a = 1, b = 1}, zipmap(keys({b = 0}), values({c = 2}))) == {a = 1, b = 2}`, "true"},
	{`lookup({a = 1}, "b", 2) + lookup({a = 1}, "a")`, "3"},
	{`"%{for i in range(3)}%{if i > 0}-%{endif}${i}%{endfor}"`, "0-1-2"},
	{`format("%d%% %s %.2f", channels, upper("a"), 2/3)`, "4% A 0.67"},
	{`tonumber(split(",", lower(trimspace(" 1E1,3/8")))[0]) + tonumber("3/8")`, "83/8"},
}

func TestExpressions(t *testing.T) {
	for _, x := range expressions {
		if got := evaluate(t, x.expr); got != x.want {
			t.Errorf("%s = %s, want %s", x.expr, got, x.want)
		}
	}
}

// arithmetic draws an expression together with its value.
func arithmetic(t *rapid.T, depth int) (string, *big.Rat) {
	if depth == 0 {
		digits, places := rapid.Int64().Draw(t, "digits"), rapid.Int64Range(0, 30).Draw(t, "places")
		return fmt.Sprintf("%de-%d", digits, places), new(big.Rat).SetFrac(big.NewInt(digits), new(big.Int).Exp(big.NewInt(10), big.NewInt(places), nil))
	}
	left, x := arithmetic(t, depth-1)
	right, y := arithmetic(t, depth-1)
	operators := map[rune]func(x, y *big.Rat) *big.Rat{'+': x.Add, '-': x.Sub, '*': x.Mul, '/': x.Quo}
	operator := rapid.SampledFrom([]rune("+-*/")).Filter(func(r rune) bool { return r != '/' || y.Sign() != 0 }).Draw(t, "operator")
	return fmt.Sprintf("(%s %c %s)", left, operator, right), operators[operator](x, y)
}

func TestArithmeticIsExact(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		expr, want := arithmetic(t, 3)
		if got := evaluate(t, expr); got != want.RatString() {
			t.Fatalf("%s = %s, want %v", expr, got, want)
		}
	})
}

func TestAnyCallGivesAValueOrAPlacedError(t *testing.T) {
	arguments := rapid.SampledFrom([]string{
		"0", "1", "-1", "3", "1/2", "-pi", "1e400", "1e-400", "exp(1e-50)", "null", "true", `""`, `"%d"`,
		"[]", "[0, 1]", "[[1], null]", `["a"]`, "[1/0]", "1/0", "{}", "{a = 1}", "tap(0, 1)", "haar(0, 1)",
	})
	rapid.Check(t, func(t *rapid.T) {
		drawn := rapid.SliceOfN(arguments, 4, 4).Draw(t, "arguments")
		for name, f := range functions {
			for count := f.least; count <= min(f.most, len(drawn)); count++ {
				call := name + "(" + strings.Join(drawn[:count], ", ") + ")"
				if _, err := Parse("b.hcl", []byte(bankOf(call)), nil); err != nil && !strings.HasPrefix(err.Error(), "b.hcl:3:") {
					t.Fatalf("%s: %v", call, err)
				}
			}
		}
	})
}

func TestTheManualNamesEverything(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/language.md")
	if err != nil {
		t.Fatal(err)
	}
	names := lists.Map(attributePaths(), func(path string) string { return "`" + path + "`" })
	for name := range functions {
		names = append(names, "`"+name+"(")
	}
	for _, name := range names {
		if !strings.Contains(string(manual), name) {
			t.Errorf("docs/language.md lacks %s", name)
		}
	}
}
