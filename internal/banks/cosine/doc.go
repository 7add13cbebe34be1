// Package cosine builds cosine-modulated banks as steps.
//
// For M channels, a prototype p and a system delay D, the analysis filters are
//
//	h_k[n] = 2·p[n]·cos((2k+1)·π/(2M)·(n - D/2) + (-1)^k·π/4)
//
// The cosine's symmetries fold the prototype into sections of two lanes, which
// become lifts and delays, and leave a DCT-IV or a DCT-III.
//
// The phases l and D - l form a section, in one of four modes:
//
//   - a, a free pair: 2m + 1 lifts for N = 2mM taps.
//   - b, a pair with an end tap forced to zero: the same, shorter.
//   - c, where 2l ≡ D + M (mod 2M): two taps, as a delay and perhaps a scale.
//   - d, where 2l ≡ D (mod 2M): one tap, as a delay.
//
// Modes c and d limit the stopband. An even M with an odd D has neither.
//
// Each section is factored by the Euclidean algorithm, from both ends, in at least 256
// bits. A beam search over the choices of division, among which is the lattice of
// rotations, keeps the ladder with the least rounding noise, sensitivity to its
// coefficients and storage. It gives the same steps on every machine.
//
// Sensitive coefficients get extra bits, so that the filters hold.
package cosine
