// Package datasheet presents a bank as one self-contained HTML page, or as the
// SVG figures of that page.
//
// The ladder's coefficients act on integer codes, so they differ from the design's by a
// power of two where two lanes have different binary points.
//
// For a tree, the responses show one filter for each band, and the prototype, ladder and
// wavelets are those of one level. A band of n lanes has its stopband measured as a band n
// times as wide.
//
// # The cascade
//
// The wavelets come from iterating a side on its first multiplicity channels; for a
// multiwavelet this is the matrix cascade. A caption warns when it has no functions for a
// limit:
//
//   - The other side leaks more than −60 dB of DC, so this side's lowpass cannot reproduce
//     a constant.
//   - The lowpass only picks samples. Stems then show the instants and their weights.
//   - After 40 levels, the steps between neighbouring values keep a twentieth of their
//     first energy, or more.
//   - The leading channels are not lowpass, or multiplicity does not divide the channels.
//     There is then no picture.
package datasheet
