// Package testbench makes stimuli for a bank's cores, and self-checking
// testbenches in Verilog and VHDL that play them. docs/verification.md lists
// what they check.
//
// # Vector files
//
// NAME_STREAM_in.vec holds the beats to send, and NAME_STREAM_out.vec those to expect.
// Their lines are:
//
//   - The first: the number of runs; then, for each field of tdata and each sideband, its
//     bits and 1 if it is signed.
//   - A run's first, in _in.vec: beats, per cent of gaps, per cent of stalls, 1 if the sink
//     waits for tvalid, clocks of stall at the start, the clock of a cutting reset or 0,
//     for images the count of faults and each one's beat and missing beats (or spoiled
//     frame), and the name.
//   - A run's first, in _out.vec: beats and the name.
//   - A beat: each field in hexadecimal, lowest first, then tlast, tuser, tid, and any
//     width and height.
//
// Above 512×512 pixels, beats come in stretches. Each starts with a line of two numbers:
// its beats, and how many beats back it repeats from, up to 4096. If that is 0, the beats
// follow.
package testbench
