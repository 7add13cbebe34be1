package ir

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
)

// An operand is one field of an operation: how it is printed, read and checked.
type operand struct {
	print  func(Op) []string
	parse  func(*lineParser, *Op)
	verify func(Op) error // nil if any value will do
}

func require(ok bool, otherwise string) error {
	if ok {
		return nil
	}
	return errors.New(otherwise)
}

func isZero(r *big.Rat) bool { return r == nil || r.Sign() == 0 }

var signOperand = operand{
	print: func(op Op) []string {
		if op.Subtract {
			return []string{"-="}
		}
		return []string{"+="}
	},
	parse: func(p *lineParser, op *Op) { op.Subtract = p.match(signWord, "+= or -=")[0] == "-" },
}

var unbiasedOperand = operand{
	print: func(op Op) []string {
		if op.Unbiased {
			return []string{"unbiased"}
		}
		return nil
	},
	parse: func(p *lineParser, op *Op) { op.Unbiased = p.accept("unbiased") },
}

var roundingOperand = operand{
	func(op Op) []string { return []string{string(op.Rounding)} },
	func(p *lineParser, op *Op) { op.Rounding = Rounding(p.next()) },
	func(op Op) error {
		if !slices.Contains(roundings, op.Rounding) {
			return fmt.Errorf("there is no rounding %q", op.Rounding)
		}
		return nil
	},
}

func termsOperand(verify func(Op) error) operand {
	return operand{
		func(op Op) (words []string) {
			for _, t := range op.Terms {
				words = append(words, t.String())
			}
			return words
		},
		func(p *lineParser, op *Op) { op.Terms = p.terms() },
		func(op Op) error {
			if slices.ContainsFunc(op.Terms, func(t Term) bool { return isZero(t.Coefficient) }) {
				return errors.New("a term needs a coefficient other than zero")
			}
			return verify(op)
		},
	}
}

var liftTerms = termsOperand(func(op Op) error {
	if slices.ContainsFunc(op.Terms, func(t Term) bool { return t.Lane == op.Lanes[0] }) {
		return errors.New("a lift cannot read the lane that it writes")
	}
	return require(len(op.Terms) > 0, "a lift needs a term")
})

var firTerms = termsOperand(func(Op) error { return nil })

var selectTerm = termsOperand(func(op Op) error { return require(len(op.Terms) <= 1, "a select takes at most one term") })

var whenOperand = operand{
	func(op Op) []string { return append([]string{"if"}, laneNames(op.When)...) },
	func(p *lineParser, op *Op) {
		op.When = p.expect("if").lanes()
	},
	func(op Op) error { return require(len(op.When) <= 1, "a select takes at most one condition") },
}

var factorOperand = operand{
	func(op Op) []string { return []string{op.Factor.RatString()} },
	func(p *lineParser, op *Op) { op.Factor = rational(p.match(rationalWord, "a factor such as 3/2")[0]) },
	func(op Op) error { return require(!isZero(op.Factor), "a scale needs a factor other than zero") },
}

var blocksOperand = operand{
	print: func(op Op) []string { return []string{fmt.Sprint(op.Blocks)} },
	parse: func(p *lineParser, op *Op) { op.Blocks = count(p.match(countWord, "a number of blocks")[0]) },
}

var fromOperand = operand{
	func(op Op) []string { return append([]string{"="}, laneNames(op.From)...) },
	func(p *lineParser, op *Op) {
		op.From = p.expect("=").lanes()
	},
	func(op Op) error {
		return require(slices.Equal(slices.Sorted(slices.Values(op.Lanes)), slices.Sorted(slices.Values(op.From))),
			"a permute must read the lanes that it writes")
	},
}

var limitOperand = operand{
	func(op Op) []string { return []string{op.Limit.String()} },
	func(p *lineParser, op *Op) { op.Limit = p.format() },
	func(op Op) error { return require(op.Limit.Bits >= 1, "the limit has no bits") },
}
