package samples

import (
	"cmp"
	"fmt"
	"io"
	"math/big"

	"github.com/fbhdl/fbhdl/internal/files/binary"
)

const writeBytes = 1 << 16

// WriteOptions choose how codes are written.
type WriteOptions struct {
	Format Format
	// Word is the type of a raw file's numbers. Without one, the narrowest that fits is used.
	Word binary.Word
	// SampleRate is the signal's, in hertz, or 0 if it is not known.
	SampleRate int
	// Rescale makes the full scale of the codes that of a WAV, a recording or complex words.
	Rescale bool
	// Skip is how many codes to drop from the start of each signal.
	Skip int
	// Notes is told of what is assumed.
	Notes io.Writer
}

// Draft is a new file whose header can be filled in last. A format with a
// header reaches any other writer through a temporary file.
type Draft interface {
	io.Writer
	RewriteStart(header []byte) error
}

// RewriteStart implements Draft.
func (s *spool) RewriteStart(header []byte) error {
	_, err := s.WriteAt(header, 0)
	return err
}

// encoding is how a format spells a stream.
type encoding struct {
	append func(data []byte, c Code, column int) []byte
	header func(codes int64) ([]byte, error) // nil if there is none
	even   bool                              // the file's length must be
	end    string                            // follows the last code
}

// Writer takes codes in the order of a file.
type Writer struct {
	Layout Layout

	encoding        encoding
	out             io.Writer
	data            []byte
	column, columns int
	skip            int
	codes, bytes    int64
}

// Write makes a file of the codes that fill gives to a Writer.
func Write(out io.Writer, layout Layout, options WriteOptions, fill func(*Writer) error) error {
	e, err := encodingOf(layout, options)
	if err != nil {
		return err
	}
	w := &Writer{Layout: layout, encoding: e, out: out, columns: layout.columns(), skip: options.Skip * layout.Signals()}
	if _, isDraft := out.(Draft); isDraft || e.header == nil {
		return w.writeAll(fill)
	}
	spool, err := newSpool()
	if err != nil {
		return err
	}
	defer spool.remove()
	w.out = spool
	if err := w.writeAll(fill); err != nil {
		return err
	}
	_, err = io.Copy(out, io.NewSectionReader(spool, 0, w.bytes))
	return err
}

func (w *Writer) writeAll(fill func(*Writer) error) (err error) {
	header := w.encoding.header
	if header != nil {
		if w.data, err = header(0); err != nil {
			return err
		}
	}
	if err := fill(w); err != nil {
		return err
	}
	w.data = append(w.data, w.encoding.end...)
	if w.encoding.even && (w.bytes+int64(len(w.data)))%2 != 0 {
		w.data = append(w.data, 0)
	}
	if err := w.flush(); err != nil || header == nil {
		return err
	}
	start, err := header(w.codes)
	if err != nil {
		return err
	}
	return w.out.(Draft).RewriteStart(start)
}

func (w *Writer) flush() error {
	n, err := w.out.Write(w.data)
	w.data, w.bytes = w.data[:0], w.bytes+int64(n)
	return err
}

// Write adds the next code.
func (w *Writer) Write(c Code) error {
	if w.skip > 0 {
		w.skip--
		return nil
	}
	w.data, w.codes = w.encoding.append(w.data, c, w.column), w.codes+1
	if w.column++; w.column == w.columns {
		w.column = 0
	}
	if len(w.data) < writeBytes {
		return nil
	}
	return w.flush()
}

// WriteSignals writes a whole signal for each of the layout's streams.
func (w *Writer) WriteSignals(signals [][]*big.Int) error {
	run := w.Layout.run()
	for start := 0; start < len(signals[0]); start += run {
		for _, signal := range signals {
			for _, code := range signal[start:min(start+run, len(signal))] {
				if err := w.Write(CodeOf(code)); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func encodingOf(l Layout, options WriteOptions) (encoding, error) {
	columns, widest := l.columns(), l.widest()
	after := func(column int, separator byte) byte {
		if column == columns-1 {
			return '\n'
		}
		return separator
	}
	switch options.Format {
	case WAV:
		return wavEncoding(l, options)
	case Hex:
		return encoding{append: func(data []byte, c Code, column int) []byte {
			f := widest
			if l.Subbands {
				f = l.Formats[column%len(l.Formats)]
			}
			return append(appendWord(data, c, f.Bits, 16), after(column, ' '))
		}}, nil
	case MemB:
		return membEncoding(widest.Bits), nil
	case COE:
		return coeEncoding(widest), nil
	case MIF:
		return mifEncoding(widest), nil
	case NPY:
		return npyEncoding(l, options)
	case Raw, CS8, CU8, CS16, CF32, SigMF:
		t, err := options.rawWord(l)
		if err != nil {
			return encoding{}, err
		}
		if options.Format == Raw && options.Word.Bytes == 0 {
			fmt.Fprintf(options.Notes, "the raw words are %v; --output-word sets another type\n", t)
		}
		return rawEncoding(l, t, options, "choose another --output-word, or write hex or CSV")
	}
	return encoding{append: func(data []byte, c Code, column int) []byte {
		return append(c.appendDecimal(data), after(column, ','))
	}}, nil
}

// npyEncoding gives complex codes that a float holds as complex numbers, and all others as integers.
func npyEncoding(l Layout, options WriteOptions) (encoding, error) {
	t := binary.Word{Kind: binary.Signed, Bytes: 8}
	if f := l.widest(); l.Complex && f.Max().BitLen() <= 53 {
		t.Kind, t.Complex = binary.Float, true
	} else if !f.Signed && f.Bits == 64 {
		t.Kind = binary.Unsigned
	}
	e, err := rawEncoding(l, t, options, "write hex or CSV")
	e.header = func(codes int64) ([]byte, error) {
		shape := []int64{codes / int64(l.columns()), int64(l.columns() / t.Parts())}
		if shape[1] == 1 {
			shape = shape[:1]
		}
		return binary.EncodeNPY(t, shape...), nil
	}
	return e, err
}

// rawWord returns the word that is asked for, or else the narrowest that fits.
func (o WriteOptions) rawWord(l Layout) (binary.Word, error) {
	t, widest := cmp.Or(o.Word, o.Format.word()), l.widest()
	if t.Complex && !l.Complex {
		return t, fmt.Errorf("words of type %v are complex, but these codes are real; choose another format", t)
	} else if t.Bytes != 0 {
		return t, nil
	}
	if t = (binary.Word{Kind: binary.Unsigned, Bytes: 1, Complex: l.Complex}); widest.Signed {
		t.Kind = binary.Signed
	}
	for t.Bytes < 8 && 8*t.Bytes < widest.Bits {
		t.Bytes *= 2
	}
	if o.Format == SigMF && t.Bytes == 8 { // it has no such integers
		t.Kind = binary.Float
	}
	return t, nil
}

// wordEncoding refuses a word that some code of the layout would not fit.
func wordEncoding(l Layout, t binary.Word, cure string) (encoding, error) {
	f, magnitude := l.widest(), 8*t.Bytes
	switch t.Kind {
	case binary.Signed:
		magnitude--
	case binary.Float:
		magnitude = map[int]int{4: 24, 8: 53}[t.Bytes]
	}
	if f.Max().BitLen() > magnitude || f.Signed && t.Kind == binary.Unsigned {
		return encoding{}, fmt.Errorf("words of type %v cannot hold codes from %v to %v; %s", t, f.Min(), f.Max(), cure)
	}
	return encoding{append: func(data []byte, c Code, _ int) []byte {
		switch {
		case c.large != nil:
			return t.Append(data, c.large.Uint64())
		case t.Kind == binary.Float:
			return t.AppendFloat(data, float64(c.small))
		}
		return t.Append(data, uint64(c.small))
	}}, nil
}
