// Package samples reads and writes files of integer codes of any size.
// docs/files.md describes the formats.
//
// Taps and --train have no field, so without a width their digits give it. If the top bits
// of every word are 0, as with 18 bits in five digits, the words may all be positive, or
// narrower. The narrower reading is taken if its squared steps from word to word sum to at
// most a quarter of the other's, and the positive one if it is no rougher. A note names the
// width; between the two, the file is refused.
//
// Long words of only ones and zeros are refused without a radix. In Intel's .mif, an
// address without a word is 0, with a note. Arrays in Fortran order, and a WAV, .npy or
// .mif sent to a pipe, pass through a temporary file.
package samples
