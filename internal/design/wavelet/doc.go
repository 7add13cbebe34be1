// Package wavelet designs two-channel banks of symmetric filters, as ladders whose
// vanishing moments hold exactly, for the coding gain of a tree.
//
// The search tries each ladder of symmetric lifts that fits. It anneals the free
// coefficients as dyadic numbers, solves for those that the moments fix, and keeps a bank
// only if its moments vanish in rationals.
package wavelet
