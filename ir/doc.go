// Package ir is the fixed-point dataflow graph of a filter bank: lanes of
// integer codes that pass through delays, butterflies and lifting adders. A
// Program joins such graphs as stages, for streams, frames and pictures.
// docs/architecture.md lists the operations and the stages.
//
// # Operations
//
// A line "spare n" after the inputs adds n lanes that start each block as zero. The outputs
// are the first lanes, and may be fewer or more than the inputs.
//
// Each operation is one row of the table in kinds.go: its text form, its checks, its
// inverse, and its sums, which say what it writes to each lane as a rounded, weighted sum.
// Ranges, filters, proofs and the engines work from the sums, and single out only limits
// and select. Graph.Inverse leaves out what has no inverse.
//
// Saturate, wrap, fir and select have no inverse. A scale by k is undone by one of 1/k,
// which rounds half_up after a rounding to nearest, and ceil or floor after a directed one.
// A select without a condition always acts, and one without a term writes zero. One that
// reads its own lane's past takes at most a block a clock.
//
// # Stages
//
// Each stream is made once and read once. This is the start of a picture's analysis,
// without the kernels' graphs:
//
//	input %0 7x6 s8
//	%1 = resize %0 7x6 to 8x6 unread
//	%2 = reorder %1 digits 2 8
//	%3 = kernel %2 groups 8 takes 2 gives 2
//	  frames length 6 lag 1 settled 6
//	%4 = reorder %3 digits 2 2
//	%5 = kernel %4 groups 2 takes 2 gives 2
//	%6 %7 %8 %9 = split %5 runs 1 1 1 1
//
// "reorder digits" reverses the digits of each code's place in a block, so 2 2 2 reverses
// three bits; "reorder from" is any permutation. "unread" says that no output depends on
// the padding. A kernel's block goes in on the first "takes" lanes of its graph and comes
// out on the first "gives". These lines may come before the graph:
//
//   - "row …": one group's coefficients, in place of the graph's own. A permute has one
//     too, and 0 leaves it out.
//   - "rows …": the row of each group, if they do not take the rows in turn.
//   - "spread run r stride s": a block is runs of r codes that start s codes apart, as a
//     butterfly's points are.
//   - "frames length n lag k": each group's signal is frames of n codes, or with 0 of any
//     whole blocks. The result comes k steps late.
//   - "control b:e …": the next lane is 1 at these steps. b counts the frame's blocks so
//     far, up to settled; e is 1 at the last block and counts on from there; o follows if
//     that block is a code short.
//   - "periodic": the frame wraps round instead.
//
// ParseProgram reads the text back, Program.Verify checks it, and sim.NewStages runs it. A
// bank may lack one side. A large transform has too many operations to list, so its Graph
// holds a chain of kernels and reorderings as Stages; Graph.Flat writes them out.
package ir
