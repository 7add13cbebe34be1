// Package image reads and writes pictures and their subbands.
package image

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/plane"
	"github.com/fbhdl/fbhdl/ir"
)

// The largest picture that an image block takes, and the most that a file holds.
const (
	maxSide   = 16384
	maxPixels = 1 << 26
	maxDepth  = 16
	maxPlanes = 4
)

// Image is a picture of unsigned pixels. Its planes are grey, or red, green and
// blue; alpha may follow either.
type Image struct {
	Planes []plane.Plane
	Bits   int
	// Significant, if not 0, is the fewer bits that the pixels were scaled up from.
	Significant int
}

// Width returns the number of pixels in a line.
func (m Image) Width() int { return m.Planes[0].Width }

// Height returns the number of lines.
func (m Image) Height() int { return m.Planes[0].Height }

// HasAlpha reports whether the last plane is opacity.
func (m Image) HasAlpha() bool { return len(m.Planes)%2 == 0 }

// Read reads a PGM, PPM or PNG file, which it tells by content. The name is for errors.
func Read(name string, r io.Reader) (Image, error) {
	m, err := read(bufio.NewReader(r))
	if err != nil {
		return Image{}, fmt.Errorf("%s: %w", name, err)
	}
	return m, nil
}

func read(r *bufio.Reader) (Image, error) {
	head, err := r.Peek(HeadLength)
	switch {
	case err != nil && err != io.EOF:
		return Image{}, err
	case len(head) == 0:
		return Image{}, errors.New("the file is empty; give a PGM, PPM or PNG picture")
	case bytes.HasPrefix(head, []byte(pngMagic)):
		return readPNG(r)
	case isNetpbm(head):
		return readNetpbm(r)
	case foreignFormat(head) != "":
		return Image{}, fmt.Errorf("this is a %s file; convert it to PGM, PPM or PNG", foreignFormat(head))
	}
	return Image{}, errors.New("this is not a PGM, PPM or PNG picture; convert it to one")
}

// HeadLength is how much of a file's start tells its kind.
const HeadLength = 32

// IsPicture reports whether a file starts as a picture does, be it one that Read refuses.
func IsPicture(head []byte) bool {
	return bytes.HasPrefix(head, []byte(pngMagic)) || isNetpbm(head) || foreignFormat(head) != ""
}

func foreignFormat(head []byte) string {
	for _, f := range []struct {
		name, magic string
		offset      int
	}{
		{"JPEG", "\xff\xd8\xff", 0}, {"GIF", "GIF87a", 0}, {"GIF", "GIF89a", 0}, {"TIFF", "II*\x00", 0}, {"TIFF", "MM\x00*", 0},
		{"JPEG 2000", "\xff\x4f\xff\x51", 0}, {"JPEG 2000", "\x0cjP  ", 3}, {"WebP", "WEBPVP8", 8},
		{"PBM", "P1\n", 0}, {"PBM", "P4\n", 0}, {"PAM", "P7\n", 0},
	} {
		if len(head) > f.offset && bytes.HasPrefix(head[f.offset:], []byte(f.magic)) {
			return f.name
		}
	}
	if bytes.HasPrefix(head, []byte("BM")) && bytes.Contains(head, []byte{0, 0}) {
		return "BMP"
	}
	return ""
}

func checkSize(width, height int) error {
	switch {
	case width < 1 || height < 1:
		return fmt.Errorf("the picture is %d×%d, so it has no pixels", width, height)
	case width > maxSide || height > maxSide || width*height > maxPixels:
		return fmt.Errorf("the picture is %d×%d, over the limit of %d a side and %d pixels in all; cut it into parts", width, height, maxSide, maxPixels)
	}
	return nil
}

func newPlanes(count, width, height int) []plane.Plane {
	planes := make([]plane.Plane, count)
	for i := range planes {
		planes[i] = plane.New(width, height)
	}
	return planes
}

// LevelShift returns the pixel value that has code 0.
func LevelShift(f ir.Format) int64 {
	if f.Signed {
		return 1 << (f.Bits - 1)
	}
	return 0
}

// Codes returns the pixels as a bank's input. A signed one has half its range taken
// off, as in JPEG 2000. It is the values that must fit, not the file's depth, since
// 12-bit pictures come in 16-bit files.
func (m Image) Codes(f ir.Format) ([]plane.Plane, error) {
	planes, shift := newPlanes(len(m.Planes), m.Width(), m.Height()), LevelShift(f)
	for i, plane := range m.Planes {
		if top := slices.Max(plane.Codes); bits.Len64(uint64(top)) > f.Bits {
			return nil, fmt.Errorf("the picture has %d bits and reaches %d, but input.bits is %d; add --set input.bits=%d", m.Bits, top, f.Bits, m.Bits)
		}
		for j, pixel := range plane.Codes {
			planes[i].Codes[j] = pixel - shift
		}
	}
	return planes, nil
}

// CheckPlanes refuses a count of planes that no picture file holds.
func CheckPlanes(count int) error {
	if count < 1 || count > maxPlanes {
		return fmt.Errorf("a picture file holds 1 to 4 planes, not %d; write .npy or CSV", count)
	}
	return nil
}

// FromCodes undoes Codes, and clips to the format's range.
func FromCodes(planes []plane.Plane, f ir.Format) (Image, error) {
	if f.Bits > maxDepth {
		return Image{}, fmt.Errorf("a picture file holds up to %d bits, but input.bits is %d; write .npy or CSV", maxDepth, f.Bits)
	}
	if err := CheckPlanes(len(planes)); err != nil {
		return Image{}, err
	}
	m := Image{Planes: newPlanes(len(planes), planes[0].Width, planes[0].Height), Bits: f.Bits}
	shift, top := LevelShift(f), int64(1)<<f.Bits-1
	for i, plane := range planes {
		for j, code := range plane.Codes {
			m.Planes[i].Codes[j] = min(max(code, -shift), top-shift) + shift
		}
	}
	return m, nil
}
