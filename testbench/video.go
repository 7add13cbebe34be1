package testbench

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/plane"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/sim"
)

// A picture is a plane of pixels, or of tiles, for each component.
type picture struct {
	planes []plane.Plane
	// model is that of the frame's size.
	model *sim.Picture
}

// A videoBeat is some pixels or coefficients, with their sidebands.
type videoBeat struct {
	// at is where its first code lies in each plane, and count how many of its pixels are there.
	of          *picture
	at, count   int32
	tag         uint32
	last, first bool
	// size replaces that of the frame on the ports of a resizable core.
	size *ir.Size
}

func (b *imageBench) pixelBeats(frames ...*picture) (beats []videoBeat) {
	for _, f := range frames {
		width := f.planes[0].Width
		for y := range f.planes[0].Height {
			for x := 0; x < width; x += b.pixels {
				beats = append(beats, videoBeat{of: f, at: int32(y*width + x), count: int32(min(b.pixels, width-x)), last: x+b.pixels >= width, first: x+y == 0})
			}
		}
	}
	return beats
}

// countFrames counts the frames of whichever subband comes first.
func countFrames(beats []videoBeat) (frames int) {
	for _, b := range beats {
		frames += bit(b.first && b.tag == beats[0].tag)
	}
	return frames
}

// coefficientBeats lists frames of tiles as the analysis core gives them, or coarse first.
func (b *imageBench) coefficientBeats(coarseFirst bool, frames ...*picture) (beats []videoBeat) {
	for _, f := range frames {
		order := asReady(f.model.Picture, b.lead, b.pixels)
		if coarseFirst {
			order = f.model.CoarseFirst(b.synthesis, b.pixels)
		}
		for at := range order {
			s := f.model.Subbands[at.Subband]
			beats = append(beats, videoBeat{
				of: f, at: int32((s.Y+at.Y)*f.planes[0].Width + s.X + at.X), count: int32(min(b.pixels, s.Width-at.X)),
				tag: uint32(s.ID), last: at.X+b.pixels >= s.Width, first: at.X+at.Y == 0,
			})
		}
	}
	return beats
}

// sizeBands returns the ports that give a resizable core its size, as further sidebands.
func sizeBands(p *ir.Picture) []sideband {
	if p == nil || !p.Resizable {
		return nil
	}
	return []sideband{{Name: "width", Bits: bits.Len(uint(p.Width))}, {Name: "height", Bits: bits.Len(uint(p.Height))}}
}

// A constant is a port that never changes.
type constant struct {
	Port, Binary string
}

// sizeOf returns the size ports of a core that follows another, and so keeps the largest.
func sizeOf(bank *ir.Bank, follows bool) (ports []constant) {
	for i, band := range sizeBands(bank.Picture()) {
		if size := bank.Picture().Size; follows {
			ports = append(ports, constant{band.Name, fmt.Sprintf("%b", []int{size.Width, size.Height}[i])})
		}
	}
	return ports
}

// videoVectors is vectors for pictures, whose codes are too many for big.Int.
func (b *imageBench) videoVectors(s stream, clips []clip, random *rand.PCG) (inText, outText []byte, err error) {
	in := newVectorFile(s.input(), s.bands[0], len(clips), random)
	out := newVectorFile(s.output(), s.bands[len(s.cores)], len(clips), random)
	for _, c := range clips {
		fmt.Fprint(in, len(c.in), c.gaps, c.stalls, bit(c.waits), c.hold, c.cut, len(c.faults))
		for _, f := range c.faults {
			fmt.Fprint(in, " ", f.beat, f.missing)
		}
		fmt.Fprintln(in, "", c.name)
		fmt.Fprintln(out, len(c.out), c.name)
		if err := b.writeVideo(in, c.in, c.gaps > 0 && s.history == 0, s.history); err != nil {
			return nil, nil, err
		}
		if err := b.writeVideo(out, c.out, false, s.history); err != nil {
			return nil, nil, err
		}
	}
	return in.Bytes(), out.Bytes(), nil
}

// writeVideo writes some beats. If they are dirty, it fills all that a core must ignore with noise.
func (b *imageBench) writeVideo(v *vectorFile, beats []videoBeat, dirty bool, history int) error {
	field := v.bus[0]
	low, high := field.Min().Int64(), field.Max().Int64()
	// What fills up a line's last beat is zero inside the core.
	var filler int64
	if !field.Signed && b.levelShift {
		filler = 1 << (field.Bits - 1)
	}
	var text []byte
	word := func(value uint64, bits int) {
		for shift := (bits - 1) / 4 * 4; shift >= 0; shift -= 4 {
			text = append(text, "0123456789abcdef"[value>>shift&15])
		}
		text = append(text, ' ')
	}
	for i, beat := range beats {
		for pixel := range int32(b.pixels) {
			for _, p := range beat.of.planes {
				code, ignored := filler, 0
				if pixel < beat.count {
					code, ignored = p.Codes[beat.at+pixel], field.Bits
				}
				if code < low || code > high {
					return fmt.Errorf("the model's code %d does not fit the core's field, which is %v", code, field.Format)
				}
				if dirty {
					code ^= int64(v.random.Uint64() << ignored)
				}
				word(uint64(code), field.PaddedBits())
			}
		}
		size := beat.of.model.Size
		if beat.size != nil {
			size = *beat.size
		}
		for _, band := range v.bands {
			value := uint64(bit(beat.last))
			switch band.Name {
			case "tuser":
				value = uint64(bit(beat.first))
			case streamBand:
				value = uint64(beat.tag)
			case "width", "height":
				if value = uint64(size.Along(ir.Axis(bit(band.Name == "width")))); dirty && !beat.first {
					value = v.random.Uint64() % (1 << band.Bits)
				}
			}
			word(value, band.Bits)
		}
		if text[len(text)-1] = '\n'; i == 0 {
			text = slices.Grow(text, len(beats)*len(text))
		}
	}
	if history == 0 || len(beats) == 0 {
		v.Write(text)
	} else {
		writeRepeats(&v.Buffer, text, len(text)/len(beats), history)
	}
	return nil
}
