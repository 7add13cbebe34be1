package main

import "github.com/fbhdl/fbhdl/ir"

func deepTree(t *table, _ string) {
	for _, side := range sides {
		t.add(row{entry: tuned("legall53", side, ir.ICE40, ", 8 levels",
			"tree.levels=8", "input.bits=16", "hardware.samples_per_clock=1", "hardware.backpressure=true")})
	}
}
