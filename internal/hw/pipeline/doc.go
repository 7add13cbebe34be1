// Package pipeline is the engine that takes a block every clock: each adder of
// the datapath once, between the fewest register bits.
//
// At the least latency, the stages that need the fewest register bits are a linear program
// over difference constraints, which is solved exactly. A bank's delay is no extra
// register: the pipeline register that a word passes anyway loads only on valid blocks. For
// iCE40, the gates of a rounding then move a stage up, or into the carry chain.
//
// On iCE40, registers also hold complements where that saves a subtractor its inverters. A
// butterfly needs one word both ways, so that register, or its adder, is doubled: the same
// cells as an inverter, and no delay. A butterfly with a clock to spare needs neither,
// since one half is made from the other.
package pipeline
