// Package codec compresses pictures through a bank, to judge the bank: the
// experiment in section V of Tran (2002).
//
// A multiwavelet's lowpass bands are first rotated so that one holds the DC. Then:
//
//  1. Weights. Each code is multiplied by the norm of its synthesis basis function, so that
//     equal errors cost the same in every subband. Red, green and blue then go through an
//     orthonormal three-point DCT. All planes share one stream.
//  2. Trees. Channels are sorted by frequency. Within a block, coefficient (v, h) is the
//     parent of the four from (2v, 2h), as in a wavelet's tree.
//  3. SPIHT, after Said and Pearlman, codes the bit planes from the top.
//  4. Contexts. Each decision goes through an adaptive binary arithmetic coder. Its model
//     depends on what is known of the parent, the siblings, the eight neighbours in the
//     subband, and the same place in adjacent channels. A sign's model depends on its
//     neighbours' signs.
//  5. The decoder stops at the first decision that the bytes do not settle, rounds its
//     estimates to codes, and runs the bit-accurate synthesis.
//
// The stream is embedded: any start of it is the stream for that many bytes, and the whole
// is lossless. Its body has no checksum. Its header is big-endian:
//
//	bytes 0 to 3  width and height
//	byte 4        planes - 1 and bits - 1, four bits each
//	byte 5        the count of bit planes
//	bytes 6, 7    a check of the shape, the filters, the weights and the boundary
package codec
