// Package npy reads and writes the header of a NumPy array file, after which
// the elements are plain words. The libraries for Go load an array whole, and
// trust the sizes in its header.
package npy

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/fbhdl/fbhdl/internal/word"
)

const (
	magic          = "\x93NUMPY"
	maxHeaderBytes = 1 << 16
	maxElements    = 1 << 48
)

var (
	typeKey    = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=]?)([iu][1248]|f[48])['"]`)
	orderKey   = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapeKey   = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([0-9L, ]*)\)`)
	errDamaged = errors.New("the .npy header is damaged or cut short; save the array again with numpy.save")
)

// Marks reports whether a file starts as an array does.
func Marks(head []byte) bool { return bytes.HasPrefix(head, []byte(magic)) }

// Header describes the elements that follow it.
type Header struct {
	Type  word.Type
	Shape []int64
	// Fortran is set when the first index runs fastest.
	Fortran bool
}

// ReadHeader leaves r at the first element.
func ReadHeader(r io.Reader) (Header, error) {
	var start [len(magic) + 2]byte
	if _, err := io.ReadFull(r, start[:]); err != nil || !Marks(start[:]) {
		return Header{}, errDamaged
	}
	var length [4]byte
	field := length[:]
	if version := start[len(magic)]; version == 1 {
		field = length[:2]
	}
	if _, err := io.ReadFull(r, field); err != nil || binary.LittleEndian.Uint32(length[:]) > maxHeaderBytes {
		return Header{}, errDamaged
	}
	text := make([]byte, binary.LittleEndian.Uint32(length[:]))
	if _, err := io.ReadFull(r, text); err != nil {
		return Header{}, errDamaged
	}
	kind, order, shape := typeKey.FindSubmatch(text), orderKey.FindSubmatch(text), shapeKey.FindSubmatch(text)
	switch {
	case order == nil || shape == nil:
		return Header{}, errDamaged
	case kind == nil:
		return Header{}, errors.New("the array holds neither integers nor floats of 32 or 64 bits; convert it with astype(int) or astype(float)")
	}
	h := Header{Type: word.Type{Kind: word.Kind(kind[2][0]), Bytes: int(kind[2][1] - '0'), BigEndian: string(kind[1]) == ">"}, Fortran: string(order[1]) == "True"}
	if h.Type.Kind == 'i' {
		h.Type.Kind = word.Signed
	}
	count := int64(1)
	for text := range strings.FieldsSeq(strings.ReplaceAll(string(shape[1]), ",", " ")) {
		side, err := strconv.ParseInt(strings.TrimSuffix(text, "L"), 10, 64)
		if err != nil || side < 1 || side > maxElements/count {
			return Header{}, fmt.Errorf("the array's shape, (%.40s), is empty or too large; save the array again with numpy.save", shape[1])
		}
		h.Shape, count = append(h.Shape, side), count*side
	}
	return h, nil
}

// Count returns the number of elements.
func (h Header) Count() int64 {
	count := int64(1)
	for _, side := range h.Shape {
		count *= side
	}
	return count
}

// ShapeText spells the shape as Python does.
func (h Header) ShapeText() string {
	if len(h.Shape) == 1 {
		return fmt.Sprintf("(%d,)", h.Shape[0])
	}
	return "(" + strings.ReplaceAll(strings.Trim(fmt.Sprint(h.Shape), "[]"), " ", ", ") + ")"
}

// ErrLength is the error for data that are shorter or longer than the shape.
func (h Header) ErrLength() error {
	return fmt.Errorf("the data are not the %d numbers that the header promises; save one array again with numpy.save", h.Count())
}

// ReadAll returns the elements as word.Type.Bits does, with the last index
// running fastest. The caller bounds Count.
func (h Header) ReadAll(r io.Reader) ([]uint64, error) {
	size := int64(h.Type.Bytes)
	data, err := io.ReadAll(io.LimitReader(r, h.Count()*size+1))
	if err != nil {
		return nil, err
	}
	if int64(len(data)) != h.Count()*size {
		return nil, h.ErrLength()
	}
	elements := make([]uint64, h.Count())
	for i := range elements {
		at := int64(i)
		if rest := at; h.Fortran {
			at = 0
			for axis := len(h.Shape) - 1; axis >= 0; axis-- {
				at, rest = at*h.Shape[axis]+rest%h.Shape[axis], rest/h.Shape[axis]
			}
		}
		elements[i] = h.Type.Bits(data[at*size:])
	}
	return elements, nil
}

// Encode returns the header of a little-endian array in C order. Its length
// does not depend on the shape, so that a writer can fill the shape in last.
func Encode(t word.Type, shape ...int64) []byte {
	const start, length = magic + "\x01\x00", 128 - len(magic) - 4
	kind := byte(t.Kind)
	if t.Kind == word.Signed {
		kind = 'i'
	}
	text := fmt.Sprintf("{'descr': '<%c%d', 'fortran_order': False, 'shape': %s, }", kind, t.Bytes, Header{Shape: shape}.ShapeText())
	return fmt.Appendf(binary.LittleEndian.AppendUint16([]byte(start), uint16(length)), "%-*s\n", length-1, text)
}
