package codec

import (
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"slices"
	"sync"

	"github.com/fbhdl/fbhdl/internal/files/image"
	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/internal/model/plane"
	"github.com/fbhdl/fbhdl/internal/output/codec/spiht"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/sim"
)

// finestStep is the coder's last bit plane as a share of the lightest code. It is
// small enough that a whole stream gives back every code exactly.
const finestStep = 1.0 / 32

// maxCoefficients keeps the coder's memory to a few gigabytes.
const maxCoefficients = 1 << 26

// Codec codes pictures of one shape through one bank.
type Codec struct {
	Shape
	Bank *ir.Bank
	// Notes says what had to give for the bank to suit the picture.
	Notes []string

	plan    *sim.Picture
	weights []float64 // of each subband's codes, in units of the last bit plane
	turns   []turn
	layout  *layout
	forest  func() *spiht.Forest // built late, so that a damaged header costs no memory
	check   uint16
}

func newCodec(bank *ir.Bank, shape Shape) (*Codec, error) {
	plan, err := sim.NewPicture(bank)
	if err != nil {
		return nil, err
	}
	if count := plan.Levels[0].Width * plan.Levels[0].Height * shape.Planes; count > maxCoefficients {
		return nil, fmt.Errorf("the picture would have %d coefficients, and the codec takes %d; crop it, or use fewer tree.levels", count, maxCoefficients)
	}
	analysis, synthesis, lowpass := measure.Analysis(bank.Analysis), measure.Synthesis(bank.Synthesis), max(bank.Multiplicity, 1)
	rows := synthesis
	if ladder := bank.Frames.RowLadder; ladder != nil {
		inverse, _ := ladder.Inverse().Causal()
		rows = measure.Synthesis(inverse)
	}
	fixed := lowpass
	if len(plan.Levels) == 1 && lowpass == 1 {
		fixed = 0 // nothing has taken channel 0 for the lowpass
	}
	c := &Codec{
		Shape: shape, Bank: bank, plan: plan, weights: weights(plan.Picture, synthesis, rows),
		layout: newLayout(plan.Picture, byFrequency(analysis, fixed)),
		turns:  lowpassTurns(plan.Picture, analysis, synthesis, lowpass),
	}
	c.forest = sync.OnceValue(func() *spiht.Forest { return c.layout.forest(shape.Planes) })
	c.check = uint16(crc32.ChecksumIEEE(fmt.Appendf(nil, "%v %v %d %.5g %.5g", shape, bank.Frames.Boundary, c.offset(), analysis, c.weights)))
	if f := bank.Frames; f.ClipOnce { // the weights alone do not tell these apart
		c.check ^= uint16(crc32.ChecksumIEEE(fmt.Append(nil, f.Imaging, f.Cut, bank.LevelShift)))
	}
	// A power of two keeps the thresholds where they are for any fraction_bits.
	_, exponent := math.Frexp(slices.Min(c.weights) * finestStep)
	for i, weight := range c.weights {
		c.weights[i] = math.Ldexp(weight, 1-exponent)
	}
	return c, nil
}

// WaveletLevels returns how often the codec's own wavelet splits the bank's DC band.
func (c *Codec) WaveletLevels() int { return c.layout.waveletLevels }

// offset is the level shift: what a pixel loses to become a sample.
func (c *Codec) offset() int64 {
	if !c.plan.Pixel.Signed {
		return 0
	}
	return 1 << (min(c.Bits, c.plan.Pixel.Bits) - 1)
}

// Encode returns at most budget bytes. Any start of them that holds the header
// is what a smaller budget would give.
func (c *Codec) Encode(image image.Image, budget int) ([]byte, error) {
	if budget < HeaderBytes {
		return nil, fmt.Errorf("%d bytes cannot hold the header of %d", budget, HeaderBytes)
	}
	if _, err := image.Codes(c.plan.Pixel); err != nil {
		return nil, err
	}
	values := make([]float64, 0, c.forest().Size())
	for _, pixels := range image.Planes {
		samples, offset := plane.New(pixels.Width, pixels.Height), c.offset()
		for i, pixel := range pixels.Codes {
			samples.Codes[i] = pixel - offset
		}
		tiles, err := c.plan.Analyse(samples)
		if err != nil {
			return nil, err
		}
		values = c.appendBands(values, tiles)
	}
	rotateColours(values, c.Planes, false)
	body, bitPlanes := c.forest().Encode(values, budget-HeaderBytes)
	return append(header{c.Shape, bitPlanes, c.check}.bytes(), body...), nil
}

// Decode returns the picture in a stream, or in any start of one.
func (c *Codec) Decode(stream []byte) (image.Image, error) {
	h, err := readHeader(stream)
	if err != nil {
		return image.Image{}, err
	}
	if h.Shape != c.Shape || h.check != c.check {
		return image.Image{}, errors.New("it was not coded through this bank, or its header is damaged; give the design and the settings that made it")
	}
	values := c.forest().Decode(stream[HeaderBytes:], h.bitPlanes)
	rotateColours(values, c.Planes, true)
	pixels, offset := image.Image{Bits: c.Bits}, c.offset()
	for bands := range slices.Chunk(values, len(values)/c.Planes) {
		plane, err := c.plan.Synthesise(c.tilesOf(bands))
		if err != nil {
			return image.Image{}, err
		}
		for i, sample := range plane.Codes {
			plane.Codes[i] = min(max(sample+offset, 0), 1<<c.Bits-1)
		}
		pixels.Planes = append(pixels.Planes, plane)
	}
	return pixels, nil
}

// eachCode visits every position in the tiles, with its weight.
func (c *Codec) eachCode(visit func(i int, weight float64)) {
	for band, s := range c.plan.Subbands {
		areaOf(s).rows(c.plan.Levels[0].Width, func(from, to int) {
			for i := from; i < to; i++ {
				visit(i, c.weights[band])
			}
		})
	}
}

// appendBands weights one plane's codes and puts them in the forest's order.
func (c *Codec) appendBands(values []float64, tiles plane.Plane) []float64 {
	plane := make([]float64, len(tiles.Codes))
	c.eachCode(func(i int, weight float64) { plane[i] = float64(tiles.Codes[i]) * weight })
	for _, t := range c.turns {
		t.apply(plane, tiles.Width, 1)
	}
	for _, a := range c.layout.splits {
		a.eachLine(plane, tiles.Width, splitLine)
	}
	for _, a := range c.layout.areas {
		a.rows(tiles.Width, func(from, to int) { values = append(values, plane[from:to]...) })
	}
	return values
}

// tilesOf undoes appendBands, to the nearest codes that the synthesis core takes.
func (c *Codec) tilesOf(values []float64) plane.Plane {
	tiles := plane.New(c.plan.Levels[0].Width, c.plan.Levels[0].Height)
	unrounded := make([]float64, len(tiles.Codes))
	for _, a := range c.layout.areas {
		a.rows(tiles.Width, func(from, to int) { values = values[copy(unrounded[from:to], values):] })
	}
	for _, a := range slices.Backward(c.layout.splits) {
		a.eachLine(unrounded, tiles.Width, mergeLine)
	}
	for _, t := range slices.Backward(c.turns) {
		t.apply(unrounded, tiles.Width, -1)
	}
	limit := int64(1) << (c.plan.Bits - 1)
	c.eachCode(func(i int, weight float64) {
		code := min(max(math.Round(unrounded[i]/weight), -float64(limit)), float64(limit))
		tiles.Codes[i] = min(int64(code), limit-1)
	})
	return tiles
}

// PSNR returns the peak signal-to-noise ratio in decibels over all planes of two
// pictures of one shape. It is infinite if they are equal.
func PSNR(a, b image.Image) float64 {
	var squares, count int64
	for p, plane := range a.Planes {
		for i, pixel := range plane.Codes {
			difference := pixel - b.Planes[p].Codes[i]
			squares, count = squares+difference*difference, count+1
		}
	}
	peak := float64(int64(1)<<a.Bits - 1)
	return 10 * math.Log10(peak*peak*float64(count)/float64(squares))
}
