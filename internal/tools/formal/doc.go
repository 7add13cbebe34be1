// Package formal proves, from the printed HDL, that a core's Verilog equals its
// VHDL and that it keeps the rules of AXI4-Stream.
//
//  1. ghdl --synth turns the VHDL into Verilog. Yosys elaborates that and the Verilog core,
//     and keeps every register and X.
//  2. This package makes AND gates of Yosys's cells, and adds the rules. An X may take any
//     value. Only the logic that a rule depends on is built, so the datapath drops out of
//     the rules of flow. For a picture's order and marks, every register that does not make
//     or carry them may hold anything. A proof of its own shows that the marks of analysis
//     pass a plain delay line, which is then left out.
//  3. ABC decides each rule: by induction, by property-directed reachability (pdr) or with
//     decision diagrams (&reachy, reach). If those run out of time, the result is BOUNDED
//     only if reach or bmc3 has cleared L + (B + 1)·C + 4 clocks, enough for a block to
//     pass through. Where a recent ABC declines a rule that has become constant, dprove
//     decides it.
//
// L is the latency, B the beats in a block and C the clocks from one to the next.
//
// A core that takes whole blocks on every clock is proved to do something stronger, which
// implies the rules of flow and order and is quicker to prove: at its ports it is a delay
// line of exactly L clocks, which stops during a stall and then has room for one more beat.
//
// A chain of stages is proved a stage at a time; see the type chain.
package formal
