// Package datapath is the arithmetic of a core before it has a clock: a graph
// of two-input adders on words of proven width. Shifts, signs and rounding bits
// ride on its edges, so they cost nothing.
//
// A lane stays an open sum until something reads it. The sum is then built as a tree that
// joins its earliest terms first. A rounded term is its floor plus one bit, and that bit
// takes the carry input of the adder that adds it. Taps with equal weights are added before
// they are multiplied, and all lifts from one word share one adder graph. A division by
// 2^k ± 1 is a short series. A backward pass keeps only the bits that something reads.
//
// In x += floor((a + b)/8), where a + b is a product, a may be ready a clock before b. Since
// x is whole, that equals x = floor((8x + a + b)/8), and 8x + a is added while b is still on
// its way. This saves a stage. For iCE40 a butterfly likewise starts before a late lift.
package datapath
