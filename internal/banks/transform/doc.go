// Package transform builds lossless cosine and Fourier transforms of any size.
//
// A transform is first written as a flow of orthogonal operations on pairs of
// values. The flow then becomes steps whose lanes hold those values times known
// gains, which spares nearly every multiplication that only normalises.
//
//   - An even DCT-II or DCT-III is butterflies, a half-size transform of the same type and
//     one of type IV. A DCT-IV is rotations, two half-size DCT-II and butterflies. A DFT is
//     a half-size DFT and two quarter-size DCT-III, or two half-size DFTs if those are odd.
//   - An odd DCT is a real DFT, shuffled. That splits into coprime factors with no
//     twiddles.
//   - A power of an odd prime is sums and differences of mirrored samples, then rotations
//     of two lifts each.
//
// Where a size has a prime factor of 5 or more, or 9 as a factor, the unquantised
// coefficients are good to about 14 digits. Butterflies are exact, so the DC output has no
// rounding noise. Only output 0 of a DCT-II passes DC; at a size with an odd factor m, that
// needs log₂ m coefficient bits.
package transform
