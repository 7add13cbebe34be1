package main

import "github.com/fbhdl/fbhdl/ir"

// withHandshake measures both sides as a user gets them, with backpressure.
func withHandshake(t *table, design string) {
	for _, side := range sides {
		t.add(row{entry: tuned(design, side, ir.ICE40, ", backpressure", "hardware.backpressure=true")})
	}
}
