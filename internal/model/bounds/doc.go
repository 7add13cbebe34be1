// Package bounds proves the range of every node of a graph: the L1 norm of its
// response from the inputs, plus that from every rounding error before it.
//
// Each lane is tracked as an affine form: a weighted sum of past inputs and past rounding
// errors, each free within its interval. Intervals alone would forget that two lanes are
// correlated, and would grow with every lift. The weights are float64; what they lose is
// computed exactly and becomes one more error term, so the result is a proof.
//
// Between stages only intervals pass, one for each place in a stream. So a program's proof
// costs the sum of its kernels'.
package bounds
