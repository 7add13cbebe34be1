// Package python prints a bank as a bit-exact model in Python, and a cocotb test that
// compares the cores with it. Like package sim the model works from the IR: of the
// cores it knows only what their ports carry.
package python

import (
	"bytes"
	"embed"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"text/template"

	"github.com/fbhdl/fbhdl/internal/files/samples"
	"github.com/fbhdl/fbhdl/internal/model/frame"
	"github.com/fbhdl/fbhdl/internal/num/lists"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/rtl"
)

//go:embed templates
var templateFiles embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{
	"boolean": boolean, "format": format, "size": size, "title": title, "quote": strconv.QuoteToASCII,
	"extensions": func() string {
		return bracket("_OTHER_FORMATS = (", lists.Map(samples.Extensions(), strconv.Quote), ")")
	},
}).ParseFS(templateFiles, "templates/*.tmpl"))

// model is what the templates read.
type model struct {
	*ir.Bank
	*module
	Cores []*rtl.Core
	// Sides is empty for a picture, and Walk nil for anything else.
	Sides []side
	Walk  *walk
}

// side is one direction of a signal, or of frames.
type side struct {
	Name ir.Side
	// Inputs, Outputs and the buses are names in the module. There are no buses without cores.
	Inputs, Outputs, In, Out, Taps string
	Memory                         int
	Inverse                        bool
	Stages                         []string
}

// Model returns <name>_model.py. cores has one for each side, or none if the bank
// cannot be built; the model then knows nothing of tdata.
func Model(bank *ir.Bank, cores ...*rtl.Core) ([]byte, error) {
	bank, err := frame.Plan(bank)
	if err != nil {
		return nil, err
	}
	for _, name := range bank.Present() {
		if err := bank.Program(name).Verify(); err != nil {
			return nil, fmt.Errorf("%s of %s: %w", name, bank.Name, err)
		}
	}
	m := &model{Bank: bank, module: newModule(), Cores: cores}
	if bank.IsImage() {
		m.Walk = m.walk()
	} else {
		for _, name := range bank.Present() {
			m.Sides = append(m.Sides, m.side(name))
		}
	}
	return render("model.py.tmpl", m)
}

func (m *model) side(name ir.Side) side {
	_, inverse := m.Bank.Sides()
	s, program := side{Name: name, Inverse: name == inverse}, m.Program(name)
	in, out := m.Graph(name).Inputs, m.Graph(name).Outputs
	if m.Frames != nil {
		in, out = program.Inputs[0].Formats, program.Outputs[0].Formats
	} else {
		program, s.Memory = ir.Streams(m.Graph(name), 1), m.Graph(name).Memory()
	}
	from, to := "SAMPLES", "SUBBANDS"
	if name == ir.Synthesis {
		from, to = to, from
	}
	s.Inputs, s.Outputs = m.constant(from, formats(in)), m.constant(to, formats(out))
	if core := m.core(name); core != nil {
		s.In, s.Out = m.constant(from+"_BUS", bus(core.Input)), m.constant(to+"_BUS", bus(core.Output))
		if core.Taps != nil {
			s.Taps = m.constant("TAPS_BUS", bus(core.Taps))
		}
	}
	for i, stage := range program.Stages {
		label := string(name)
		if len(program.Stages) > 1 {
			label += fmt.Sprint("_stage", i)
		}
		s.Stages = append(s.Stages, element(3, stage.Source, m.stage(label, stage.Action)))
	}
	return s
}

// Channels counts the subbands of a block, a complex one as one.
func (m *model) Channels() int { return len(m.Analysis.Outputs) / m.Parts() }

func (m *model) core(name ir.Side) *rtl.Core {
	if at := slices.IndexFunc(m.Cores, func(c *rtl.Core) bool { return c.Side == name }); at >= 0 {
		return m.Cores[at]
	}
	return nil
}

// Cocotb returns <name>_cocotb.py, which tests the Verilog of some cores against Model.
func Cocotb(bank *ir.Bank, seed uint64, cores ...*rtl.Core) ([]byte, error) {
	bank, err := frame.Plan(bank)
	if err != nil {
		return nil, err
	}
	return render("cocotb.py.tmpl", struct {
		*ir.Bank
		Cores []*rtl.Core
		Seed  uint64
	}{bank, cores, seed})
}

func render[T any](name string, data T) ([]byte, error) {
	var text bytes.Buffer
	err := templates.ExecuteTemplate(&text, name, data)
	return append(bytes.TrimSpace(text.Bytes()), '\n'), err
}

func title(name ir.Side) string { return strings.ToUpper(string(name[:1])) + string(name[1:]) }
