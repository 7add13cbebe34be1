package rtl

import "strings"

// Memory is one RAM or ROM of a core. Each is a module of its own, whose body a macro may replace.
type Memory struct {
	// Instance is its path below the core, with dots between the levels.
	Instance string `json:"instance"`
	Module   string `json:"module"`
	// Kind is "ram", with a write port and a read port, or "rom". A read takes one clock.
	Kind  string `json:"kind"`
	Words int    `json:"words"`
	Bits  int    `json:"bits"`
	// ReadDuringWrite is what a read must give in the clock of a write to its address:
	// "undefined" if the core ignores it, or "new_data". A ROM has "none".
	ReadDuringWrite string `json:"read_during_write"`
}

// Memories lists the core's RAMs and ROMs, which together hold MemoryBits.
func (c *Core) Memories() []Memory {
	all := []Memory{}
	if c.Netlist == nil {
		return all
	}
	for path, part := range c.Netlist.Hierarchy() {
		for _, m := range part.Memories() {
			kind, rule := "ram", string(m.Collision)
			if m.Contents != nil {
				kind, rule = "rom", "none"
			}
			all = append(all, Memory{strings.TrimSuffix(path, "."), part.Name, kind, m.Words, m.Bits, rule})
		}
	}
	return all
}
