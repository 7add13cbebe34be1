// Package binary describes the numbers in binary files, and reads and writes the
// headers before them, of NumPy arrays and WAV files. It never seeks, so that pipes
// work. The libraries for Go load an array whole, and trust the sizes in its header.
package binary

import (
	"encoding/binary"
	"fmt"
	"math"
	"regexp"
	"strconv"
)

// WordKind is how a word's bits are meant.
type WordKind byte

// The kinds are the letters that start a type's name.
const (
	Signed   WordKind = 's'
	Unsigned WordKind = 'u'
	Float    WordKind = 'f'
)

// Word is a kind of word of 1 to 8 bytes. Floats have 4 or 8.
type Word struct {
	Kind      WordKind
	Bytes     int
	BigEndian bool
	// Complex words come in pairs, I and then Q. Bytes is the size of one of them.
	Complex bool
}

var typeName = regexp.MustCompile(`^(c?)([su](?:8|16|24|32|64)|f(?:32|64))(le|be)?$`)

// ParseWord reads a name such as u8, s24be or cs16. Words are little-endian unless it says be.
func ParseWord(name string) (Word, error) {
	match := typeName.FindStringSubmatch(name)
	if match == nil {
		return Word{}, fmt.Errorf("%q is not a word type; write s or u with 8, 16, 24, 32 or 64, or f32 or f64, then le or be, as in s16le; a c before it makes pairs of I and Q", name)
	}
	bits, _ := strconv.Atoi(match[2][1:])
	return Word{WordKind(match[2][0]), bits / 8, match[3] == "be", match[1] == "c"}, nil
}

func (t Word) String() string {
	order := "le"
	if t.Bytes == 1 {
		order = ""
	} else if t.BigEndian {
		order = "be"
	}
	name := fmt.Sprintf("%c%d%s", t.Kind, 8*t.Bytes, order)
	if t.Complex {
		return "c" + name
	}
	return name
}

// Parts returns how many words make a number.
func (t Word) Parts() int {
	if t.Complex {
		return 2
	}
	return 1
}

// Bits returns the word that data starts with, sign-extended if it is Signed.
func (t Word) Bits(data []byte) uint64 {
	var bits uint64
	for i, b := range data[:t.Bytes] {
		if t.BigEndian {
			i = t.Bytes - 1 - i
		}
		bits |= uint64(b) << (8 * i)
	}
	if unused := 64 - 8*t.Bytes; t.Kind == Signed {
		return uint64(int64(bits<<unused) >> unused)
	}
	return bits
}

// Value returns the float nearest to a result of Bits.
func (t Word) Value(bits uint64) float64 {
	switch {
	case t.Kind == Signed:
		return float64(int64(bits))
	case t.Kind == Unsigned:
		return float64(bits)
	case t.Bytes == 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

// Int64 returns a result of Bits as an integer, if it is one and fits.
func (t Word) Int64(bits uint64) (int64, bool) {
	if t.Kind != Float {
		return int64(bits), t.Kind == Signed || bits <= math.MaxInt64
	}
	value := t.Value(bits)
	return int64(value), value == math.Trunc(value) && value >= -(1<<63) && value < 1<<63
}

// Append adds the low bytes of bits to data.
func (t Word) Append(data []byte, bits uint64) []byte {
	if t.BigEndian {
		return binary.BigEndian.AppendUint64(data, bits<<(64-8*t.Bytes))[:len(data)+t.Bytes]
	}
	return binary.LittleEndian.AppendUint64(data, bits)[:len(data)+t.Bytes]
}

// AppendFloat adds a word of kind Float to data.
func (t Word) AppendFloat(data []byte, value float64) []byte {
	if t.Bytes == 4 {
		return t.Append(data, uint64(math.Float32bits(float32(value))))
	}
	return t.Append(data, math.Float64bits(value))
}
