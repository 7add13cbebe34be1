package samples

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"

	"github.com/fbhdl/fbhdl/internal/files/binary"
	"github.com/fbhdl/fbhdl/ir"
)

// wordSource reads rows of binary words.
type wordSource struct {
	name    string
	in      *bufio.Reader
	word    binary.Word
	columns int64
	// first and end, if they differ, are the only columns that are given.
	first, end int64
	// promised is how many words the header announces, or negative without one.
	promised int64
	// errLength is the error for fewer words than promised and, if exact, for more.
	errLength error
	exact     bool
	// padded allows a zero byte after the last whole row.
	padded bool
	// rescalable is set if --rescale would admit fractions.
	rescalable bool

	count int64
	ahead []byte // taken from in, but not yet used
}

func (s *wordSource) place() string {
	i, columns, part := s.count-1, s.columns, ""
	if s.word.Complex {
		i, columns, part = i/2, columns/2, [...]string{"I of ", "Q of "}[i&1]
	}
	if columns > 1 {
		return fmt.Sprintf("%s: %sindex [%d, %d]", s.name, part, i/columns, i%columns)
	}
	return fmt.Sprintf("%s: %sindex %d", s.name, part, i)
}

// newWordSource takes rows of some numbers, each one word or two.
func (r *Reader) newWordSource(in *bufio.Reader, t binary.Word, numbers int64) *wordSource {
	s := &wordSource{name: r.name, in: in, word: t, columns: numbers * int64(t.Parts()), promised: -1}
	if pick := r.options.Channel; pick != nil && numbers > 1 {
		s.first = int64(*pick) * int64(t.Parts())
		s.end = s.first + int64(r.Layout.parts())
	}
	return s
}

func (s *wordSource) next() (uint64, error) {
	for size := s.word.Bytes; ; {
		if len(s.ahead) < size || s.count == s.promised {
			if err := s.refill(); err != nil {
				return 0, err
			}
		}
		data := s.ahead
		s.ahead, s.count = s.ahead[size:], s.count+1
		if s.first == s.end || (s.count-1)%s.columns >= s.first && (s.count-1)%s.columns < s.end {
			return s.word.Bits(data), nil
		}
	}
}

func (s *wordSource) refill() error {
	head, err := s.in.Peek(s.word.Bytes)
	switch {
	case s.count == s.promised && s.exact && len(head)+len(s.ahead) > 0:
		return fmt.Errorf("%s: %w", s.name, s.errLength)
	case s.count == s.promised:
		return io.EOF
	case err == nil:
		s.ahead, _ = s.in.Peek(s.in.Buffered() / s.word.Bytes * s.word.Bytes)
		_, err = s.in.Discard(len(s.ahead))
		return err
	case err != io.EOF:
		return fmt.Errorf("%s: %w", s.name, err)
	case s.promised >= 0, s.count%s.columns != 0, len(head) > 0 && !(s.padded && string(head) == "\x00"):
		return fmt.Errorf("%s: %w", s.name, s.errLength)
	}
	return io.EOF
}

func (s *wordSource) value() (float64, error) {
	bits, err := s.next()
	return s.word.Value(bits), err
}

func (s *wordSource) code(ir.Format) (Code, error) {
	bits, err := s.next()
	if small, ok := s.word.Int64(bits); ok || err != nil {
		return Code{small: small}, err
	}
	if s.word.Kind == binary.Unsigned {
		return Code{large: new(big.Int).SetUint64(bits)}, nil
	}
	value := s.word.Value(bits)
	if s.rescalable && math.Abs(value) < 1 {
		return Code{}, fmt.Errorf("%s: %g is not an integer; add --rescale to make ±1 the input's full scale", s.place(), value)
	}
	if value != math.Trunc(value) || math.IsInf(value, 0) {
		return Code{}, fmt.Errorf("%s: %g %w", s.place(), value, errFraction)
	}
	large, _ := big.NewFloat(value).Int(nil)
	return CodeOf(large), nil
}

func (r *Reader) openRaw(in *bufio.Reader, t binary.Word) error {
	if t.Bytes == 0 {
		return fmt.Errorf("%s: a raw file does not say what its words are; add --input-word, such as s16le or u8, or --input-format memb if it is text of ones and zeros", r.name)
	}
	s := r.newWordSource(in, t, 1)
	s.errLength = fmt.Errorf("the file ends inside a word of %d bytes; is --input-word %v right?", t.Bytes*t.Parts(), t)
	if r.source = s; t.Complex {
		if err := r.takeRecording(s); err != nil {
			return err
		}
	}
	return r.settleFlat()
}

func (r *Reader) openNPY(in *bufio.Reader) error {
	h, err := binary.ReadNPYHeader(in)
	if err != nil {
		return fmt.Errorf("%s: %w", r.name, err)
	}
	columns := int64(1)
	switch pairs := r.Layout.Complex && !h.Type.Complex && !h.Fortran; {
	case len(h.Shape) == 1:
	case len(h.Shape) == 2, len(h.Shape) == 3 && h.Shape[2] == 2 && pairs:
		columns = h.Count() / h.Shape[0]
	case r.Layout.Complex:
		return fmt.Errorf("%s: the array's shape is %s; give a complex array of (samples,) or (blocks, channels)", r.name, h.ShapeText())
	default:
		return fmt.Errorf("%s: the array's shape is %s; give (samples,) or (blocks, channels), or for a picture add --set image.boundary=symmetric", r.name, h.ShapeText())
	}
	s := r.newWordSource(in, h.Type, columns)
	s.promised, s.errLength, s.exact = h.Count()*int64(h.Type.Parts()), h.ErrLength(), true
	if r.source = s; h.Type.Complex {
		if err := r.takeRecording(s); err != nil {
			return err
		}
	}
	if len(h.Shape) == 1 && h.Type.Complex == r.Layout.Complex {
		return r.settleFlat()
	}
	if err := r.settleWords(s, h.Shape[0] == 1 && len(h.Shape) > 1); err != nil {
		return fmt.Errorf("%s: the array's shape is %s: %w", r.name, h.ShapeText(), err)
	}
	if h.Fortran && h.Shape[0] > 1 && columns > 1 {
		if s.in, err = r.transpose(in, h); err != nil {
			return fmt.Errorf("%s: %w", r.name, err)
		}
	}
	return nil
}

// transpose gives the rows of an array that is stored by columns. It goes
// through a temporary file, so that memory does not grow with the signal.
func (r *Reader) transpose(in io.Reader, h binary.NPYHeader) (*bufio.Reader, error) {
	const maxColumns, bufferBytes = 1 << 16, 4 << 20
	if h.Shape[1] > maxColumns {
		return nil, errors.New("the array has too many columns; save it with a row for each instant")
	}
	var err error
	if r.spool, err = newSpool(); err != nil {
		return nil, err
	}
	size := h.Type.Bytes * h.Type.Parts()
	columnBytes := h.Shape[0] * int64(size)
	if n, err := io.Copy(r.spool, io.LimitReader(in, columnBytes*h.Shape[1]+1)); err != nil {
		return nil, err
	} else if n != columnBytes*h.Shape[1] {
		return nil, h.ErrLength()
	}
	rows := &interleaver{size: size}
	for i := range h.Shape[1] {
		rows.columns = append(rows.columns, bufio.NewReaderSize(io.NewSectionReader(r.spool, i*columnBytes, columnBytes), int(min(columnBytes, bufferBytes/h.Shape[1]))))
	}
	return bufio.NewReader(rows), nil
}

// interleaver takes a word from each column in turn.
type interleaver struct {
	columns    []*bufio.Reader
	size, next int
}

func (t *interleaver) Read(data []byte) (n int, err error) {
	for ; n+t.size <= len(data); n += t.size {
		if _, err := io.ReadFull(t.columns[t.next], data[n:n+t.size]); err != nil {
			return n, err
		}
		t.next = (t.next + 1) % len(t.columns)
	}
	return n, nil
}
