// Package polyphase finds the ladder of a perfect-reconstruction bank from its
// analysis taps.
//
// The polyphase determinant of a true bank has one term. The miss is the norm of its other
// terms over the largest, and taps that miss are first moved to the nearest true bank.
// Zeros, and then symmetry, are given up if keeping them moves the taps much further than
// the miss explains. Taps that reconstruct exactly as written are never moved.
//
//   - Orthogonal filters become a lattice of rotations.
//   - Two symmetric filters become lifts with pairs of equal or opposite taps.
//   - An even number, half symmetric and half antisymmetric about one centre, become Tran's
//     linear-phase lattice.
//   - Any others go through Euclid's algorithm on the polyphase matrix, with the largest
//     pivots.
//
// Each method that applies runs in several ways: from the inputs or the outputs, from
// either end of the filters, and with its scales early or late. The ladders are rounded,
// and ranked by tap error, adders, rounding noise, word growth and added delay, with a
// strong preference for one that stays symmetric. A ladder without added delay always
// exists, and is among those tried. Of the ladders that are as accurate as the best, or
// within 2^−B, and about as quiet and narrow, import takes the one with the fewest adders.
// Past 600 coefficients it only estimates them.
//
// The linear-phase lattice overlaps its blocks with haar steps. Where those would lose bits
// at a picture's symmetric boundary, as for PyWavelets' bior3.x, import writes butterflies,
// which are wider.
//
// Rational taps are factored in rationals, and others in 768-bit floats. The search is
// bounded by counted work, so the same taps give the same file on every machine.
package polyphase
