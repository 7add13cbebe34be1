// Package c prints a bank as a bit-exact model in C99, with a command-line
// program, a DPI-C wrapper and a SystemVerilog scoreboard. Like package sim it
// works from the graphs, and knows nothing of how the cores compute.
package c

import (
	"bytes"
	"embed"
	"fmt"
	"path"
	"slices"
	"strings"
	"text/template"
	"unicode"

	"github.com/fbhdl/fbhdl/internal/hw/hdltext"
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/ir"
)

//go:embed templates
var templateFiles embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{
	"upper": strings.ToUpper, "comment": commentText, "widths": widths, "formats": formats,
	"offsets": offsets, "fieldWidths": fieldWidths, "indent": indent, "moments": moments, "numbers": numbers,
}).Funcs(hdltext.WaiverFuncs).ParseFS(templateFiles, "templates/*.tmpl"))

// model is what the templates read.
type model struct {
	*ir.Bank
	Channels int
	Code     kind // the type of the codes on every port
	Words    int  // the 32-bit words of a code
	Limbs    int  // the 32-bit words of a wide number; 0 if none is needed
	Sides    []*side
	Helpers  string
}

// Files returns, by name, the model (<name>_model.h and .c), the program
// (<name>_main.c) and the DPI-C wrapper (<name>_dpi.c and <name>_dpi_pkg.sv).
// A bank for frames or pictures has no program.
func Files(bank *ir.Bank) (map[string][]byte, error) {
	if bank.Analysis == nil || bank.Synthesis == nil && !bank.NoInverse {
		return nil, fmt.Errorf("the C model needs the graphs of both sides, and %s lacks one", bank.Name)
	}
	if bank.Frames != nil {
		return frameFiles(bank)
	}
	var names []string
	var graphs []*ir.Graph
	for _, side := range bank.Present() {
		names, graphs = append(names, string(side)), append(graphs, bank.Graph(side))
	}
	m, err := newModel(bank, names, graphs)
	if err != nil {
		return nil, err
	}
	return render(bank.Name, m, "model.h", "model.c", "main.c", "dpi.c", "dpi_pkg.sv")
}

// render writes a file for each suffix. "frame/dpi.c" is dpi.c, from the template for frames.
func render[T any](name string, data T, suffixes ...string) (map[string][]byte, error) {
	files := map[string][]byte{}
	for _, suffix := range suffixes {
		var text bytes.Buffer
		if err := templates.ExecuteTemplate(&text, strings.ReplaceAll(suffix, "/", "_")+".tmpl", data); err != nil {
			return nil, err
		}
		files[name+"_"+path.Base(suffix)] = text.Bytes()
	}
	return files, nil
}

func newModel(bank *ir.Bank, names []string, graphs []*ir.Graph) (*model, error) {
	m, portBits := &model{Bank: bank, Channels: len(bank.Analysis.Outputs)}, 0
	for _, g := range graphs {
		if err := g.Verify(); err != nil {
			return nil, err
		}
		for _, f := range slices.Concat(g.Inputs, g.Outputs) {
			portBits = max(portBits, bounds.OfFormat(f).SignedBits())
		}
	}
	m.Code = kindOf(portBits)
	widest, code := portBits, ""
	for i, g := range graphs {
		s, err := newSide(bank, names[i], g, m.Code)
		if err != nil {
			return nil, err
		}
		m.Sides, widest = append(m.Sides, s), max(widest, s.widest)
		code += s.Functions + strings.Join(s.Parts, "") + s.Load + s.Store
		if s.Reloads != nil {
			code += " signed64("
		}
	}
	if kindOf(widest) == wide {
		m.Limbs = (widest + 31) / 32
	}
	m.Words = [...]int{narrow32: 1, narrow64: 2, wide: m.Limbs}[m.Code]
	m.Helpers = helpersFor(code)
	return m, nil
}

// commentText makes text safe on one line between /* and */: it can neither
// close the comment, open another, nor form a trigraph.
func commentText(text string) string {
	var safe strings.Builder
	last := ' '
	for _, r := range text {
		if !unicode.IsPrint(r) {
			r = ' '
		}
		if pair := string(last) + string(r); pair == "*/" || pair == "/*" || pair == "??" {
			safe.WriteByte(' ')
		}
		safe.WriteRune(r)
		last = r
	}
	return safe.String()
}

// widths lists each format's bits, negated if it is signed.
func widths(formats []ir.Format) string {
	return list(formats, func(f ir.Format) string {
		if f.Signed {
			return fmt.Sprint(-f.Bits)
		}
		return fmt.Sprint(f.Bits)
	}, ",", "\n    ")
}

func formats(formats []ir.Format) string { return list(formats, ir.Format.String, "", "\n *        ") }

func list[T any](items []T, print func(T) string, separator, newLine string) string {
	var text strings.Builder
	for i, item := range items {
		switch {
		case i == 0:
		case i%12 == 0:
			text.WriteString(separator + newLine)
		default:
			text.WriteString(separator + " ")
		}
		text.WriteString(print(item))
	}
	return text.String()
}

func indent(statements string) string {
	var text strings.Builder
	for line := range strings.Lines(statements) {
		if line != "\n" {
			text.WriteString("    ")
		}
		text.WriteString(line)
	}
	return text.String()
}
