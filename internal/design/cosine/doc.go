// Package cosine finds a cosine-modulated bank for a specification: a
// prototype, its ladder, tuned coefficients, and the design file that holds them.
//
// For an attenuation, it takes enough fraction bits to hold the rounding noise to a
// twentieth of the leak that is allowed, and asks more of the filters to leave room for
// that and for the input's own noise. Any surplus is spent on fewer adders. A regular or
// projected bank gets three more coefficient bits than another, and at least 14.
//
// For regular stages, a prototype of more than 1024 taps is designed for 16 to 64 channels,
// stretched, and moved to the nearest one that reconstructs.
package cosine
