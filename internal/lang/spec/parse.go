package spec

import (
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
)

// Parse reads a design file and applies overrides of the form "path=value", the
// last of which wins. Any error is an *Error with every mistake found.
func Parse(filename string, src []byte, overrides []string) (*Design, error) {
	d := defaults()
	d.sources, d.places = map[string][]byte{}, map[string]hcl.Range{}
	e := &evaluator{
		sources:  d.sources,
		bindings: map[string]*binding{},
		literals: map[*hclsyntax.LiteralValueExpr]value{},
		applied:  map[application]value{},
		reported: map[mistake]bool{},
	}
	e.completes(everything, func() {
		if body := e.parseFile(filename, src); body != nil {
			e.readDesign(d, filename, body, overrides)
		}
	})
	if err := d.Reject(e.diags); err != nil {
		return nil, err
	}
	return d, nil
}

// parseFile returns nil if the syntax is too broken to go on.
func (e *evaluator) parseFile(filename string, src []byte) *hclsyntax.Body {
	if len(src) > MaxFileBytes {
		e.report(startOf(filename), "File too large", "A design holds at most %d MiB. Make what repeats with a for.", MaxFileBytes>>20)
		return nil
	}
	src = PlainText(src)
	e.sources[filename] = src
	if !e.safeToParse(src, filename, hcl.InitialPos) {
		return nil
	}
	file, diags := hclsyntax.ParseConfig(src, filename, hcl.InitialPos)
	e.reportSyntax(diags)
	if slices.ContainsFunc(diags, func(diag *hcl.Diagnostic) bool { return diag.Summary != "Attribute redefined" }) {
		return nil
	}
	return file.Body.(*hclsyntax.Body)
}

func (e *evaluator) readDesign(d *Design, filename string, body *hclsyntax.Body, overrides []string) {
	bank := e.declareFile(body, d)
	if bank == nil {
		e.report(startOf(filename), "No bank", `Write one: bank "NAME" { ... }, with channels and steps inside.`)
		return
	}
	if e.checkLabels(bank, 1) {
		d.Name = bank.Labels[0]
		if err := CheckName(d.Name); err != nil {
			e.report(bank.LabelRanges[0], "Invalid bank name", "Rename the bank: %v.", err)
		}
	}
	for i, setting := range overrides {
		e.override(i+1, setting)
	}
	for path, b := range e.bindings {
		d.places[path] = b.at
	}
	for _, attr := range attributes() {
		if e.given(attr.path) {
			b := e.bindings[attr.path]
			e.attempt(func() { attr.read(d, arg{b.value, e, b.expr.Range(), attr.path}) })
		} else if attr.example != "" {
			e.report(d.Place(attr.path), "Missing "+attr.path, "A bank needs it. Write, for example, %s = %s.", attr.path, attr.example)
		}
	}
	e.checkFrames(d)
	e.checkChain(d)
	e.checkSquare(d)
	e.checkSides(d)
	for _, path := range e.declaredNames() {
		e.resolve(path, d.Place(path))
	}
}
