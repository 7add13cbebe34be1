package spec

import (
	"maps"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/lists"
)

// family maps signatures to their functions. In a signature such as
// "f(a, b?, c...)", b is optional and c stands for any number of arguments.
type family map[string]func(*call) value

// function is a family's entry with its signature taken apart.
type function struct {
	signature   string
	roles       []string
	least, most int
	run         func(*call) value
}

var functions map[string]function

// A function may evaluate an attribute, which may call a function, so the
// table cannot be its variable's initialiser.
func init() {
	functions = tabulate(
		stepFunctions, latticeFunctions, transformFunctions, cosineFunctions, fourierFunctions, polyphaseFunctions, pseudoQMFFunctions,
		mathFunctions, listFunctions, objectFunctions, stringFunctions,
	)
}

func tabulate(families ...family) map[string]function {
	table := map[string]function{}
	for _, members := range families {
		for signature, run := range members {
			words := strings.FieldsFunc(signature, func(r rune) bool { return strings.ContainsRune("(, )", r) })
			f := function{signature: signature, most: len(words) - 1, run: run}
			for _, parameter := range words[1:] {
				name := strings.TrimRight(parameter, "?.")
				f.roles = append(f.roles, "argument \""+name+"\" of "+words[0])
				if name == parameter {
					f.least++
				} else if strings.HasSuffix(parameter, "...") {
					f.most = maxListLength
				}
			}
			table[words[0]] = f
		}
	}
	return table
}

// call is one use of a function, with as many arguments as it takes.
type call struct {
	e    *evaluator
	at   hcl.Range
	args []arg
}

func (e *evaluator) call(x *hclsyntax.FunctionCallExpr, s *scope) value {
	if x.Name == "try" || x.Name == "can" {
		e.fail(x.NameRange, "Unknown function", "Design files have no %s. Use a conditional, or lookup with a default.", x.Name)
	}
	c := &call{e, x.Range(), lists.Map(x.Args, func(expr hclsyntax.Expression) arg { return e.arg(expr, s, "argument") })}
	e.spend(c.at, callWork+elementWork*len(c.args))
	f, ok := functions[x.Name]
	if !ok {
		e.unknown(x.NameRange, "Unknown function", x.Name, func() []string {
			if first, _, _ := strings.Cut(x.Name, "-"); s.find(first) != nil && first != x.Name {
				return []string{first}
			}
			return slices.Sorted(maps.Keys(functions))
		})
	}
	if last := len(c.args) - 1; x.ExpandFinal {
		c.args = append(c.args[:last], c.args[last].elements()...)
	}
	if len(c.args) < f.least || len(c.args) > f.most {
		e.fail(c.at, "Wrong number of arguments", "This call has %d. Write %s.", len(c.args), f.signature)
	}
	for i := range c.args {
		c.args[i].role = f.roles[min(i, len(f.roles)-1)]
	}
	return f.run(c)
}

// has reports whether the call gives an optional argument.
func (c *call) has(i int) bool { return i < len(c.args) }

// number makes the call's result of a number.
func (c *call) number(n exact.Number) value { return c.e.newNumber(c.at, n) }

// list makes the call's result of a list that it has built.
func (c *call) list(items []value) value {
	c.e.checkLength(c.at, len(items))
	c.e.spend(c.at, len(items)*elementWork)
	return list(items)
}

// steps makes the call's result of steps, with the call as their origin.
func (c *call) steps(steps ...ladder.Step) value {
	return c.list(lists.Map(steps, func(s ladder.Step) value { return c.step(s) }))
}

func (c *call) step(s ladder.Step) *step {
	c.e.spend(c.at, callWork)
	s.Origin = c.at
	return &step{Step: s}
}
