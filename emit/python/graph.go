package python

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/lists"
	"github.com/fbhdl/fbhdl/ir"
)

// longestSum keeps an expression well inside the depth that Python's compiler takes.
const longestSum = 100

// function is a kernel's graph on its way to statements on one block. Lane i is xi,
// zi is a delay line, and ci a coefficient that differs from group to group.
type function struct {
	*module
	body   strings.Builder
	depths []int
	// unread has what is left of each row of the kernel's table, and table the ci of each.
	unread [][]*big.Rat
	table  [][]*big.Int
}

// graph defines a kernel's function, and returns its name and its table, if it needs one.
func (m *module) graph(label string, k *ir.Kernel) (name string, table [][]*big.Int) {
	f := &function{module: m, unread: slices.Clone(k.Table)}
	if len(f.unread) == 0 {
		f.unread = [][]*big.Rat{k.Graph.Coefficients()}
	}
	f.table = make([][]*big.Int, len(f.unread))
	source := ""
	for _, op := range k.Graph.Ops {
		if op.Source != source {
			f.body.WriteString(comment(1, op.Source))
		}
		source = op.Source
		f.operation(op)
	}
	given := k.Takes
	if k.Ends != nil {
		given += len(k.Ends.Controls)
	}
	text := assignment(1, tuple(names("x", 0, given)), "=", "block")
	if spare := names("x", given, k.Graph.Lanes()); len(spare) > 0 {
		text += assignment(1, tuple(spare), "=", fmt.Sprint("[0] * ", len(spare)))
	}
	decorator := call("@_graph", fmt.Sprint("lanes=", k.Takes))
	if len(f.depths) > 0 {
		text += assignment(1, tuple(names("z", 0, len(f.depths))), "=", "delays")
		decorator.items = append(decorator.items, "depths="+numbers(f.depths).String())
	}
	if count := len(f.table[0]); count > 0 {
		text, table = text+assignment(1, tuple(names("c", 0, count)), "=", "row"), f.table
	}
	text += f.body.String() + sequence(names("x", 0, k.Gives)).lines(1, "return ", "")
	return m.define(&m.Functions, "_"+label, decorator.String()+text, func(name string) string {
		return fmt.Sprintf("%s\ndef %s(block: _Block, delays: _Delays, row: _Block) -> list[int]:\n%s", decorator.lines(0, "", ""), name, text)
	}), table
}

func names(letter string, first, end int) (all []string) {
	for i := first; i < end; i++ {
		all = append(all, fmt.Sprint(letter, i))
	}
	return all
}

func lane(i int) string { return fmt.Sprint("x", i) }

func (f *function) operation(op ir.Op) {
	columns := make([][]*big.Rat, len(f.unread))
	for i, row := range f.unread {
		columns[i], f.unread[i] = row[:len(op.Columns())], row[len(op.Columns()):]
	}
	a := lane(op.Lanes[0])
	switch op.Kind {
	case ir.Saturate:
		f.assign("", a, "=", fmt.Sprintf("min(max(%s, %v), %v)", a, op.Limit.Min(), op.Limit.Max()))
	case ir.Wrap:
		f.assign("", a, "=", fmt.Sprintf("%s.wrap(%s)", format(op.Limit), a))
	case ir.Recentre:
		f.assign("", a, map[bool]string{false: "+=", true: "-="}[op.Offset().Sign() < 0], new(big.Int).Abs(op.Offset()).String())
	case ir.Select:
		f.assign(strings.Join(lists.Map(op.When, lane), " and "), a, "=", f.sum(op.Linear()[0], columns))
	case ir.Permute:
		acts := make([]*big.Int, len(columns))
		for i, row := range columns {
			acts[i] = big.NewInt(int64(row[0].Sign() & 1))
		}
		if when := f.coefficient(acts); when != "0" {
			f.assign(strings.TrimPrefix(when, "1"), tuple(lists.Map(op.Lanes, lane)), "=", tuple(lists.Map(op.From, lane)))
		}
	case ir.Lift:
		f.assign("", a, map[bool]string{false: "+=", true: "-="}[op.Subtract], f.sum(op.Sums()[0], columns))
	case ir.Scale, ir.Fir:
		f.assign("", a, "=", f.sum(op.Sums()[0], columns))
	case ir.Butterfly, ir.Unbutterfly, ir.Delay:
		values := lists.Map(op.Sums(), func(s ir.Sum) string { return f.sum(s, [][]*big.Rat{s.Coefficients()}) })
		f.assign("", strings.Join(lists.Map(op.Lanes, lane), ", "), "=", strings.Join(values, ", "))
	}
}

func (f *function) assign(when, target, operator, value string) {
	depth := 1
	if when != "" {
		fmt.Fprintf(&f.body, "%sif %s:\n", tab, when)
		depth++
	}
	f.body.WriteString(assignment(depth, target, operator, value))
}

// coefficient returns a number if all rows have the same, and else the name of a new column.
func (f *function) coefficient(byRow []*big.Int) string {
	if !slices.ContainsFunc(byRow, func(n *big.Int) bool { return n.Cmp(byRow[0]) != 0 }) {
		return byRow[0].String()
	}
	for i, n := range byRow {
		f.table[i] = append(f.table[i], n)
	}
	return fmt.Sprint("c", len(f.table[0])-1)
}

// sum returns a sum's rounded terms, with a row of coefficients for each row of the table.
func (f *function) sum(s ir.Sum, rows [][]*big.Rat) string {
	numerators, denominators := overDenominators(rows)
	var terms []string
	for i, read := range f.reads(s.Terms) {
		column := make([]*big.Int, len(rows))
		for row := range rows {
			column[row] = numerators[row][i]
		}
		switch weight := f.coefficient(column); weight {
		case "0":
		case "1", "-1":
			terms = append(terms, strings.TrimSuffix(weight, "1")+read)
		default:
			terms = append(terms, weight+" * "+read)
		}
	}
	total := strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "- ")
	if len(terms) > longestSum {
		total = "sum(" + sequence(terms).String() + ")"
	}
	d, divisor := denominators[0], f.coefficient(denominators)
	shift := d.TrailingZeroBits()
	isShift := divisor == d.String() && d.BitLen() == int(shift)+1
	switch {
	case len(terms) == 0:
		return "0"
	case divisor == "1":
		return total
	case isShift && s.Rounding == ir.HalfUp:
		return fmt.Sprintf("(%s + %v) >> %d", total, new(big.Int).Rsh(d, 1), shift)
	case isShift && s.Rounding == ir.Floor && strings.Contains(total, " "):
		return fmt.Sprintf("(%s) >> %d", total, shift)
	case isShift && s.Rounding == ir.Floor:
		return fmt.Sprintf("%s >> %d", total, shift)
	}
	return fmt.Sprintf("%s(%s, %s)", f.helper(string(s.Rounding)), total, divisor)
}

// overDenominators gives all rows one denominator if that is a power of two. Any other
// could grow with the table, so each row then keeps its own.
func overDenominators(rows [][]*big.Rat) (numerators [][]*big.Int, denominators []*big.Int) {
	all := slices.Concat(rows...)
	if slices.ContainsFunc(all, func(r *big.Rat) bool { _, ok := exact.Dyadic(r); return !ok }) {
		for _, row := range rows {
			n, d := exact.CommonDenominator(row)
			numerators, denominators = append(numerators, n), append(denominators, d)
		}
		return numerators, denominators
	}
	n, d := exact.CommonDenominator(all)
	for i, row := range rows {
		numerators, denominators = append(numerators, n[i*len(row):][:len(row)]), append(denominators, d)
	}
	return numerators, denominators
}

// reads returns the code that each term weighs. It first puts each lane whose past they
// read into a delay line.
func (f *function) reads(terms []ir.Term) []string {
	lines := map[int]int{}
	return lists.Map(terms, func(t ir.Term) string {
		if t.Age == 0 {
			return lane(t.Lane)
		}
		line, ok := lines[t.Lane]
		if !ok {
			line, lines[t.Lane], f.depths = len(f.depths), len(f.depths), append(f.depths, 0)
			fmt.Fprintf(&f.body, "%sz%d.appendleft(%s)\n", tab, line, lane(t.Lane))
		}
		f.depths[line] = max(f.depths[line], t.Age)
		return fmt.Sprintf("z%d[%d]", line, t.Age)
	})
}
