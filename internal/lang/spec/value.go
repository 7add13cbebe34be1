package spec

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/exact"
)

// value is the result of an expression. Values are never changed.
type value interface {
	// describe names the value in an error.
	describe() string
}

type (
	number  struct{ exact.Number }
	boolean bool
	text    string
	list    []value
	object  map[string]value
	null    struct{}
	tap     ladder.Tap

	step struct {
		ladder.Step
		// everyLane is set on an order that must list all of the bank's lanes.
		everyLane bool
	}

	// poison stands for a value whose mistake is already reported. Whatever
	// uses it fails silently.
	poison struct {
		// salvage is the rest of a spoilt list, whose steps can still be checked.
		salvage list
	}
)

func (n number) describe() string {
	if n.Irrational() || n.Bits() > 100 {
		return "about " + n.decimal()
	}
	return n.Rat().RatString()
}

func (b boolean) describe() string { return strconv.FormatBool(bool(b)) }
func (t text) describe() string    { return fmt.Sprintf("the string %q", clip(string(t), 60)) }
func (l list) describe() string    { return fmt.Sprintf("a list of %d", len(l)) }
func (object) describe() string    { return "an object" }
func (null) describe() string      { return "null" }
func (tap) describe() string       { return "a tap" }
func (*step) describe() string     { return "a step" }
func (poison) describe() string    { return "a mistake" }

func (n number) decimal() string { return new(big.Float).SetRat(n.Rat()).Text('g', 17) }

func (o object) keys() []string { return slices.Sorted(maps.Keys(o)) }

func integer(n int) number { return number{exact.Int(n)} }

func poisoned(v value) bool {
	_, ok := v.(poison)
	return ok
}

// compare orders numbers, and counts irrationals that differ only by their
// rounding as equal.
func compare(x, y exact.Number) int {
	if x.Irrational() || y.Irrational() {
		return x.Sub(y).Snap().Sign()
	}
	return x.Cmp(y)
}
