package spec

import (
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fbhdl/fbhdl/internal/num/lists"
)

func (e *evaluator) traverse(v value, path hcl.Traversal) value {
	for _, link := range path {
		key := arg{e: e, at: link.SourceRange(), role: "index"}
		switch link := link.(type) {
		case hcl.TraverseAttr:
			key.value = text(link.Name)
		case hcl.TraverseIndex:
			key.value = constant(link.Key)
		}
		v = index(v, key)
	}
	return v
}

func index(collection value, key arg) value {
	key.spend(numberWork)
	switch c := collection.(type) {
	case poison:
		return poison{}
	case list:
		if len(c) == 0 {
			key.fail("Invalid index", "The list is empty. Give it elements, or guard the index with a conditional.")
		}
		return c[key.between(0, len(c)-1)]
	case object:
		name := key.printed()
		if c[name] == nil {
			key.e.unknown(key.at, "Unknown key", name, c.keys)
		}
		return c[name]
	}
	key.fail("Invalid index", "Only a list or an object has elements, but this is applied to %s.", collection.describe())
	return nil
}

func (e *evaluator) objectOf(x *hclsyntax.ObjectConsExpr, s *scope) value {
	result, sound := object{}, true
	for _, item := range x.Items {
		key, v := e.arg(item.KeyExpr, s, "key"), e.eval(item.ValueExpr, s)
		sound = e.attempt(func() { result.insert(key, v) }) && sound
	}
	if !sound {
		return poison{}
	}
	return result
}

func (o object) insert(key arg, v value) {
	key.spend(callWork)
	name := key.printed()
	if o[name] != nil {
		key.fail("Duplicate key", "The key %q comes twice. Make the keys differ, or in a for put ... after the value to group them.", clip(name, 60))
	}
	o[name] = v
}

// comprehension evaluates a for. A mistake in one round does not stop the rest.
func (e *evaluator) comprehension(x *hclsyntax.ForExpr, s *scope) value {
	collection := e.arg(x.CollExpr, s, "collection of a for")
	if e.loop == nil {
		e.loop = &x.SrcRange
	}
	items, fields, sound := list{}, object{}, true
	round := func(s *scope) {
		switch {
		case x.CondExpr != nil && !e.arg(x.CondExpr, s, "condition").bool():
		case x.KeyExpr == nil:
			items = append(items, e.eval(x.ValExpr, s))
		case x.Group:
			e.spend(x.SrcRange, callWork)
			name := e.arg(x.KeyExpr, s, "key").printed()
			group, _ := fields[name].(list)
			fields[name] = append(group, e.eval(x.ValExpr, s))
		default:
			fields.insert(e.arg(x.KeyExpr, s, "key"), e.eval(x.ValExpr, s))
		}
	}
	keyAt, values := collection.entries()
	for i, v := range values {
		e.spend(x.SrcRange, elementWork)
		inner := s
		if x.KeyVar != "" {
			e.spend(x.SrcRange, numberWork)
			inner = s.bind(x.KeyVar, keyAt(i))
		}
		sound = e.attempt(func() { round(inner.bind(x.ValVar, v)) }) && sound
	}
	switch {
	case !sound:
		return poison{slices.Clip(items)}
	case x.KeyExpr == nil:
		return items
	}
	return fields
}

// entries returns a list's or an object's values in order, and their keys.
func (a arg) entries() (keyAt func(int) value, values list) {
	o, ok := a.value.(object)
	if !ok {
		return func(i int) value { return integer(i) }, as[list](a, "a list, such as range(n), or an object")
	}
	a.spend(len(o) * 2 * callWork)
	keys := o.keys()
	return func(i int) value { return text(keys[i]) }, lists.Map(keys, func(key string) value { return o[key] })
}
