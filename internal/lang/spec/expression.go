package spec

import (
	"math/big"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/lists"
)

// eval returns an expression's value, or poison if it has a mistake.
func (e *evaluator) eval(expr hclsyntax.Expression, s *scope) (result value) {
	if !e.attempt(func() { result = e.compute(expr, s) }) {
		return poison{}
	}
	return result
}

func (e *evaluator) arg(expr hclsyntax.Expression, s *scope, role string) arg {
	return arg{e.eval(expr, s), e, expr.Range(), role}
}

func (e *evaluator) compute(expr hclsyntax.Expression, s *scope) value {
	at := expr.Range()
	e.spend(at, nodeWork)
	e.descend(at)
	switch x := expr.(type) {
	case *hclsyntax.LiteralValueExpr:
		return e.literal(x)
	case *hclsyntax.ParenthesesExpr:
		return e.eval(x.Expression, s)
	case *hclsyntax.UnaryOpExpr:
		return e.unary(x, s)
	case *hclsyntax.BinaryOpExpr:
		return e.binary(x, s)
	case *hclsyntax.ConditionalExpr:
		if e.arg(x.Condition, s, "condition").bool() {
			return e.eval(x.TrueResult, s)
		}
		return e.eval(x.FalseResult, s)
	case *hclsyntax.FunctionCallExpr:
		return e.call(x, s)
	case *hclsyntax.ScopeTraversalExpr:
		return e.traverse(e.lookUp(x.Traversal, s))
	case *hclsyntax.RelativeTraversalExpr:
		return e.traverse(e.eval(x.Source, s), x.Traversal)
	case *hclsyntax.IndexExpr:
		return index(e.eval(x.Collection, s), e.arg(x.Key, s, "index"))
	case *hclsyntax.TupleConsExpr:
		return list(lists.Map(x.Exprs, func(item hclsyntax.Expression) value { return e.eval(item, s) }))
	case *hclsyntax.ObjectConsExpr:
		return e.objectOf(x, s)
	case *hclsyntax.ObjectConsKeyExpr:
		if word := hcl.ExprAsKeyword(x.Wrapped); word != "" && !x.ForceNonLiteral {
			return text(word)
		}
		return e.eval(x.Wrapped, s)
	case *hclsyntax.ForExpr:
		return e.comprehension(x, s)
	case *hclsyntax.SplatExpr:
		return list(each(e.arg(x.Source, s, "source of a splat"), func(item arg) value {
			return e.eval(x.Each, s.bind(splatItem, item.value))
		}))
	case *hclsyntax.AnonSymbolExpr:
		return s.find(splatItem)
	case *hclsyntax.TemplateWrapExpr:
		return e.eval(x.Wrapped, s)
	case *hclsyntax.TemplateExpr:
		return e.join(at, "", lists.Map(x.Parts, func(part hclsyntax.Expression) arg { return e.arg(part, s, "part of a string") }))
	case *hclsyntax.TemplateJoinExpr:
		return e.join(at, "", e.arg(x.Tuple, s, "part of a string").elements())
	}
	e.fail(at, "Unsupported expression", "Design files do not have this kind of expression. See docs/language.md.")
	return nil
}

// literal reads a number again from its text, since HCL has rounded it.
func (e *evaluator) literal(x *hclsyntax.LiteralValueExpr) value {
	if x.Val.Type() != cty.Number {
		return constant(x.Val)
	}
	if known, ok := e.literals[x]; ok {
		return known
	}
	r, ok := new(big.Rat).SetString(string(x.SrcRange.SliceBytes(e.sources[x.SrcRange.Filename])))
	if !ok {
		e.fail(x.SrcRange, "Invalid number", "Write a number such as 3, 0.375 or 1e-3.")
	}
	var v value = number{exact.FromRat(r)}
	if e.loop != nil {
		e.literals[x] = v
	}
	return v
}

func constant(v cty.Value) value {
	switch {
	case v.IsNull():
		return null{}
	case v.Type() == cty.Bool:
		return boolean(v.True())
	case v.Type() == cty.Number:
		r, _ := v.AsBigFloat().Rat(nil)
		return number{exact.FromRat(r)}
	}
	return text(v.AsString())
}

func (e *evaluator) join(at hcl.Range, separator string, parts []arg) value {
	length := -len(separator)
	words := lists.Map(parts, func(part arg) string {
		word := part.printed()
		length += len(separator) + len(word)
		e.checkString(at, length)
		return word
	})
	e.spend(at, callWork+length/bytesEachWork)
	return text(strings.Join(words, separator))
}
