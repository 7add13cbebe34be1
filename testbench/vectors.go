package testbench

import (
	"bytes"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/fbhdl/fbhdl/internal/model/stimulus"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/rtl"
)

// sideband is a signal that travels beside tdata. The testbench packs the
// sidebands above tdata, in order, and treats them as further fields of a beat.
type sideband struct {
	Name   string
	Bits   int
	Scalar bool
	// closing is set for a signal that marks only the last beat of a block.
	closing bool
}

const streamBand = "tid"

func sidebands(hardware ir.Hardware) []sideband {
	var bands []sideband
	if hardware.TLast {
		bands = append(bands, sideband{Name: "tlast", Bits: 1, Scalar: true, closing: true})
	}
	if hardware.UserBits > 0 {
		bands = append(bands, sideband{Name: "tuser", Bits: hardware.UserBits})
	}
	if hardware.Streams > 1 {
		bands = append(bands, sideband{Name: streamBand, Bits: hardware.IDBits()})
	}
	return bands
}

func vectorFiles(bank *ir.Bank, s stream) (in, out string) {
	stem := bank.Name + "_" + s.name
	return stem + "_in.vec", stem + "_out.vec"
}

// vectors returns the file of the beats to send and that of the beats to
// expect. The package comment gives their format.
func vectors(bank *ir.Bank, s stream, random *rand.PCG) (inText, outText []byte, err error) {
	bands := sidebands(bank.Hardware)
	in := newVectorFile(s.input(), bands, len(s.runs), random)
	out := newVectorFile(s.output(), bands, len(s.runs), random)
	// A group is the fewest codes that are whole blocks and whole beats on both
	// sides. Its beats share their sidebands.
	takes, gives := s.block(bank)
	group, outGroup := takes, gives
	for group%len(in.bus) != 0 || outGroup%len(out.bus) != 0 {
		group, outGroup = group+takes, outGroup+gives
	}
	for _, r := range s.runs {
		codes := slices.Concat(r.codes, zeros((group-len(r.codes)%group)%group))
		ids := r.order.streams(len(codes)/group, max(bank.Hardware.Streams, 1), random)
		signals := ids
		if s.framed != nil {
			signals, ids = mingle(r.order.frames(len(ids), s.distinctLengths(), random), max(bank.Hardware.Streams, 1), random)
		}
		expected, err := interleaved(s.model, codes, signals, outGroup)
		if err != nil {
			return nil, nil, err
		}
		fmt.Fprintln(in, len(codes)/len(in.bus), r.gaps, r.stalls, bit(r.waits), r.hold, r.cut, r.name)
		fmt.Fprintln(out, len(expected)/len(out.bus), r.name)
		var sent [][]*big.Int
		for start := 0; start < len(codes); start += group {
			values := make([]*big.Int, len(bands))
			sent = append(sent, values)
			for i, band := range bands {
				values[i] = stimulus.Bits(random, band.Bits)
				switch at := start / group; {
				case band.Name == streamBand:
					values[i].SetInt64(int64(ids[at]))
				case band.closing && s.framed != nil:
					values[i].SetInt64(int64(bit(endsFrame(signals, at))))
				}
			}
			if err := in.writeGroup(codes[start:start+group], values, r.dirty); err != nil {
				return nil, nil, err
			}
		}
		for _, at := range s.leaving(signals) {
			if err := out.writeGroup(expected[at*outGroup:][:outGroup], sent[at], false); err != nil {
				return nil, nil, err
			}
		}
	}
	return in.Bytes(), out.Bytes(), nil
}

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}

type vectorFile struct {
	bytes.Buffer
	bus    rtl.Bus
	bands  []sideband
	random *rand.PCG
}

func newVectorFile(bus rtl.Bus, bands []sideband, runs int, random *rand.PCG) *vectorFile {
	file := &vectorFile{bus: bus, bands: bands, random: random}
	fmt.Fprint(file, runs)
	for _, field := range bus {
		fmt.Fprintf(file, "  %d %d", field.PaddedBits(), bit(field.Signed))
	}
	for _, band := range bands {
		fmt.Fprintf(file, "  %d 0", band.Bits)
	}
	fmt.Fprintln(file)
	return file
}

func (v *vectorFile) writeGroup(codes, bandValues []*big.Int, dirty bool) error {
	for ; len(codes) > 0; codes = codes[len(v.bus):] {
		var words []string
		for i, field := range v.bus {
			code := codes[i]
			// Masking such a code would let a port that is too narrow pass.
			if !field.Holds(code) {
				return fmt.Errorf("the model's code %v does not fit field %d of the core, which is %v", code, i, field.Format)
			}
			if dirty {
				padding := stimulus.Bits(v.random, field.PaddedBits()-field.Bits)
				code = padding.Lsh(padding, uint(field.Bits)).Xor(padding, code)
			}
			words = append(words, hex(code, field.PaddedBits()))
		}
		for i, band := range v.bands {
			value := bandValues[i]
			if band.closing && len(codes) > len(v.bus) {
				value = new(big.Int)
			}
			words = append(words, hex(value, band.Bits))
		}
		fmt.Fprintln(v, strings.Join(words, " "))
	}
	return nil
}

// hex returns the two's complement of a code.
func hex(code *big.Int, bits int) string {
	var digits string
	if bits < 64 && code.IsInt64() {
		digits = strconv.FormatInt(code.Int64()&(1<<bits-1), 16)
	} else {
		digits = new(big.Int).And(code, ir.Format{Bits: bits}.Max()).Text(16)
	}
	return strings.Repeat("0", (bits+3)/4-len(digits)) + digits
}
