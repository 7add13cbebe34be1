package engine

import "github.com/fbhdl/fbhdl/internal/hw/netlist"

// A Chain states how beats pass a core whose stages never wait for each other. The
// proofs check each statement against the printed core.
type Chain struct {
	// Links has the input of each stage, and then the last one's output.
	Links  []Link
	Stages []Passage
	// Period is the clocks from one tick to the next, while the output has Room.
	Period int
	Room   netlist.Expr // nil without backpressure
	// Sidebands is the oldest word of their queue, or nil.
	Sidebands *netlist.Signal
}

// A Link takes a beat in each clock in which both of its bits are set.
type Link struct {
	Valid netlist.Expr
	Tick  netlist.Expr // nil for every clock
	// Beats counts those of a block, and Latency the clocks from the input port at the full rate.
	Beats, Latency int
}

// A Passage is the timing of a stage. Of each Span of beats, the first Hold give nothing and
// the others a beat each; then Hold more follow, a tick apart. All come Delay ticks late.
type Passage struct {
	Span, Hold, Delay int
	// Regroups is set instead if the stage takes whole blocks, and gives them at another pace.
	Regroups bool
}
