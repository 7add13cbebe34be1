package imagefile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fbhdl/fbhdl/internal/picture"
)

const npyMagic = "\x93NUMPY"

var (
	npyType    = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|])([iu][1248]|f[48])['"]`)
	npyOrder   = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	npyShape   = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([0-9, ]*)\)`)
	errNPYHead = errors.New("the .npy header is damaged or cut short; save the array again with numpy.save")
)

// IsNPY reports whether a file starts as a NumPy array does.
func IsNPY(head []byte) bool { return bytes.HasPrefix(head, []byte(npyMagic)) }

// array is the header of a .npy file.
type array struct {
	kind                  byte // i, u or f
	size                  int
	bigEndian, fortran    bool
	planes, height, width int
}

func readNPY(r io.Reader) ([]picture.Plane, error) {
	a, err := readNPYHeader(r)
	if err != nil {
		return nil, err
	}
	count := a.planes * a.height * a.width
	data, err := io.ReadAll(io.LimitReader(r, int64(count*a.size+1)))
	if err != nil {
		return nil, err
	}
	if len(data) != count*a.size {
		return nil, fmt.Errorf("the data are not the %d numbers that the header promises; save one array again with numpy.save", count)
	}
	planes := newPlanes(a.planes, a.width, a.height)
	for i := range count {
		plane, y, x := i/a.width/a.height, i/a.width%a.height, i%a.width
		if a.fortran {
			plane, y, x = i%a.planes, i/a.planes%a.height, i/a.planes/a.height
		}
		if planes[plane].Codes[y*a.width+x], err = a.code(data[i*a.size:][:a.size]); err != nil {
			return nil, fmt.Errorf("row %d, column %d: %w", y, x, err)
		}
	}
	return planes, nil
}

func readNPYHeader(r io.Reader) (array, error) {
	const longest = 1 << 16
	var start [len(npyMagic) + 2]byte
	if _, err := io.ReadFull(r, start[:]); err != nil {
		return array{}, errNPYHead
	}
	var length [4]byte
	field := length[:]
	if version := start[len(npyMagic)]; version == 1 {
		field = length[:2]
	}
	if _, err := io.ReadFull(r, field); err != nil || binary.LittleEndian.Uint32(length[:]) > longest {
		return array{}, errNPYHead
	}
	text := make([]byte, binary.LittleEndian.Uint32(length[:]))
	if _, err := io.ReadFull(r, text); err != nil {
		return array{}, errNPYHead
	}
	kind, order, shape := npyType.FindSubmatch(text), npyOrder.FindSubmatch(text), npyShape.FindSubmatch(text)
	switch {
	case order == nil || shape == nil:
		return array{}, errNPYHead
	case kind == nil:
		return array{}, errors.New("the array holds neither integers nor floats of 32 or 64 bits; convert it with astype(int)")
	}
	a := array{kind: kind[2][0], size: int(kind[2][1] - '0'), bigEndian: kind[1][0] == '>', fortran: string(order[1]) == "True"}
	return a, a.setShape(string(shape[1]))
}

func (a *array) setShape(shape string) error {
	// Padding can make tiles larger than any picture.
	const longestSide, mostCodes = maxPixels, 4 * maxPixels
	var sides []int
	for word := range strings.FieldsSeq(strings.ReplaceAll(shape, ",", " ")) {
		side, err := strconv.Atoi(word)
		if err != nil || side < 1 || side > longestSide {
			return fmt.Errorf("the array's shape, (%s), is empty or too large for a picture", shape)
		}
		sides = append(sides, side)
	}
	if len(sides) == 2 {
		sides = slices.Insert(sides, 0, 1)
	}
	if len(sides) != 3 || sides[0] > maxPlanes {
		return fmt.Errorf("the array's shape is (%s); give (height, width), or (planes, height, width) with up to %d planes", shape, maxPlanes)
	}
	if a.planes, a.height, a.width = sides[0], sides[1], sides[2]; a.height*a.width > mostCodes {
		return fmt.Errorf("the array's shape, (%s), is too large for a picture", shape)
	}
	return nil
}

// code decodes one element, whose bytes it may reorder.
func (a *array) code(element []byte) (int64, error) {
	if a.bigEndian {
		slices.Reverse(element)
	}
	var padded [8]byte
	copy(padded[:], element)
	word, unused := binary.LittleEndian.Uint64(padded[:]), 64-8*a.size
	switch {
	case a.kind == 'i':
		return int64(word<<unused) >> unused, nil
	case a.kind == 'u' && word > math.MaxInt64:
		return 0, fmt.Errorf("%d is too large for a code", word)
	case a.kind == 'u':
		return int64(word), nil
	}
	value := math.Float64frombits(word)
	if a.size == 4 {
		value = float64(math.Float32frombits(uint32(word)))
	}
	if value != math.Trunc(value) || math.Abs(value) >= 1<<63 {
		return 0, fmt.Errorf("%g is not an integer code; scale and round the values", value)
	}
	return int64(value), nil
}

// WriteNPY writes codes as int64, in the shape (height, width) or (planes, height, width).
func WriteNPY(w io.Writer, planes []picture.Plane) error {
	const alignment, start = 64, npyMagic + "\x01\x00"
	shape := fmt.Sprintf("%d, %d", planes[0].Height, planes[0].Width)
	if len(planes) > 1 {
		shape = fmt.Sprintf("%d, %s", len(planes), shape)
	}
	header := "{'descr': '<i8', 'fortran_order': False, 'shape': (" + shape + "), }"
	header += strings.Repeat(" ", alignment-1-(len(start)+2+len(header))%alignment) + "\n"
	out := bufio.NewWriter(w)
	out.Write(binary.LittleEndian.AppendUint16([]byte(start), uint16(len(header))))
	out.WriteString(header)
	for _, plane := range planes {
		for _, code := range plane.Codes {
			out.Write(binary.LittleEndian.AppendUint64(out.AvailableBuffer(), uint64(code)))
		}
	}
	return out.Flush()
}
