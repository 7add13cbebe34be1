package serial

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// A store is a memory for the recalls that start in one clock, with a word for
// each digit of each stream.
type store struct {
	clock, digits  int
	ops            []*op
	memory         kit.RAM // its word is the digits that the stream left a block ago
	writeAt, begun netlist.Expr
}

// declareStores builds all of the memories but what is written to them.
func (c *circuit) declareStores() []*store {
	recalls := c.opsOf(recall)
	if !c.streams || len(recalls) == 0 {
		return nil
	}
	var stores []*store
	for _, o := range recalls {
		i := slices.IndexFunc(stores, func(s *store) bool { return s.clock == o.time/c.digit })
		if i < 0 {
			i, stores = len(stores), append(stores, &store{clock: o.time / c.digit})
		}
		stores[i].ops, stores[i].digits = append(stores[i].ops, o), max(stores[i].digits, c.clocks(o.width))
	}
	c.Circuit = c.Titled("The bank's delays, for each stream")
	begun := c.relays[engine.Begun]
	if begun == nil {
		seen := c.Begun("begun", c.fetch(c.Circuit, c.relays[engine.ID], 1), c.strobe(1))
		begun = &relay{name: "begun", clock: 1, stages: []netlist.Slice{seen}}
	}
	for _, s := range stores {
		c.declareStore(s, begun)
	}
	return stores
}

func (c *circuit) declareStore(s *store, begun *relay) {
	name := fmt.Sprintf("delays%d", s.clock)
	id, start := c.fetch(c.Circuit, c.relays[engine.ID], s.clock-2), c.strobe(s.clock-2)
	stream := c.State(name+"_stream", id.Bits, 0, start)
	stream.Value = id
	var address netlist.Expr = stream.All()
	if s.digits > 1 {
		address = c.Wire(name+"_read_at", netlist.Join(address, c.Since(name+"_digit", engine.IndexBits(s.digits), start, kit.Yes)))
	}
	s.writeAt = c.Data(name+"_write_at", address)
	s.memory = c.RAM(name, "the block before, digit by digit", 1<<address.Width(), len(s.ops)*c.digit)
	s.memory.Read(address, c.during(s.clock-1, s.clock-1+s.digits))
	s.begun = c.Data(name+"_begun", c.fetch(c.Circuit, begun, s.clock-1), c.strobe(s.clock-1))
}

func (c *circuit) recallStream(o *op, stores []*store) digit {
	s := stores[slices.IndexFunc(stores, func(s *store) bool { return s.clock == o.time/c.digit })]
	low := slices.Index(s.ops, o) * c.digit
	return c.named(o, netlist.Mux{If: s.begun, Then: s.memory.Word.Part(low, low+c.digit), Else: netlist.Number(0, c.digit)})
}

func (c *circuit) connectStores(stores []*store) {
	for _, s := range stores {
		var data digit
		for _, o := range s.ops {
			data = append(data, c.operand(o, o.reads[0], "_operand")...)
		}
		s.memory.Write(s.writeAt, data.vector(), c.during(s.clock, s.clock+s.digits))
	}
}
