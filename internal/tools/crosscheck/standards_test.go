package crosscheck

import (
	"fmt"
	"testing"
)

// The testbenches compare the cores with sim, which package designs compares with the standards.
func TestPictureStandards(t *testing.T) {
	t.Parallel()
	bits := func(depth int, more ...string) []string { return append(more, fmt.Sprint("input.bits=", depth)) }
	cases := []finiteCase{
		{"vc2", "icarus", sized(9, 5, 1, bits(10, "tree.row_levels=1", "var.row_wavelet=4")...)},
		{"jpegxs", "ghdl", sized(11, 5, 1, bits(16, "tree.row_levels=1")...)},
		{"jpegxs", "", sized(67, 21, 2, bits(8)...)},
		{"jpegxs", "", sized(35, 9, 2, bits(12, "image.color_transform=rct")...)},
		{"ccsds122", "", sized(17, 17, 3, bits(16)...)},
		{"ccsds122", "", sized(41, 27, 3, bits(8)...)},
	}
	for wavelet, depth := range []int{8, 16, 9, 10, 12, 11, 15} {
		cases = append(cases, finiteCase{"vc2", "", sized(23+3*wavelet, 19-2*wavelet, 2, bits(depth, fmt.Sprint("var.wavelet=", wavelet))...)})
	}
	for _, c := range cases {
		c.run(t)
	}
}
