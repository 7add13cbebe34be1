package vhdl

import "github.com/fbhdl/fbhdl/internal/hw/netlist"

// A vectorType is how a vector is declared. The netlist's operators mean the same
// in each, so the choice only serves the reader.
type vectorType int

const (
	plain    vectorType = iota // bits that are only moved and masked
	unsigned                   // counts, addresses and other numbers whose sign nothing reads
	signed
)

func (t vectorType) String() string {
	return [...]string{"std_logic_vector", "unsigned", "signed"}[t]
}

// isPort reports whether a signal has the type of a port, as those at a part's pins do too.
func isPort(s *netlist.Signal) bool { return s.Role != netlist.Wire && s.Role != netlist.Register }

// types gives one type to all the signals that a word passes, so that few conversions remain.
type types struct {
	parent map[*netlist.Signal]*netlist.Signal
	byRoot map[*netlist.Signal]vectorType
}

func typesOf(m *netlist.Module) types {
	t := types{map[*netlist.Signal]*netlist.Signal{}, map[*netlist.Signal]vectorType{}}
	for _, s := range m.Signals() {
		if !isPort(s) && s.Bits > 1 {
			t.join(append(sources(s.Value), s), t.of(s.Value))
		}
	}
	m.Walk(func(e netlist.Expr) {
		switch e := e.(type) {
		case netlist.Extend:
			t.join(sources(e.Of), signed)
		case netlist.Product:
			t.join(append(sources(e.A), sources(e.B)...), signed)
		case netlist.Equal:
			t.join(append(sources(e.A), sources(e.B)...), unsigned)
		case netlist.Binary:
			if isArithmetic(e) {
				t.join(sources(e), unsigned)
			}
		}
	})
	return t
}

func isArithmetic(e netlist.Binary) bool { return e.Op == netlist.Add || e.Op == netlist.Sub }

// carriers returns the operands whose top bits become those of e.
func carriers(e netlist.Expr) []netlist.Expr {
	switch e := e.(type) {
	case netlist.Concat:
		return e[:1]
	case netlist.Extend:
		return []netlist.Expr{e.Of}
	case netlist.Not:
		return []netlist.Expr{e.Of}
	case netlist.Binary:
		return []netlist.Expr{e.A, e.B}
	case netlist.Mux:
		return []netlist.Expr{e.Then, e.Else}
	}
	return nil
}

// sources returns the wires and registers whose type e should share.
func sources(e netlist.Expr) (signals []*netlist.Signal) {
	if s, ok := e.(netlist.Slice); ok && s.Bits > 1 && !isPort(s.Signal) {
		return []*netlist.Signal{s.Signal}
	}
	for _, operand := range carriers(e) {
		signals = append(signals, sources(operand)...)
	}
	return signals
}

// of returns the type in which an expression needs the fewest conversions.
func (t types) of(e netlist.Expr) (own vectorType) {
	if e.Width() == 1 {
		return plain
	}
	switch e := e.(type) {
	case netlist.Slice:
		return t.byRoot[t.root(e.Signal)]
	case netlist.Product:
		return signed
	case netlist.Extend:
		if e.Of.Bits > 1 {
			return signed
		}
	case netlist.Binary:
		if isArithmetic(e) {
			own = unsigned
		}
	}
	for _, operand := range carriers(e) {
		own = max(own, t.of(operand))
	}
	return own
}

// join gives signals one type, which is no lower than any of theirs or than least.
func (t types) join(signals []*netlist.Signal, least vectorType) {
	for _, s := range signals {
		root, other := t.root(signals[0]), t.root(s)
		if t.byRoot[root] = max(t.byRoot[root], t.byRoot[other], least); other != root {
			t.parent[other] = root
		}
	}
}

func (t types) root(s *netlist.Signal) *netlist.Signal {
	if t.parent[s] == nil {
		return s
	}
	t.parent[s] = t.root(t.parent[s])
	return t.parent[s]
}
