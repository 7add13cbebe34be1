package binary

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

const (
	magic          = "\x93NUMPY"
	maxHeaderBytes = 1 << 16
	maxElements    = 1 << 48
)

var (
	typeKey       = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=]?)([iu][1248]|f[48]|c8|c16)['"]`)
	orderKey      = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapeKey      = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([0-9L, ]*)\)`)
	errDamagedNPY = errors.New("the .npy header is damaged or cut short; save the array again with numpy.save")
)

// MarksNPY reports whether a file starts as an array does.
func MarksNPY(head []byte) bool { return bytes.HasPrefix(head, []byte(magic)) }

// NPYHeader describes the elements that follow it.
type NPYHeader struct {
	Type  Word
	Shape []int64
	// Fortran is set when the first index runs fastest.
	Fortran bool
}

// ReadNPYHeader leaves r at the first element.
func ReadNPYHeader(r io.Reader) (NPYHeader, error) {
	var start [len(magic) + 2]byte
	if _, err := io.ReadFull(r, start[:]); err != nil || !MarksNPY(start[:]) {
		return NPYHeader{}, errDamagedNPY
	}
	var length [4]byte
	field := length[:]
	if version := start[len(magic)]; version == 1 {
		field = length[:2]
	}
	if _, err := io.ReadFull(r, field); err != nil || binary.LittleEndian.Uint32(length[:]) > maxHeaderBytes {
		return NPYHeader{}, errDamagedNPY
	}
	text := make([]byte, binary.LittleEndian.Uint32(length[:]))
	if _, err := io.ReadFull(r, text); err != nil {
		return NPYHeader{}, errDamagedNPY
	}
	kind, order, shape := typeKey.FindSubmatch(text), orderKey.FindSubmatch(text), shapeKey.FindSubmatch(text)
	switch {
	case order == nil || shape == nil:
		return NPYHeader{}, errDamagedNPY
	case kind == nil:
		return NPYHeader{}, errors.New("the array holds neither integers nor floats of 32 or 64 bits; convert it with astype(int) or astype(float)")
	}
	size, _ := strconv.Atoi(string(kind[2][1:]))
	h := NPYHeader{Type: Word{Kind: WordKind(kind[2][0]), Bytes: size, BigEndian: string(kind[1]) == ">"}, Fortran: string(order[1]) == "True"}
	switch h.Type.Kind {
	case 'i':
		h.Type.Kind = Signed
	case 'c':
		h.Type.Kind, h.Type.Bytes, h.Type.Complex = Float, size/2, true
	}
	count := int64(1)
	for text := range strings.FieldsSeq(strings.ReplaceAll(string(shape[1]), ",", " ")) {
		side, err := strconv.ParseInt(strings.TrimSuffix(text, "L"), 10, 64)
		if err != nil || side < 1 || side > maxElements/count {
			return NPYHeader{}, fmt.Errorf("the array's shape, (%.40s), is empty or too large; save the array again with numpy.save", shape[1])
		}
		h.Shape, count = append(h.Shape, side), count*side
	}
	return h, nil
}

// Count returns the number of elements.
func (h NPYHeader) Count() int64 {
	count := int64(1)
	for _, side := range h.Shape {
		count *= side
	}
	return count
}

// ShapeText spells the shape as Python does.
func (h NPYHeader) ShapeText() string {
	if len(h.Shape) == 1 {
		return fmt.Sprintf("(%d,)", h.Shape[0])
	}
	return "(" + strings.ReplaceAll(strings.Trim(fmt.Sprint(h.Shape), "[]"), " ", ", ") + ")"
}

// ErrLength is the error for data that are shorter or longer than the shape.
func (h NPYHeader) ErrLength() error {
	return fmt.Errorf("the data are not the %d numbers that the header promises; save one array again with numpy.save", h.Count())
}

// ReadAll returns the elements as word.Type.Bits does, with the last index
// running fastest. The caller bounds Count.
func (h NPYHeader) ReadAll(r io.Reader) ([]uint64, error) {
	if h.Type.Complex {
		return nil, errors.New("the array is complex, and only samples may be; convert its real part with astype(int) or astype(float)")
	}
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

// EncodeNPY returns the header of a little-endian array in C order. Its length
// does not depend on the shape, so that a writer can fill the shape in last.
func EncodeNPY(t Word, shape ...int64) []byte {
	const start, length = magic + "\x01\x00", 128 - len(magic) - 4
	kind := byte(t.Kind)
	if t.Kind == Signed {
		kind = 'i'
	} else if t.Complex {
		kind = 'c'
	}
	text := fmt.Sprintf("{'descr': '<%c%d', 'fortran_order': False, 'shape': %s, }", kind, t.Bytes*t.Parts(), NPYHeader{Shape: shape}.ShapeText())
	return fmt.Appendf(binary.LittleEndian.AppendUint16([]byte(start), uint16(length)), "%-*s\n", length-1, text)
}
