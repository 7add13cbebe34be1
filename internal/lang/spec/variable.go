package spec

import (
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fbhdl/fbhdl/internal/num/lists"
)

// variable is what a variable block demands of its value.
type variable struct {
	conforms    func(arg)
	isString    bool
	validations []hclsyntax.Attributes
}

func (e *evaluator) declareLocals(block *hclsyntax.Block) {
	e.checkLabels(block, 0)
	e.onlyBlocks(block.Body)
	for _, attr := range block.Body.Attributes {
		e.declare("local."+attr.Name, &binding{expr: attr.Expr, at: attr.SrcRange})
	}
}

func (e *evaluator) declareVariable(block *hclsyntax.Block) {
	if !e.checkLabels(block, 1) {
		return
	}
	if !hclsyntax.ValidIdentifier(block.Labels[0]) {
		e.report(block.LabelRanges[0], "Invalid variable name", "Start with a letter, and use only letters, digits and underscores.")
	}
	v := &variable{conforms: func(arg) {}}
	b := &binding{at: block.DefRange(), variable: v}
	attrs := e.onlyAttributes(block.Body, "default", "description", "type")
	if attr := attrs["default"]; attr != nil {
		b.expr = attr.Expr
	}
	if attr := attrs["type"]; attr != nil {
		v.isString = hcl.ExprAsKeyword(attr.Expr) == "string"
		e.attempt(func() { v.conforms = e.typeCheck(attr.Expr) })
	}
	for _, validation := range e.onlyBlocks(block.Body, "validation") {
		e.checkLabels(validation, 0)
		e.onlyBlocks(validation.Body)
		if rule := e.onlyAttributes(validation.Body, "condition", "error_message"); len(rule) == 2 {
			v.validations = append(v.validations, rule)
		} else {
			e.report(validation.DefRange(), "Incomplete validation", "Give it both a condition and an error_message.")
		}
	}
	e.declare("var."+block.Labels[0], b)
}

func (v *variable) check(a arg) {
	v.conforms(a)
	for _, rule := range v.validations {
		if !a.e.arg(rule["condition"].Expr, nil, "condition").bool() {
			a.fail("Invalid "+a.role, "%s", a.e.arg(rule["error_message"].Expr, nil, "error_message").string())
		}
	}
}

var simpleTypes = map[string]func(arg){
	"any":    func(arg) {},
	"bool":   func(a arg) { a.bool() },
	"number": func(a arg) { a.number() },
	"string": func(a arg) { a.string() },
	"list":   func(a arg) { a.list() },
	"map":    func(a arg) { a.object() },
}

// typeCheck turns a Terraform type into a check of a value. Null has every type.
func (e *evaluator) typeCheck(expr hclsyntax.Expression) func(arg) {
	check := simpleTypes[hcl.ExprAsKeyword(expr)]
	if call, ok := expr.(*hclsyntax.FunctionCallExpr); ok && len(call.Args) == 1 {
		check = e.collectionCheck(call.Name, call.Args[0])
	}
	if check == nil {
		e.fail(expr.Range(), "Invalid type",
			"Write, without quotes, number, string, bool, any, list(TYPE), map(TYPE), tuple([TYPE, ...]) or object({NAME = TYPE, ...}).")
	}
	return func(a arg) {
		a.spend(elementWork)
		if _, isNull := a.value.(null); !isNull {
			check(a)
		}
	}
}

func (e *evaluator) collectionCheck(kind string, inner hclsyntax.Expression) func(arg) {
	tuple, isTuple := inner.(*hclsyntax.TupleConsExpr)
	fields, isObject := inner.(*hclsyntax.ObjectConsExpr)
	switch {
	case slices.Contains([]string{"list", "map"}, kind):
		check := e.typeCheck(inner)
		return func(a arg) {
			simpleTypes[kind](a)
			_, values := a.entries()
			for _, element := range a.with(values).elements() {
				check(element)
			}
		}
	case kind == "tuple" && isTuple:
		checks := lists.Map(tuple.Exprs, e.typeCheck)
		return func(a arg) {
			a.must(len(a.list()) == len(checks), make(list, len(checks)).describe())
			for i, element := range a.elements() {
				checks[i](element)
			}
		}
	case kind == "object" && isObject:
		checks := lists.Map(fields.Items, func(item hclsyntax.ObjectConsItem) func(arg) { return e.typeCheck(item.ValueExpr) })
		return func(a arg) {
			for i, item := range fields.Items {
				checks[i](a.with(index(a.object(), a.with(text(hcl.ExprAsKeyword(item.KeyExpr))))))
			}
		}
	}
	return nil
}
