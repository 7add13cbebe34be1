package samples

import (
	"errors"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

// maxDigits is far beyond any format, and keeps 1e999999999 from being expanded.
const maxDigits = 10_000

// A mantissa this long that still lacks digits was cut by its printer, as in a
// spreadsheet's 1.23457E+11. A shorter one, such as 1e+05, is a round number.
const cutMantissaDigits = 5

var (
	errNotNumber = errors.New("is not a number; write each code as a decimal integer")
	errFraction  = errors.New("is not an integer; scale and round the values to integer codes")
	errHuge      = errors.New("is too large for a code")
	errCut       = errors.New("has lost its last digits; save the codes as plain integers")

	decimal = regexp.MustCompile(`^([+-]?)([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?$`)
)

// parseCode reads a decimal number exactly, such as -3 or 3.000e+00.
func parseCode(code *big.Int, text string) error {
	if small, err := strconv.ParseInt(text, 10, 64); err == nil {
		code.SetInt64(small)
		return nil
	}
	parts := decimal.FindStringSubmatch(strings.Replace(text, "−", "-", 1))
	if parts == nil || parts[2]+parts[3] == "" {
		return errNotNumber
	}
	digits := strings.TrimLeft(parts[2]+parts[3], "0")
	significant := strings.TrimRight(digits, "0")
	if significant == "" {
		code.SetInt64(0)
		return nil
	}
	// An absent exponent reads as 0, and an enormous one as the nearest that fits.
	exponent, _ := strconv.ParseInt(parts[4], 10, 24)
	unwritten := int(exponent) - len(parts[3])
	zeros := unwritten + len(digits) - len(significant)
	switch {
	case zeros < 0:
		return errFraction
	case len(significant)+zeros > maxDigits:
		return errHuge
	case unwritten > 0 && len(significant) >= cutMantissaDigits:
		return errCut
	}
	code.SetString(parts[1]+significant+strings.Repeat("0", zeros), 10)
	return nil
}
