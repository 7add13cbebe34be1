// Package tune rounds the coefficients of a ladder so that its filters, analysis
// and synthesis, keep their stopbands with few adders.
//
// A coefficient's rounding error can be largely undone by others that are still free. So
// the tuner linearises every filter in every coefficient, and fixes the coefficients one by
// one, the most sensitive first, in a beam search for the least stopband error plus a price
// on adders. It tries a range of prices, and then anneals single and paired steps against
// the highest ripples. By default a tenth of the adders is worth about 0.3 dB.
//
// The annealing reshapes the ripples, so the worst filter can come out better than before
// quantising, and the filters follow the modulation formula less closely than the bits
// would allow. It is left out for regular banks, whose moments come first, and for
// projected and least-squares ones, whose filters stay about as near the formula as plain
// rounding leaves them. The largest banks get fewer trials.
package tune
