package vhdl

import (
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// A function stands in for an operator that VHDL-93 lacks.
type function struct{ comment, heading, body string }

var (
	anySet = []function{{
		"The OR of all the bits.",
		"function any_set(bits : std_logic_vector) return std_logic", `
  variable result : std_logic := '0';
begin
  for i in bits'range loop
    result := result or bits(i);
  end loop;
  return result;`}}
	isEqual = []function{{
		"a = b, as a bit. Data registers have no reset, so a word may be undefined while nothing uses the result.",
		"function is_equal(a, b : unsigned) return std_logic", `
begin
  if std_logic_vector(a) = std_logic_vector(b) then
    return '1';
  else
    return '0';
  end if;`}, {
		"",
		"function is_equal(a : unsigned; b : natural) return std_logic", `
begin
  return is_equal(a, to_unsigned(b, a'length));`}}
)

// functionsOf returns those that some modules call.
func functionsOf(modules ...*netlist.Module) []function {
	var reductions, comparisons []function
	for _, m := range modules {
		m.Walk(func(e netlist.Expr) {
			switch e.(type) {
			case netlist.Any:
				reductions = anySet
			case netlist.Equal:
				comparisons = isEqual
			}
		})
	}
	return slices.Concat(reductions, comparisons)
}

func (p *printer) packageName() string { return p.core.Name + "_pkg" }

// functions prints the package that the core and its parts share, if they need one.
func (p *printer) functions() {
	functions := functionsOf(append(p.core.Parts(), p.core)...)
	if functions == nil {
		return
	}
	p.Line("%s\n\npackage %s is", libraries, p.packageName())
	p.Indent(func() {
		for _, f := range functions {
			p.Noted(f.heading+";", f.comment)
		}
	})
	p.Line("end package;\n\npackage body %s is", p.packageName())
	p.Indent(func() {
		for _, f := range functions {
			p.Line("\n%s is%s\nend function;", f.heading, f.body)
		}
	})
	p.Line("\nend package body;")
}
