package spec

import (
	"fmt"
	"slices"

	"github.com/hashicorp/hcl/v2"

	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/lists"
)

// arg is a value in a role: an argument, an operand or an attribute. Its
// methods return it as a Go type, or report why not and abandon the attempt
// that they run in, so their callers need no error handling.
type arg struct {
	value
	e    *evaluator
	at   hcl.Range
	role string // names it in an error
}

// fail reports a mistake at the argument and abandons the attempt.
func (a arg) fail(summary, format string, details ...any) {
	a.e.fail(a.at, summary, format, details...)
}

// must fails unless ok, saying what the argument has to be.
func (a arg) must(ok bool, wanted string) {
	if ok {
		return
	}
	if poisoned(a.value) {
		a.e.unwind(thisAttempt)
	}
	a.fail("Invalid "+a.role, "It must be %s, but is %s.", wanted, a.describe())
}

func as[T value](a arg, wanted string) T {
	v, ok := a.value.(T)
	a.must(ok, wanted)
	return v
}

func (a arg) bool() bool     { return bool(as[boolean](a, "true or false")) }
func (a arg) list() list     { return as[list](a, "a list") }
func (a arg) object() object { return as[object](a, "an object") }

func (a arg) string() string {
	t := as[text](a, "a string")
	a.spend(len(t) / bytesEachWork)
	return string(t)
}

// number pays for an operation on the number, whose cost grows with its size.
func (a arg) number() exact.Number {
	n := as[number](a, "a number").Number
	words := n.Bits() / 64
	a.spend(1 + words*(12+words/8))
	return n
}

func (a arg) int() int {
	x := as[number](a, "a whole number")
	n, ok := x.Whole()
	a.must(ok || !x.Rat().IsInt(), "a whole number of smaller magnitude")
	a.must(ok, "a whole number")
	return n
}

// between returns a whole number from least to most.
func (a arg) between(least, most int) int {
	x, isNumber := a.value.(number)
	n, ok := x.Whole()
	if !isNumber || !ok || n < least || n > most {
		a.must(false, fmt.Sprintf("a whole number from %d to %d", least, most))
	}
	return n
}

// choice returns one of the strings given.
func choice[T ~string](a arg, choices ...T) T {
	chosen := T(a.string())
	if !slices.Contains(choices, chosen) {
		a.fail("Invalid "+a.role, "%q is not a choice. %s", clip(string(chosen), 60),
			suggest(string(chosen), lists.Map(choices, func(c T) string { return string(c) })))
	}
	return chosen
}

// printed returns the argument as it appears in a string.
func (a arg) printed() string {
	switch v := a.value.(type) {
	case number:
		if a.number().Irrational() {
			return v.decimal()
		}
		return v.Rat().RatString()
	case boolean:
		return v.describe()
	}
	as[text](a, "a string, a number, true or false")
	return a.string()
}

// with returns another value in the same role and place.
func (a arg) with(v value) arg {
	a.value = v
	return a
}

func (a arg) spend(work int) { a.e.spend(a.at, work) }

// each converts every element of a list: each(a, arg.number).
func each[T any](a arg, convert func(arg) T) []T {
	items := a.list()
	a.spend(len(items) * elementWork)
	a.role = "element of " + a.role
	return lists.Map(items, func(v value) T { return convert(a.with(v)) })
}

// flat returns the argument as a list with no list inside it.
func (a arg) flat() arg {
	var leaves list
	a.walk(func(leaf value) {
		leaves = append(leaves, leaf)
		a.e.checkLength(a.at, len(leaves))
	})
	return a.with(leaves)
}

// walk visits what is not a list, at any depth.
func (a arg) walk(visit func(value)) {
	a.spend(elementWork)
	items, ok := a.value.(list)
	if !ok {
		visit(a.value)
		return
	}
	a.e.descend(a.at)
	for _, item := range items {
		a.with(item).walk(visit)
	}
	a.e.depth--
}

// equals compares the argument with another value, at any depth.
func (a arg) equals(other value) bool {
	a.spend(numberWork)
	if poisoned(a.value) || poisoned(other) {
		a.e.unwind(thisAttempt)
	}
	a.e.descend(a.at)
	defer func() { a.e.depth-- }()
	same := func(x, y value) bool { return a.with(x).equals(y) }
	switch x := a.value.(type) {
	case number:
		_, ok := other.(number)
		return ok && compare(a.number(), a.with(other).number()) == 0
	case text:
		return text(a.string()) == other
	case list:
		y, ok := other.(list)
		return ok && slices.EqualFunc(x, y, same)
	case object:
		y, ok := other.(object)
		a.spend(len(x) * numberWork)
		return ok && len(x) == len(y) && !slices.ContainsFunc(x.keys(), func(key string) bool { return !same(x[key], y[key]) })
	case tap, *step:
		a.fail("Invalid comparison", "Steps and taps cannot be compared. Compare the numbers that they are made from.")
	}
	return a.value == other
}

// elements returns each element of a list as an argument.
func (a arg) elements() []arg {
	a.spend(len(a.list()) * elementWork)
	return each(a, func(element arg) arg { return element })
}
