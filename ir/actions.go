package ir

import (
	"errors"
	"fmt"
	"slices"
)

// An Action is what a stage does. A *Kernel and a *Filter compute; a Reordering, a Split, a
// Merge and a Resize only move codes.
type Action interface {
	// Rates returns the codes that it takes from each stream at a time, and gives to each.
	Rates() (takes, gives []int)
	verify() error
	words() []string
}

// Reordering is a fixed permutation of each block. One of its fields is set.
type Reordering struct {
	// Digits are the radices of a code's place, the most significant first. The codes
	// leave with their digits reversed: {rows, columns} transposes, and {2, 2, 2}
	// reverses three bits.
	Digits []int
	// From lists, for each code that leaves, the place that it came in at.
	From []int
}

// Split deals a run of codes to each of its results in turn.
type Split struct{ Runs []int }

// Merge takes a run of codes from each of its streams in turn.
type Merge struct{ Runs []int }

// Resize crops a picture, or pads it by repeating its last column and row.
type Resize struct {
	From, To Size
	// Unread says that no output depends on the padding. The model pads with
	// zeros then, and a core with anything.
	Unread bool
}

// Rates implements Action.
func (r Reordering) Rates() (takes, gives []int) {
	block := max(len(r.From), 1)
	for _, radix := range r.Digits {
		block *= radix
	}
	return []int{block}, []int{block}
}

// Rates implements Action.
func (s Split) Rates() (takes, gives []int) { return []int{sum(s.Runs)}, s.Runs }

// Rates implements Action.
func (m Merge) Rates() (takes, gives []int) { return m.Runs, []int{sum(m.Runs)} }

// Rates implements Action.
func (r Resize) Rates() (takes, gives []int) { return []int{r.From.Area()}, []int{r.To.Area()} }

// Order returns From, or what it would be for the Digits.
func (r Reordering) Order() []int {
	if len(r.From) > 0 {
		return r.From
	}
	order, weight := []int{0}, 1
	for _, radix := range slices.Backward(r.Digits) {
		longer := make([]int, 0, len(order)*radix)
		for _, place := range order {
			for digit := range radix {
				longer = append(longer, place+digit*weight)
			}
		}
		order, weight = longer, weight*radix
	}
	return order
}

// maxCodes keeps every count of a verified program far from overflow.
const maxCodes = 1 << 40

var errSize = fmt.Errorf("a size is negative, or passes %d codes", maxCodes)

func fits(factors ...int) bool {
	product := 1
	for _, n := range factors {
		if n < 0 || n > maxCodes/product {
			return false
		}
		product *= max(n, 1)
	}
	return true
}

func sum(counts []int) (total int) {
	for _, n := range counts {
		total += n
	}
	return total
}

func (r Reordering) verify() error {
	if (len(r.Digits) == 0) == (len(r.From) == 0) {
		return errors.New("a reordering needs either digits or a list of places")
	}
	for i, place := range slices.Sorted(slices.Values(r.From)) {
		if place != i {
			return fmt.Errorf("a reordering must list each place from 0 to %d once", len(r.From)-1)
		}
	}
	return require(fits(r.Digits...) && !slices.Contains(r.Digits, 0), "a radix is out of range")
}

func (s Split) verify() error {
	return require(len(s.Runs) > 0 && slices.Min(s.Runs) > 0 && fits(len(s.Runs), slices.Max(s.Runs)), "it needs runs of one code or more")
}

func (m Merge) verify() error { return Split(m).verify() }

func (r Resize) verify() error {
	if !fits(r.From.Width, r.From.Height) || !fits(r.To.Width, r.To.Height) {
		return errSize
	}
	return require(r.Unread || r.From.Area() > 0, "an empty picture has nothing to repeat")
}

// Move does some firings of any action but a kernel, on streams that hold
// something for each code. It may reuse them.
func Move[T any](action Action, firings int, in [][]T, zero T) [][]T {
	_, gives := action.Rates()
	out := make([][]T, len(gives))
	switch a := action.(type) {
	case Reordering:
		order, before := a.Order(), make([]T, gives[0])
		for block := range slices.Chunk(in[0], len(order)) {
			copy(before, block)
			for i, from := range order {
				block[i] = before[from]
			}
		}
		return in
	case Split:
		start, round := 0, sum(a.Runs)
		for k, run := range a.Runs {
			out[k] = make([]T, 0, firings*run)
			for n := range firings {
				out[k] = append(out[k], in[0][n*round+start:][:run]...)
			}
			start += run
		}
	case Merge:
		out[0] = make([]T, 0, firings*gives[0])
		for n := range firings {
			for k, run := range a.Runs {
				out[0] = append(out[0], in[k][n*run:][:run]...)
			}
		}
	case Resize:
		if a.From == a.To {
			return in
		}
		out[0] = make([]T, 0, firings*gives[0])
		for n := range firings {
			out[0] = appendResized(out[0], a, in[0][n*a.From.Area():], zero)
		}
	default:
		panic(fmt.Sprintf("ir: a %T does more than move codes", action))
	}
	return out
}

func appendResized[T any](to []T, r Resize, from []T, zero T) []T {
	for y := range r.To.Height {
		for x := range r.To.Width {
			if r.Unread && (x >= r.From.Width || y >= r.From.Height) {
				to = append(to, zero)
			} else {
				to = append(to, from[min(y, r.From.Height-1)*r.From.Width+min(x, r.From.Width-1)])
			}
		}
	}
	return to
}
