package samples

import (
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"

	"github.com/fbhdl/fbhdl/internal/plaintext"
	"github.com/fbhdl/fbhdl/ir"
)

// hexSource reads what Verilog's $readmemh does, a code a word.
type hexSource struct {
	reader    *Reader
	lines     *plaintext.Lines
	rest      string // of the line
	inComment bool
	count     uint64
	digits    int // of the first word, where no format gives a width
}

func (r *Reader) openHex(in io.Reader) error {
	r.source = &hexSource{reader: r, lines: plaintext.NewLines(r.name, in)}
	r.cure = "write a code a word, in two's complement of input.bits"
	return r.settleFlat()
}

func (s *hexSource) place() string { return s.lines.Place() }

// token returns the next word or address.
func (s *hexSource) token() (string, error) {
	for {
		if s.inComment {
			var closed bool
			_, s.rest, closed = strings.Cut(s.rest, "*/")
			s.inComment = !closed
		}
		switch s.rest = strings.TrimSpace(s.rest); {
		case s.rest == "" || strings.HasPrefix(s.rest, "//"):
			var err error
			if s.rest, err = s.lines.Next(); err == io.EOF && s.inComment {
				return "", fmt.Errorf("%s: a comment is still open; close it with */", s.place())
			} else if err != nil {
				return "", err
			}
		case strings.HasPrefix(s.rest, "/*"):
			s.rest, s.inComment = s.rest[2:], true
		default:
			end := 1
			for end < len(s.rest) && s.rest[end] > ' ' && s.rest[end] != '/' && !strings.HasPrefix(s.rest[end:], "\u00a0") {
				end++
			}
			token := s.rest[:end]
			s.rest = s.rest[end:]
			return strings.ReplaceAll(token, "_", ""), nil
		}
	}
}

// word returns the digits of the next word.
func (s *hexSource) word() (string, error) {
	for {
		token, err := s.token()
		if err != nil {
			return "", err
		}
		digits, isAddress := strings.CutPrefix(token, "@")
		if digits = strings.TrimPrefix(digits, "0x"); digits == "" || len(digits) > maxDigits || strings.ContainsFunc(digits, notHex) {
			return "", fmt.Errorf("%s: %q is not a hexadecimal word; write only 0 to 9 and a to f, with no sign, x or z", s.place(), plaintext.Shorten(token))
		}
		if !isAddress {
			s.count++
			return digits, nil
		}
		if address, err := strconv.ParseUint(digits, 16, 64); err != nil || address != s.count {
			return "", fmt.Errorf("%s: the address is %s, but the next word is @%x; list every word from @0, in order", s.place(), plaintext.Shorten(token), s.count)
		}
	}
}

func notHex(c rune) bool { return (c < '0' || c > '9') && (c|' ' < 'a' || c|' ' > 'f') }

func (s *hexSource) code(f ir.Format) (Code, error) {
	digits, err := s.word()
	if err != nil {
		return Code{}, err
	}
	return parseHex(digits, f), nil
}

// parseHex takes a word that is wider than its field at the word's own width,
// so that ffff is -1 in any field, and 00c8 does not pass for -56 in 8 bits.
func parseHex(digits string, f ir.Format) Code {
	width, written := f.Bits, 4*len(digits)
	if written < 64 && width < 64 {
		n, _ := strconv.ParseInt(digits, 16, 64)
		if written >= width+4 || n>>width != 0 {
			width = written
		}
		if f.Signed && n>>(width-1) == 1 {
			n -= 1 << width
		}
		return Code{small: n}
	}
	n, _ := new(big.Int).SetString(digits, 16)
	if written >= width+4 || n.BitLen() > width {
		width = written
	}
	if f.Signed && n.BitLen() == width {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(width)))
	}
	return CodeOf(n)
}

func (s *hexSource) value() (float64, error) {
	digits, err := s.word()
	if err != nil {
		return 0, err
	}
	if s.digits == 0 {
		s.digits = len(digits)
		s.reader.note("the words are read as two's complement of %d bits", 4*s.digits)
	}
	if len(digits) != s.digits {
		return 0, fmt.Errorf("%s: the words differ in length, so their sign is unclear; give each %d digits", s.place(), s.digits)
	}
	value, _ := parseHex(digits, ir.Format{Bits: 4 * s.digits, Signed: true}).Big().Float64()
	return value, nil
}

// appendHex writes a code in two's complement of its field's width.
func appendHex(text []byte, c Code, f ir.Format) []byte {
	digits := (f.Bits + 3) / 4
	if f.Bits > 63 {
		return fmt.Appendf(text, "%0*x", digits, new(big.Int).Mod(c.Big(), new(big.Int).Lsh(big.NewInt(1), uint(f.Bits))))
	}
	bits := uint64(c.small) & (1<<f.Bits - 1)
	for i := digits - 1; i >= 0; i-- {
		text = append(text, "0123456789abcdef"[bits>>(4*i)&15])
	}
	return text
}
