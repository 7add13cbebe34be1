package samples

import (
	"fmt"
	"math"

	"github.com/fbhdl/fbhdl/internal/files/binary"
)

// A recording is what a radio writes: complex words, or SigMF. Its words are codes
// as they stand. Like a WAV it also has a full scale, which --rescale matches.

func (r *Reader) takeRecording(s *wordSource) error {
	switch {
	case s.word.Complex && !r.Layout.Complex && r.Layout.Formats[0].Bits == 0:
		return fmt.Errorf("%s: the file is complex, and only a real signal will do here; save its real part", r.name)
	case s.word.Complex && !r.Layout.Complex:
		return fmt.Errorf("%s: the file is complex, but the bank takes real codes; set input.complex = true, or save the real part", r.name)
	case r.Layout.Subbands:
	case r.options.Rescale:
		r.source, r.Rescalable = wavSource{s, 8 * s.word.Bytes, true}, true
	default:
		r.cure, r.Rescalable, s.rescalable = "set input.bits and input.signed, or add --rescale to match the full scales", true, true
	}
	return nil
}

// Rescales reports whether a layout is written as a recording of samples.
func (o WriteOptions) Rescales(l Layout) bool {
	t, _ := o.rawWord(l)
	return !l.Subbands && (o.Format == SigMF || t.Complex && (o.Format == Raw || o.Format == NPY || o.Format.word().Complex))
}

// rawEncoding undoes what takeRecording does.
func rawEncoding(l Layout, t binary.Word, options WriteOptions, cure string) (encoding, error) {
	e, err := wordEncoding(l, t, cure)
	if !options.Rescale || !options.Rescales(l) || !t.Complex && options.Format != SigMF {
		return e, err
	}
	f := l.widest()
	if f.Bits > 63 || t.Kind != binary.Float && f.Bits > 8*t.Bytes {
		return e, fmt.Errorf("words of type %v cannot hold codes of %d bits; %s", t, f.Bits, cure)
	} else if t.Kind == binary.Float && err != nil {
		return e, err
	}
	var silence int64
	if !f.Signed {
		silence = 1 << (f.Bits - 1)
	}
	return encoding{append: func(data []byte, c Code, _ int) []byte {
		if t.Kind == binary.Float {
			return t.AppendFloat(data, math.Ldexp(float64(c.small-silence), 1-f.Bits))
		}
		bits := uint64(c.small-silence) << (8*t.Bytes - f.Bits)
		if t.Kind == binary.Unsigned {
			bits += 1 << (8*t.Bytes - 1)
		}
		return t.Append(data, bits)
	}}, nil
}
