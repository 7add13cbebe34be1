// Package linearphase finds linear-phase banks of high coding gain within a budget
// of adders and depth, by simulated annealing over dyadic ladders.
//
// # The search
//
// A candidate is the step lists of U0, V0, V1, … of a linear-phase lattice. Its steps are
// lifts by ±2^k, butterflies, and scales with two signed digits. A move inserts, deletes,
// resizes, rewires or shifts a step, or trades a butterfly for two lifts. Above eight
// channels, most fresh candidates start as a rounded fast DCT.
//
//  1. An episode is one simulated annealing, of one stage or of all. It maximises the
//     coding gain less a price for each adder, taken from the slope of the front so far.
//     Excess depth and moments that do not vanish are fined, and only banks without either
//     are kept: the best for each count of adders.
//  2. Crossing puts each stage that an episode found into the banks already known, which
//     shares the adders out between the stages.
//  3. A round is 48 episodes that start from what earlier rounds found. They run in
//     parallel and are merged in order, so the cores do not change the result, and more
//     than 48 do not help.
//  4. Islands keep eight lines of descent apart, of both lattice types, or one of each type
//     above eight channels. The worse half is dropped after each sixth of the rounds.
//     --frontier keeps one of each type to the end.
//  5. The finalists are built as cores, and their moments are checked in rationals.
//
// Small prices decide between nearly equal gains: 0.001 dB for each adder of depth, and
// others for rounding noise, word growth and a rough synthesis lowpass. Of the finalists
// within 0.0003 dB of the best, the shallowest wins, and then the one with the fewest
// register bits.
//
// A search for area has the same moves, rounds and islands. It keeps the best bank of each
// depth, and each episode aims at a depth, since a stage of registers goes only when every
// lane is shallower.
//
// # The estimate of area
//
// It sketches the pipeline for 8-bit samples without backpressure: every word's width,
// stage and polarity. Six weights turn that into cells and a clock period. They are fitted
// to 36 placed cores of 200 to 1600 cells, and miss the cells by 1.5% RMS and the period by
// 2.7%. One per cent of area is worth 0.005 dB against the prices of stopband energy and
// noise. New weights change what a recorded command finds. This places the cores again and
// prints the best weights:
//
//	FBHDL_LONG=1 go test ./internal/design/linearphase -run Placements -v
//
// # Why stopband energy has a price
//
// For 8 channels, 16 taps and 50 adders, a search for gain alone within a depth of 8 finds
// 9.559 dB with a stopband energy of 0.23. lapped8_fine has nearly the same gain with 0.09,
// and codes Barbara 0.56 dB better at 8:1. More fraction bits do not close that gap. The
// price cannot help where the depth leaves no room.
package linearphase
