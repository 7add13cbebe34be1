package spec

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fbhdl/fbhdl/internal/lang/designfile"
	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/lists"
)

// Of returns the design that Parse would read from the file's text, without
// making the text. It finds the same mistakes, though they have no place, but
// leaves MaxFileBytes to whoever writes the file.
func Of(file designfile.File) (*Design, error) {
	d := defaults()
	d.places = map[string]hcl.Range{}
	e := &evaluator{bindings: map[string]*binding{}, reported: map[mistake]bool{}}
	e.completes(everything, func() {
		if e.attempt(func() { e.bindFile(file) }) {
			bank := &hclsyntax.Block{Type: "bank", Labels: []string{file.Name}, LabelRanges: []hcl.Range{{}}, Body: &hclsyntax.Body{}}
			e.readDesign(d, "", &hclsyntax.Body{Blocks: hclsyntax.Blocks{bank}}, nil)
		}
	})
	if err := d.Reject(e.diags); err != nil {
		return nil, err
	}
	return d, nil
}

// bindFile gives a value to each attribute that the file would write.
func (e *evaluator) bindFile(file designfile.File) {
	bind := func(path string, given bool, v value) {
		if given {
			e.bindings[path] = &binding{expr: &hclsyntax.LiteralValueExpr{}, value: v}
		}
	}
	arithmetic := file.Arithmetic
	bind("description", true, text(file.Description))
	bind("channels", true, integer(file.Channels))
	bind("stopband_edge", file.StopbandEdge != 0, e.reread(fmt.Sprintf(designfile.EdgeFormat, file.StopbandEdge)))
	bind("input.bits", file.InputBits != 0, integer(file.InputBits))
	bind("arithmetic.rounding", arithmetic.Rounding != "", text(arithmetic.Rounding))
	bind("arithmetic.fraction_bits", arithmetic.FractionBits != 0, integer(arithmetic.FractionBits))
	if bits := arithmetic.CoefficientBits; bits != nil {
		bind("arithmetic.coefficient_bits", true, integer(*bits))
	}
	var steps list
	for _, part := range file.Steps {
		if part.Code != "" && part.Steps == nil {
			e.fail(hcl.Range{}, "Code without steps", "Give the steps that %s stands for.", part.Code)
		}
		steps = append(steps, lists.Map(part.Steps, e.remake)...)
	}
	bind("steps", true, steps)
}

// remake makes the calls that a step's text would, so that they check it.
func (e *evaluator) remake(s ladder.Step) value {
	lanes := lists.Map(s.Lanes, wholeValue)
	taps := list(lists.Map(s.Written(), func(t ladder.Tap) value {
		return e.invoke("tap", integer(t.From), e.written(t.Coefficient), integer(t.Offset))
	}))
	options := object{}
	if s.Rounding != "" {
		options["rounding"] = text(s.Rounding)
	}
	switch s.Kind {
	case ladder.KindLift:
		options["subtract"] = boolean(s.Subtract)
		return e.invoke("lift", lanes[0], taps, options)
	case ladder.KindFir:
		return e.invoke("fir", lanes[0], taps, options)
	case ladder.KindButterfly:
		return e.invoke("butterfly", lanes...)
	case ladder.KindHaar:
		return e.invoke("haar", lanes...)
	case ladder.KindUnhaar:
		return e.invoke("unhaar", lanes...)
	case ladder.KindDelay:
		if s.Blocks < 0 {
			return e.invoke("inverse", e.invoke("delay", list(lanes), integer(-s.Blocks)))
		}
		return e.invoke("delay", list(lanes), integer(s.Blocks))
	case ladder.KindScale:
		return e.invoke("scale", lanes[0], e.written(s.Factor))
	case ladder.KindOrder:
		sorted, from := slices.Sorted(slices.Values(s.Lanes)), make(list, len(lanes))
		for i, lane := range s.Lanes {
			from[slices.Index(sorted, lane)] = integer(slices.Index(sorted, s.From[i]))
		}
		if s.Partial || !slices.Equal(sorted, ladder.Span(0, len(sorted))) {
			return e.invoke("on", list(lists.Map(sorted, wholeValue)), e.invoke("order", from))
		}
		return e.invoke("order", from)
	}
	panic(fmt.Sprintf("no step is of kind %d", s.Kind))
}

func wholeValue(n int) value { return integer(n) }

func (e *evaluator) invoke(name string, args ...value) value {
	f, c := functions[name], &call{e: e}
	for i, v := range args {
		c.args = append(c.args, arg{value: v, e: e, role: f.roles[i]})
	}
	return f.run(c)
}

// written returns the number that a file holds for c. An irrational becomes a
// decimal, which near a tie rounds to other coefficient bits than c would.
func (e *evaluator) written(c exact.Number) number { return e.reread(ladder.Literal(c)) }

// reread returns the value of a decimal or a fraction.
func (e *evaluator) reread(literal string) number {
	r, ok := new(big.Rat).SetString(literal)
	above, below, _ := strings.Cut(strings.TrimPrefix(literal, "-"), "/")
	if !ok || !modestLiteral([]byte(above)) || !modestLiteral([]byte(below)) {
		e.fail(hcl.Range{}, "Number out of range", "A design file cannot hold %s: a number has at most %d digits.", clip(literal, 60), maxLiteralLength)
	}
	return number{exact.FromRat(r)}
}
