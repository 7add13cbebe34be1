package samples

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"math/big"
	"os"

	"github.com/fbhdl/fbhdl/internal/files/binary"
	"github.com/fbhdl/fbhdl/internal/files/text"
	"github.com/fbhdl/fbhdl/ir"
)

// maxValues only stops an endless file.
const maxValues = 1 << 26

// ReadOptions are what a file may not say of itself.
type ReadOptions struct {
	// Format overrides the name's extension, but not a mark in the content.
	Format Format
	// Word is the type of a raw file's numbers.
	Word    binary.Word
	Decimal text.Decimal
	// Radix, if not 0, is that of the numbers in a text file.
	Radix int
	// WordBits, if not 0, is the width of a text file's two's complement words.
	WordBits int
	// Channel, if not nil, picks one column, counted from 0. If that holds
	// real numbers and the layout is complex, it is I, and the next is Q.
	Channel *int
	// AllChannels takes a column for each of the layout's streams.
	AllChannels bool
	// Rescale makes the full scale of a WAV, a recording or complex words that of the codes.
	Rescale bool
	// Notes is told of what is skipped or assumed.
	Notes io.Writer
}

// A source gives the numbers of a file, row after row. After the last it
// returns io.EOF. Other errors name their place.
type source interface {
	code(ir.Format) (Code, error)
	value() (float64, error)
	// place names the latest number.
	place() string
}

// Reader gives the codes of a file in the file's order.
type Reader struct {
	// Layout has the number of streams that the file turned out to hold.
	Layout Layout
	// SampleRate is the signal's, in hertz, or 0 if the file does not say.
	SampleRate int
	// Rescalable is set if the file has a full scale for Rescale to match.
	Rescalable bool

	name    string
	options ReadOptions
	source  source
	cursor  cursor
	started bool
	cure    string // for a code out of range
	spool   *spool
	beside  *os.File // a recording's samples
	// misread, if not nil, returns an error if the words so far seem to be in another radix.
	misread func() error
	// anyRows admits a table of any width, and runs is how many filters the file says it has.
	anyRows bool
	runs    int
}

// Open reads a file's header. A layout with several streams allows, but does
// not require, that many signals. Errors start with name.
func Open(name string, file io.Reader, layout Layout, options ReadOptions) (*Reader, error) {
	r := &Reader{Layout: layout, name: name, options: options, cure: "scale the signal, or set input.bits and input.signed"}
	if err := r.open(file); err != nil {
		return nil, err
	}
	return r, nil
}

func (r *Reader) open(file io.Reader) error {
	name, options := r.name, r.options
	in := bufio.NewReaderSize(file, HeadLength)
	head, err := in.Peek(HeadLength)
	if err != nil && err != io.EOF {
		return fmt.Errorf("%s: %w", name, err)
	}
	format := Detect(name, head, options.Format)
	if err := options.Check(name, format); err != nil {
		return err
	}
	if options.Channel != nil && r.Layout.Subbands {
		return fmt.Errorf("%s holds subbands, which are all needed; leave out --channel", name)
	}
	switch {
	case format == WAV:
		err = r.openWAV(in)
	case format == NPY:
		err = r.openNPY(in)
	case format == Hex:
		err = r.openReadmem(in, 16)
	case format == MemB, format == MIF && bareMIF.Match(text.Decode(head)):
		err = r.openReadmem(in, 2)
	case format == MIF:
		err = r.openMIF(in)
	case format == COE:
		err = r.openCOE(in)
	case format == Raw:
		err = r.openRaw(in, options.Word)
	case format.word().Complex:
		err = r.openRaw(in, format.word())
	case format == SigMF:
		err = r.openSigMF(in)
	default:
		err = r.openCSV(in)
	}
	if err != nil {
		r.Close()
	}
	r.cursor = r.Layout.cursor()
	return err
}

// Check refuses the options that a file of some format contradicts or cannot use.
func (o ReadOptions) Check(name string, format Format) error {
	switch {
	case o.Format != "" && o.Format != format:
		return fmt.Errorf("%s: the content is %s, not %s; leave out --input-format", name, format, o.Format)
	case o.Word.Bytes != 0 && format != Raw:
		return fmt.Errorf("%s is read as %s, which has no use for --input-word; leave it out", name, format)
	case (o.Radix != 0 || o.WordBits != 0) && format != CSV && !format.IsMemory():
		return fmt.Errorf("%s is read as %s, which has no use for --radix or --word-bits; leave them out", name, format)
	}
	return nil
}

// Close frees any temporary file. It does not close the file that was read.
func (r *Reader) Close() {
	r.spool.remove()
	r.beside.Close()
}

// Read returns the next code, which fits its lane's format, or io.EOF.
func (r *Reader) Read() (Code, error) {
	format := r.Layout.Formats[r.cursor.lane]
	code, err := r.source.code(format)
	if err != nil {
		return code, r.atEnd(err)
	}
	if !code.fits(format) {
		if r.misread != nil && r.misread() != nil {
			return code, r.misread()
		}
		lane, cure := "the input's", r.cure
		if r.Layout.Subbands {
			lane, cure = fmt.Sprintf("channel %d's", r.cursor.lane/r.Layout.parts()), "use the design and settings that made these subbands"
		}
		return code, fmt.Errorf("%s: %s is outside %s range, %v to %v (%v); %s",
			r.source.place(), text.Shorten(code.Big().String()), lane, format.Min(), format.Max(), format, cure)
	}
	r.started = true
	r.cursor.advance()
	return code, nil
}

func (r *Reader) atEnd(err error) error {
	switch {
	case err != io.EOF:
	case !r.started:
		return r.errEmpty()
	case r.cursor.column != 0:
		return fmt.Errorf("%s: the file ends inside a row of %d codes; is it cut short, or from another design?", r.name, r.Layout.columns())
	}
	return err
}

func (r *Reader) errEmpty() error {
	return fmt.Errorf("%s: no codes in the file; write integers, a sample or a block a row", r.name)
}

func (r *Reader) note(format string, args ...any) {
	fmt.Fprintf(r.options.Notes, "%s: %s\n", r.name, fmt.Sprintf(format, args...))
}

// ReadSignals returns each signal of a file whole, padded with zeros to whole blocks.
func (r *Reader) ReadSignals() ([][]*big.Int, error) {
	signals, run := make([][]*big.Int, r.Layout.Signals()), r.Layout.run()
	for i := 0; ; i++ {
		code, err := r.Read()
		if err == io.EOF {
			break
		} else if err != nil {
			return nil, err
		} else if i == maxValues/4 {
			return nil, fmt.Errorf("%s: more than %d codes are too many to hold at once; give a part of the signal", r.name, i)
		}
		stream := i / run % len(signals)
		signals[stream] = append(signals[stream], code.Big())
	}
	for s := range signals {
		for len(signals[s])%len(r.Layout.Formats) != 0 {
			signals[s] = append(signals[s], new(big.Int))
		}
	}
	return signals, nil
}

// ReadValues returns one signal whose samples need not be integers, laid out as
// for a bank of so many channels.
func ReadValues(name string, file io.Reader, channels int, options ReadOptions) ([]float64, error) {
	r, err := Open(name, file, Layout{Formats: make([]ir.Format, channels)}, options)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	var values []float64
	for {
		value, err := r.source.value()
		switch {
		case err == io.EOF && len(values) == 0:
			return nil, r.errEmpty()
		case err == io.EOF:
			return values, nil
		case err != nil:
			return nil, err
		case math.IsNaN(value) || math.IsInf(value, 0):
			return nil, fmt.Errorf("%s: %v is not a finite number; replace or remove it", r.source.place(), value)
		case len(values) == maxValues:
			return nil, fmt.Errorf("%s: more than %d samples; give a part of the signal", r.source.place(), maxValues)
		}
		values = append(values, value)
	}
}
