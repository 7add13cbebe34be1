package ir

import (
	"fmt"
	"math/big"
)

// Format is the width and binary point of a code: value = code·2^-FractionBits.
type Format struct {
	Bits         int  `json:"bits"`
	Signed       bool `json:"signed"`
	FractionBits int  `json:"fraction_bits"`
}

// Min returns the lowest code.
func (f Format) Min() *big.Int {
	if !f.Signed {
		return new(big.Int)
	}
	return new(big.Int).Lsh(big.NewInt(-1), uint(f.Bits-1))
}

// Max returns the highest code.
func (f Format) Max() *big.Int {
	if f.Signed {
		return new(big.Int).Not(f.Min())
	}
	return new(big.Int).Not(new(big.Int).Lsh(big.NewInt(-1), uint(f.Bits)))
}

// Holds reports whether the code fits.
func (f Format) Holds(code *big.Int) bool {
	switch {
	case !f.Signed:
		return code.Sign() >= 0 && code.BitLen() <= f.Bits
	case code.BitLen() < f.Bits:
		return true
	default:
		return code.Sign() < 0 && code.BitLen() == f.Bits && int(code.TrailingZeroBits()) == f.Bits-1
	}
}

// String returns the format as s12, u8 or, with two fraction bits, s12.2.
func (f Format) String() string {
	text := fmt.Sprintf("u%d", f.Bits)
	if f.Signed {
		text = fmt.Sprintf("s%d", f.Bits)
	}
	if f.FractionBits != 0 {
		text += fmt.Sprintf(".%d", f.FractionBits)
	}
	return text
}
