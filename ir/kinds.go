package ir

import (
	"fmt"
	"math/big"
)

// A definition is all that the IR knows of one kind of operation.
type definition struct {
	mnemonic string
	writes   int       // how many lanes; 0 for as many as From lists
	operands []operand // in the order of the text form
	// sums is the operation while nothing overflows and its condition holds, and
	// isSums is set if that is all there is to it.
	sums   func(Op) []Sum
	isSums bool
	undo   func(Op) Op // nil if the operation loses bits
}

var kinds = [...]definition{
	Lift:        {"lift", 1, []operand{signOperand, roundingOperand, liftTerms}, liftSums, true, undoLift},
	Butterfly:   {"butterfly", 2, []operand{unbiasedOperand}, butterflySums(big.NewRat(1, 1)), true, undoAs(Unbutterfly)},
	Unbutterfly: {"unbutterfly", 2, []operand{unbiasedOperand}, butterflySums(big.NewRat(1, 2)), true, undoAs(Butterfly)},
	Scale:       {"scale", 1, []operand{roundingOperand, factorOperand, unbiasedOperand}, scaleSums, true, undoScale},
	Delay:       {"delay", 1, []operand{blocksOperand}, copySums, true, undoDelay},
	Permute:     {"permute", 0, []operand{fromOperand}, permuteSums, true, undoPermute},
	Saturate:    {"saturate", 1, []operand{limitOperand}, copySums, false, nil},
	Wrap:        {"wrap", 1, []operand{limitOperand}, copySums, false, nil},
	Select:      {"select", 1, []operand{whenOperand, selectTerm}, selectSums, false, nil},
	Recentre:    {"recentre", 1, []operand{limitOperand}, copySums, false, undoRecentre},
	Fir:         {"fir", 1, []operand{roundingOperand, firTerms}, firSums, true, nil},
}

// Kinds returns every kind of operation.
func Kinds() []Kind {
	all := make([]Kind, len(kinds))
	for i := range all {
		all[i] = Kind(i)
	}
	return all
}

func (k Kind) known() bool { return k >= 0 && int(k) < len(kinds) }

// String returns the kind's mnemonic.
func (k Kind) String() string {
	if !k.known() {
		return fmt.Sprintf("kind %d", int(k))
	}
	return kinds[k].mnemonic
}

// A Sum is what an operation writes to one lane: R(Σ Terms), or with Onto the lane
// plus or minus that. All the sums of an operation read before any of them writes.
// They share their coefficients with it, so change none.
type Sum struct {
	Lane           int
	Onto, Subtract bool
	Terms          []Term
	Rounding       Rounding
}

// Coefficients returns the coefficient of each term.
func (s Sum) Coefficients() []*big.Rat { return Op{Terms: s.Terms}.Coefficients() }

// Sums returns the whole meaning of an operation that only weighs, adds and rounds.
// It panics for a limit or a Select, so that no code takes one for something else.
func (op Op) Sums() []Sum {
	if !kinds[op.Kind].isSums {
		panic(fmt.Sprintf("ir: a %v is more than its sums", op.Kind))
	}
	return op.Linear()
}

// Linear returns the sums of any operation, for as long as nothing overflows and
// its condition holds.
func (op Op) Linear() []Sum { return kinds[op.Kind].sums(op) }

var unity = big.NewRat(1, 1)

func liftSums(op Op) []Sum {
	return []Sum{{Lane: op.Lanes[0], Onto: true, Subtract: op.Subtract, Terms: op.Terms, Rounding: op.Rounding}}
}

func firSums(op Op) []Sum { return []Sum{{Lane: op.Lanes[0], Terms: op.Terms, Rounding: op.Rounding}} }

func butterflySums(gain *big.Rat) func(Op) []Sum {
	negated := new(big.Rat).Neg(gain)
	return func(op Op) []Sum {
		a, b, rounding := op.Lanes[0], op.Lanes[1], Floor
		if op.Unbiased {
			rounding = HalfOdd
		}
		return []Sum{
			{Lane: a, Terms: []Term{{a, 0, gain}, {b, 0, gain}}, Rounding: rounding},
			{Lane: b, Terms: []Term{{a, 0, gain}, {b, 0, negated}}, Rounding: rounding},
		}
	}
}

func scaleSums(op Op) []Sum {
	return []Sum{{Lane: op.Lanes[0], Terms: []Term{{op.Lanes[0], 0, op.Factor}}, Rounding: op.Rounding}}
}

func copySums(op Op) []Sum {
	return []Sum{{Lane: op.Lanes[0], Terms: []Term{{op.Lanes[0], op.Blocks, unity}}, Rounding: Floor}}
}

func permuteSums(op Op) []Sum {
	sums := make([]Sum, len(op.Lanes))
	for i, lane := range op.Lanes {
		sums[i] = Sum{Lane: lane, Terms: []Term{{op.From[i], 0, unity}}, Rounding: Floor}
	}
	return sums
}

func selectSums(op Op) []Sum { return []Sum{{Lane: op.Lanes[0], Terms: op.Terms, Rounding: Floor}} }

// Assign gives each lane that some sums write its new value, all at once.
func Assign[T any](sums []Sum, lanes []T, value func(Sum) T) {
	if len(sums) == 1 {
		lanes[sums[0].Lane] = value(sums[0])
		return
	}
	values := make([]T, len(sums))
	for i, s := range sums {
		values[i] = value(s)
	}
	for i, s := range sums {
		lanes[s.Lane] = values[i]
	}
}
