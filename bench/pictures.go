package main

import "github.com/fbhdl/fbhdl/ir"

// pictures measures three levels at 512 pixels a line. Synthesis is coarse first: as the
// analysis core feeds it, its queues would not fit the device.
func pictures(t *table, _ string) {
	const design = "legall53"
	usual := []string{"hardware.backpressure=true", "image.width=512", "image.height=512", "tree.levels=3"}
	t.add(row{entry: tuned(design, ir.Analysis, ir.ICE40, ", picture", usual...)})
	t.add(row{entry: tuned(design, ir.Synthesis, ir.ICE40, ", picture", append(usual, "image.sequence=coarse_first")...)})
}
