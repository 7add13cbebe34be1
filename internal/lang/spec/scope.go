package spec

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fbhdl/fbhdl/internal/num/exact"
)

// scope is the chain of names that the enclosing for expressions bind.
type scope struct {
	name  string
	value value
	outer *scope
	depth int
}

// splatItem binds the element that a splat is at; no identifier can spell it.
const splatItem = "*"

func (s *scope) bind(name string, v value) *scope { return &scope{name, v, s, s.size() + 1} }

func (s *scope) size() int {
	if s == nil {
		return 0
	}
	return s.depth
}

func (s *scope) find(name string) value {
	for ; s != nil; s = s.outer {
		if s.name == name {
			return s.value
		}
	}
	return nil
}

// binding is a local, a variable or an attribute, evaluated on first use.
type binding struct {
	expr     hclsyntax.Expression // nil for a variable with no value
	at       hcl.Range
	variable *variable
	value    value
	started  bool
}

// lookUp returns the value that a traversal starts with, and what follows it.
func (e *evaluator) lookUp(path hcl.Traversal, s *scope) (value, hcl.Traversal) {
	name, at := path.RootName(), path[0].SourceRange()
	e.spend(at, (1+len(name))*(1+s.size())/bytesEachWork)
	if v := s.find(name); v != nil {
		return v, path[1:]
	}
	switch name {
	case "pi":
		return number{exact.Pi()}, path[1:]
	case "channels":
		return e.resolve(name, at), path[1:]
	case "input":
		if member, ok := path[len(path)-1].(hcl.TraverseAttr); ok && len(path) == 2 && member.Name == "bits" {
			if e.bindings["input.bits"] == nil || e.resolve("input.bits", at) == (null{}) {
				return integer(defaults().Input.Bits), nil
			}
			return e.resolve("input.bits", at), nil
		}
	case "hardware":
		const rate = "hardware.samples_per_clock"
		if member, ok := path[len(path)-1].(hcl.TraverseAttr); ok && len(path) == 2 && name+"."+member.Name == rate && e.bindings[rate] != nil {
			return e.resolve(rate, at), nil
		}
	case "local", "var":
		if len(path) > 1 {
			if member, ok := path[1].(hcl.TraverseAttr); ok {
				name, at = name+"."+member.Name, hcl.RangeBetween(at, member.SrcRange)
				e.spend(at, elementWork+len(name)/bytesEachWork)
				if e.bindings[name] != nil {
					return e.resolve(name, at), path[2:]
				}
			}
		}
	}
	bare := name[strings.IndexByte(name, '.')+1:]
	for _, meant := range []string{"local." + bare, "var." + bare} {
		if e.bindings[meant] != nil {
			e.fail(at, "Unknown name", "There is no %q here. Did you mean %q?", name, meant)
		}
	}
	if len(path) == 1 && len(e.pending) == 1 && attributeAt(e.pending[0]).isString {
		e.fail(at, "Unknown name", "There is no %q here. If it is a string, put it in quotes.", name)
	}
	e.unknown(at, "Unknown name", name, func() []string { return e.visibleNames(s) })
	return nil, nil
}

func (e *evaluator) visibleNames(s *scope) []string {
	var names []string
	for ; s != nil; s = s.outer {
		names = append(names, s.name)
	}
	return append(append(names, e.declaredNames()...), "channels", "pi")
}

// declaredNames returns the paths of the locals and the variables.
func (e *evaluator) declaredNames() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(e.bindings)), func(path string) bool {
		return !strings.HasPrefix(path, "local.") && !strings.HasPrefix(path, "var.")
	})
}

// hyphenHint explains a subtraction that HCL has read as one identifier.
func hyphenHint(name string, known []string) string {
	first, _, hyphenated := strings.Cut(name, "-")
	if !hyphenated || !slices.Contains(known, first) && nearest(name, known) != "" {
		return ""
	}
	return fmt.Sprintf("A hyphen is part of a name in HCL: to subtract, write %q.",
		strings.TrimSpace(strings.ReplaceAll(clip(name, 2*maxNameLength), "-", " - ")))
}

// resolve returns the value at a path, which is used at a place.
func (e *evaluator) resolve(path string, at hcl.Range) value {
	b := e.bindings[path]
	switch {
	case b == nil:
		return poison{} // a required attribute, reported as missing
	case b.value != nil:
		return b.value
	case b.started:
		cycle := strings.Join(e.pending[slices.Index(e.pending, path):], " -> ")
		e.spend(at, len(e.pending))
		e.fail(at, "Circular definition", "%s -> %s. Give one of them a value that does not depend on the others.", clip(cycle, 500), path)
	case b.expr == nil:
		e.report(b.at, "Variable has no value", "Give it a default, or pass --set %s=VALUE.", path)
		b.value = poison{}
		return b.value
	}
	b.started, e.pending = true, append(e.pending, path)
	a := e.arg(b.expr, nil, path)
	b.value, e.pending = a.value, e.pending[:len(e.pending)-1]
	if b.variable != nil && !e.attempt(func() { b.variable.check(a) }) {
		b.value = poison{}
	}
	return b.value
}
