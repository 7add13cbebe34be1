package imagefile

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/fbhdl/fbhdl/internal/picture"
	"github.com/fbhdl/fbhdl/internal/samples"
	"github.com/fbhdl/fbhdl/ir"
)

// planeMark starts the comment above each plane of a CSV file that has several.
const planeMark = "# plane "

// ReadCodes reads planes of codes from a .npy or CSV file, which it tells by content.
// A header that it skips is mentioned on notes.
func ReadCodes(name string, r io.Reader, notes io.Writer) ([]picture.Plane, error) {
	in := bufio.NewReader(r)
	if head, _ := in.Peek(HeadLength); IsNPY(head) {
		planes, err := readNPY(in)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		return planes, nil
	}
	text, err := readText(in)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return readCSV(name, text, notes)
}

// decoded follows the byte-order mark that Windows puts before text, if there is one.
func decoded(r io.Reader) io.Reader {
	return transform.NewReader(r, unicode.BOMOverride(transform.Nop))
}

// readText returns UTF-8 with LF line ends. It stops soon after a NUL, which the CSV
// reader refuses, so that a binary stream fails at once.
func readText(r io.Reader) (string, error) {
	var text strings.Builder
	in, chunk := decoded(r), make([]byte, 1<<16)
	for {
		n, err := in.Read(chunk)
		text.Write(chunk[:n])
		if err == io.EOF || bytes.IndexByte(chunk[:n], 0) >= 0 {
			return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text.String()), nil
		} else if err != nil {
			return "", err
		}
	}
}

func rowsOf(width int) samples.Layout {
	return samples.Layout{Formats: slices.Repeat([]ir.Format{{Bits: 64, Signed: true}}, width)}
}

// firstRowWidth counts the codes on the first line that has nothing else.
func firstRowWidth(text string) int {
	for line := range strings.Lines(text) {
		if row, err := samples.ReadBlocks(samples.NewCSVReader("", strings.NewReader(line), rowsOf(1), io.Discard), 1); err == nil {
			return len(row)
		}
	}
	return 1
}

func readCSV(name, text string, notes io.Writer) ([]picture.Plane, error) {
	width := firstRowWidth(text)
	r := samples.NewCSVReader(name, strings.NewReader(text), rowsOf(width), notes)
	var codes []int64
	for code := new(big.Int); ; codes = append(codes, code.Int64()) {
		if err := r.Read(code); err == io.EOF {
			break
		} else if err != nil {
			return nil, err
		}
	}
	height, count := len(codes)/width, max(strings.Count("\n"+text, "\n"+planeMark), 1)
	switch {
	case len(codes)%width != 0:
		return nil, fmt.Errorf("%s: the last row has %d of %d columns; give every row the same number", name, len(codes)%width, width)
	case height%count != 0:
		return nil, fmt.Errorf("%s: %d rows do not make %d planes of one height; give every plane the same number", name, height, count)
	}
	var planes []picture.Plane
	for part := range slices.Chunk(codes, len(codes)/count) {
		planes = append(planes, picture.Plane{Width: width, Height: height / count, Codes: part})
	}
	return planes, nil
}

// WriteCSV writes a row of codes a line. Several planes follow each other, each under
// a comment.
func WriteCSV(w io.Writer, planes []picture.Plane) error {
	out := bufio.NewWriter(w)
	for i, plane := range planes {
		if len(planes) > 1 {
			fmt.Fprintf(out, "%s%d\n", planeMark, i)
		}
		for j, code := range plane.Codes {
			end := byte(',')
			if (j+1)%plane.Width == 0 {
				end = '\n'
			}
			out.Write(append(strconv.AppendInt(out.AvailableBuffer(), code, 10), end))
		}
	}
	return out.Flush()
}
