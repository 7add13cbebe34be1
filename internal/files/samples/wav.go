package samples

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/fbhdl/fbhdl/internal/files/binary"
	"github.com/fbhdl/fbhdl/ir"
)

const defaultSampleRate = 48000

// wavSource gives samples that are centred on zero, whatever their depth.
type wavSource struct {
	*wordSource
	depth   int
	rescale bool
}

func (r *Reader) openWAV(in *bufio.Reader) error {
	h, err := binary.ReadWAVHeader(in)
	if err == nil {
		err = r.settleChannels(h.Channels)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", r.name, err)
	}
	words := r.newWordSource(in, h.Type, int64(h.Channels))
	words.padded, words.errLength = true, errors.New("the samples end sooner than the header says; is the file cut short?")
	if h.DataBytes >= 0 {
		if words.promised = h.DataBytes / int64(h.Type.Bytes); h.DataBytes%int64(h.Type.Bytes*h.Channels) != 0 {
			return fmt.Errorf("%s: the WAV's %d bytes of data are not a whole number of samples; save it again", r.name, h.DataBytes)
		}
	}
	source := wavSource{words, h.Depth, r.options.Rescale && !r.Layout.Subbands}
	r.source, r.SampleRate, r.Rescalable = source, h.Rate*r.Layout.span(), true
	if r.Layout.Subbands && h.SignalRate != 0 {
		r.SampleRate = h.SignalRate
	}
	switch f := r.Layout.Formats[0]; {
	case f.Bits == 0, source.rescale:
	case h.Type.Kind == binary.Float:
		return fmt.Errorf("%s: the WAV holds floats, not codes; save it as PCM or, for samples, add --rescale to make ±1 the input's full scale", r.name)
	case !r.Layout.Subbands && h.Depth != f.Bits:
		r.cure = fmt.Sprintf("add --set input.bits=%d, or --rescale to drop the low bits", h.Depth)
		r.note("the WAV has %d bits and the input %d; the samples keep their values (--rescale matches the full scales)", h.Depth, f.Bits)
	}
	if f := r.Layout.Formats[0]; f.Bits != 0 && !f.Signed {
		r.note("the input is unsigned, so silence is the code %v", midScale(f))
	}
	return nil
}

func midScale(f ir.Format) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(f.Bits-1)) }

// settleChannels is settleColumns for a WAV, whose channels are never a block of samples.
func (r *Reader) settleChannels(count int) error {
	l := &r.Layout
	switch {
	case l.Subbands, r.options.Channel != nil, r.options.AllChannels, count == l.parts():
		return r.settleColumns(int64(count), false)
	case count == l.columns():
		return nil
	case l.Complex:
		return fmt.Errorf("the input is complex, so the WAV needs two channels, I and Q, and not %d; among more, pick that of I with --channel, from 0", count)
	case l.Formats[0].Bits == 0:
		return fmt.Errorf("the WAV has %d channels; pick one with --channel, from 0", count)
	}
	return fmt.Errorf("the WAV has %d channels; pick one with --channel, from 0, or take all with --set hardware.streams=%[1]d", count)
}

// sample returns an integer of the WAV's depth.
func (s wavSource) sample() (int64, error) {
	bits, err := s.next()
	n, unused := int64(bits), 8*s.word.Bytes-s.depth
	if s.word.Kind == binary.Unsigned {
		n -= 1 << (8*s.word.Bytes - 1)
	}
	if err == nil && n&(1<<unused-1) != 0 {
		err = fmt.Errorf("%s: the sample has more than the %d bits that the header states; save the WAV again", s.place(), s.depth)
	}
	return n >> unused, err
}

func (s wavSource) value() (float64, error) {
	if s.word.Kind == binary.Float {
		return s.wordSource.value()
	}
	n, err := s.sample()
	return float64(n), err
}

// scaledFloat returns a float sample as an integer of floatBits, saturated.
func (s wavSource) scaledFloat() (int64, error) {
	value, err := s.wordSource.value()
	if err == nil && !(math.Abs(value) <= 1) {
		err = fmt.Errorf("%s: %g is beyond full scale, ±1; lower the level", s.place(), value)
	}
	return min(int64(math.Floor(math.Ldexp(value, floatBits-1))), 1<<(floatBits-1)-1), err
}

const floatBits = 62

func (s wavSource) code(f ir.Format) (Code, error) {
	read, depth := wavSource.sample, s.depth
	if s.word.Kind == binary.Float {
		read, depth = wavSource.scaledFloat, floatBits
	}
	n, err := read(s)
	if s.rescale {
		n = n << max(f.Bits-depth, 0) >> max(depth-f.Bits, 0)
	}
	switch {
	case f.Signed:
	case f.Bits < 64:
		n += 1 << (f.Bits - 1)
	default:
		return CodeOf(new(big.Int).Add(big.NewInt(n), midScale(f))), err
	}
	return Code{small: n}, err
}

// wavEncoding undoes what wavSource does.
func wavEncoding(l Layout, options WriteOptions) (encoding, error) {
	f := l.widest()
	if f.Bits > 32 {
		return encoding{}, fmt.Errorf("a WAV holds up to 32 bits, but these codes have %d; write .npy, hex or CSV", f.Bits)
	}
	rate := options.SampleRate
	if rate == 0 {
		rate = defaultSampleRate
		fmt.Fprintf(options.Notes, "the signal's rate is taken as %d Hz; --sample-rate sets another\n", rate)
	}
	h := binary.WAVHeader{Type: binary.PCM((f.Bits + 7) / 8), Channels: l.columns(), Rate: max((rate+l.span()/2)/l.span(), 1)}
	if h.Rate*l.span() != rate {
		h.SignalRate = rate
	}
	var offset int64
	if !f.Signed {
		offset = 1 << (f.Bits - 1)
	}
	shift := 8*h.Type.Bytes - f.Bits
	if !options.Rescale && !l.Subbands && shift > 0 {
		fmt.Fprintf(options.Notes, "the codes have %d bits and the WAV %d; they keep their values (--rescale matches the full scales)\n", f.Bits, f.Bits+shift)
	}
	if !options.Rescale || l.Subbands {
		shift = 0
	}
	return encoding{
		even: true,
		header: func(codes int64) ([]byte, error) {
			h.DataBytes = codes * int64(h.Type.Bytes)
			return h.Encode()
		},
		append: func(data []byte, c Code, _ int) []byte {
			n := (c.small - offset) << shift
			if h.Type.Kind == binary.Unsigned {
				n += 128
			}
			return h.Type.Append(data, uint64(n))
		},
	}, nil
}
