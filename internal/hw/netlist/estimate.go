package netlist

// blockRAMBitsPerCell prices memory: an iCE40 has about 16 bits of block RAM for
// each logic cell, but they lie idle unless something uses them.
const blockRAMBitsPerCell = 128

// Cells estimates the module's size in cells of a four-input LUT and a
// flip-flop. It is only good enough to choose between two structures.
func (m *Module) Cells() int {
	halves := 2 * m.MemoryBits() / blockRAMBitsPerCell
	for _, inner := range m.Hierarchy() {
		halves += inner.ownHalfCells()
	}
	return halves / 2
}

func (m *Module) ownHalfCells() (halves int) {
	for _, s := range m.Signals() {
		logic := 0
		Walk(s.Value, func(e Expr) { logic += halfCells(e) })
		if _, fromMemory := s.Value.(Read); s.Role == Register && !fromMemory {
			logic = max(logic, 2*s.Bits)
		}
		// Half a width rounds a gate on single bits down to nothing. That
		// suits a part's input, which is an enable and would be free on a register.
		if _, isGate := s.Value.(Binary); isGate && s.Bits == 1 && s.Role != ToPart {
			logic = max(logic, 2)
		}
		halves += logic
	}
	return halves
}

func halfCells(e Expr) int {
	switch e := e.(type) {
	case Binary:
		if e.Op == Add || e.Op == Sub {
			return 2 * e.Width()
		}
		return e.Width() / 2
	case Mux, OneHot:
		return 2 * e.Width()
	case Equal:
		return e.A.Width()
	case Any:
		return e.Of.Width() / 2
	}
	return 0
}

// Multipliers counts the products, those of the instances too.
func (m *Module) Multipliers() (count int) {
	for _, inner := range m.Hierarchy() {
		inner.Walk(func(e Expr) {
			if _, isProduct := e.(Product); isProduct {
				count++
			}
		})
	}
	return count
}
