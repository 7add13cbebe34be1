// Package chain folds a graph of stages to a stream of beats. Each stage has its own
// hardware, as wide as a beat, and finishes a block without any further input.
//
// No stage ever waits for another. A stall stops them all, but travels: the chain is cut
// into segments, and each takes its enable from the one before, a clock late. So a core
// cannot deadlock, and only a short queue at its end must catch what is on the way.
//
//   - A butterfly of 2 is two adders for each code of a beat, and one memory of half its
//     span: delay feedback.
//   - A butterfly of 3 or 5 is delay lines before and after a pipeline of constants, the
//     only place where adders_per_stage acts.
//   - A rotation is an exchange and signs, which leave at most 45°, and three lifts whose
//     coefficients come from a ROM. On DSP blocks, up to three bits of a word beyond 25 are
//     multiplied in logic. Without them, a lift has an adder for every two bits of its
//     coefficient.
//   - A reordering is one block of RAM if the permutation is its own inverse, as bit
//     reversal is, and else two.
//   - A window's delays are a RAM with a word for each pair of channels and each stream.
//   - A symmetric prototype that fills its branches is stored by halves, if its table has
//     more than 64 rows and the hop and the phase are multiples of the beat.
package chain
