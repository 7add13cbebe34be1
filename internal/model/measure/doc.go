// Package measure finds the filters of a bank as built, and their figures of
// merit. docs/catalogue.md defines each figure.
//
// # Rounding noise
//
// Rounding noise is derived, not simulated: each rounding adds an independent error, whose
// mean and variance follow from its mode and its coefficients' denominators. The tests hold
// it within 10% of the golden model on full-scale white noise. It leaves out saturation,
// and is rougher for shift rounding, whose errors come from the same bits.
//
// # Vanishing moments
//
// A filter's moments are its projections, at unit norm, on the polynomials that are
// orthonormal over its taps. In a deep stopband all the low ones are small, and they grow
// by degrees. So K moments count as vanishing only if they are at most 0.001 and the next
// is a step above them: 30 times in all the highpass filters together, or 1000 times in one
// alone.
//
// The step is sought in the coefficients as written, since a long wavelet's first moment
// that does not vanish can be smaller than its quantisation errors. The count then stops at
// the first moment that coefficient_bits lifts past 0.001, which about 12 bits avoid.
// Imported at 16 bits, every PyWavelets bank has its known count, up to the 38 of db38.
package measure
