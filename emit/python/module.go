package python

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/fbhdl/fbhdl/internal/num/lists"
	"github.com/fbhdl/fbhdl/ir"
)

// module gathers the definitions that are a bank's own, each once.
type module struct {
	Constants, Functions, Tables []string
	// Uses names the parts of the templates that the definitions need.
	Uses  map[string]bool
	names map[string]string // by text
	taken map[string]int
}

func newModule() *module {
	return &module{Uses: map[string]bool{}, names: map[string]string{}, taken: map[string]int{}}
}

// define returns the name of an earlier definition with the same text, or else adds one.
func (m *module) define(section *[]string, name, text string, print func(name string) string) string {
	if known, ok := m.names[text]; ok {
		return known
	}
	if m.taken[name]++; m.taken[name] > 1 {
		name += fmt.Sprint("_", m.taken[name])
	}
	m.names[text], *section = name, append(*section, print(name))
	return name
}

func (m *module) constant(name string, e expression) string {
	return m.define(&m.Constants, "_"+name, name+e.String(), func(name string) string { return e.lines(0, name+" = ", "") })
}

func (m *module) table(name string, e expression) string {
	return m.define(&m.Tables, "_"+strings.ToUpper(name), e.String(), func(name string) string { return e.lines(0, name+" = ", "") })
}

// helper returns the name of something that the templates define only if it is used.
func (m *module) helper(name string) string {
	m.Uses[name] = true
	return "_" + name
}

// stage returns what makes a stage of a chain.
func (m *module) stage(label string, action ir.Action) expression {
	switch a := action.(type) {
	case *ir.Kernel:
		if a.Ends != nil {
			return m.frame(label, a)
		}
		return m.kernel(label, a)
	case *ir.Filter:
		return m.filter(label, a)
	case ir.Reordering:
		if a.Digits != nil {
			return call(m.helper("Reorder"), call(m.helper("reversed_digits"), numbers(a.Digits).items...).String())
		}
		return call(m.helper("Reorder"), m.table(label+"_order", numbers(a.From)))
	}
	panic(fmt.Sprintf("python: a chain cannot hold a %T", action))
}

func (m *module) kernel(label string, k *ir.Kernel) expression {
	graph, table := m.graph(label, k)
	e := call(m.helper("Kernel"), graph)
	if k.Groups > 1 {
		e.items = append(e.items, fmt.Sprint("groups=", k.Groups))
	}
	if table != nil {
		m.Uses["table"] = true
		rows := lists.Map(table, func(row []*big.Int) string { return sequence(lists.Map(row, (*big.Int).String)).String() })
		e.items = append(e.items, "table="+m.table(label+"_table", sequence(rows)))
		if k.Rows != nil {
			e.items = append(e.items, "rows="+m.table(label+"_rows", numbers(k.Rows)))
		}
	}
	if s := k.Spread; s != (ir.Spread{}) {
		m.Uses["Reorder"] = true
		return call(m.helper("Spread"), e.String(), fmt.Sprint("run=", s.Run), fmt.Sprint("stride=", s.Stride))
	}
	return e
}

func (m *module) frame(label string, k *ir.Kernel) expression {
	graph, _ := m.graph(label, k)
	ends, lag := k.Ends, fmt.Sprint("lag=", k.Ends.Lag)
	if ends.Periodic {
		return call(m.helper("Periodic"), graph, lag, fmt.Sprint("warm_up=", ends.WarmUp), fmt.Sprint("tail_shift=", ends.TailShift), "tail="+format(k.Graph.Outputs[0]))
	}
	e := call(m.helper("Frame"), graph, lag)
	if len(ends.Controls) > 0 {
		moment := func(at ir.Moment) string { return fmt.Sprintf("(%d, %d, %s)", at.Blocks, at.Ending, boolean(at.Odd)) }
		controls := lists.Map(ends.Controls, func(all []ir.Moment) string { return sequence(lists.Map(all, moment)).String() })
		e.items = append(e.items, fmt.Sprint("settled=", ends.Settled), "controls="+m.table(label+"_controls", sequence(controls)))
	}
	return e
}

func (m *module) filter(label string, f *ir.Filter) expression {
	class := "AnalysisFilter"
	if f.Synthesis {
		class = "SynthesisFilter"
	}
	m.Uses["Filter"] = true
	e := call(m.helper(class), m.table(label+"_taps", numbers(f.Taps)), fmt.Sprint("channels=", f.Channels), fmt.Sprint("hop=", f.Hop),
		fmt.Sprint("phase=", f.Phase), fmt.Sprint("parts=", f.Parts), fmt.Sprint("shift=", f.Shift), "rounding="+m.helper(string(f.Rounding)))
	if f.Clips {
		e.items = append(e.items, "limit="+format(f.Out))
	}
	if f.TapBits > 0 {
		m.Uses["load"] = true
		e.items = append(e.items, "tap_format="+format(f.TapFormat()))
	}
	return e
}
