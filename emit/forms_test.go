// The two HDL printers are tested together, since they must say the same.
package emit_test

import (
	"testing"

	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/internal/hw/netlisttest"
)

// A form is an expression of two inputs of four bits, and its value before it wraps.
type form struct {
	name  string
	expr  netlist.Expr
	value func(a, b int) int
}

func forms(a, b netlist.Slice) []form {
	signed := func(x int) int { return x - x&8<<1 }
	choose := func(when bool, then, otherwise int) int { return map[bool]int{true: then, false: otherwise}[when] }
	return []form{
		{"middle", a.Part(1, 3), func(a, b int) int { return a >> 1 }},
		{"one_bit", a.Bit(2), func(a, b int) int { return a >> 2 }},
		{"wide_literal", netlist.Number(1<<39+5, 40), func(a, b int) int { return 1<<39 + 5 }},
		{"zeros", netlist.Number(0, 3), func(a, b int) int { return 0 }},
		{"joined", netlist.Concat{a, netlist.Number(2, 2), b.Bit(0)}, func(a, b int) int { return a*8 + 4 + b%2 }},
		{"joined_bits", netlist.Concat{a.Bit(0), b.Bit(0)}, func(a, b int) int { return a*2 + b%2 }},
		{"extended", netlist.Extend{Of: a, Bits: 7}, func(a, b int) int { return signed(a) }},
		{"extended_bit", netlist.Extend{Of: a.Bit(3), Bits: 3}, func(a, b int) int { return signed(a) >> 3 }},
		{"repeated", netlist.Repeat{Of: netlist.Not{Of: b.Bit(0)}, Bits: 3}, func(a, b int) int { return b%2 - 1 }},
		{"neither", netlist.Not{Of: netlist.AnyOf(a, b)}, func(a, b int) int { return ^(a | b) }},
		{"some_in_common", netlist.Any{Of: netlist.AllOf(a, b)}, func(a, b int) int { return min(a&b, 1) }},
		{"sum_of_bits", netlist.Binary{Op: netlist.Add, A: a.Bit(0), B: b.Bit(0)}, func(a, b int) int { return a + b }},
		{"nested", netlist.Binary{Op: netlist.Sub, A: a, B: netlist.Binary{Op: netlist.Sub, A: b, B: netlist.Number(3, 4)}}, func(a, b int) int { return a - b + 3 }},
		{"mixed", netlist.Binary{Op: netlist.Xor, A: netlist.Binary{Op: netlist.Add, A: a, B: b}, B: a}, func(a, b int) int { return (a + b) ^ a }},
		{"carry_dropped", netlist.Concat{netlist.Number(0, 1), netlist.Binary{Op: netlist.Add, A: a, B: b}}, func(a, b int) int { return (a + b) % 16 }},
		{"product", netlist.Product{A: a, B: b}, func(a, b int) int { return signed(a) * signed(b) }},
		{"one_hot", netlist.OneHot{Of: a}, func(a, b int) int { return 1 << a }},
		{"same", netlist.Equal{A: a, B: b}, func(a, b int) int { return choose(a == b, 1, 0) }},
		{"same_bit", netlist.Not{Of: netlist.Equal{A: a.Bit(0), B: b.Bit(3)}}, func(a, b int) int { return a ^ b>>3 }},
		{"same_number", netlist.Equal{A: netlist.Concat{a, b.Bit(0)}, B: netlist.Number(27, 5)}, func(a, b int) int { return choose(a*2+b%2 == 27, 1, 0) }},
		{"plus_most_negative", netlist.Binary{Op: netlist.Add, A: netlist.Extend{Of: a, Bits: 5}, B: netlist.Number(16, 5)}, func(a, b int) int { return signed(a) + 16 }},
		{"plus_past_integers", netlist.Binary{Op: netlist.Add, A: netlist.Widen(a, 40, false), B: netlist.Number(1<<31, 40)}, func(a, b int) int { return a + 1<<31 }},
		{"chosen", netlist.Mux{If: a.Bit(0), Then: b, Else: netlist.Mux{If: netlist.AllOf(a.Bit(1), netlist.Not{Of: b.Bit(0)}), Then: netlist.Number(9, 4), Else: a}},
			func(a, b int) int { return choose(a&1 != 0, b, choose(a&2 != 0 && b&1 == 0, 9, a)) }},
	}
}

func output(m *netlist.Module, name string, value netlist.Expr) *netlist.Signal {
	port := m.Port(name, netlist.Output, value.Width())
	port.Value = value
	return port
}

func throughPart(m *netlist.Module, s *netlist.Section, name string, value netlist.Expr) (passed netlist.Slice) {
	m.Instantiate(s, name+"_buffer", "buffer", func(i *netlist.Instance) { passed = i.Output("y", name+"_passed", i.Input("x", value)) })
	return passed
}

func TestEveryFormInEveryPlace(t *testing.T) {
	t.Parallel()
	m := netlisttest.Module("forms", false)
	a, b := m.Port("a", netlist.Input, 4), m.Port("b", netlist.Input, 4)
	s := m.Section("Forms")
	type probe struct {
		form
		port  *netlist.Signal
		delay int
	}
	var probes []probe
	// A port and a wire have different types in VHDL.
	for _, f := range append(forms(a.All(), b.All()), forms(m.Wire(s, "a", a.All()).All(), m.Wire(s, "b", b.All()).All())...) {
		r := m.Register(s, f.name+"_register", f.expr.Width())
		r.Value, r.Initial = f.expr, netlist.Number(1, r.Bits).Value
		probes = append(probes,
			probe{f, output(m, f.name, m.Wire(s, f.name+"_wire", f.expr).All()), 0},
			probe{f, output(m, f.name+"_by_pin", throughPart(m, s, f.name, f.expr)), 0},
			probe{f, output(m, f.name+"_later", r.All()), 1})
	}
	var inputs []netlisttest.Clock
	for i := range 257 {
		inputs = append(inputs, netlisttest.Clock{a: i % 16, b: i / 16 % 16})
	}
	for language, outputs := range netlisttest.Play(t, m, inputs) {
		for _, p := range probes {
			for i, clock := range outputs {
				want := 1
				if i >= p.delay {
					want = p.value(inputs[i-p.delay][a], inputs[i-p.delay][b]) & (1<<p.port.Bits - 1)
				}
				if clock[p.port] != want {
					t.Errorf("%s: %s is %d in clock %d, want %d", language, p.port.Name, clock[p.port], i, want)
					break
				}
			}
		}
	}
}
