package testbench

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fbhdl/fbhdl/ir"
)

func TestSignalsAreWholeBlocksInRange(t *testing.T) {
	for bits := 1; bits <= 130; bits++ {
		formats := []ir.Format{{Bits: bits, Signed: true}, {Bits: bits}, {Bits: 3, Signed: true}}
		s := signals{formats, bits % 3, rand.NewPCG(uint64(bits), 0)}
		for _, codes := range [][]*big.Int{s.impulses(30), s.extremes(5), s.ties(20), s.noise(20), s.quantise(s.noise(20))} {
			if len(codes) == 0 || len(codes)%len(formats) != 0 {
				t.Fatalf("%d bits: %d codes", bits, len(codes))
			}
			for i, code := range codes {
				if f := formats[i%len(formats)]; !f.Holds(code) {
					t.Fatalf("%v does not hold %v", f, code)
				}
			}
		}
	}
}

func TestTiesOfBothSignsAtEveryPosition(t *testing.T) {
	const bits = 24
	codes := signals{slices.Repeat([]ir.Format{{Bits: bits, Signed: true}}, 2), 0, rand.NewPCG(1, 0)}.ties(250)
	for position := range uint(bits - 1) {
		for _, sign := range []int{-1, 1} {
			if !slices.ContainsFunc(codes, func(c *big.Int) bool { return c.Sign() == sign && c.TrailingZeroBits() == position }) {
				t.Errorf("no odd multiple of %d·2^%d", sign, position)
			}
		}
	}
}
