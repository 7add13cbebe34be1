// Package biorthogonal designs general M-channel banks for the least stopband
// energy of both sides.
//
// The polyphase matrix is a product of free invertible matrices, block delays of some
// lanes, and lifts from the last block, which add taps but no delay. Any such product has
// an inverse of the same length, so L-BFGS minimises over it without constraints. Vanishing
// moments are held by an augmented Lagrangian, and finished by Gauss–Newton steps. The
// starts are a cosine-modulated bank, random departures from it, and wholly random
// lattices; the best is searched further. The result is a local optimum, and a larger
// --effort may find a better one.
//
// The cost is the logarithm of the energy, with each channel weighted by its noise gain.
// Two penalties keep out degenerate banks: one on noise gain above 1, and one on a filter
// whose power at its band's centre is below 0.6 of an ideal filter's. A bank with a noise
// gain above 8 is refused.
//
// The ladder follows the product stage by stage, with pivots that keep the lifts small, so
// rounding changes neither the length nor the delay. A bank of up to 100 taps in all is
// also factored as import does, and that ladder is taken if it is as short and as good,
// with fewer adders.
//
// Channel gains are rounded to powers of two, which costs no adders, so a channel's two
// norms are equal only to within a factor of 2.
package biorthogonal
