package formal

import "fmt"

// storage gives a circuit's flip-flops and RAMs their meaning in one proof.
type storage interface {
	held(c *circuit, flipFlop place) bit
	read(c *circuit, ram *cell, address word, column int) bit
}

// circuit turns a module into gates, as they are asked for. An X, or a wire
// that nothing drives, may be anything.
type circuit struct {
	*graph
	module  *module
	storage storage
	known   map[net]bit
	// standIns replace what drives some nets, once they are asked for.
	standIns map[net]func() bit
	results  map[*cell]word
	// err is the first thing that could not be modelled; it voids the proof.
	err error
}

func newCircuit(g *graph, m *module, s storage, inputs map[string]word) *circuit {
	c := &circuit{graph: g, module: m, storage: s, known: map[net]bit{netLow: low, netHigh: high}, standIns: map[net]func() bit{}, results: map[*cell]word{}}
	for name, value := range inputs {
		c.connect(name, value)
	}
	return c
}

func (c *circuit) connect(input string, value word) {
	for i, n := range c.module.Ports[input].Bits {
		c.known[n] = value[i]
	}
}

func (c *circuit) unmodelled(format string, what string) {
	if c.err == nil {
		c.err = fmt.Errorf(format, what)
	}
}

func (c *circuit) port(name string) word { return c.word(c.module.Ports[name].Bits) }

func (c *circuit) word(nets []net) word {
	return wordOf(len(nets), func(i int) bit { return c.bit(nets[i]) })
}

func (c *circuit) bit(n net) bit {
	if n == netUnknown {
		return c.free()
	}
	const underWay = ^bit(0)
	b, known := c.known[n]
	if b == underWay {
		c.unmodelled("%s is in a combinational loop", c.module.nameOf(n))
		return c.free()
	}
	if !known {
		c.known[n] = underWay
		if standIn, ok := c.standIns[n]; ok {
			b = standIn()
		} else {
			b = c.driven(c.module.drivers[n])
		}
		c.known[n] = b
	}
	return b
}

// driven takes bitwise cells a bit at a time, which keeps a proof about one
// bit of a word clear of the others.
func (c *circuit) driven(p place) bit {
	if p.cell == nil {
		return c.free()
	}
	pins := p.cell.Connections
	operand := func(pin string) bit {
		if p.index >= len(pins[pin]) && p.cell.integer(pin+"_SIGNED") == 0 {
			return low
		}
		return c.bit(pins[pin][min(p.index, len(pins[pin])-1)])
	}
	switch p.cell.Type {
	case "$dff", "$adff":
		return c.unlessReset(p, c.storage.held(c, p))
	case "$mem_v2":
		return c.lookUp(p)
	case "$pos":
		return operand("A")
	case "$not":
		return operand("A").not()
	case "$and":
		return c.and(operand("A"), operand("B"))
	case "$or":
		return c.or(operand("A"), operand("B"))
	case "$xor":
		return c.xor(operand("A"), operand("B"))
	case "$xnor":
		return c.xor(operand("A"), operand("B")).not()
	case "$mux", "$pmux":
		b := operand("A")
		for i, choice := range pins["S"] {
			b = c.mux(c.bit(choice), c.bit(pins["B"][i*len(pins["A"])+p.index]), b)
		}
		return b
	}
	if c.results[p.cell] == nil {
		c.results[p.cell] = c.compute(p.cell).resize(len(pins["Y"]), false)
	}
	return c.results[p.cell][p.index]
}

func (c *circuit) compute(op *cell) word {
	a, b := c.word(op.Connections["A"]), c.word(op.Connections["B"])
	width, signed := len(op.Connections["Y"]), op.integer("A_SIGNED") != 0
	switch op.Type {
	case "$add":
		return c.add(a.resize(width, signed), b.resize(width, signed), low)
	case "$sub":
		return c.add(a.resize(width, signed), b.resize(width, signed).not(), high)
	case "$mul":
		return c.multiply(a.resize(width, signed), b.resize(width, signed))
	case "$shl":
		return c.shiftLeft(a.resize(width, signed), b)
	case "$eq":
		width = max(len(a), len(b))
		return word{c.differ(a.resize(width, signed), b.resize(width, signed)).not()}
	case "$ne":
		width = max(len(a), len(b))
		return word{c.differ(a.resize(width, signed), b.resize(width, signed))}
	case "$reduce_and":
		return word{c.and(a...)}
	case "$reduce_or", "$reduce_bool":
		return word{c.or(a...)}
	case "$logic_not":
		return word{c.or(a...).not()}
	}
	c.unmodelled("the proofs have no model of Yosys's %s cell", op.Type)
	return nil
}

// after returns what a flip-flop holds in the next clock.
func (c *circuit) after(flipFlop place) bit {
	return c.unlessReset(flipFlop, c.bit(flipFlop.cell.Connections["D"][flipFlop.index]))
}

// unlessReset applies a flip-flop's asynchronous reset, if it has one.
func (c *circuit) unlessReset(flipFlop place, b bit) bit {
	f := flipFlop.cell
	if f.Type != "$adff" {
		return b
	}
	reset := c.is(c.word(f.Connections["ARST"]), f.integer("ARST_POLARITY"))
	return c.mux(reset, c.bit(f.constant("ARST_VALUE", flipFlop.index)), b)
}

func (c *circuit) lookUp(p place) bit {
	memory := p.cell
	if memory.integer("OFFSET") != 0 {
		c.unmodelled("memory %s does not start at address 0", memory.Parameters["MEMID"])
	}
	width, addressBits := memory.integer("WIDTH"), memory.integer("ABITS")
	port, column := p.index/width, p.index%width
	address := c.word(memory.Connections["RD_ADDR"][port*addressBits:][:addressBits])
	if memory.integer("WR_PORTS") > 0 {
		return c.storage.read(c, memory, address, column)
	}
	return c.pick(wordOf(memory.integer("SIZE"), func(i int) bit { return c.bit(memory.constant("INIT", i*width+column)) }), address)
}

// written returns one column of a RAM's write port.
func (c *circuit) written(ram *cell, column int) (enable bit, address word, data bit) {
	pins := ram.Connections
	return c.bit(pins["WR_EN"][column]), c.word(pins["WR_ADDR"]), c.bit(pins["WR_DATA"][column])
}
