// Package designfile writes a bank as a design file that people can read and
// edit.
package designfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/hashicorp/hcl/v2/hclwrite"
	"github.com/zclconf/go-cty/cty"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
)

const lineWidth = 100

// EdgeFormat prints a StopbandEdge, without the noise in its last bits.
const EdgeFormat = "%.12g"

// File is a design. Its strings are text, and may hold anything, except where
// a field says that they are code.
type File struct {
	Header       []string // paragraphs of the opening comment
	Name         string
	Description  string
	Channels     int
	Hop          int     // 0 leaves it out
	SpareLanes   int     // likewise
	Complex      bool    // needs InputBits
	InputBits    int     // 0 leaves the input block out
	StopbandEdge float64 // 0 leaves it out
	Arithmetic   Arithmetic
	Hardware     []string // the lines of that block, as code
	Locals       []Local
	Steps        []Part
	Synthesis    []Part // nil if it is derived
}

// Arithmetic is the block of that name. Zero values are left out.
type Arithmetic struct {
	Rounding        string
	FractionBits    int
	CoefficientBits *int
}

// Part is a run of steps under a comment.
type Part struct {
	Comment string
	Steps   []ladder.Step
	// Code, if set, is an expression that is written in place of Steps, and
	// must give the same steps.
	Code string
}

// Local gives a part a name, which Code can use as local.NAME.
type Local struct {
	Name string
	Part
}

// Bytes returns the file's text. Rationals are written as fractions, and
// irrationals as decimals that need Arithmetic.CoefficientBits.
func (f File) Bytes() ([]byte, error) {
	var w writer
	for i, paragraph := range f.Header {
		if i > 0 {
			w.line(0, "#")
		}
		w.comment(0, paragraph)
	}
	if err := w.locals(f.Locals); err != nil {
		return nil, err
	}
	w.line(0, "bank %s {", quote(f.Name))
	w.attributes(f)
	if f.InputBits != 0 {
		w.line(1, "input {")
		if f.Complex {
			w.line(2, "bits    = %d", f.InputBits)
			w.line(2, "complex = true")
		} else {
			w.line(2, "bits = %d", f.InputBits)
		}
		w.line(1, "}\n")
	}
	w.arithmetic(f.Arithmetic)
	if f.Hardware != nil {
		w.line(1, "hardware {")
		for _, line := range f.Hardware {
			w.line(2, "%s", line)
		}
		w.line(1, "}\n")
	}
	w.side("steps", f.Steps)
	if f.Synthesis != nil {
		w.line(0, "")
		w.side("synthesis", f.Synthesis)
	}
	w.line(0, "}")
	return []byte(w.String()), nil
}

// List returns the code of a local that holds some taps.
func List(taps []float64) string {
	var text strings.Builder
	text.WriteString("[\n")
	for row := range slices.Chunk(taps, 4) {
		text.WriteString("   ")
		for _, tap := range row {
			text.WriteString(" " + strconv.FormatFloat(tap+0, 'g', 15, 64) + ",")
		}
		text.WriteString("\n")
	}
	return text.String() + "  ]"
}

func (w *writer) side(name string, parts []Part) {
	w.line(1, "%s = [", name)
	for _, part := range parts {
		w.comment(2, part.Comment)
		if part.Code != "" {
			w.line(2, "%s,", part.Code)
		} else {
			w.steps(2, part.Steps)
		}
	}
	w.line(1, "]")
}

// writer lays the text out itself, since hclwrite would spread 1/2 to 1 / 2.
type writer struct{ strings.Builder }

func (w *writer) line(depth int, format string, details ...any) {
	fmt.Fprintf(w, strings.Repeat("  ", depth)+format+"\n", details...)
}

// comment wraps text, and drops whatever could end the comment or hide in it.
func (w *writer) comment(depth int, text string) {
	line := "#"
	for _, word := range strings.FieldsFunc(strings.ToValidUTF8(text, "?"), func(r rune) bool {
		return unicode.IsSpace(r) || !unicode.IsPrint(r)
	}) {
		if line != "#" && 2*depth+len(line)+1+len(word) > lineWidth {
			w.line(depth, "%s", line)
			line = "#"
		}
		line += " " + word
	}
	if line != "#" {
		w.line(depth, "%s", line)
	}
}

func (w *writer) locals(locals []Local) error {
	if len(locals) == 0 {
		return nil
	}
	w.line(0, "locals {")
	for i, local := range locals {
		if !hclsyntax.ValidIdentifier(local.Name) {
			return fmt.Errorf("%q cannot name a local", local.Name)
		}
		if i > 0 {
			w.line(0, "")
		}
		w.comment(1, local.Comment)
		if local.Code != "" {
			w.line(1, "%s = %s", local.Name, local.Code)
			continue
		}
		w.line(1, "%s = [", local.Name)
		w.steps(2, local.Steps)
		w.line(1, "]")
	}
	w.line(0, "}\n")
	return nil
}

// attributes writes those of the bank itself, aligned.
func (w *writer) attributes(f File) {
	width := len("channels")
	if f.StopbandEdge != 0 {
		width = len("stopband_edge")
	} else if f.Description != "" || f.SpareLanes != 0 {
		width = len("description")
	}
	if f.Description != "" {
		w.line(1, "%-*s = %s", width, "description", quote(f.Description))
	}
	w.line(1, "%-*s = %d", width, "channels", f.Channels)
	if f.Hop != 0 {
		w.line(1, "%-*s = %d", width, "hop", f.Hop)
	}
	if f.SpareLanes != 0 {
		w.line(1, "%-*s = %d", width, "spare_lanes", f.SpareLanes)
	}
	if f.StopbandEdge != 0 {
		w.line(1, "stopband_edge = "+EdgeFormat, f.StopbandEdge)
	}
	w.line(0, "")
}

func (w *writer) arithmetic(a Arithmetic) {
	if a == (Arithmetic{}) {
		return
	}
	block := hclwrite.NewEmptyFile()
	body := block.Body().AppendNewBlock("arithmetic", nil).Body()
	if a.Rounding != "" {
		body.SetAttributeValue("rounding", cty.StringVal(a.Rounding))
	}
	if a.FractionBits != 0 {
		body.SetAttributeValue("fraction_bits", cty.NumberIntVal(int64(a.FractionBits)))
	}
	if a.CoefficientBits != nil {
		body.SetAttributeValue("coefficient_bits", cty.NumberIntVal(int64(*a.CoefficientBits)))
	}
	for line := range strings.SplitSeq(strings.TrimSpace(string(block.Bytes())), "\n") {
		w.line(1, "%s", line)
	}
	w.line(0, "")
}

func (w *writer) steps(depth int, steps []ladder.Step) {
	for _, step := range steps {
		text := step.String()
		head, taps, hasTaps := strings.Cut(text, "[tap(")
		if !hasTaps || 2*depth+len(text) < lineWidth {
			w.line(depth, "%s,", text)
			continue
		}
		w.line(depth, "%s[", head)
		taps, end, _ := strings.Cut(taps, "]")
		for tap := range strings.SplitSeq(taps, ", tap(") {
			w.line(depth+1, "tap(%s,", tap)
		}
		w.line(depth, "]%s,", end)
	}
}

func quote(text string) []byte {
	return hclwrite.TokensForValue(cty.StringVal(strings.ToValidUTF8(text, "?"))).Bytes()
}
